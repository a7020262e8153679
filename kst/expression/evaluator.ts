/**
 * Computes typed expressions, with exact integers. What the language leaves undefined, such as a division by zero or
 * an index past the end, is an `ExpressionError`.
 */
import type { Expr, KsType, Value } from '../plan.js';
import { ExpressionError } from './ast.js';
import { childrenOf, constant, type FieldExpr } from './nodes.js';
import { operate } from './operations.js';
import { inRange, nameOfType, rangeOfType, U1, widest } from './types.js';

/** Gives the value of a field. Its `object` is not evaluated, as objects are not values. */
export type FieldValues = (node: FieldExpr) => Value | undefined;

function cast(value: Value, type: KsType): Value {
  if (value.kind === 'int' && type.kind === 'int' && !inRange(value.value, rangeOfType(type))) {
    throw new ExpressionError(`${value.value} does not fit in \`${nameOfType(type)}\`.`);
  }
  if (value.kind === 'array' && type.kind === 'array') {
    return { kind: 'array', items: value.items.map((item) => cast(item, type.element)) };
  }
  if (value.kind !== type.kind && type.kind !== 'any') {
    throw new ExpressionError(`a value of type ${value.kind} is not \`${nameOfType(type)}\`.`);
  }
  if (value.kind !== 'float' || type.kind !== 'float' || type.size === 8) return value;
  if (Number.isFinite(Math.fround(value.value))) return { kind: 'float', value: Math.fround(value.value) };
  throw new ExpressionError(`${value.value} does not fit in \`f4\`.`);
}

export function bytesOf(items: readonly Value[]): Value {
  const range = rangeOfType(U1);
  const bytes = items.map((item) => {
    if (item.kind === 'int' && inRange(item.value, range)) return Number(item.value);
    throw new ExpressionError('each item of a byte array must be an integer from 0 to 255.');
  });
  return { kind: 'bytes', value: Uint8Array.from(bytes) };
}

export function evaluate(node: Expr, fields: FieldValues = () => undefined): Value {
  const inner = (child: Expr): Value => evaluate(child, fields);
  switch (node.kind) {
    case 'constant':
      return node.value;
    case 'root':
    case 'field': {
      const value = node.kind === 'field' ? fields(node) : undefined;
      if (value) return value;
      throw new ExpressionError(`the value of \`${node.kind === 'field' ? node.field.name : '_root'}\` is not known.`);
    }
    case 'cast':
      return cast(inner(node.operand), node.type);
    case 'list':
      return node.type.kind === 'bytes'
        ? bytesOf(node.items.map(inner))
        : { kind: 'array', items: node.items.map(inner) };
    case 'call': {
      const [first, second, third] = node.args;
      const holds = (condition: Value): boolean => condition.kind === 'bool' && condition.value;
      if (node.operation === 'choose' && first && second && third) return inner(holds(inner(first)) ? second : third);
      if ((node.operation === 'bool.and' || node.operation === 'bool.or') && first && second) {
        const left = inner(first);
        return holds(left) === (node.operation === 'bool.or') ? left : inner(second);
      }
      return operate(node.operation, node.args.map(inner));
    }
  }
}

function isClosed(node: Expr): boolean {
  return node.kind !== 'root' && childrenOf(node).every(isClosed);
}

/** Replaces each part that reads no field by its value. It gets the widest type, so that no target overflows a narrow one. */
export function fold(node: Expr): Expr {
  if (isClosed(node)) return constant(widest(node.type), evaluate(node));
  if (node.kind === 'field') return { ...node, object: fold(node.object) };
  if (node.kind === 'cast') return { ...node, operand: fold(node.operand) };
  if (node.kind === 'list') return { ...node, items: node.items.map(fold) };
  return node.kind === 'call' ? { ...node, args: node.args.map(fold) } : node;
}
