/** Turns results, history and a baseline into the data of the page's overview and matrix. */
import { CHANGE_KINDS, changeBetween, compareResults } from '../aggregate/compare/compare.js';
import {
  addRun,
  type FinishedJob,
  firstBroke,
  flakyTests,
  type History,
  isLatestRun,
  type StatusChange,
  trendOf,
} from '../aggregate/history/history.js';
import { langOf, type NamedResults, targetOf } from '../aggregate/results/job-names.js';
import {
  failedVerdict,
  isFailure,
  type JobResults,
  OUTSIDE_TESTS,
  type Status,
  STATUSES,
  type Verdicts,
} from '../aggregate/results/result.js';
import { byCodeUnit } from '../support/names.js';
import { groupByCause } from './causes.js';
import { type Counts, type JobData, NO_VERDICT, type Remark, type Section, type SiteData } from './site-data.js';

export interface SiteInput {
  jobs: readonly FinishedJob[];
  /** With or without the runs in `jobs`. */
  history?: History;
  /** What changes are measured against. A job that it lacks is compared with its previous run in `history`. */
  baseline?: readonly NamedResults[];
  title?: string;
}

type Changes = { test: string; change: Remark['change'] | 'removed'; before?: Status; brokenCases?: string[] }[];

/** A job that could not run has no verdicts, whatever its file holds. A failure outside any test gets a row. */
export function verdictsOf({ meta, verdicts }: JobResults): Verdicts {
  if (meta.error !== undefined) return new Map();
  if (meta.outside_tests === undefined) return verdicts;
  return new Map(verdicts).set(OUTSIDE_TESTS, failedVerdict('failed', 'exception', { message: meta.outside_tests }));
}

function sectionOf(target: string): Section {
  return target.endsWith('-write') ? 'serialization' : target.startsWith('compiler-') ? 'compiler' : 'parsing';
}

function countsOf(verdicts: Verdicts): Counts {
  const counts: Counts = { total: verdicts.size, passed: 0, skipped: 0, known: 0, failed: 0, unexpectedPasses: 0 };
  for (const { status, known } of verdicts.values()) {
    if (status === 'passed' || status === 'skipped') counts[status]++;
    else counts[known === undefined ? 'failed' : 'known']++;
    if (status === 'passed' && known !== undefined) counts.unexpectedPasses++;
  }
  return counts;
}

/** A test counts as broken when one of its cases is, even if another case failed before. */
function statusChange({ test, before, after, brokenCases = [] }: StatusChange): Changes[number] {
  if (!before || !after) return { test, change: before ? 'removed' : 'added' };
  if (brokenCases.length > 0) return { test, before, change: 'broken', brokenCases };
  const change = changeBetween({ status: before, elapsed: 0 }, { status: after, elapsed: 0 });
  return { test, before, change: change ?? (isFailure(after) ? 'changed' : undefined) };
}

function changesSinceBaseline(run: FinishedJob, baseline: readonly NamedResults[]): Changes | undefined {
  const comparison = compareResults(baseline, [run]);
  if (comparison.onlyNew.length > 0) return undefined;
  const all = CHANGE_KINDS.flatMap((kind) => comparison[kind].map((change) => ({ kind, ...change })));
  const ofTests = all.filter((change) => change.case === undefined);
  const brokenCases = new Map<string, string[]>();
  for (const { kind, test, case: name, new: now } of all) {
    if (name === undefined) continue;
    const isNewFailure = kind === 'broken' || (kind === 'added' && now !== undefined && isFailure(now.status));
    brokenCases.set(test, [...(brokenCases.get(test) ?? []), ...(isNewFailure ? [name] : [])]);
  }
  const before = baseline.find(({ job }) => job === run.job)?.results.verdicts;
  return [
    ...ofTests.map(({ test, kind, old }) => ({ test, change: kind, before: old?.status })),
    ...[...brokenCases].map(([test, names]) =>
      statusChange({
        test,
        before: before?.get(test)?.status,
        after: run.results.verdicts.get(test)?.status,
        brokenCases: names,
      }),
    ),
  ];
}

function changesSinceLastRun(run: FinishedJob, history: History): Changes | undefined {
  const changes = isLatestRun(history, run) ? history.jobs.get(run.job)?.changes : undefined;
  return changes?.map(statusChange);
}

function summarizeJob(run: FinishedJob, tests: ReadonlyMap<string, number>, input: SiteInput): JobData {
  const { job: name, results } = run;
  const { history, baseline } = input;
  const verdicts = verdictsOf(results);
  const sinceBaseline = baseline && changesSinceBaseline(run, baseline);
  const changes = sinceBaseline ?? (history && changesSinceLastRun(run, history));

  const statuses = new Array<string | number>(tests.size).fill(NO_VERDICT);
  const remarks: Record<number, Remark> = {};
  const remark = (test: string, more: Remark): void => {
    const index = tests.get(test);
    if (index !== undefined && verdicts.has(test)) remarks[index] = { ...remarks[index], ...more };
  };
  for (const [test, { status, known, pinned }] of verdicts) {
    statuses[tests.get(test) ?? 0] = STATUSES.indexOf(status);
    if (known !== undefined) remark(test, { known });
    if (pinned !== undefined) remark(test, { pinned });
    if (history && isFailure(status)) remark(test, { firstBroke: firstBroke(history, name, test) });
  }
  for (const { test, change, ...rest } of changes ?? []) if (change !== 'removed') remark(test, { change, ...rest });
  for (const [test, flips] of history ? flakyTests(history, name) : []) remark(test, { flips });

  const target = targetOf(name);
  return {
    name,
    target,
    language: langOf(name),
    section: sectionOf(target),
    meta: results.meta,
    error: results.meta.error ?? (verdicts.size === 0 ? 'It ran no test.' : undefined),
    statuses: statuses.join(''),
    counts: countsOf(verdicts),
    remarks,
    comparedWith: sinceBaseline ? 'baseline' : changes && 'previous run',
    removed: (changes ?? []).filter(({ change }) => change === 'removed').map(({ test }) => test),
    trend: history ? trendOf(history, name) : [],
    badgeFile: `badges/${name}.svg`,
    resultsFile: `data/${name}.json`,
  };
}

/** The jobs keep their order. */
export function summarize(input: SiteInput): SiteData {
  const names = new Set<string>();
  for (const { results } of input.jobs) for (const test of verdictsOf(results).keys()) names.add(test);
  const tests = [...names].sort(byCodeUnit);
  const indexes = new Map(tests.map((test, index) => [test, index]));
  const history = input.history && addRun(input.history, input.jobs);
  const runs = input.jobs.map((run) => ({ run, job: summarizeJob(run, indexes, { ...input, history }) }));

  const failures = runs.flatMap(({ run, job }) =>
    [...verdictsOf(run.results)]
      .filter(([, { status }]) => isFailure(status))
      .map(([test, verdict]) => ({ job, test, verdict })),
  );
  const causes = groupByCause(failures).map(({ members, ...rest }, cause) => {
    for (const { job, test } of members) (job.remarks[indexes.get(test) ?? 0] ??= {}).cause = cause;
    return rest;
  });

  // Jobs may have run on different versions of the suite. The latest one counts.
  const coverage = input.jobs
    .toSorted((left, right) => byCodeUnit(left.results.meta.timestamp, right.results.meta.timestamp))
    .findLast(({ details }) => details?.coverage)?.details?.coverage;
  const title = input.title ?? 'Kaitai Struct test results';
  return { title, tests, jobs: runs.map(({ job }) => job), causes, coverage: coverage ?? {} };
}
