/**
 * Loads and updates a suite's expected failures; `list.ts` says what they mean. Every run loads this module, so the
 * YAML reader and the validator are loaded only when the file exists.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { NamedResults } from '../results/job-names.js';
import type { KnownFailures, KnownFailuresUpdate } from './list.js';

export { applyKnownFailures, canBeKnown, isUnexpected, unexpectedVerdicts } from './list.js';
export type { KnownFailures, KnownFailuresUpdate } from './list.js';

export const KNOWN_FAILURES_FILE = 'known-failures.yaml';

export async function loadKnownFailures(suiteRoot: string): Promise<KnownFailures> {
  const file = join(suiteRoot, KNOWN_FAILURES_FILE);
  return existsSync(file) ? (await import('./file.js')).readKnownFailures(file) : { entries: [], pins: new Map() };
}

/** Lists and pins the failures of these jobs, and removes what passes. What they did not run stays as it is. */
export async function updateKnownFailures(
  suiteRoot: string,
  jobs: readonly NamedResults[],
): Promise<KnownFailuresUpdate> {
  return (await import('./update.js')).updateFile(join(suiteRoot, KNOWN_FAILURES_FILE), jobs);
}
