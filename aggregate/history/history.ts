/**
 * What is remembered of earlier runs. Read `History`, then `addRun`. Each job has a history of its own, so a rerun of
 * one leaves the others as they were. A run is kept as its counts, and a test as its latest state, so the size is
 * bounded by jobs × (tests + `MAX_RUNS`). `history-file.ts` stores it.
 */
import { digest } from '../../support/digest.js';
import { failingCases } from '../results/cases.js';
import {
  isFailure,
  type JobDetails,
  type JobResults,
  ranEveryTest,
  type Status,
  type Verdict,
} from '../results/result.js';

/** For each job. */
export const MAX_RUNS = 100;

export interface History {
  jobs: ReadonlyMap<string, JobHistory>;
}

export interface JobHistory {
  /** Oldest first. */
  runs: RunSummary[];
  /** As of the last run that gave each test a verdict. */
  tests: ReadonlyMap<string, TestRecord>;
  /** What the last run changed. Absent when there was nothing to compare it with. */
  changes?: StatusChange[];
}

export interface RunMark {
  timestamp: string;
  commit?: string;
  url?: string;
}

export interface RunSummary extends RunMark {
  /** Tells apart two runs within one second, and shows a run that is added twice. */
  id: string;
  /** After a partial run, these also count the tests that it left as they were. */
  passed: number;
  total: number;
  /** The job could not run, and its counts are 0. */
  died?: boolean;
}

export interface TestRecord {
  status: Status;
  inputs?: string;
  /** For a failing test: the first of the runs in a row in which it failed. */
  failingSince?: RunMark;
  /** The run before `failingSince` had the test, and it did not fail there. */
  broke?: boolean;
  /** When it last went from passing to failing, or back, on unchanged inputs; at most `MAX_FLIPS` times. */
  flips?: string[];
  /** Where the test has several cases. */
  failingCases?: string[];
}

/** `before` is absent for a test that was added, and `after` for one that was removed. */
export interface StatusChange {
  test: string;
  before?: Status;
  after?: Status;
  /** The test's cases that have started to fail while another one was failing already. */
  brokenCases?: string[];
}

/** A `LoadedJob` can be passed as one. */
export interface FinishedJob {
  job: string;
  results: JobResults;
  details?: JobDetails;
}

const MAX_FLIPS = 10;

export function emptyHistory(): History {
  return { jobs: new Map() };
}

/** The history with one more run of each of these jobs. Adding a run that it already has changes nothing. */
export function addRun(history: History, finished: readonly FinishedJob[]): History {
  const jobs = new Map(history.jobs);
  for (const run of finished) jobs.set(run.job, addJobRun(jobs.get(run.job) ?? { runs: [], tests: new Map() }, run));
  return { jobs };
}

/** Whether these results are the job's last run, which `changes` and `tests` describe. */
export function isLatestRun(history: History, { job, results }: FinishedJob): boolean {
  return history.jobs.get(job)?.runs.at(-1)?.id === runId(results);
}

/** The job's runs, oldest first. */
export function trendOf(history: History, job: string): RunSummary[] {
  return history.jobs.get(job)?.runs ?? [];
}

/** The run in which a test that still fails went from good to bad. A test that always failed has none. */
export function firstBroke(history: History, job: string, test: string): RunMark | undefined {
  const record = history.jobs.get(job)?.tests.get(test);
  return record?.broke ? record.failingSince : undefined;
}

/** How often each test changed its outcome although nothing that it depends on had changed. */
export function flakyTests(history: History, job: string): Map<string, number> {
  const tests = [...(history.jobs.get(job)?.tests ?? [])];
  return new Map(tests.flatMap(([name, { flips }]) => (flips ? [[name, flips.length] as const] : [])));
}

function runId({ meta, verdicts }: JobResults): string {
  const statuses = [...verdicts].map(([name, { status }]) => `${name}\0${status}`).sort();
  return digest(meta.timestamp, meta.ci?.url ?? '', meta.error ?? '', statuses.join('\0')).slice(0, 12);
}

function countPassed(tests: ReadonlyMap<string, { status: Status }>): { passed: number; total: number } {
  return { passed: [...tests.values()].filter(({ status }) => status === 'passed').length, total: tests.size };
}

function addJobRun(earlier: JobHistory, run: FinishedJob): JobHistory {
  const { meta, verdicts } = run.results;
  const id = runId(run.results);
  if (earlier.runs.some((known) => known.id === id)) return earlier;

  const mark: RunMark = { timestamp: meta.timestamp, commit: meta.ci?.commit, url: meta.ci?.url };
  const died = meta.error !== undefined;
  const partial = !ranEveryTest(meta);
  const summary: RunSummary = { ...mark, id, ...(died ? { passed: 0, total: 0, died } : countPassed(verdicts)) };

  // A slow job can publish after its own rerun. It is added to the trend, and the newer verdicts are kept.
  const newer = earlier.runs.findIndex(({ timestamp }) => Date.parse(timestamp) > Date.parse(meta.timestamp));
  if (newer >= 0) {
    return partial ? earlier : { ...earlier, runs: earlier.runs.toSpliced(newer, 0, summary).slice(-MAX_RUNS) };
  }
  if (died) return { runs: [...earlier.runs, summary].slice(-MAX_RUNS), tests: earlier.tests };

  const tests = new Map(partial ? earlier.tests : []);
  for (const [name, verdict] of verdicts) {
    if (partial && verdict.reason === 'not_run') continue;
    tests.set(name, nextRecord(earlier.tests.get(name), verdict, run.details?.tests[name]?.inputs, mark));
  }
  const runs = [...earlier.runs, { ...summary, ...countPassed(tests) }].slice(-MAX_RUNS);
  forgetFlipsBefore(runs[0] ?? summary, tests);
  return { runs, tests, changes: earlier.tests.size > 0 ? statusChanges(earlier.tests, tests) : undefined };
}

function nextRecord(
  before: TestRecord | undefined,
  verdict: Verdict,
  digested: string | undefined,
  mark: RunMark,
): TestRecord {
  const { status, reason } = verdict;
  // A test that never ran has no outcome for its inputs, so it cannot be flaky.
  const inputs = reason === 'not_run' || status === 'skipped' ? undefined : digested;
  const record: TestRecord = { status, inputs, flips: before?.flips };
  if (isFailure(status)) {
    record.failingSince = before?.failingSince ?? mark;
    if (verdict.cases) record.failingCases = failingCases(verdict);
    record.broke = before && (before.broke || !isFailure(before.status)) ? true : undefined;
  }
  if (inputs !== undefined && before?.inputs === inputs && isFailure(before.status) !== isFailure(status)) {
    record.flips = [...(before.flips ?? []), mark.timestamp].slice(-MAX_FLIPS);
  }
  return record;
}

function forgetFlipsBefore(oldest: RunMark, tests: Map<string, TestRecord>): void {
  for (const [name, record] of tests) {
    if (!record.flips) continue;
    const flips = record.flips.filter((timestamp) => Date.parse(timestamp) >= Date.parse(oldest.timestamp));
    tests.set(name, { ...record, flips: flips.length > 0 ? flips : undefined });
  }
}

function statusChanges(
  before: ReadonlyMap<string, TestRecord>,
  after: ReadonlyMap<string, TestRecord>,
): StatusChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((test): StatusChange => {
      const [old, current] = [before.get(test), after.get(test)];
      const brokenCases = current?.failingCases?.filter((name) => old?.failingCases?.includes(name) === false) ?? [];
      return { test, before: old?.status, after: current?.status, ...(brokenCases.length > 0 && { brokenCases }) };
    })
    .filter((change) => change.before !== change.after || change.brokenCases);
}
