/**
 * The operators of the expression language. Integers are exact: each operator tries JavaScript's numbers, and turns to
 * `bigint` where those would round.
 */
import type { Decisions } from './decisions.js';
import { LimitError, ReadError, undefinedOperation } from './errors.js';
import { describeValue, EnumValue, Float, isInt, toInt, type Int, type Value } from './values.js';

export type Binary = (left: Value, right: Value, decisions: Decisions) => Value;

/** No parser has a use for integers wider than this, and computing them can take minutes. */
const MAX_INTEGER_BITS = 4096;
const TOO_LARGE = 1n << BigInt(MAX_INTEGER_BITS);

export function wrongOperand(wanted: string, value: Value, decisions: Decisions): never {
  decisions.add(value === null ? 'absent-operand' : 'undefined-operation');
  throw new ReadError('AnyError', `${wanted} is needed, but this is ${describeValue(value)}.`);
}

export function asInt(value: Value, decisions: Decisions): Int {
  return isInt(value) ? value : wrongOperand('an integer', value, decisions);
}

/** For a size, a count or a position, where an integer too large to be exact is out of range anyway. */
export function asNumber(value: Value, decisions: Decisions): number {
  return typeof value === 'number' ? value : Number(asInt(value, decisions));
}

export function asFloat(value: Value, decisions: Decisions): number {
  if (value instanceof Float) return value.value;
  return isInt(value) ? Number(value) : wrongOperand('a number', value, decisions);
}

export function asCondition(value: Value, decisions: Decisions): boolean {
  if (typeof value === 'boolean') return value;
  if (value !== null) wrongOperand('a boolean', value, decisions);
  decisions.add('absent-operand');
  return false;
}

function tooLarge(): never {
  throw new LimitError('memory', `an integer is wider than the limit of ${MAX_INTEGER_BITS} bits.`, false);
}

function small(result: number, decisions: Decisions): number {
  if ((result | 0) === result) return result | 0;
  decisions.add('wide-integers');
  return result;
}

function big(result: bigint, decisions: Decisions): Int {
  if (result >= TOO_LARGE || result <= -TOO_LARGE) tooLarge();
  decisions.add('wide-integers');
  return toInt(result);
}

export const add: Binary = (left, right, decisions) => {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left + right)) {
    return small(left + right, decisions);
  }
  if (isInt(left) && isInt(right)) return big(BigInt(left) + BigInt(right), decisions);
  if (typeof left !== 'string') return new Float(asFloat(left, decisions) + asFloat(right, decisions));
  return typeof right === 'string' ? left + right : wrongOperand('a string', right, decisions);
};

export const subtract: Binary = (left, right, decisions) => {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left - right)) {
    return small(left - right, decisions);
  }
  if (isInt(left) && isInt(right)) return big(BigInt(left) - BigInt(right), decisions);
  return new Float(asFloat(left, decisions) - asFloat(right, decisions));
};

export const multiply: Binary = (left, right, decisions) => {
  if (typeof left === 'number' && typeof right === 'number' && Number.isSafeInteger(left * right)) {
    return small(left * right, decisions);
  }
  if (isInt(left) && isInt(right)) return big(BigInt(left) * BigInt(right), decisions);
  return new Float(asFloat(left, decisions) * asFloat(right, decisions));
};

function floorModulo(left: Int, right: Int, decisions: Decisions): Int {
  if (right === 0) undefinedOperation('division by zero.', decisions);
  if (typeof left === 'number' && typeof right === 'number') {
    const rest = left % right;
    return small(rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest, decisions);
  }
  const divisor = BigInt(right);
  return big(((BigInt(left) % divisor) + divisor) % divisor, decisions);
}

function asFloatDivisor(value: Value, decisions: Decisions): number {
  const divisor = asFloat(value, decisions);
  if (divisor === 0) decisions.add('float-division-by-zero');
  return divisor;
}

export const divide: Binary = (left, right, decisions) => {
  if (!isInt(left) || !isInt(right)) return new Float(asFloat(left, decisions) / asFloatDivisor(right, decisions));
  const rest = floorModulo(left, right, decisions);
  if (rest !== 0 && left < 0 !== right < 0) decisions.add('negative-division');
  const multiple = subtract(left, rest, decisions) as Int;
  if (typeof multiple === 'number' && typeof right === 'number') return small(multiple / right, decisions);
  return big(BigInt(multiple) / BigInt(right), decisions);
};

export const modulo: Binary = (left, right, decisions) => {
  if (asFloat(right, decisions) < 0) decisions.add('negative-divisor');
  if (isInt(left) && isInt(right)) return floorModulo(left, right, decisions);
  const divisor = asFloatDivisor(right, decisions);
  const rest = asFloat(left, decisions) % divisor;
  return new Float(rest !== 0 && rest < 0 !== divisor < 0 ? rest + divisor : rest);
};

export function negate(value: Value, decisions: Decisions): Value {
  return value instanceof Float ? new Float(-value.value) : subtract(0, value, decisions);
}

function isUint32(value: Value): value is number {
  return typeof value === 'number' && value >>> 0 === value;
}

function asBits(value: Value, decisions: Decisions): bigint {
  const bits = BigInt(asInt(value, decisions));
  if (bits < 0n) decisions.add('negative-bits');
  return bits;
}

function bitsResult(result: bigint, decisions: Decisions): Int {
  return result >= -0x80000000n && result < 0n ? Number(result) : big(result, decisions);
}

export const bitAnd: Binary = (left, right, decisions) => {
  if (isUint32(left) && isUint32(right)) return small((left & right) >>> 0, decisions);
  return bitsResult(asBits(left, decisions) & asBits(right, decisions), decisions);
};

export const bitOr: Binary = (left, right, decisions) => {
  if (isUint32(left) && isUint32(right)) return small((left | right) >>> 0, decisions);
  return bitsResult(asBits(left, decisions) | asBits(right, decisions), decisions);
};

export const bitXor: Binary = (left, right, decisions) => {
  if (isUint32(left) && isUint32(right)) return small((left ^ right) >>> 0, decisions);
  return bitsResult(asBits(left, decisions) ^ asBits(right, decisions), decisions);
};

export function invert(value: Value, decisions: Decisions): Value {
  return subtract(-1, asInt(value, decisions), decisions);
}

function asShift(value: Value, decisions: Decisions): number {
  const count = asNumber(value, decisions);
  return count < 0 ? undefinedOperation(`a shift by ${count} bits is not defined.`, decisions) : count;
}

export const shiftLeft: Binary = (left, right, decisions) => {
  const count = asShift(right, decisions);
  if (isUint32(left) && count < 31) return multiply(left, 1 << count, decisions);
  if (count > MAX_INTEGER_BITS) return asInt(left, decisions) === 0 ? 0 : tooLarge();
  return bitsResult(asBits(left, decisions) << BigInt(count), decisions);
};

export const shiftRight: Binary = (left, right, decisions) => {
  const count = asShift(right, decisions);
  if (isUint32(left) && count < 32) return small(left >>> count, decisions);
  return bitsResult(asBits(left, decisions) >> BigInt(Math.min(count, MAX_INTEGER_BITS)), decisions);
};

/** Whether the text has a character beyond U+FFFF, which JavaScript holds as two units. */
export function hasWideCharacter(text: string, decisions: Decisions): boolean {
  const found = /[\ud800-\udfff]/.test(text);
  if (found) decisions.add('code-points');
  return found;
}

function orderOf<Item>(left: Item, right: Item): number {
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : NaN;
}

/** Below, at or above 0. It is NaN when a float is, so that every comparison with that float is false. */
export function compare(left: Value, right: Value, decisions: Decisions): number {
  if (typeof left === 'number' && typeof right === 'number') return left - right;
  if (isInt(left) && isInt(right)) return orderOf(left, right);
  if (typeof left === 'string' && typeof right === 'string') {
    // UTF-8 sorts as code points do, and UTF-16 does not.
    const isWide = hasWideCharacter(left, decisions) || hasWideCharacter(right, decisions);
    return isWide ? Buffer.compare(Buffer.from(left), Buffer.from(right)) : orderOf(left, right);
  }
  if (left instanceof Uint8Array && right instanceof Uint8Array) return Buffer.compare(left, right);
  if (typeof left === 'boolean' && typeof right === 'boolean') return orderOf(left, right);
  return orderOf(asFloat(left, decisions), asFloat(right, decisions));
}

function sameBytes(left: Uint8Array, right: Uint8Array): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
}

export function equals(left: Value, right: Value, decisions: Decisions): boolean {
  if (typeof left === 'number' && typeof right === 'number') return left === right;
  if (left === null || right === null) decisions.add('absent-operand');
  if (left instanceof EnumValue) return right instanceof EnumValue && left.value === right.value;
  if (left instanceof Uint8Array) return right instanceof Uint8Array && sameBytes(left, right);
  if (left instanceof Float)
    return right instanceof Float ? left.value === right.value : equals(right, left, decisions);
  return right instanceof Float ? isInt(left) && Number(left) === right.value : left === right;
}
