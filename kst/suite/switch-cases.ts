/** Tells from a test's assertions alone which case of a switch each of them looks at. */
import { ExpressionError } from '../expression/ast.js';
import { checkExpression } from '../expression/checker.js';
import { evaluate } from '../expression/evaluator.js';
import { nodesOfCheck, type FieldExpr } from '../expression/nodes.js';
import { parseExpression } from '../expression/parser.js';
import { printValue } from '../expression/printer.js';
import { isObject, sameType } from '../expression/types.js';
import { switchOnOf, type Member } from '../ksy/declarations.js';
import { BrokenFormat, type Case, type Model } from '../ksy/model.js';
import type { Check, Expr, KsType, Value } from '../plan.js';

/** A key that is equal for two expressions that name the same value. `start` is the text of the root node. */
function routeOf(node: Expr, start: string): string {
  const inner = (child: Expr): string => routeOf(child, start);
  switch (node.kind) {
    case 'root':
      return start;
    case 'constant':
      return printValue(node.value);
    case 'cast':
      return inner(node.operand);
    case 'field':
      return node.field.name === '_root' ? '' : `${inner(node.object)}.${node.field.name}`;
    case 'list':
      return `[${node.items.map(inner).join()}]`;
    case 'call':
      return `${node.operation}(${node.args.map(inner).join()})`;
  }
}

/** The label that matches the asserted value of `switch-on`; undefined when the test does not assert it. */
function labelByValue(model: Model, member: Member, object: Expr, asserted: Map<string, Value>): string | undefined {
  const start = routeOf(object, '');
  const valueOf = (source: string): string => {
    const typed = checkExpression(parseExpression(source), { model, type: member.owner });
    return printValue(evaluate(typed, (field) => asserted.get(routeOf(field, start))));
  };
  try {
    const on = valueOf(switchOnOf(member));
    return model.casesOf(member).find(({ label }) => label !== '_' && valueOf(label) === on)?.label ?? '_';
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof BrokenFormat) return undefined;
    throw error;
  }
}

/** The label of the only case that can have this type. */
function labelByType(cases: Case[], type: KsType): string | undefined {
  const fits = (one: Case): boolean => (isObject(type) ? sameType(one.type, type) : one.type.kind === type.kind);
  const [first, second] = cases.filter(fits);
  return second ? undefined : first?.label;
}

function switchBehind(node: Expr): FieldExpr | undefined {
  const holder = node.kind === 'call' && node.operation === 'array.at' ? node.args[0] : node;
  const isItem = holder?.kind === 'field' && holder.field.switched && holder.field.repeated === (holder !== node);
  return isItem ? holder : undefined;
}

export function casesReachedBy(checks: readonly Check[], model: Model): [Member, label: string][] {
  const asserted = new Map<string, Value>();
  for (const check of checks) {
    if (check.kind === 'equal' && check.expected.kind === 'constant') {
      asserted.set(routeOf(check.actual, ''), check.expected.value);
    }
  }
  return checks.flatMap((check) =>
    nodesOfCheck(check).flatMap((node): [Member, string][] => {
      if (node === check.actual && check.kind !== 'equal') return [];
      const field = switchBehind(node.kind === 'cast' ? node.operand : node);
      const member = field && model.memberOf(field.field);
      if (!member) return [];
      const seenAs = node === check.actual && check.kind === 'equal' ? check.as : node.type;
      const label = labelByValue(model, member, field.object, asserted) ?? labelByType(model.casesOf(member), seenAs);
      return label === undefined ? [] : [[member, label]];
    }),
  );
}
