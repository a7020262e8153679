/** What a failed test rests on: the bytes of the value in question, and the decisions that led to that value. */
import type { Check, Test } from '../plan.js';
import { AssertionEvaluator } from './assertions.js';
import type { Decision } from './decisions.js';
import type { Span } from './errors.js';
import type { Interpreter } from './interpreter.js';
import { judgeCheck, readTest } from './judge.js';
import type { Limits } from './limits.js';

export interface Evidence {
  span: Span | undefined;
  decisions: Decision[];
}

/**
 * Without a `check`, it is about parsing. The data is read afresh, so that the instances which other assertions use
 * add no decisions of their own.
 */
export function evidenceFor(
  test: Test,
  check: Check | undefined,
  interpreter: Interpreter,
  limits?: Partial<Limits>,
): Evidence {
  const reading = readTest(test, interpreter, { limits });
  if ('kind' in reading) return { span: undefined, decisions: [] };
  const { root, error, decisions } = reading;
  if (error || !check) return { span: error?.span, decisions: [...decisions] };
  const evaluator = new AssertionEvaluator(root, interpreter.model);
  const isAskedAgain = test.checks.slice(0, test.checks.indexOf(check)).some(({ text }) => text === check.text);
  if (isAskedAgain) judgeCheck(check, evaluator);
  judgeCheck(check, evaluator);
  return { span: evaluator.span, decisions: [...decisions] };
}
