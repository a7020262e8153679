/**
 * The values that a field can hold. A statically typed target might convert an expected 256 to a `u1` of 0, or take a
 * zero for `null`. So a test that expects an impossible value is refused before any target sees it.
 */
import { ExpressionError } from '../expression/ast.js';
import { checkExpression } from '../expression/checker.js';
import { ANY_INTEGER, rangeOfType, type Range } from '../expression/types.js';
import { typeNamesOf, type Member } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import type { Expr, KsType } from '../plan.js';

const memberRanges = new WeakMap<Member, Range>();

function union(ranges: Range[]): Range {
  const widen = (a: Range, b: Range): Range => ({
    min: a.min < b.min ? a.min : b.min,
    max: a.max > b.max ? a.max : b.max,
  });
  return ranges.length > 0 ? ranges.reduce(widen) : ANY_INTEGER;
}

function rangesOfType(type: KsType): Range[] {
  return type.kind === 'array' ? rangesOfType(type.element) : type.kind === 'int' ? [rangeOfType(type)] : [];
}

export function rangeOfMember(model: Model, member: Member): Range {
  const measure = (): Range => {
    if (member.role !== 'value-instance') {
      return union(typeNamesOf(member).flatMap(([, name]) => rangesOfType(model.storedType(member, name))));
    }
    try {
      return rangeOf(model, checkExpression(model.expressionOf(member, 'value'), { model, type: member.owner }));
    } catch (error) {
      if (error instanceof ExpressionError) return ANY_INTEGER;
      throw error;
    }
  };
  const range = memberRanges.get(member) ?? model.within(member, measure);
  memberRanges.set(member, range);
  return range;
}

/**
 * The integers that the value, its items or its enum can be. This goes by where they are read from, since the
 * compiler's own type can be too narrow: it calls a choice between an `s1` and a `u1` a `u1`.
 */
export function rangeOf(model: Model, node: Expr): Range {
  const each = (nodes: Expr[]): Range => union(nodes.map((inner) => rangeOf(model, inner)));
  const member = node.kind === 'field' ? model.memberOf(node.field) : undefined;
  if (member) return rangeOfMember(model, member);
  if (node.kind === 'list') return each(node.items);
  if (node.kind !== 'call') return union(rangesOfType(node.type));
  if (node.operation === 'choose') return each(node.args.slice(1));
  if (/^(array\.(at|min|max)|enum\.to_i)$/.test(node.operation)) return each(node.args.slice(0, 1));
  return node.operation.startsWith('bytes.') ? union(rangesOfType(node.type)) : ANY_INTEGER;
}

export function canBeAbsent(node: Expr): boolean {
  if (node.kind === 'cast') return canBeAbsent(node.operand);
  if (node.kind === 'field') {
    const { role, name, conditional, repeated, switched } = node.field;
    if (role === 'special') return conditional || name !== '_io';
    return (
      conditional || role === 'value-instance' || role === 'param' || (!repeated && switched?.hasDefault === false)
    );
  }
  if (node.kind !== 'call') return false;
  if (node.operation === 'choose') return node.args.slice(1).some(canBeAbsent);
  const [array] = node.args;
  if (node.operation !== 'array.at') return false;
  return array?.kind !== 'field' || !array.field.repeated || array.field.switched?.hasDefault === false;
}
