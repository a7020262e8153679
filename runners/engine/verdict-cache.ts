/** The cache of verdicts: one record for each spec, keyed by the content of all that its verdicts depend on. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Verdict, Verdicts } from '../../aggregate/results/result.js';
import { digest } from '../../support/digest.js';
import type { Host } from '../host/host.js';
import type { InputTracker } from '../host/input-tracker.js';
import { OWN_FILES, ownCode } from '../host/own-code.js';
import { skippedInRuntime } from '../host/runtime-folder.js';
import { findLauncher, findProgram } from '../host/tools.js';
import type { Detected } from '../target.js';
import { isTest, type RunnableEntry } from './entries.js';
import type { JobRequest } from './job.js';
import type { Sources } from './sources.js';
import { isLimited } from './spec-verdicts.js';

/** A file this small may be a script that starts the real tool, and can change while the tool's version does not. */
const MAX_SCRIPT_BYTES = 256 * 1024;

/** The programs that the job's settings name. */
function namedPrograms(host: Host): string[] {
  const named = Object.values(host.environment.tools).map((name) => findProgram(host, name));
  return [...named, findLauncher(host)].map((path) => {
    if (path === undefined) return '';
    const { size } = statSync(path);
    return size > MAX_SCRIPT_BYTES ? String(size) : host.inputs.digestFile(path);
  });
}

/** A digest of all that every verdict of the job depends on. `host.inputs` tracks each file that went into it. */
export function jobKey({ job, timeoutSeconds, machine }: JobRequest, detected: Detected, host: Host): string {
  const { runtime, ...environment } = job.environment;
  host.inputs.include(OWN_FILES);
  return digest(
    ownCode('kst', 'runners', 'aggregate', 'support'),
    JSON.stringify([job.target.name, environment, detected.versions, detected.fingerprint, detected.notes]),
    JSON.stringify([timeoutSeconds, machine.memoryLimitMib, process.platform, process.arch, namedPrograms(host)]),
    runtime === undefined ? '' : host.inputs.digestFolder(runtime, skippedInRuntime(runtime, machine.outputFolder)),
  );
}

/** A verdict from a limit, or from a process that was killed, depends on the machine's load and is not cached. */
function isRepeatable(verdict: Verdict): boolean {
  const killed = /signal SIG(KILL|TERM|INT|HUP)|Killed|no end after \d+ s|[oO]ut of memory|Cannot allocate/;
  return !isLimited(verdict) && verdict.reason !== 'not_run' && !killed.test(verdict.failure?.message ?? '');
}

export class VerdictCache {
  private readonly base: string;
  private samples?: string;
  private readonly unsaved = new Map<string, Verdicts>();

  constructor(
    private readonly request: JobRequest,
    key: string,
    private readonly sources: Sources,
    private readonly inputs: InputTracker,
  ) {
    this.base = digest(key, sources.helperDigest());
  }

  /**
   * A hand-written spec may open any file. In upstream's layout specs read only from `src/`; elsewhere kstest cannot know, so
   * the spec has no key and always runs.
   */
  keyOf(entry: RunnableEntry): string | undefined {
    if (isTest(entry.source)) return digest(this.base, this.sources.entryDigest(entry));
    const { layout, root } = this.request.suite;
    if (layout !== 'upstream' || !existsSync(join(root, 'src'))) return undefined;
    this.samples ??= this.inputs.digestFolder(join(root, 'src'));
    return digest(this.base, this.samples, this.sources.entryDigest(entry));
  }

  read(key: string | undefined): Verdicts | undefined {
    return key === undefined ? undefined : (this.request.machine.cache.read(key) as Verdicts | undefined);
  }

  /** Verdicts come in bursts, at the end of each process. The inputs are checked once for a burst. */
  write(key: string | undefined, verdicts: Verdicts): void {
    if (key === undefined || this.request.isolate || ![...verdicts.values()].every(isRepeatable)) return;
    if (this.unsaved.size === 0) queueMicrotask(() => this.save());
    this.unsaved.set(key, verdicts);
  }

  private save(): void {
    if (this.inputs.changed() === undefined) {
      for (const [key, verdicts] of this.unsaved) this.request.machine.cache.write(key, verdicts);
    }
    this.unsaved.clear();
  }
}
