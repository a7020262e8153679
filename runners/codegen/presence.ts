/**
 * For a language in which a few kinds of absent field look like a zero or an empty value, as an enum does in C#.
 * `expected: 0` would pass on such a field, so this adds an assertion that the field's `if` holds and that a case of
 * its switch matches. After `expected: null` it adds one that the `if` does not hold.
 */
import { ExpressionError, type Ast } from '../../kst/expression/ast.js';
import { checkExpression } from '../../kst/expression/checker.js';
import { fold } from '../../kst/expression/evaluator.js';
import { call, childrenOf, nodesOf, text, type FieldExpr } from '../../kst/expression/nodes.js';
import { parseExpression } from '../../kst/expression/parser.js';
import { STRING } from '../../kst/expression/types.js';
import { switchOnOf, type Member } from '../../kst/ksy/declarations.js';
import { BrokenFormat, Model } from '../../kst/ksy/model.js';
import type { Check, Expr, Field, KsType, Suite, Test, Value } from '../../kst/plan.js';
import { halves } from '../../support/halves.js';

const models = new WeakMap<Suite['formats'], Model>();

function isZero(value: Value): boolean {
  if (value.kind === 'array') return value.items.length === 0;
  return value.kind === 'bytes' ? value.value.length === 0 : !value.value;
}

/** The fields whose values the expression always needs, leaving out those behind `?:`, `and` and `or`. */
function fieldsAlwaysRead(node: Expr): FieldExpr[] {
  const isLazy = node.kind === 'call' && ['choose', 'bool.and', 'bool.or'].includes(node.operation);
  const inner = childrenOf(node)
    .slice(0, isLazy ? 1 : undefined)
    .flatMap(fieldsAlwaysRead);
  // An array that has an item is present.
  const indexed = node.kind === 'call' && node.operation === 'array.at' ? node.args[0] : undefined;
  return node.kind === 'field' ? [...inner, node] : inner.filter((field) => field !== indexed);
}

/** Replaces the root of an expression with another object. */
function onObject(node: Expr, object: Expr): Expr {
  if (node.kind === 'root') return object;
  if (node.kind === 'field') return { ...node, object: onObject(node.object, object) };
  if (node.kind === 'cast') return { ...node, operand: onObject(node.operand, object) };
  if (node.kind === 'list') return { ...node, items: node.items.map((item) => onObject(item, object)) };
  return node.kind === 'call' ? { ...node, args: node.args.map((arg) => onObject(arg, object)) } : node;
}

function anyOf(conditions: Ast[]): Ast {
  if (conditions.length < 2) return conditions[0] ?? { kind: 'bool', value: false };
  const [left, right] = halves(conditions);
  return { kind: 'binary', operator: 'or', left: anyOf(left), right: anyOf(right) };
}

function someCaseMatches(member: Member, model: Model): Ast {
  const left = parseExpression(switchOnOf(member));
  const labels = model.casesOf(member).map(({ label }) => parseExpression(label));
  return anyOf(labels.map((right) => ({ kind: 'binary', operator: '==', left, right })));
}

/** The conditions under which a field is present. */
interface Requirement {
  appliesTo(field: Field): boolean;
  source(member: Member, model: Model): Ast;
  otherwise: string;
}

const IF_HOLDS: Requirement = {
  appliesTo: ({ conditional }) => conditional,
  source: (member, model) => model.expressionOf(member, 'if'),
  otherwise: 'its `if` is false',
};

const CASE_MATCHES: Requirement = {
  appliesTo: ({ switched, repeated }) => switched?.hasDefault === false && !repeated,
  source: someCaseMatches,
  otherwise: 'no case of its switch matches',
};

/** The condition as an expression of the test. Nothing if it cannot be evaluated after parsing, as `_io.eof` cannot. */
function conditionOf({ field, object }: FieldExpr, requirement: Requirement, model: Model): Expr | undefined {
  const member = requirement.appliesTo(field) && model.memberOf(field);
  if (!member) return undefined;
  try {
    const condition = fold(checkExpression(requirement.source(member, model), { model, type: member.owner }));
    const readsStream = nodesOf(condition).some(({ type }) => type.kind === 'stream');
    return readsStream ? undefined : onObject(condition, object);
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof BrokenFormat) return undefined;
    throw error;
  }
}

/** `hidesAbsence` picks the types whose absent value the language cannot tell from a real one. */
export function requiringPresence(test: Test, { formats }: Suite, hidesAbsence: (type: KsType) => boolean): Test {
  const model = models.get(formats) ?? new Model(formats);
  models.set(formats, model);
  const guard = (check: Check, node: FieldExpr, isPresent: boolean): Check[] =>
    [IF_HOLDS, CASE_MATCHES].flatMap((requirement): Check[] => {
      const condition = hidesAbsence(node.type) && conditionOf(node, requirement, model);
      if (!condition) return [];
      const [present, absent] = [text(`${node.field.name} is present`), text(requirement.otherwise)];
      const actual = call('choose', STRING, condition, present, absent);
      const expected = isPresent ? present : absent;
      return [{ line: check.line, text: check.text, kind: 'equal', actual, expected, as: STRING }];
    });
  const guardsOf = (check: Check): Check[] => {
    const { actual } = check;
    // A switch may leave a field absent although its `if` holds.
    if (check.kind === 'null' && actual.kind === 'field' && !actual.field.switched) return guard(check, actual, false);
    if (check.kind !== 'equal') return [];
    const { expected } = check;
    // A field that equals something other than zero must be present.
    const knownPresent = expected.kind === 'constant' && !isZero(expected.value) ? actual : undefined;
    return [...fieldsAlwaysRead(actual), ...fieldsAlwaysRead(expected)]
      .filter((node) => node !== knownPresent)
      .flatMap((node) => guard(check, node, true));
  };
  return { ...test, checks: test.checks.flatMap((check) => [check, ...guardsOf(check)]) };
}
