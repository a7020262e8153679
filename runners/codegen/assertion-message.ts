/**
 * How a failed assertion travels from a generated test to its verdict. Every target fails with this message, with
 * each value on one line (strings quoted and escaped, bytes in hex), and the engine reads the parts back:
 *
 *     png.kst:7: ihdr.width
 *       expected: 5
 *       actual:   6
 *
 * The first line is the label. For an expected exception the values are its name, and what happened instead.
 */
import { posix } from 'node:path';
import type { Verdict } from '../../aggregate/results/result.js';
import type { Check, Test } from '../../kst/plan.js';
import type { SourceFile } from '../target.js';

function oneLine(text: string): string {
  return text.trim().replace(/\s*\n\s*/g, ' ');
}

export function checkLabel(test: Test, check: Pick<Check, 'line' | 'text'>): string {
  return `${test.file}:${check.line}: ${oneLine(check.text)}`;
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
    const values = start >= 0 && /\n {2}expected: (.*)\n {2}actual: {3}([^\n]*)/.exec(message.slice(start));
    if (!values) continue;
    const place = { file_name: test.file, line_num: String(check.line) };
    const parts = { expression: oneLine(check.text), expected: values[1], actual: values[2] };
    const failure = { ...verdict.failure, ...place, ...parts, message: message.slice(start).trimEnd() };
    return { ...verdict, reason: 'assertion', failure };
  }
  return verdict;
}

/** When an assertion throws, the stack leads to its line in the generated test, and the label there to the `.kst`. */
export function placeException(test: Test, source: SourceFile, verdict: Verdict): Verdict {
  const { failure } = verdict;
  if (verdict.reason !== 'exception' || !failure?.trace || typeof source.content !== 'string') return verdict;
  const lines = source.content.split('\n');
  for (const after of failure.trace.split(posix.basename(source.path)).slice(1)) {
    const line = Number(/^"?(?:,? line |:line |:|\()(\d+)/.exec(after)?.[1]);
    const kstLine = Number(/\.kst:(\d+): /.exec(lines[line - 1] ?? '')?.[1]);
    const check = test.checks.find((each) => each.line === kstLine);
    if (!check) continue;
    const place = { file_name: test.file, line_num: String(check.line), expression: oneLine(check.text) };
    return { ...verdict, failure: { ...failure, ...place, message: `${checkLabel(test, check)}\n${failure.message}` } };
  }
  return verdict;
}
