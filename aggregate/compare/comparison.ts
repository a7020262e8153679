/** What changed between two sets of results, as data. `compare.ts` makes it, and `render.ts` prints it. */
import type { Verdict } from '../results/result.js';

export const CHANGE_KINDS = ['broken', 'fixed', 'changed', 'added', 'removed'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  job: string;
  test: string;
  /** Set when the change is in one of the test's cases. `old` and `new` are then the results of that case. */
  case?: string;
  old?: Verdict;
  new?: Verdict;
  /** It counts among the `regressions`. */
  regression?: true;
}

/** Each list is sorted by job, then by test. */
export interface Comparison extends Record<ChangeKind, Change[]> {
  /** The changes that are marked as a regression, plus `brokenJobs`. The exit status is 1 unless this is 0. */
  regressions: number;
  unchanged: number;
  /** Jobs that gave verdicts before, and give none now. */
  brokenJobs: { job: string; error: string }[];
  /** Jobs with nothing to be compared with. Their tests are not listed, but for regressions. */
  onlyOld: string[];
  onlyNew: string[];
}
