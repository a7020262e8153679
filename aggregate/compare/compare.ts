/** Finds what changed between two sets of results, and which of the changes are regressions. */
import { byCodeUnit } from '../../support/names.js';
import { isUnexpected } from '../known-failures/list.js';
import { casesOf } from '../results/cases.js';
import type { NamedResults } from '../results/job-names.js';
import { normalizeMessage } from '../results/normalize-message.js';
import { showInvisible } from '../results/printable.js';
import {
  failedVerdict,
  isFailure,
  type JobResults,
  OUTSIDE_TESTS,
  ranEveryTest,
  type Verdict,
  type Verdicts,
} from '../results/result.js';
import { CHANGE_KINDS, type Change, type ChangeKind, type Comparison } from './comparison.js';

export { CHANGE_KINDS, type Change, type ChangeKind, type Comparison } from './comparison.js';
export { renderComparison } from './render.js';

export interface CompareOptions {
  /**
   * Counts every unexpected verdict that has no old one as a regression. Without it, that holds only where the old job
   * was filtered, sharded or could not run, since such a test may be an old one that has broken.
   */
  judgeNewTests?: boolean;
}

type FoundChange = [kind: ChangeKind, change: Omit<Change, 'job' | 'test'>];

/** Upstream's files have no reasons and lack some messages. A field that one side lacks counts as unchanged. */
function differs(old: string | undefined, current: string | undefined): boolean {
  if (!old || !current || old === current) return false;
  return normalizeMessage(showInvisible(old)) !== normalizeMessage(showInvisible(current));
}

export function changeBetween(old: Verdict, current: Verdict): ChangeKind | undefined {
  if (isFailure(current.status) && !isFailure(old.status)) return 'broken';
  if (isFailure(old.status) && current.status === 'passed') return 'fixed';
  if (old.status !== current.status) return 'changed';
  if (current.status === 'passed') return undefined;
  const isOtherFailure =
    differs(old.reason, current.reason) ||
    differs(old.failure?.message, current.failure?.message) ||
    differs(old.failure?.actual, current.failure?.actual);
  return isOtherFailure ? 'changed' : undefined;
}

function wasRun({ reason }: Verdict): boolean {
  return reason !== 'not_run' && reason !== 'invalid_test';
}

function isRegression(kind: ChangeKind, old: Verdict | undefined, current: Verdict, judgeNewTests: boolean): boolean {
  if (!old) return judgeNewTests && isUnexpected(current);
  if (!isFailure(current.status) || current.known !== undefined) return false;
  // An old failure excuses a new one only if both come from running the test, and the new one does not break a pin.
  return kind === 'broken' || wasRun(old) !== wasRun(current) || current.pinned !== undefined;
}

function changeOf(old: Verdict | undefined, current: Verdict | undefined, judgeNewTests: boolean): FoundChange[] {
  const kind = !old ? 'added' : !current ? 'removed' : changeBetween(old, current);
  if (!kind) return [];
  const regression = current !== undefined && isRegression(kind, old, current, judgeNewTests);
  return [[kind, { old, new: current, ...(regression && { regression }) }]];
}

function namesIn(...all: Verdicts[]): string[] {
  return [...new Set(all.flatMap((verdicts) => [...verdicts.keys()]))].sort(byCodeUnit);
}

/** Where both sides have the test's cases, they are compared one by one, so that an old failure hides no new one. */
function changesOfTest(old: Verdict | undefined, current: Verdict | undefined, judgeNewTests: boolean): FoundChange[] {
  const ofTest = changeOf(old, current, judgeNewTests);
  if (!old?.cases || !current?.cases) return ofTest;
  const [before, after] = [casesOf(old), casesOf(current)];
  const ofCases = namesIn(before, after).flatMap((name) =>
    changeOf(before.get(name), after.get(name), judgeNewTests).map(([kind, change]): FoundChange => [
      kind,
      { case: name, ...change },
    ]),
  );
  const hasRegression = (changes: FoundChange[]): boolean => changes.some(([, { regression }]) => regression);
  const casesExplainIt = ofCases.length > 0 && (hasRegression(ofCases) || !hasRegression(ofTest));
  return casesExplainIt ? ofCases : [...ofTest, ...ofCases];
}

/** A failure outside any test is compared as one more test, which passes where there is no such failure. */
function addOutsideTests(verdicts: Verdicts, { meta }: JobResults): void {
  const { outside_tests: message } = meta;
  if (message !== undefined) verdicts.set(OUTSIDE_TESTS, failedVerdict('failed', 'exception', { message }));
  else if (!verdicts.has(OUTSIDE_TESTS)) verdicts.set(OUTSIDE_TESTS, { status: 'passed', elapsed: 0 });
}

/** What an interrupted run or a cut-off report lacks was not removed: it did not run. */
function addLostTests(verdicts: Verdicts, old: Verdicts, message: string): void {
  for (const test of old.keys()) {
    if (!verdicts.has(test)) verdicts.set(test, failedVerdict('failed', 'not_run', { message }));
  }
}

function compareJob(
  job: string,
  old: JobResults,
  current: JobResults,
  options: CompareOptions,
  into: Comparison,
): void {
  const [before, after] = [new Map(old.verdicts), new Map(current.verdicts)];
  if (current.meta.incomplete !== undefined) addLostTests(after, before, current.meta.incomplete);
  if ((old.meta.outside_tests ?? current.meta.outside_tests) !== undefined) {
    addOutsideTests(before, old);
    addOutsideTests(after, current);
  }
  const judgeNewTests = options.judgeNewTests === true || !ranEveryTest(old.meta);
  for (const test of ranEveryTest(current.meta) ? namesIn(before, after) : namesIn(after)) {
    const changes = changesOfTest(before.get(test), after.get(test), judgeNewTests);
    for (const [kind, change] of changes) into[kind].push({ job, test, ...change });
    if (changes.length === 0) into.unchanged++;
  }
}

/** Why a job has no verdicts. A shard or a filter may rightly hold no test. */
export function errorOf({ meta, verdicts }: JobResults): string | undefined {
  return meta.error ?? (verdicts.size === 0 && !meta.shard && !meta.partial ? 'It ran no test.' : undefined);
}

function unexpectedAsAdded({ job, results: { verdicts } }: NamedResults): Change[] {
  return namesIn(verdicts).flatMap((test): Change[] => {
    const verdict = verdicts.get(test);
    return verdict && isUnexpected(verdict) ? [{ job, test, new: verdict, regression: true }] : [];
  });
}

/** Jobs are paired by name. */
export function compareResults(
  old: readonly NamedResults[],
  current: readonly NamedResults[],
  options: CompareOptions = {},
): Comparison {
  const changes = { broken: [], fixed: [], changed: [], added: [], removed: [] };
  const comparison: Comparison = { regressions: 0, unchanged: 0, ...changes, brokenJobs: [], onlyOld: [], onlyNew: [] };
  const before = new Map(old.filter(({ results }) => !errorOf(results)).map(({ job, results }) => [job, results]));
  for (const { job, results } of current.toSorted((left, right) => byCodeUnit(left.job, right.job))) {
    const earlier = before.get(job);
    const error = errorOf(results);
    before.delete(job);
    if (!earlier) {
      comparison.onlyNew.push(job);
      const couldNotRunBefore = old.some((each) => each.job === job);
      if (options.judgeNewTests || couldNotRunBefore) comparison.added.push(...unexpectedAsAdded({ job, results }));
    } else if (error !== undefined) comparison.brokenJobs.push({ job, error });
    else compareJob(job, earlier, results, options, comparison);
  }
  comparison.onlyOld = [...before.keys()].sort(byCodeUnit);
  comparison.regressions = regressionsIn(comparison).length + comparison.brokenJobs.length;
  return comparison;
}

export function regressionsIn(comparison: Comparison): Change[] {
  return CHANGE_KINDS.flatMap((kind) => comparison[kind].filter(({ regression }) => regression));
}
