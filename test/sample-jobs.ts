/** Results for the tests of the history and the dashboard. */
import type { FinishedJob } from '../aggregate/history/history.js';
import { langOf } from '../aggregate/results/job-names.js';
import type { JobDetails, Meta, Status, Verdict } from '../aggregate/results/result.js';

export function sampleJob(
  job: string,
  tests: Record<string, Status | (Partial<Verdict> & { status: Status })>,
  { day = 1, details, ...meta }: Partial<Meta> & { day?: number; details?: Partial<JobDetails> } = {},
): FinishedJob {
  const verdicts = Object.entries(tests).map(([name, given]): [string, Verdict] => [
    name,
    { elapsed: 0, ...(typeof given === 'string' ? { status: given } : given) },
  ]);
  const timestamp = new Date(Date.UTC(2025, 0, day)).toISOString().replace('.000', '');
  return {
    job,
    results: { meta: { lang: langOf(job), timestamp, ...meta }, verdicts: new Map(verdicts) },
    details: details && { format_version: 1, tests: {}, sources: {}, ...details },
  };
}
