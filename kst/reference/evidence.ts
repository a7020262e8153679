/** What a failed test rests on: the bytes of the value in question, and the decisions that led to that value. */
import type { Check, Test } from '../plan.js';
import { AssertionEvaluator } from './assertions.js';
import type { Decision } from './decisions.js';
import { asReadError, type Span } from './errors.js';
import type { Interpreter } from './interpreter.js';
import { judgeCheck, readTest } from './judge.js';
import type { Limits } from './limits.js';
import { List, Struct, type Value } from './values.js';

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

function follow(value: Value, span: Span | undefined, [step, ...rest]: string[]): Span | undefined {
  if (step === undefined || (value instanceof List && step === 'size')) return span;
  if (value instanceof Struct) return follow(value.get(step), value.spanOf(step), rest);
  const index = Number(step);
  return value instanceof List && index < value.length ? follow(value.at(index), value.spanOf(index), rest) : undefined;
}

/** For a failure of `matches`, which names its value by a path without casts, such as `chunks[0].body.width`. */
export function spanAtPath(
  test: Test,
  path: string,
  interpreter: Interpreter,
  limits?: Partial<Limits>,
): Span | undefined {
  const reading = readTest(test, interpreter, { limits });
  if ('kind' in reading) return undefined;
  if (reading.error) return reading.error.span;
  try {
    return follow(reading.root, undefined, path.match(/\w+/g) ?? []);
  } catch (error) {
    return asReadError(error).span;
  }
}
