/** Collects the result folders of several machines, and joins them into whole jobs. */
import { byCodeUnit } from '../../support/names.js';
import { findResults, groupByJob, loadEachResult, type LoadedJob } from './job-folder.js';
import { checkJobName, langOf } from './job-names.js';
import { timestampNow } from './job-writer.js';
import { checkSameSuite, joinShards, missingShards } from './merge.js';
import type { Meta } from './result.js';

export type GatheredJob = Omit<LoadedJob, 'folder'>;

export interface Expectation {
  /** The jobs that were started. One that left no results, or not all of its shards, is recorded as an error. */
  jobs: readonly string[];
  /** The link to record for a job that left nothing. */
  ci?: Meta['ci'];
}

function jobWithoutResults(job: string, error: string, meta: Partial<Meta>): GatheredJob {
  const { suite, ci, timestamp = timestampNow() } = meta;
  return { job, results: { meta: { lang: langOf(job), job, timestamp, suite, ci, error }, verdicts: new Map() } };
}

/** Refuses results of different suites, and an incomplete job that was not expected. */
export function gatherJobs(
  paths: readonly string[],
  { jobs: expected, ci }: Expectation = { jobs: [] },
): GatheredJob[] {
  for (const job of expected) checkJobName(job);
  const loaded = loadEachResult(expected.length > 0 ? paths.filter((path) => findResults(path).length > 0) : paths);
  checkSameSuite(loaded);
  const found = groupByJob(loaded).map((parts): GatheredJob => {
    const [{ job, results }] = parts;
    const missing = missingShards(parts);
    if (missing.length === 0 || !expected.includes(job)) return joinShards(parts);
    return jobWithoutResults(job, `Shard ${missing.join(', ')} left no results.`, {
      ...results.meta,
      ci: ci ?? results.meta.ci,
    });
  });
  const absent = [...new Set(expected)].filter((name) => !found.some(({ job }) => job === name));
  const withoutResults = absent.map((job) => jobWithoutResults(job, 'The job left no results.', { ci }));
  return [...found, ...withoutResults].sort((left, right) => byCodeUnit(left.job, right.job));
}
