/** Runs tests that exist only in memory through the engine, and keeps nothing but their verdicts. */
import type { Verdicts } from '../../aggregate/results/result.js';
import type { Test } from '../../kst/plan.js';
import type { Job, JobRequest } from '../engine/job.js';
import { emptyRecord, runJob } from '../engine/run-job.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';

export type Bench = Pick<JobRequest, 'suite' | 'machine' | 'compiler' | 'timeoutSeconds'>;

const ignore = (): void => undefined;

/** Throws a `JobError` when the job cannot run. */
export function runTests(bench: Bench, job: Job, tests: Test[], isolate = false): Promise<Verdicts> {
  return withTemporaryFolder(async (folder) => {
    const record = emptyRecord();
    const selection = { only: new Set(tests.map(({ name }) => name)) };
    const observer = { planned: ignore, stage: ignore, ran: ignore, verdict: ignore };
    await runJob({ ...bench, suite: { ...bench.suite, tests }, job, selection, folder, isolate, observer }, record);
    return record.verdicts;
  });
}
