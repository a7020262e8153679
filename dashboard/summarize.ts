/** Turns results, history and a baseline into the data of the page's overview and matrix. */
import { CHANGE_KINDS, changeBetween, compareResults } from '../aggregate/compare/compare.js';
import {
  addRun,
  type FinishedJob,
  firstBroke,
  flakyTests,
  type History,
  isLatestRun,
  trendOf,
} from '../aggregate/history/history.js';
import { langOf, type NamedResults, targetOf } from '../aggregate/results/job-names.js';
import { isFailure, type JobResults, type Status, STATUSES, type Verdicts } from '../aggregate/results/result.js';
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

type Changes = { test: string; change: Remark['change'] | 'removed'; before?: Status }[];

/** What a job that could not run left behind is not to be trusted. */
export function verdictsOf({ meta, verdicts }: JobResults): Verdicts {
  return meta.error === undefined ? verdicts : new Map();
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

function changesSinceBaseline(run: FinishedJob, baseline: readonly NamedResults[]): Changes | undefined {
  const comparison = compareResults(baseline, [run]);
  if (comparison.onlyNew.length > 0) return undefined;
  return CHANGE_KINDS.flatMap((change) =>
    comparison[change].map(({ test, old }) => ({ test, change, before: old?.status })),
  );
}

function changesSinceLastRun(run: FinishedJob, history: History): Changes | undefined {
  const changes = isLatestRun(history, run) ? history.jobs.get(run.job)?.changes : undefined;
  return changes?.map(({ test, before, after }) => {
    if (!before || !after) return { test, change: before ? 'removed' : 'added' };
    return { test, before, change: changeBetween({ status: before, elapsed: 0 }, { status: after, elapsed: 0 }) };
  });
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
  for (const [test, { status, known }] of verdicts) {
    statuses[tests.get(test) ?? 0] = STATUSES.indexOf(status);
    if (known !== undefined) remark(test, { known });
    if (history && isFailure(status)) remark(test, { firstBroke: firstBroke(history, name, test) });
  }
  for (const { test, change, before } of changes ?? []) if (change !== 'removed') remark(test, { change, before });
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
