/** A job's verdicts in a few words. */
import { STATUSES, type Verdict, type Verdicts } from './result.js';

function kindOf({ status, reason }: Verdict): string {
  return reason === 'not_run' ? 'not run' : status;
}

/** `228 passed, 9 failed, 1 not run`. */
export function tally(verdicts: Verdicts): string {
  const kinds = [...verdicts.values()].map(kindOf);
  const counts = [...STATUSES, 'not run'].map((kind) => ({ kind, count: kinds.filter((k) => k === kind).length }));
  return counts.flatMap(({ kind, count }) => (count > 0 ? `${count} ${kind}` : [])).join(', ') || 'no tests';
}
