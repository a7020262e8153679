/** The events that a run emits, and the summary that it returns. */
import type { Comparison } from '../../aggregate/compare/compare.js';
import type { KnownFailuresUpdate } from '../../aggregate/known-failures/known-failures.js';
import type { JobDetails, JobResults, Verdict } from '../../aggregate/results/result.js';
import type { Stage } from '../../runners/engine/job.js';
import type { ExitStatus } from '../../support/errors.js';

export interface JobSummary {
  job: string;
  /** `meta.error` is set when the job could not run. */
  results: JobResults;
  details: JobDetails;
  /** Where its `ci.json` is. */
  folder: string;
  /** What the tool at fault printed, when the job could not run. */
  log?: string;
  /** How many verdicts came from the cache. */
  cached: number;
  /** Wall time, without the time in which the job only waited for other jobs. */
  seconds: Record<Stage | 'total', number>;
}

export interface RunSummary {
  exitStatus: ExitStatus;
  /** Why the run failed although each job ran: every test was skipped. */
  error?: string;
  /** The suite's absolute folder. */
  root: string;
  jobs: JobSummary[];
  /** The jobs that the user did not name and that cannot run here, with what to install. */
  leftOut: { job: string; reason: string }[];
  /** The path of the page. */
  dashboard?: string;
  /** With the baseline, if one was given. */
  comparison?: Comparison;
  knownFailures?: KnownFailuresUpdate;
  /** With `updateSnapshots`: the absolute paths of the files that changed. */
  snapshots?: string[];
  seconds: number;
}

export type RunEvent =
  /** `root` is the suite's absolute folder. */
  | { kind: 'run-started'; root: string; jobs: string[] }
  /** A hand-written spec may give more verdicts than one. */
  | { kind: 'job-planned'; job: string; tests: number }
  | { kind: 'stage'; job: string; stage: Stage }
  /** One more test has run. Its verdict follows when its process has ended well. */
  | { kind: 'test-ran'; job: string }
  /** Known failures are marked later, in `job-finished`. */
  | { kind: 'verdict'; job: string; test: string; verdict: Verdict; cached: boolean }
  /** There is no `reason` when the job just has nothing to do. */
  | { kind: 'job-left-out'; job: string; reason?: string }
  | { kind: 'job-finished'; summary: JobSummary }
  | { kind: 'run-finished'; summary: RunSummary };
