/** Types Kaitai's operators, and turns each into the operations of a plan. */
import type { Expr, KsType } from '../plan.js';
import { ExpressionError, type BinaryOperator, type UnaryOperator } from './ast.js';
import { asFloat, call, integer } from './nodes.js';
import { ANY, BOOL, combineTypes, describeType, FLOAT, INT, isNumber, sameType, STRING } from './types.js';

const ARITHMETIC = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;
const INTEGER_ONLY = { '%': 'mod', '&': 'and', '|': 'or', '^': 'xor', '<<': 'shl', '>>': 'shr' } as const;
const COMPARISONS = { '==': 'eq', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' } as const;

function isKeyOf<Table extends object>(table: Table, key: PropertyKey): key is keyof Table {
  return key in table;
}

export function applyUnary(operator: UnaryOperator, operand: Expr): Expr {
  const { type } = operand;
  if (operator === 'not' && type.kind === 'bool') return call('bool.not', BOOL, operand);
  if (operator === '-' && type.kind === 'float') return call('float.neg', type, operand);
  if (operator !== 'not' && type.kind === 'int') {
    const result = type.form === 'bytes' && type.size === 8 ? type : INT;
    return call(operator === '-' ? 'int.neg' : 'int.not', result, operand);
  }
  throw new ExpressionError(`\`${operator}\` does not apply to ${describeType(type)}.`);
}

function compare(test: (typeof COMPARISONS)[keyof typeof COMPARISONS], left: Expr, right: Expr): Expr | undefined {
  const numbers = (first: Expr, second: Expr): Expr => call(`number.${test}`, BOOL, first, second);
  const { kind } = left.type;
  if (isNumber(left.type) && isNumber(right.type)) {
    return kind === right.type.kind ? numbers(left, right) : numbers(asFloat(left), asFloat(right));
  }
  if (!sameType(left.type, right.type)) return undefined;
  if (kind === 'string' || kind === 'bytes') return numbers(call(`${kind}.compare`, INT, left, right), integer(0));
  if ((kind === 'bool' || kind === 'enum') && test === 'eq') return call(`${kind}.eq`, BOOL, left, right);
  return kind === 'bool' ? numbers(call('bool.to_i', INT, left), call('bool.to_i', INT, right)) : undefined;
}

function lowerBinary(operator: BinaryOperator, left: Expr, right: Expr): Expr | undefined {
  const both = (kind: KsType['kind']): boolean => left.type.kind === kind && right.type.kind === kind;
  if (operator === 'and' || operator === 'or') {
    return both('bool') ? call(`bool.${operator}`, BOOL, left, right) : undefined;
  }
  if (operator === '!=') {
    const equal = compare('eq', left, right);
    return equal && call('bool.not', BOOL, equal);
  }
  if (isKeyOf(COMPARISONS, operator)) return compare(COMPARISONS[operator], left, right);
  if (isKeyOf(INTEGER_ONLY, operator)) {
    return both('int') ? call(`int.${INTEGER_ONLY[operator]}`, INT, left, right) : undefined;
  }
  if (both('int')) return call(`int.${ARITHMETIC[operator]}`, INT, left, right);
  if (both('string') && operator === '+') return call('string.concat', STRING, left, right);
  if (!isNumber(left.type) || !isNumber(right.type)) return undefined;
  return call(`float.${ARITHMETIC[operator]}`, FLOAT, asFloat(left), asFloat(right));
}

export function applyBinary(operator: BinaryOperator, left: Expr, right: Expr): Expr {
  const node = lowerBinary(operator, left, right);
  if (node) return node;
  throw new ExpressionError(
    `\`${operator}\` does not apply to ${describeType(left.type)} and ${describeType(right.type)}.`,
  );
}

/** The type that holds both, for the arms of a ternary or the items of a list. */
export function commonType(left: KsType, right: KsType): KsType {
  if (left.kind === 'any' || right.kind === 'any') return ANY;
  const type = combineTypes(left, right);
  if (type.kind !== 'any') return type;
  throw new ExpressionError(`${describeType(left)} and ${describeType(right)} have no common type.`);
}

export function applyTernary(condition: Expr, then: Expr, otherwise: Expr): Expr {
  if (condition.type.kind !== 'bool') {
    throw new ExpressionError(`the condition must be a boolean, but it is ${describeType(condition.type)}.`);
  }
  const type = commonType(then.type, otherwise.type);
  const arms = type.kind === 'float' ? [asFloat(then), asFloat(otherwise)] : [then, otherwise];
  return call('choose', type, condition, ...arms);
}

export function applyIndex(object: Expr, index: Expr, element: KsType | undefined): Expr {
  if (!element) throw new ExpressionError(`${describeType(object.type)} has no items to index.`);
  if (index.type.kind !== 'int') {
    throw new ExpressionError(`an index must be an integer, but it is ${describeType(index.type)}.`);
  }
  return call(object.type.kind === 'bytes' ? 'bytes.at' : 'array.at', element, object, index);
}

/** Halves the parts each time, so that a long f-string does not make a deep tree. */
export function concatenate(parts: Expr[], empty: Expr): Expr {
  if (parts.length < 2) return parts[0] ?? empty;
  const half = Math.ceil(parts.length / 2);
  return call('string.concat', STRING, concatenate(parts.slice(0, half), empty), concatenate(parts.slice(half), empty));
}
