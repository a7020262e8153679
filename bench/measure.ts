/** What the rows of the benchmark share: its settings, and runs that alternate between two checkouts. */
import { join } from 'node:path';
import type { Suite } from '../kst/plan.js';
import { withTemporaryFolder } from '../runners/host/temporary-folder.js';
import { packagePath } from '../support/package-path.js';
import { median, SuiteCopy, type Measured } from './suite-copy.js';

export interface Bench {
  suite: Suite;
  /** For every run. */
  flags: string[];
  repeat: number;
  /** For a case that takes longer than `SLOW_SECONDS`. */
  repeatSlow: number;
  /** The checkout to compare with, and the jobs that it can run. */
  other?: { checkout: string; jobs: ReadonlySet<string> };
}

export const SLOW_SECONDS = 10;

export const seconds = (value: number): string => `${value.toFixed(value < 10 ? 2 : 0)} s`;
export const timeOf = (runs: readonly Pick<Measured, 'seconds'>[]): number => median(runs.map((run) => run.seconds));
export const nameOf = (jobs: readonly string[]): string => jobs.map((job) => `\`${job}\``).join(' with ');

/** This checkout's time, the other's, and how many times as fast this one is. */
export function timeCells([own = [], other]: readonly Pick<Measured, 'seconds'>[][]): string[] {
  if (!other) return [seconds(timeOf(own)), '', ''];
  return [seconds(timeOf(own)), seconds(timeOf(other)), `${(timeOf(other) / timeOf(own)).toFixed(2)}×`];
}

export function sameStatuses(expected: readonly string[], ...runs: readonly string[][]): string {
  const lacking = (left: readonly string[], right: readonly string[]): string[] =>
    left.filter((line) => !right.includes(line));
  const changed = new Set(runs.flatMap((run) => [...lacking(run, expected), ...lacking(expected, run)]));
  return changed.size === 0 ? 'same' : `DIFFER: ${[...changed].sort().join(', ')}`;
}

export function onCopy<T>({ suite, flags }: Bench, use: (copy: SuiteCopy) => Promise<T>): Promise<T> {
  return withTemporaryFolder((folder) => use(new SuiteCopy(folder, packagePath(), suite, flags)));
}

/** The second copy is the other checkout's. There is none if it lacks one of the jobs. */
export function onCopies<T>(
  bench: Bench,
  jobs: readonly string[],
  use: (copies: SuiteCopy[]) => Promise<T>,
): Promise<T> {
  const { suite, flags, other } = bench;
  const checkouts = [packagePath(), ...(other && jobs.every((job) => other.jobs.has(job)) ? [other.checkout] : [])];
  return withTemporaryFolder((folder) =>
    use(checkouts.map((checkout, index) => new SuiteCopy(join(folder, String(index)), checkout, suite, flags))),
  );
}

/** The subjects take turns, so that a machine that slows down costs them alike. Returns the runs of each. */
export async function alternating<Subject, Run extends Pick<Measured, 'seconds'>>(
  { repeat, repeatSlow }: Bench,
  subjects: readonly Subject[],
  run: (subject: Subject) => Promise<Run>,
): Promise<Run[][]> {
  const runs = subjects.map((): Run[] => []);
  const isSlow = (): boolean => runs.flat().some((each) => each.seconds > SLOW_SECONDS);
  for (let round = 0; round < (isSlow() ? repeatSlow : repeat); round++) {
    for (const [index, subject] of subjects.entries()) runs[index]?.push(await run(subject));
  }
  return runs;
}

export async function coldRun(copy: SuiteCopy, jobs: readonly string[], ...flags: string[]): Promise<Measured> {
  await copy.emptyBuildCache(jobs);
  return copy.run(jobs, ...flags);
}
