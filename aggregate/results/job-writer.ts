/** Writes a job's folder. Every run loads this module, so it imports no validator and no parser. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '../../support/atomic-write.js';
import { byCodeUnit } from '../../support/names.js';
import { renderJunit } from './junit-writer.js';
import { FORMAT_VERSION, type JobDetails, type JobResults, type Verdict } from './result.js';

export const RESULTS_FILE = 'ci.json';
export const DETAILS_FILE = 'details.json';

/** The time as upstream writes it: UTC, in whole seconds. */
export function timestampNow(): string {
  return new Date().toISOString().replace(/\.\d+Z$/, 'Z');
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([left], [right]) => byCodeUnit(left, right)));
}

/** Upstream's failures always have these four keys. */
function entryOf({ elapsed, failure, ...rest }: Verdict): Verdict {
  return {
    ...rest,
    elapsed: Number.isFinite(elapsed) ? Math.round(elapsed * 10) / 10 : 0,
    failure: failure && {
      ...failure,
      file_name: failure.file_name ?? null,
      line_num: failure.line_num ?? null,
      trace: failure.trace ?? null,
    },
  };
}

export function renderCiJson({ meta, verdicts }: JobResults): string {
  const entries = Object.fromEntries([...verdicts].map(([name, verdict]) => [name, entryOf(verdict)]));
  return `${JSON.stringify({ ...entries, $meta: { ...meta, format_version: FORMAT_VERSION } }, sortKeys, 2)}\n`;
}

/** Each file is replaced in one step, and `ci.json` last. */
export function writeJobResults(folder: string, results: JobResults, details?: JobDetails): void {
  if (details) writeAtomically(join(folder, DETAILS_FILE), `${JSON.stringify(details, sortKeys)}\n`);
  else rmSync(join(folder, DETAILS_FILE), { force: true });
  writeAtomically(join(folder, 'junit.xml'), renderJunit(results));
  writeAtomically(join(folder, RESULTS_FILE), renderCiJson(results));
}
