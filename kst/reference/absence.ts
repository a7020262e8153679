/**
 * In some languages an absent number, string or array reads as its type's zero, so `expected: 0` passes on it. This
 * finds the assertions on which that can happen, and asks the interpreter what is really there.
 */
import { nodesOfCheck } from '../expression/nodes.js';
import { isObject } from '../expression/types.js';
import { isMapping, type Member } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import type { Check, Expr, Test, Value } from '../plan.js';
import { AssertionEvaluator } from './assertions.js';
import { membersReachedFrom } from './hand-written.js';
import type { Interpreter } from './interpreter.js';
import { judgeCheck, readTest, type Outcome } from './judge.js';
import type { Limits } from './limits.js';

export interface Doubt {
  check: Check;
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
function couldPassOnZero(check: Check, formatSkipsMembers: () => boolean): boolean {
  if (check.kind === 'throws') return false;
  if (check.kind === 'null') return !isObject(check.actual.type);
  if (check.expected.kind === 'constant' && !isZero(check.expected.value) && isPlainAccess(check.actual)) return false;
  return nodesOfCheck(check).some((node) => {
    if (node.kind !== 'field' || isObject(node.type)) return false;
    const { conditional, switched, role } = node.field;
    const passesOn = role === 'value-instance' || role === 'param';
    return conditional || switched?.hasDefault === false || (passesOn && formatSkipsMembers());
  });
}

export function checksThatCouldPassOnZero(test: Test, model: Model): Check[] {
  let skips: boolean | undefined;
  const formatSkipsMembers = (): boolean => (skips ??= membersReachedFrom(model, test.format).some(mayBeSkipped));
  return test.checks.filter((check) => couldPassOnZero(check, formatSkipsMembers));
}

/** The first such assertion that the interpreter finds wrong about absence, or else the first that it cannot confirm. */
export function doubtAboutAbsence(test: Test, interpreter: Interpreter, limits?: Partial<Limits>): Doubt | undefined {
  const suspects = checksThatCouldPassOnZero(test, interpreter.model);
  const [first] = suspects;
  if (!first) return undefined;
  const reading = readTest(test, interpreter, { limits, skipsCustomProcessors: true });
  if ('kind' in reading) return { check: first, outcome: reading, isAboutAbsence: false };
  if (reading.error) return { check: first, outcome: { kind: 'error', error: reading.error }, isAboutAbsence: false };
  // Every assertion is evaluated, in order, since reading one instance can change what another one reads.
  const doubts = test.checks.flatMap((check): Doubt[] => {
    const evaluator = new AssertionEvaluator(reading.root, interpreter.model);
    reading.decisions.clear();
    const outcome = judgeCheck(check, evaluator);
    if (outcome.kind === 'passed' || !suspects.includes(check)) return [];
    const metAbsence = evaluator.metAbsence || reading.decisions.has('absent-operand');
    return [{ check, outcome, isAboutAbsence: metAbsence || (check.kind === 'null' && outcome.kind === 'mismatch') }];
  });
  return doubts.find(({ isAboutAbsence }) => isAboutAbsence) ?? doubts[0];
}
