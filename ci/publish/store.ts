/**
 * What the results branch holds:
 *
 *     kstest-history.json    trends, and when each test broke; see `aggregate/history/history.ts`
 *     results/<job>/         the job's latest run, even if it did not finish
 *     baseline/<job>/        its latest complete run, so that an unfinished one cannot hide the next regression
 */
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { GatheredJob } from '../../aggregate/results/gather.js';
import { readHistory, writeHistory } from '../../aggregate/history/history-file.js';
import { addRun, type History } from '../../aggregate/history/history.js';
import { findResults, loadResults } from '../../aggregate/results/job-folder.js';
import { checkJobName } from '../../aggregate/results/job-names.js';
import { readJobResults } from '../../aggregate/results/job-reader.js';
import { RESULTS_FILE, writeJobResults } from '../../aggregate/results/job-writer.js';

export const HISTORY_FILE = 'kstest-history.json';
const LATEST = 'results';
const BASELINE = 'baseline';

export interface Published {
  jobs: GatheredJob[];
  history: History;
}

/** Keeps newer results: a slow run can publish after a later run of the same job. */
function writeUnlessOlder(folder: string, { results, details }: GatheredJob): void {
  const file = join(folder, RESULTS_FILE);
  if (existsSync(file) && Date.parse(readJobResults(file).meta.timestamp) > Date.parse(results.meta.timestamp)) return;
  writeJobResults(folder, results, details);
}

function jobsIn(folder: string): GatheredJob[] {
  return findResults(folder).length > 0 ? loadResults([folder]) : [];
}

export function readPublished(store: string): Published {
  return { jobs: jobsIn(join(store, LATEST)), history: readHistory(join(store, HISTORY_FILE)) };
}

export function readBaseline(store: string): GatheredJob[] {
  return jobsIn(join(store, BASELINE));
}

/** Replaces the columns of these jobs, drops those of `forgotten`, and leaves the others alone. */
export function addResults(store: string, jobs: readonly GatheredJob[], forgotten: readonly string[]): void {
  const earlier = new Map(readHistory(join(store, HISTORY_FILE)).jobs);
  for (const job of forgotten) {
    earlier.delete(checkJobName(job));
    for (const part of [LATEST, BASELINE]) rmSync(join(store, part, job), { recursive: true, force: true });
  }
  for (const run of jobs) {
    const { error, partial } = run.results.meta;
    writeUnlessOlder(join(store, LATEST, run.job), run);
    if (error === undefined && !partial) writeUnlessOlder(join(store, BASELINE, run.job), run);
  }
  writeHistory(join(store, HISTORY_FILE), addRun({ jobs: earlier }, jobs));
}
