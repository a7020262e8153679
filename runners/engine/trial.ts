/** Proves that a job can pass a test, by running the canary alone. It fetches the job's packages as a run would. */
import type { Suite } from '../../kst/plan.js';
import type { Compiler } from '../compiler/compiler.js';
import type { Host, Machine } from '../host/host.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import type { Detected, LanguageTarget } from '../target.js';
import { Attempts } from './attempts.js';
import type { Job, JobObserver, JobRequest } from './job.js';
import { ToolchainCheck } from './toolchain-check.js';
import { jobKey } from './verdict-cache.js';
import { DataFiles } from './workspace.js';

export interface Trial {
  job: Job;
  target: LanguageTarget;
  machine: Machine;
  host: Host;
  detected: Detected;
  compiler: Compiler;
}

const TIMEOUT_SECONDS = 60;
const ignore = (): void => undefined;
const NO_OBSERVER: JobObserver = { planned: ignore, stage: ignore, ran: ignore, verdict: ignore };

/** Throws a `JobError` if the canary does not pass. */
export function tryToolchain({ job, target, machine, host, detected, compiler }: Trial): Promise<void> {
  return withTemporaryFolder(async (folder) => {
    const empty = { importPaths: [], formats: new Map(), tests: [], compilerErrorCases: [], testSources: new Map() };
    const suite: Suite = { root: folder, layout: 'side-by-side', ...empty };
    const limits = { timeoutSeconds: TIMEOUT_SECONDS, isolate: false };
    const request: JobRequest = { job, suite, selection: {}, machine, folder, ...limits, observer: NO_OBSERVER };
    const [toolchain] = await Promise.all([detected.open(), compiler.launcher?.()]);
    const build = { request, toolchain, attempts: new Attempts(folder) };
    const context = { target, suite, environment: job.environment, data: new DataFiles() };
    await new ToolchainCheck(build, context, compiler, jobKey(request, detected, host), host.inputs).check();
  });
}
