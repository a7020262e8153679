/**
 * A pin says how a listed test is known to fail, so that another failure of the same test is not excused. It holds
 * nothing that depends on the machine: no message, path, line number or tool version.
 */
import { digest } from '../../support/digest.js';
import { floatsMatch } from '../../support/floats.js';
import { byCodeUnit } from '../../support/names.js';
import { failingCases } from '../results/cases.js';
import { clip } from '../results/printable.js';
import type { Reason, Status, Verdict } from '../results/result.js';

/** A key that is left out matches anything. */
export interface Pin {
  status?: Status;
  reason?: Reason;
  /** The expression of the assertion that fails, or `NO_ASSERTION`. */
  assertion?: string;
  actual?: string;
  /** The cases that fail, where a native report has several for this test. */
  cases?: string[];
}

const NO_ASSERTION = '(none)';
const MAX_VALUE_LENGTH = 60;

/** Which of a pair is seen depends on the machine: on the limit that is reached first, and on a memory checker. */
const SAME_REASON: Partial<Record<Reason, Reason>> = { out_of_memory: 'timeout', memory_error: 'crashed' };

const FLOAT = /^[-+]?(\d+\.\d*(e[-+]?\d+)?|\d+e[-+]?\d+)$/i;
const QUOTED = /^\w?(["']).*(\1|…)$/s;
/** Numbers, lists of them, bytes in hex, and words such as `true` or `no exception`. An object's address is none. */
const PLAIN_VALUE = /^[\w .,+[\]-]*…?$/;
/** Where another exception came than the expected one, its name is stable and its message is not. */
const EXCEPTION_NAME = /^([\w.$\\]+(?:::\w+)*)(?:<.*?>)?: /;

/** The value as a pin spells it, or nothing if it could differ between two runs of the same failure. */
function stableValue(actual: string | undefined): string | undefined {
  if (actual === undefined) return undefined;
  if (!QUOTED.test(actual) && !PLAIN_VALUE.test(actual)) return EXCEPTION_NAME.exec(actual)?.[1];
  return actual.length > MAX_VALUE_LENGTH ? `${clip(actual, 40)} digest ${digest(actual).slice(0, 12)}` : actual;
}

export function pinOf(verdict: Verdict): Pin {
  const { status, reason, failure } = verdict;
  const cases = failingCases(verdict);
  return {
    status,
    reason,
    assertion: status === 'failed' ? (failure?.expression ?? NO_ASSERTION) : undefined,
    actual: stableValue(failure?.actual),
    cases: cases.length > 0 ? cases : undefined,
  };
}

/** Two versions of one tool can print a float with different numbers of digits. */
function isSameValue(pinned: string, seen = ''): boolean {
  return pinned === seen || (FLOAT.test(pinned) && FLOAT.test(seen) && floatsMatch(Number(pinned), Number(seen)));
}

export function matchesPin(pin: Pin, verdict: Verdict): boolean {
  const seen = pinOf(verdict);
  const kindOf = (reason?: Reason): Reason | undefined => reason && (SAME_REASON[reason] ?? reason);
  const listOf = (cases: readonly string[] = []): string => JSON.stringify(cases.toSorted(byCodeUnit));
  return (
    (pin.status === undefined || pin.status === seen.status) &&
    (pin.reason === undefined || kindOf(pin.reason) === kindOf(seen.reason)) &&
    (pin.assertion === undefined || pin.assertion === seen.assertion) &&
    (pin.actual === undefined || isSameValue(pin.actual, seen.actual)) &&
    (pin.cases === undefined || listOf(pin.cases) === listOf(seen.cases))
  );
}

/** For example: ``failed, assertion, in `half`, with the value -2``. */
export function describePin({ status, reason, assertion, actual, cases }: Pin): string {
  return [
    status,
    reason,
    assertion === NO_ASSERTION ? !cases && 'outside any assertion' : assertion && `in \`${assertion}\``,
    actual !== undefined && `with the value ${actual}`,
    cases && `in the cases ${cases.map((name) => `\`${name}\``).join(', ')}`,
  ]
    .filter(Boolean)
    .join(', ');
}
