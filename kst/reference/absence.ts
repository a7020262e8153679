/**
 * In some languages an absent number, string or array reads as its type's zero, so `expected: 0` passes on it. This
 * finds the assertions on which that can happen, and asks the interpreter what is really there.
 */
import { nodesOfCheck } from '../expression/nodes.js';
import { isObject } from '../expression/types.js';
import { isMapping, type Member } from '../ksy/declarations.js';
import type { Check, Expr, Test, Value } from '../plan.js';
import { AssertionEvaluator } from './assertions.js';
import { membersReachedFrom } from './hand-written.js';
import type { Interpreter } from './interpreter.js';
import { judgeCheck, readTest, type Outcome } from './judge.js';
import type { Limits } from './limits.js';

export interface Doubt {
  /** Undefined when the doubt is about parsing. */
  check: Check | undefined;
  /** What the interpreter makes of the assertion, or of the parse before it. */
  outcome: Exclude<Outcome, { kind: 'passed' }>;
  /** The assertion is wrong about whether a value is there. When false, the interpreter cannot tell. */
  isAboutAbsence: boolean;
}

function isZero(value: Value): boolean {
  if (value.kind === 'array') return value.items.length === 0 || value.items.some(isZero);
  return value.kind === 'bytes' ? value.value.length === 0 : !value.value;
}

/** A field, an item or a cast: the value is shown as it is, and nothing is computed from it. */
function isPlainAccess(node: Expr): boolean {
  if (node.kind === 'cast') return isPlainAccess(node.operand);
  if (node.kind === 'field') return isPlainAccess(node.object);
  if (node.kind !== 'call') return node.kind === 'root';
  const [array, index] = node.args;
  return node.operation === 'array.at' && index?.kind === 'constant' && array !== undefined && isPlainAccess(array);
}

function mayBeSkipped({ conditional, keys }: Member): boolean {
  return conditional || (isMapping(keys.type) && !(isMapping(keys.type.cases) && '_' in keys.type.cases));
}

/** Whether the assertion could hold on the zero of an absent value, or take a zero for an absent value. */
function couldPassOnZero(check: Check, formatSkipsMembers: boolean): boolean {
  if (check.kind === 'throws') return false;
  if (check.kind === 'null') return !isObject(check.actual.type);
  if (check.expected.kind === 'constant' && !isZero(check.expected.value) && isPlainAccess(check.actual)) return false;
  return nodesOfCheck(check).some((node) => {
    if (node.kind !== 'field' || isObject(node.type)) return false;
    const { conditional, switched, role } = node.field;
    const passesOn = role === 'value-instance' || role === 'param';
    return conditional || switched?.hasDefault === false || (passesOn && formatSkipsMembers);
  });
}

/**
 * For a test that such a language has passed. Returns the first thing that the interpreter finds wrong about absence, or
 * else the first assertion that a zero could have met and that the interpreter cannot confirm.
 */
export function doubtAboutAbsence(test: Test, interpreter: Interpreter, limits?: Partial<Limits>): Doubt | undefined {
  const { model } = interpreter;
  const skipsMembers = membersReachedFrom(model, test.format).some(mayBeSkipped);
  const suspects = test.checks.filter((check) => couldPassOnZero(check, skipsMembers));
  const [first] = suspects;
  if (test.exception || (!first && !skipsMembers)) return undefined;
  const reading = readTest(test, interpreter, { limits, skipsCustomProcessors: true });
  if ('kind' in reading) return first && { check: first, outcome: reading, isAboutAbsence: false };
  const { root, error, decisions } = reading;
  // The format itself may use an absent value, as in `size: len` with no `len`. Every later value then rests on it.
  const parseUsedAbsence = decisions.has('absent-operand');
  if (error) {
    const outcome = { kind: 'error', error } as const;
    if (parseUsedAbsence && error.isParseError) return { check: undefined, outcome, isAboutAbsence: true };
    return first && { check: first, outcome, isAboutAbsence: false };
  }
  // Every assertion is evaluated, in order, since reading one instance can change what another one reads.
  const doubts = test.checks.flatMap((check): Doubt[] => {
    const evaluator = new AssertionEvaluator(root, model);
    decisions.clear();
    const outcome = judgeCheck(check, evaluator);
    if (outcome.kind === 'passed') return [];
    const isSuspect = suspects.includes(check);
    const isPresent = isSuspect && check.kind === 'null' && outcome.kind === 'mismatch';
    const isAboutAbsence =
      isPresent || (isSuspect && evaluator.metAbsence) || parseUsedAbsence || decisions.has('absent-operand');
    return isSuspect || isAboutAbsence ? [{ check, outcome, isAboutAbsence }] : [];
  });
  return doubts.find(({ isAboutAbsence }) => isAboutAbsence) ?? doubts[0];
}
