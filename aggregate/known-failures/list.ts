/** The contents of `known-failures.yaml`, and which verdicts they excuse. Read `KnownFailures` first. */
import { targetOf } from '../results/job-names.js';
import { listCovers, type NamePattern } from '../results/name-list.js';
import { isFailure, type Verdict, type Verdicts } from '../results/result.js';
import { describePin, matchesPin, type Pin } from './pin.js';

export interface KnownFailure {
  jobs: NamePattern[];
  tests: NamePattern[];
  reason: string;
}

/** By the name of the test, then of the job. */
export type Pins = Map<string, Map<string, Pin>>;

export interface KnownFailures {
  /** In the file's order. The first entry that covers a test gives its reason. */
  entries: readonly KnownFailure[];
  /** A listed test that has no pin may fail in any way. */
  pins: Pins;
}

/** Each number counts pairs of a job and a test. */
export interface KnownFailuresUpdate {
  file: string;
  added: number;
  removed: number;
  /** Listed failures that had no pin. */
  pinned: number;
  /** Listed tests that now fail in another way, so that the reason in the file may be out of date. */
  changed: number;
}

/** An entry or a pin for a target covers each of its environments. */
export function namesOfJob(job: string): string[] {
  return [job, targetOf(job)];
}

export function pinFor(pins: Pins, job: string, test: string): Pin | undefined {
  return pins.get(test)?.get(job) ?? pins.get(test)?.get(targetOf(job));
}

export function entriesFor({ entries }: Pick<KnownFailures, 'entries'>, job: string): KnownFailure[] {
  return entries.filter(({ jobs }) => listCovers(jobs, ...namesOfJob(job)));
}

/**
 * Whether an entry for these jobs says that its tests fail on this one, so that a pass makes it stale. A wildcard
 * usually marks a bug in the compiler, which the reference interpreter does not share.
 */
export function requiresFailure(jobs: readonly NamePattern[], job: string): boolean {
  const patterns = targetOf(job) === 'reference' ? jobs.filter(({ literal, excludes }) => literal || excludes) : jobs;
  return listCovers(patterns, ...namesOfJob(job));
}

/** A test that is wrong, or that never ran, says nothing about the target, so no entry excuses it. */
export function canBeKnown({ status, reason }: Verdict): boolean {
  return isFailure(status) && reason !== 'invalid_test' && reason !== 'not_run';
}

/** Sets `known` on each listed test that passes or fails as pinned, and `pinned` on each that fails in another way. */
export function applyKnownFailures(known: KnownFailures, job: string, verdicts: Verdicts): Verdicts {
  const entries = entriesFor(known, job);
  const required = entries.filter(({ jobs }) => requiresFailure(jobs, job));
  const mark = (name: string, verdict: Verdict): Verdict => {
    const unmarked = { ...verdict };
    delete unmarked.known;
    delete unmarked.pinned;
    const passed = verdict.status === 'passed';
    const candidates = passed ? required : canBeKnown(verdict) ? entries : [];
    const entry = candidates.find(({ tests }) => listCovers(tests, name));
    if (!entry) return unmarked;
    const pin = passed ? undefined : pinFor(known.pins, job, name);
    return pin && !matchesPin(pin, verdict)
      ? { ...unmarked, pinned: describePin(pin) }
      : { ...unmarked, known: entry.reason };
  };
  return new Map([...verdicts].map(([name, verdict]) => [name, mark(name, verdict)]));
}

/** A failure that is not known, or a known one that passes. */
export function isUnexpected({ status, known }: Verdict): boolean {
  return known === undefined ? isFailure(status) : status === 'passed';
}

export function unexpectedVerdicts(verdicts: Verdicts): [name: string, verdict: Verdict][] {
  return [...verdicts].filter(([, verdict]) => isUnexpected(verdict));
}
