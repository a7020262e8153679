/**
 * The format of a failed assertion's message. Every target fails with this message, with
 * each value on one line (strings quoted and escaped, bytes in hex), and the engine reads the parts back:
 *
 *     png.kst:7: ihdr.width
 *       expected: 5
 *       actual:   6
 *
 * The first line is the label. For an expected exception the values are its name, and what happened instead.
 */
import type { Verdict } from '../../aggregate/results/result.js';
import type { Check, Test } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';

function oneLine(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, ' ');
}

export function checkLabel(test: Test, check: Pick<Check, 'line' | 'text'>): string {
  return `${test.file}:${check.line}: ${oneLine(check.text)}`;
}

/** A short name for an assertion, which a test writes to the journal. It needs no escaping in any language. */
export function checkMark(test: Test, check: Pick<Check, 'line' | 'text'>): string {
  return digest(checkLabel(test, check)).slice(0, 10);
}

function parseCheck(test: Test): Pick<Check, 'line' | 'text'> {
  return { line: test.exception?.line ?? test.line, text: 'parsing' };
}

/** The label for a test's own `exception`. */
export function parseLabel(test: Test): string {
  return checkLabel(test, parseCheck(test));
}

/** Gives a failed verdict its place in the `.kst`, and both values, when its message has one of the test's labels. */
export function explainAssertion(test: Test, verdict: Verdict): Verdict {
  if (verdict.status !== 'failed' || !verdict.failure) return verdict;
  const { message } = verdict.failure;
  for (const check of [...test.checks, parseCheck(test)]) {
    const start = message.indexOf(`${checkLabel(test, check)}\n`);
    const values = start >= 0 && /\n {2}expected: ([^\n]*)\n {2}actual: {3}([^\n]*)/.exec(message.slice(start));
    if (!values) continue;
    const place = { file_name: test.file, line_num: String(check.line) };
    const parts = { expression: oneLine(check.text), expected: values[1], actual: values[2] };
    const failure = { ...verdict.failure, ...place, ...parts, message: message.slice(start).trimEnd() };
    return { ...verdict, reason: 'assertion', failure };
  }
  return verdict;
}

/** Names the assertion in which an exception, a crash or a limit ended the test. `mark` is the journal's last one. */
export function nameAssertion(test: Test, mark: string | undefined, verdict: Verdict): Verdict {
  const { failure } = verdict;
  if (!mark || verdict.status !== 'failed' || !failure || failure.expression !== undefined) return verdict;
  const check = test.checks.find((each) => checkMark(test, each) === mark);
  if (!check) return verdict;
  const place = { file_name: test.file, line_num: String(check.line), expression: oneLine(check.text) };
  return { ...verdict, failure: { ...failure, ...place, message: `${checkLabel(test, check)}\n${failure.message}` } };
}
