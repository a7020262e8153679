/** Words what the reference interpreter made of a test as a verdict. */
import {
  failedVerdict,
  type ByteExcerpt,
  type Failure,
  type Reason,
  type Verdict,
} from '../../aggregate/results/result.js';
import type { Check, Test } from '../../kst/plan.js';
import { DECISIONS } from '../../kst/reference/decisions.js';
import { LimitError, type ReadError, type Span } from '../../kst/reference/errors.js';
import { evidenceFor } from '../../kst/reference/evidence.js';
import type { Interpreter } from '../../kst/reference/interpreter.js';
import { bytesOfTest, type Outcome } from '../../kst/reference/judge.js';
import type { Limits } from '../../kst/reference/limits.js';
import { formatProblem, type Problem } from '../../support/errors.js';
import { checkLabel, parseLabel } from '../codegen/assertion-message.js';

const BYTES_PER_ROW = 16;
const MAX_ROWS = 6;

const REASON_FOR_LIMIT: Record<LimitError['exceeded'], Reason> = {
  depth: 'crashed',
  count: 'out_of_memory',
  memory: 'out_of_memory',
  time: 'timeout',
};

/** Whole rows of a hex view, from the row before the value to the row after it. A long value is cut short. */
export function excerptOf(bytes: Uint8Array, span: Span): ByteExcerpt | undefined {
  if (span.start > bytes.length || bytes.length === 0) return undefined;
  const offset = Math.max(0, Math.floor(span.start / BYTES_PER_ROW) - 1) * BYTES_PER_ROW;
  const end = Math.min((Math.ceil(span.end / BYTES_PER_ROW) + 1) * BYTES_PER_ROW, offset + MAX_ROWS * BYTES_PER_ROW);
  return { ...span, offset, hex: Buffer.from(bytes.subarray(offset, end)).toString('hex') };
}

/** `Failure.decision` and `.bytes` for one assertion, or for parsing if there is no `check`. */
export function evidenceOf(
  test: Test,
  check: Check | undefined,
  interpreter: Interpreter,
  limits: Partial<Limits>,
): Pick<Failure, 'decision' | 'bytes'> {
  const { span, decisions } = evidenceFor(test, check, interpreter, limits);
  const bytes = span && excerptOf(bytesOfTest(test), span);
  const decision = decisions.map((name) => DECISIONS[name]).join(' ');
  return { ...(decision && { decision }), ...(bytes && { bytes }) };
}

/** `check.text` on one line, as `Failure.expression` holds it. */
export function expressionOf({ text }: Pick<Check, 'text'>): string {
  return text.trim().replace(/\s*\n\s*/g, ' ');
}

export function placeOfCheck(test: Test, check: Check | undefined): Omit<Failure, 'message'> {
  const line = check?.line ?? test.exception?.line ?? test.line;
  return { file_name: test.file, line_num: String(line), expression: check ? expressionOf(check) : 'parsing' };
}

function errorVerdict(test: Test, error: ReadError, check: Check | undefined): Verdict {
  if (error.kind === 'unsupported') return { status: 'skipped', elapsed: 0, failure: { message: error.describe() } };
  const reason = error instanceof LimitError ? REASON_FOR_LIMIT[error.exceeded] : 'exception';
  const place = { file_name: error.place?.file, line_num: error.place?.line?.toString() };
  if (!check) return failedVerdict('failed', reason, { message: error.describe(), ...place });
  const message = `${checkLabel(test, check)}\n${error.describe()}`;
  return failedVerdict('failed', reason, { message, ...placeOfCheck(test, check) });
}

export function brokenFormatVerdict(problem: Problem): Verdict {
  const failure = { message: formatProblem(problem), file_name: problem.file, line_num: problem.line?.toString() };
  return failedVerdict('format_build_failed', 'build_error', failure);
}

export function verdictOf(test: Test, outcome: Outcome): Verdict {
  switch (outcome.kind) {
    case 'passed':
      return { status: 'passed', elapsed: 0 };
    case 'broken-format':
      return brokenFormatVerdict(outcome.problem);
    case 'error':
      return errorVerdict(test, outcome.error, outcome.check);
    case 'mismatch': {
      const { check, expected, actual } = outcome;
      const message = `${check ? checkLabel(test, check) : parseLabel(test)}\n  expected: ${expected}\n  actual:   ${actual}`;
      return failedVerdict('failed', 'assertion', { message, ...placeOfCheck(test, check), expected, actual });
    }
  }
}

/** False when the interpreter lacks hand-written code or met a limit, so that it knows nothing about the test. */
export function isConclusive(outcome: Outcome): boolean {
  return outcome.kind !== 'error' || outcome.error.isParseError;
}

export function withFailure(verdict: Verdict, more: Partial<Failure>): Verdict {
  return verdict.failure ? { ...verdict, failure: { ...verdict.failure, ...more } } : verdict;
}
