/** What `compile` and `translate` share: a folder of sources for each job, in which the user may keep files too. */
import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Compiler } from '../runners/compiler/compiler.js';
import { openCompiler } from '../runners/compiler/open-compiler.js';
import type { Job } from '../runners/engine/job.js';
import { inside } from '../runners/host/write-files.js';
import { createHost } from '../runners/host/host.js';
import { withTemporaryFolder } from '../runners/host/temporary-folder.js';
import { UnavailableError } from '../runners/host/tools.js';
import type { LanguageTarget } from '../runners/target.js';
import { EXIT, type ExitStatus } from '../support/errors.js';
import { outputFolder } from '../support/paths.js';
import { explainError } from './explain-error.js';
import { leftOutText } from './terminal/wording.js';
import { markFolder, OUTPUT_MARK } from '../ci/pipeline/output-folder.js';
import type { Project } from '../ci/pipeline/project.js';

export interface StageRequest {
  job: Job;
  target: LanguageTarget;
  compiler: Compiler;
  /** Empty. What is written here goes to `destination`. */
  folder: string;
  destination: string;
}

/** Files and links. A link is not followed. */
function pathsIn(folder: string, prefix = ''): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? pathsIn(folder, `${prefix}${entry.name}/`) : [prefix + entry.name],
  );
}

/** The marker file lists what kstest wrote last time. Those files are removed, and the user's own are kept. */
function replaceSources(from: string, to: string): void {
  const mark = join(to, OUTPUT_MARK);
  for (const path of readFileSync(mark, 'utf8').split('\n').filter(Boolean)) rmSync(inside(to, path), { force: true });
  const paths = pathsIn(from);
  writeFileSync(mark, paths.join('\n'));
  for (const path of paths) {
    mkdirSync(dirname(join(to, path)), { recursive: true });
    if (lstatSync(join(from, path)).isSymbolicLink())
      symlinkSync(readlinkSync(join(from, path)), join(to, path), 'junction');
    else copyFileSync(join(from, path), join(to, path));
  }
}

/** `nameOf` names a job's folder. If several jobs get the same name, only the first is used. */
export async function forEachLanguage(
  project: Project,
  out: string,
  nameOf: (job: Job) => string,
  stage: (request: StageRequest) => Promise<ExitStatus>,
): Promise<ExitStatus> {
  outputFolder(out, '--out');
  const jobs = new Map(project.jobs.toReversed().map((job) => [nameOf(job), job]));
  const statuses = [...jobs].reverse().map(async ([name, job]): Promise<ExitStatus> => {
    const { target } = job;
    if (target.kind !== 'language') return EXIT.ok;
    try {
      const compiler = await openCompiler(job.compiler, target.compile, createHost(project.machine, job.environment));
      if (job.compilerNote !== undefined) console.log(`${name}: ${job.compilerNote}`);
      const destination = join(out, name);
      markFolder(resolve(destination));
      return await withTemporaryFolder(async (folder) => {
        const status = await stage({ job, target, compiler, folder, destination });
        replaceSources(folder, destination);
        return status;
      });
    } catch (error) {
      if (!(error instanceof UnavailableError) || project.jobsAreNamed) return explainError(error);
      console.log(leftOutText(name, error.message));
      return EXIT.ok;
    }
  });
  return (await Promise.all(statuses)).reduce((worst, status) => (status > worst ? status : worst), EXIT.ok);
}
