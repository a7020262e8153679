/** What the site's writer hands to its page, as JSON. Read `SiteData` first. A test is its index in `tests`. */
import type { RunMark, RunSummary } from '../aggregate/history/history.js';
import type { Failure, JobDetails, Meta, Reason, Status } from '../aggregate/results/result.js';

export interface SiteData {
  title: string;
  /** Of all jobs, sorted. */
  tests: string[];
  /** Sorted by name. */
  jobs: JobData[];
  /** Unexpected ones first, then by how many verdicts each explains. */
  causes: Cause[];
  coverage: NonNullable<JobDetails['coverage']>;
}

/** Jobs of different sections have no tests in common, so each section is a matrix of its own. */
export type Section = 'parsing' | 'serialization' | 'compiler';

export interface JobData {
  name: string;
  target: string;
  language: string;
  section: Section;
  meta: Meta;
  /** Why it has no verdicts. */
  error?: string;
  /** A character for each test: its status as an index in `STATUSES`, or `NO_VERDICT`. */
  statuses: string;
  counts: Counts;
  /** Only for the tests that have more than a status, such as a cause or a change. */
  remarks: Record<number, Remark>;
  comparedWith?: 'baseline' | 'previous run';
  removed: string[];
  trend: RunSummary[];
  /** Relative to the page. */
  badgeFile: string;
  resultsFile: string;
}

export const NO_VERDICT = '.';

export interface Counts {
  total: number;
  passed: number;
  skipped: number;
  /** Failures that are listed as known, and those that are not. */
  known: number;
  failed: number;
  /** Tests that are listed as known failures, and passed. */
  unexpectedPasses: number;
}

export interface Remark {
  /** An index in `causes`. Every failure has one. */
  cause?: number;
  known?: string;
  /** The failure that is pinned, when the test now fails in another way. */
  pinned?: string;
  /** The cases that have started to fail, where the test has several. */
  brokenCases?: string[];
  change?: 'broken' | 'fixed' | 'changed' | 'added';
  before?: Status;
  firstBroke?: RunMark;
  flips?: number;
}

export interface Cause {
  title: string;
  /** The title is the reason from `known-failures.yaml`. */
  known: boolean;
  reason?: Reason;
}

/** The bulky part, which the page parses when a cell is first opened. Jobs are in the order of `SiteData.jobs`. */
export interface SiteDetails {
  failures: Failure[];
  sources: { path: string; text: string }[];
  /** For each test, its indexes in `sources`. Jobs that ran the same suite share one list. */
  sourceLists: number[][][];
  jobs: { sourceList: number; verdicts: Record<number, VerdictDetails> }[];
}

export interface VerdictDetails {
  /** An index in `failures`. */
  failure?: number;
  reason?: Reason;
  elapsed: number;
  cases?: CaseSummary;
}

export interface CaseSummary {
  total: number;
  failing: { name: string; status: Status; message?: string }[];
}
