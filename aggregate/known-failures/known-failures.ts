/**
 * A suite's expected failures. Every run loads this module, so the YAML reader and the validator are loaded only when
 * the file exists: `known-failures-file.ts` reads it, and `known-failures-update.ts` edits it.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type NamedResults, targetOf } from '../results/job-names.js';
import { listCovers, type NamePattern } from '../results/name-list.js';
import { isFailure, type Verdict, type Verdicts } from '../results/result.js';

export const KNOWN_FAILURES_FILE = 'known-failures.yaml';

export interface KnownFailure {
  jobs: NamePattern[];
  tests: NamePattern[];
  reason: string;
}

/** In the file's order. The first entry that covers a test gives its reason. */
export type KnownFailures = readonly KnownFailure[];

export interface KnownFailuresUpdate {
  file: string;
  /** Both count pairs of a job and a test. */
  added: number;
  removed: number;
}

export async function loadKnownFailures(suiteRoot: string): Promise<KnownFailures> {
  const file = join(suiteRoot, KNOWN_FAILURES_FILE);
  return existsSync(file) ? (await import('./file.js')).readKnownFailures(file) : [];
}

/** Lists the failures of these jobs and strikes what passes. What they did not run stays as it is. */
export async function updateKnownFailures(
  suiteRoot: string,
  jobs: readonly NamedResults[],
): Promise<KnownFailuresUpdate> {
  return (await import('./update.js')).updateFile(join(suiteRoot, KNOWN_FAILURES_FILE), jobs);
}

/** An entry for a target covers each of its environments. */
export function namesOfJob(job: string): string[] {
  return [job, targetOf(job)];
}

/** A test that is wrong, or that never ran, says nothing about the target, so no entry excuses it. */
export function canBeKnown({ status, reason }: Verdict): boolean {
  return isFailure(status) && reason !== 'invalid_test' && reason !== 'not_run';
}

/** The same verdicts, with `known` on each listed test that fails or passes, and on no other. */
export function applyKnownFailures(known: KnownFailures, job: string, verdicts: Verdicts): Verdicts {
  const entries = known.filter(({ jobs }) => listCovers(jobs, ...namesOfJob(job)));
  const mark = (name: string, verdict: Verdict): Verdict => {
    const marked = { ...verdict };
    delete marked.known;
    const counts = verdict.status === 'passed' || canBeKnown(verdict);
    const entry = counts ? entries.find(({ tests }) => listCovers(tests, name)) : undefined;
    return entry ? { ...marked, known: entry.reason } : marked;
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
