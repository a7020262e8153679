/** Writes the folder in which a job builds and runs. */
import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  statfsSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import type { Suite, Test } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import { JobError } from '../../support/errors.js';
import type { Environment } from '../host/host.js';
import { InputTracker } from '../host/input-tracker.js';
import { writeFiles } from '../host/write-files.js';
import type { Contents, LanguageTarget } from '../target.js';

const MIN_FREE_BYTES = 16 * 1024 * 1024;

/** A tool that cannot write fails in ways that look like a test's own failure, and that must not become a verdict. */
export function checkDiskSpace(folder: string, log = ''): void {
  const { bavail, bsize, blocks } = statfsSync(folder);
  if ((blocks > 0 && bavail * bsize < MIN_FREE_BYTES) || /No space left on device|Disk quota exceeded/.test(log)) {
    throw new JobError('the disk is full. Free some space, or clear the cache with `kstest cache clear`.', log);
  }
}

/** Digests the data of tests, and copies it into a workspace. A file that many tests share is digested once. */
export class DataFiles {
  private readonly digests = new Map<string, string>();

  constructor(private readonly inputs = new InputTracker()) {}

  private digestFile(path: string): string {
    const known = this.digests.get(path) ?? this.inputs.digestFile(path);
    this.digests.set(path, known);
    return known;
  }

  digestOf({ data }: Test): string {
    return data.kind === 'inline' ? digest(data.bytes) : this.digestFile(data.path);
  }

  /** The digest of the snapshot that the test's `matches` names. It is empty if there is none. */
  snapshotDigestOf({ matches }: Test): string {
    if (matches?.kind !== 'snapshot') return '';
    this.inputs.track(matches.path);
    return statSync(matches.path, { throwIfNoEntry: false })?.isFile() ? this.digestFile(matches.path) : '';
  }

  /** The data's path in the workspace. It is plain ASCII, since not every runtime can open any other name in every locale. */
  pathOf(test: Test): string {
    const name = test.data.kind === 'file' ? basename(test.data.path).replace(/[^\w.-]/g, '_') : 'inline.bin';
    return `data/${this.digestOf(test).slice(0, 12)}-${name.slice(-60).replace(/\.$/, '_')}`;
  }

  write(workspace: string, tests: readonly Test[]): void {
    mkdirSync(join(workspace, 'data'), { recursive: true });
    for (const [path, { data }] of new Map(tests.map((test) => [this.pathOf(test), test]))) {
      if (data.kind === 'inline') writeFileSync(join(workspace, path), data.bytes);
      else copyFileSync(data.path, join(workspace, path), constants.COPYFILE_FICLONE);
    }
  }
}

export interface JobContext {
  target: LanguageTarget;
  environment: Environment;
  suite: Suite;
  data: DataFiles;
}

export function writeWorkspace(
  folder: string,
  contents: Contents,
  { target, environment, suite, data }: JobContext,
): void {
  const units = [...contents.formats, ...contents.helpers, ...contents.specs];
  writeFiles(folder, [...units.flatMap(({ files }) => files), ...target.support(contents, environment)]);
  data.write(
    folder,
    contents.specs.flatMap(({ test }) => test ?? []),
  );
  // Hand-written specs open their data by a path from the working directory.
  const samples = join(suite.root, 'src');
  if (contents.specs.some(({ test }) => !test) && existsSync(samples) && !existsSync(join(folder, 'src'))) {
    symlinkSync(samples, join(folder, 'src'), 'junction');
  }
}
