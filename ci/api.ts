/** kstest as a library: load a suite, run it with progress events, and read results. The command line uses the same. */
export { compareResults, type Change, type Comparison } from '../aggregate/compare/compare.js';
export { loadResults, readJobResults, type LoadedJob } from '../aggregate/results/job-folder.js';
export { isUnexpected } from '../aggregate/known-failures/known-failures.js';
export { isFailure, REASONS, STATUSES } from '../aggregate/results/result.js';
export type { Failure, JobResults, Meta, Reason, Status, Verdict, Verdicts } from '../aggregate/results/result.js';
export type { Check, Expr, Format, InvalidTest, Suite, Test } from '../kst/plan.js';
export { splitSuite } from '../kst/suite/format-sets.js';
export { EXIT, InputError, JobError, type ExitStatus, type Problem } from '../support/errors.js';
export type { JobSummary, RunEvent, RunSummary } from './pipeline/events.js';
export { loadSuite } from './pipeline/load-suite.js';
export type { RunOptions } from './pipeline/options.js';
export { runSuite } from './pipeline/run-suite.js';
