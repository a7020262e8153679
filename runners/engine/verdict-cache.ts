/** The cache of verdicts: one record for each spec, keyed by the content of all that its verdicts depend on. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Verdict, Verdicts } from '../../aggregate/results/result.js';
import { digest } from '../../support/digest.js';
import { digestFolder } from '../host/folder-content.js';
import { ownCode } from '../host/own-code.js';
import type { Detected } from '../target.js';
import { isTest, type RunnableEntry } from './entries.js';
import type { JobRequest } from './job.js';
import type { Sources } from './sources.js';
import { isLimited } from './spec-verdicts.js';

/** What a runtime's own tools leave in its folder. No target builds from these. */
const BUILD_OUTPUT = /^(target|node_modules\/\.cache|test_out)$/;

function digestRuntime(runtime: string, output: string): string {
  // The output or the cache may lie inside the runtime's checkout, and they change with every run.
  const isOurs = (path: string): boolean =>
    /(^|\/)kstest-(build|packages)$/.test(path) || join(runtime, path) === join(output, '..');
  return digestFolder(runtime, (path) => BUILD_OUTPUT.test(path) || isOurs(path));
}

/** All that every verdict of the job depends on. */
export function jobKey({ job, folder, timeoutSeconds, machine }: JobRequest, detected: Detected): string {
  const { runtime, ...environment } = job.environment;
  return digest(
    ownCode('runners', 'aggregate', 'support'),
    JSON.stringify([job.target.name, environment, detected.versions, detected.fingerprint, detected.notes]),
    JSON.stringify([timeoutSeconds, machine.memoryLimitMib, process.platform, process.arch]),
    runtime === undefined ? '' : digestRuntime(runtime, folder),
  );
}

/** A limit, or a process that was ended from outside, says as much about the machine as about the test. */
function isRepeatable(verdict: Verdict): boolean {
  const killed = /signal SIG(KILL|TERM|INT|HUP)|Killed|no end after \d+ s|[oO]ut of memory|Cannot allocate/;
  return !isLimited(verdict) && verdict.reason !== 'not_run' && !killed.test(verdict.failure?.message ?? '');
}

export class VerdictCache {
  private readonly base: string;
  private samples?: string;

  constructor(
    private readonly request: JobRequest,
    key: string,
    private readonly sources: Sources,
  ) {
    this.base = digest(key, sources.helperDigest());
  }

  /**
   * A hand-written spec may open any file. In upstream's layout they keep to `src/`; elsewhere kstest cannot know, so
   * the spec has no key and always runs.
   */
  keyOf(entry: RunnableEntry): string | undefined {
    if (isTest(entry.source)) return digest(this.base, this.sources.entryDigest(entry));
    const { layout, root } = this.request.suite;
    if (layout !== 'upstream' || !existsSync(join(root, 'src'))) return undefined;
    this.samples ??= digestFolder(join(root, 'src'));
    return digest(this.base, this.samples, this.sources.entryDigest(entry));
  }

  read(key: string | undefined): Verdicts | undefined {
    return key === undefined ? undefined : (this.request.machine.cache.read(key) as Verdicts | undefined);
  }

  write(key: string | undefined, verdicts: Verdicts): void {
    if (key === undefined || this.request.isolate || ![...verdicts.values()].every(isRepeatable)) return;
    this.request.machine.cache.write(key, verdicts);
  }
}
