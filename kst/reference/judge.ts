/** Runs one test of a suite on the interpreter. */
import { readFileSync } from 'node:fs';
import { messageOf, type Problem } from '../../support/errors.js';
import { nameOfType, sameType } from '../expression/types.js';
import { BrokenFormat, type Model } from '../ksy/model.js';
import type { Check, ExpectedException, KsType, Test } from '../plan.js';
import { AssertionEvaluator, meetsExpectation } from './assertions.js';
import { asReadError, ReadError, type Span } from './errors.js';
import type { Interpreter, Reading, ReadOptions } from './interpreter.js';
import { spellBriefly } from './spelling.js';
import type { Value } from './values.js';

export type Outcome =
  | { kind: 'passed' }
  | { kind: 'broken-format'; problem: Problem }
  /** An error that the test did not expect. Its `kind` may be `unsupported` or `limit`, and then nothing is known. */
  | { kind: 'error'; error: ReadError; check?: Check }
  /** A value or an error is not the expected one. Both sides are spelled for a message. */
  | { kind: 'mismatch'; check?: Check; expected: string; actual: string; span?: Span };

const PASSED: Outcome = { kind: 'passed' };
const MOST_ITEMS_SHOWN = 64;

/** Throws a `ReadError` for a file that has gone, or that is larger than the 2 GiB which Node.js reads at once. */
export function bytesOfTest({ data }: Pick<Test, 'data'>): Uint8Array {
  if (data.kind === 'inline') return data.bytes;
  try {
    return readFileSync(data.path);
  } catch (error) {
    throw new ReadError('unsupported', `the interpreter cannot load ${data.path}: ${messageOf(error)}.`);
  }
}

function nameOfException(name: string, argument: KsType | undefined): string {
  return argument ? `${name}<${nameOfType(argument)}>` : name;
}

export function isExpected(error: ReadError, { name, argument }: ExpectedException): boolean {
  if (name === 'AnyError') return true;
  // Kaitai's own translator cannot name an enum here, so its tests give a stand-in such as `s4`.
  if (name === 'ValidationNotInEnumError' && argument?.kind !== 'enum') return error.kind === name;
  return error.kind === name && (!argument || (!!error.valueType && sameType(error.valueType, argument)));
}

function judgeException(error: ReadError | undefined, exception: ExpectedException, check?: Check): Outcome {
  if (error && !error.isParseError) return { kind: 'error', error, check };
  if (error && isExpected(error, exception)) return PASSED;
  const expected = nameOfException(exception.name, exception.argument);
  const typed = error?.kind === exception.name ? `${nameOfException(error.kind, error.valueType)}, from ` : '';
  return {
    kind: 'mismatch',
    check,
    expected,
    actual: error ? typed + error.describe() : 'no error',
    span: error?.span,
  };
}

/** Evaluates one assertion. `evaluator` then knows what it looked at. */
export function judgeCheck(check: Check, evaluator: AssertionEvaluator): Outcome {
  let actual: Value;
  let expected: Value;

  try {
    actual = evaluator.evaluate(check.actual);
    const { span } = evaluator;
    expected = check.kind === 'equal' ? evaluator.evaluate(check.expected) : null;
    evaluator.span = span;
  } catch (thrown) {
    const error = asReadError(thrown);
    evaluator.span = error.span;
    return check.kind === 'throws' ? judgeException(error, check.exception, check) : { kind: 'error', error, check };
  }
  if (check.kind === 'throws') return judgeException(undefined, check.exception, check);
  if (check.kind === 'null' ? actual === null : meetsExpectation(actual, expected)) return PASSED;
  const show = (value: Value): string => spellBriefly(value, MOST_ITEMS_SHOWN);
  return { kind: 'mismatch', check, expected: show(expected), actual: show(actual), span: evaluator.span };
}

/** The first thing in the test that does not hold. It does not look at `test.matches`. */
export function judgeReading(test: Test, { root, error }: Reading, model: Model): Outcome {
  if (test.exception) return judgeException(error, test.exception);
  if (error) return { kind: 'error', error };
  for (const check of test.checks) {
    const outcome = judgeCheck(check, new AssertionEvaluator(root, model));
    if (outcome.kind !== 'passed') return outcome;
  }
  return PASSED;
}

/** Reads the test's data, or says why the reading cannot start. */
export function readTest(
  test: Test,
  interpreter: Interpreter,
  options: Omit<ReadOptions, 'params'> = {},
): Reading | Extract<Outcome, { kind: 'broken-format' | 'error' }> {
  if (test.untyped) return { kind: 'broken-format', problem: test.untyped };
  try {
    return interpreter.read(test.format, bytesOfTest(test), { ...options, params: test.params });
  } catch (error) {
    if (error instanceof BrokenFormat) return { kind: 'broken-format', problem: error.problem };
    return { kind: 'error', error: asReadError(error) };
  }
}

export function judgeTest(test: Test, interpreter: Interpreter, options?: Omit<ReadOptions, 'params'>): Outcome {
  const reading = readTest(test, interpreter, options);
  return 'kind' in reading ? reading : judgeReading(test, reading, interpreter.model);
}
