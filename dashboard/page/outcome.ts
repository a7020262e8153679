/** The outcome of one test in one or more jobs, with its label and symbol. */
import { isFailure, type Status, STATUSES } from '../../aggregate/results/result.js';
import type { JobData, Remark, SiteData } from '../site-data.js';

export const STATUS_NAMES: Record<Status, string> = {
  passed: 'passed',
  skipped: 'skipped',
  leak: 'leaks memory',
  failed: 'failed',
  spec_build_failed: 'test did not build',
  format_build_failed: 'format did not build',
};

export const STATUS_SIGNS: Record<Status, string> = {
  passed: '✓',
  skipped: 'skip',
  leak: 'leak',
  failed: '✕',
  spec_build_failed: 'spec',
  format_build_failed: 'format',
};

const ZERO = '0'.charCodeAt(0);

export function statusOf(job: JobData, test: number): Status | undefined {
  const index = job.statuses.charCodeAt(test) - ZERO;
  return index >= 0 ? STATUSES[index] : undefined;
}

/** A failure that is not known, or a known one that passed. */
export function isUnexpected(status: Status, remark: Remark | undefined): boolean {
  return remark?.known === undefined ? isFailure(status) : status === 'passed';
}

/** A test that is new and fails needs a look as much as one that passed before. */
export function isNewFailure(status: Status, remark: Remark | undefined): boolean {
  return remark?.change === 'broken' || (remark?.change === 'added' && isFailure(status));
}

/** 0 for a plain pass. */
export function urgencyOf(status: Status, remark: Remark | undefined): number {
  if (isUnexpected(status, remark)) return isNewFailure(status, remark) ? 4 : 3;
  return isFailure(status) ? 2 : status === 'skipped' ? 1 : 0;
}

export interface Outcome {
  kind: Status | 'mixed' | 'dead' | 'absent';
  sign: string;
  label: string;
  /** Every failure in it is known. */
  known: boolean;
  /** A word in the cell's corner. */
  flag?: 'new' | 'fixed' | 'flaky' | 'listed' | 'known';
  /** The job to show first. */
  worst?: JobData;
}

const FLAG_LABELS = { new: 'new', fixed: 'fixed', flaky: 'flaky', listed: 'but listed as a known failure', known: '' };

export function outcomeOf(jobs: readonly JobData[], test: number): Outcome {
  const dead = jobs.filter((job) => job.error !== undefined);
  const given = jobs.flatMap((job) => {
    const status = statusOf(job, test);
    return status ? [{ job, status, remark: job.remarks[test] }] : [];
  });
  const [worst] = given.sort(
    (left, right) => urgencyOf(right.status, right.remark) - urgencyOf(left.status, left.remark),
  );
  if (!worst) {
    if (dead[0]) return { kind: 'dead', sign: '?', label: 'the job did not run', known: false, worst: dead[0] };
    return { kind: 'absent', sign: '', label: 'not in this job', known: false };
  }

  const failures = given.filter(({ status }) => isFailure(status));
  const known = dead.length === 0 && failures.length > 0 && failures.every(({ remark }) => remark?.known !== undefined);
  let flag: Outcome['flag'];
  if (given.some(({ status, remark }) => status === 'passed' && remark?.known !== undefined)) flag = 'listed';
  else if (given.some(({ remark }) => remark?.flips)) flag = 'flaky';
  else if (given.some(({ status, remark }) => isNewFailure(status, remark))) flag = 'new';
  else if (given.some(({ remark }) => remark?.change === 'fixed')) flag = 'fixed';
  const label = (...parts: (string | false)[]): string =>
    [...parts, known && 'known', flag && FLAG_LABELS[flag]].filter(Boolean).join(', ');

  const passed = given.filter(({ status }) => status === 'passed').length;
  const total = given.length + dead.length;
  if (given.filter(({ status }) => status === worst.status).length === total) {
    const sign = STATUS_SIGNS[worst.status];
    // The other signs are words, and leave no room for this one.
    if (known && worst.status === 'failed') flag ??= 'known';
    return { kind: worst.status, sign, label: label(STATUS_NAMES[worst.status]), known, flag, worst: worst.job };
  }
  const mixed = label(`mixed: passed in ${passed} of ${total} jobs`, dead.length > 0 && `${dead.length} did not run`);
  return { kind: 'mixed', sign: `${passed}/${total}`, label: mixed, known, flag, worst: worst.job };
}

/** Starts with the words that the cell shows, by which someone who uses voice control would call it. */
export function spokenName({ sign, flag, label }: Outcome): string {
  return /\w/.test(sign) ? `${sign}${flag ? ` ${flag}` : ''}: ${label}` : label;
}

/** A job's verdict on a test that has a remark. */
export interface Occurrence {
  test: number;
  job: JobData;
  status: Status;
  remark: Remark;
}

export function occurrencesOf({ jobs }: SiteData): Occurrence[] {
  return jobs.flatMap((job) =>
    Object.entries(job.remarks).flatMap(([key, remark]) => {
      const status = statusOf(job, Number(key));
      return status ? [{ test: Number(key), job, status, remark }] : [];
    }),
  );
}

/** In the order in which each key first appears. */
export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups];
}
