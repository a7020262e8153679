/** What changed between two sets of results. Read `Comparison` first; `compare-render.ts` prints one. */
import { byCodeUnit } from '../../support/names.js';
import type { NamedResults } from '../results/job-names.js';
import { normalizeMessage } from '../results/normalize-message.js';
import { isFailure, type JobResults, type Verdict } from '../results/result.js';

export { renderComparison, renderComparisonJson, renderComparisonMarkdown, renderComparisonText } from './render.js';
export { normalizeMessage } from '../results/normalize-message.js';

export const CHANGE_KINDS = ['broken', 'fixed', 'changed', 'added', 'removed'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  job: string;
  test: string;
  old?: Verdict;
  new?: Verdict;
}

/** Each list is sorted by job, then by test. */
export interface Comparison extends Record<ChangeKind, Change[]> {
  /** Broken tests that are not known failures, plus `brokenJobs`. The exit status is 1 unless this is 0. */
  regressions: number;
  unchanged: number;
  /** Jobs that gave verdicts before, and give none now. */
  brokenJobs: { job: string; error: string }[];
  /** Jobs with nothing to be compared with. Their tests are not listed. */
  onlyOld: string[];
  onlyNew: string[];
}

/** Upstream's files have no reasons and lack some messages. What one side does not say has not changed. */
function differs(old: string | undefined, current: string | undefined): boolean {
  if (!old || !current || old === current) return false;
  return normalizeMessage(old) !== normalizeMessage(current);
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

function compareJob(comparison: Comparison, job: string, old: JobResults, current: JobResults): void {
  const ranEveryTest = !current.meta.partial && (current.meta.shard?.count ?? 1) === 1;
  const tests = new Set([...current.verdicts.keys(), ...(ranEveryTest ? old.verdicts.keys() : [])]);
  for (const test of [...tests].sort(byCodeUnit)) {
    const [before, after] = [old.verdicts.get(test), current.verdicts.get(test)];
    const kind = !before ? 'added' : !after ? 'removed' : changeBetween(before, after);
    if (kind) comparison[kind].push({ job, test, old: before, new: after });
    else comparison.unchanged++;
  }
}

/** A shard or a filter may rightly hold no test. */
function errorOf({ meta, verdicts }: JobResults): string | undefined {
  return meta.error ?? (verdicts.size === 0 && !meta.shard && !meta.partial ? 'It ran no test.' : undefined);
}

/** Jobs are paired by name. */
export function compareResults(old: readonly NamedResults[], current: readonly NamedResults[]): Comparison {
  const changes = { broken: [], fixed: [], changed: [], added: [], removed: [] };
  const comparison: Comparison = { regressions: 0, unchanged: 0, ...changes, brokenJobs: [], onlyOld: [], onlyNew: [] };
  const before = new Map(old.filter(({ results }) => !errorOf(results)).map(({ job, results }) => [job, results]));
  for (const { job, results } of current.toSorted((left, right) => byCodeUnit(left.job, right.job))) {
    const earlier = before.get(job);
    const error = errorOf(results);
    before.delete(job);
    if (!earlier) comparison.onlyNew.push(job);
    else if (error !== undefined) comparison.brokenJobs.push({ job, error });
    else compareJob(comparison, job, earlier, results);
  }
  comparison.onlyOld = [...before.keys()].sort(byCodeUnit);
  comparison.regressions =
    comparison.broken.filter((change) => change.new?.known === undefined).length + comparison.brokenJobs.length;
  return comparison;
}
