/** The methods of the built-in types, indexing and casts. */
import { describeType, inRange, rangeOfType } from '../expression/types.js';
import type { KsType } from '../plan.js';
import type { Decisions } from './decisions.js';
import { LimitError, ReadError, undefinedOperation } from './errors.js';
import { asInt, asNumber, compare, hasWideCharacter, wrongOperand } from './operators.js';
import { Stream } from './stream.js';
import { decoderFor, type Decode } from './text.js';
import { ComputedList, describeValue, EnumValue, Float, isInt, List, Struct, toInt } from './values.js';
import type { Int, Value } from './values.js';

export type Method = (receiver: Value, args: readonly Value[], decisions: Decisions) => Value;

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const MAX_DIGITS = 1000;

function asString(value: Value | undefined, decisions: Decisions): string {
  return typeof value === 'string' ? value : wrongOperand('a string', value ?? null, decisions);
}

function asItems(value: Value, decisions: Decisions): List | Uint8Array {
  return value instanceof List || value instanceof Uint8Array ? value : wrongOperand('an array', value, decisions);
}

export function asStream(value: Value, decisions: Decisions): Stream {
  return value instanceof Stream ? value : wrongOperand('a stream', value, decisions);
}

function charactersOf(value: Value, decisions: Decisions): string | string[] {
  const text = asString(value, decisions);
  return hasWideCharacter(text, decisions) ? [...text] : text;
}

function parseInteger(text: string, radix: number, decisions: Decisions): Int {
  if (radix < 2 || radix > DIGITS.length) undefinedOperation(`${radix} is not a radix.`, decisions);
  const digits = text.replace(/^[-+]/, '');
  if (!new RegExp(`^[${DIGITS.slice(0, radix)}]+$`, 'i').test(digits)) {
    if (/\d/.test(text)) decisions.add('strict-to-i');
    throw new ReadError('ConversionError', `${JSON.stringify(text.slice(0, 60))} is not an integer in base ${radix}.`);
  }
  if (digits.length > MAX_DIGITS) {
    throw new LimitError('memory', `a number has more digits than the limit of ${MAX_DIGITS}.`, false);
  }
  const magnitude = [...digits].reduce((sum, digit) => sum * BigInt(radix) + BigInt(parseInt(digit, radix)), 0n);
  return toInt(text.startsWith('-') ? -magnitude : magnitude);
}

const toInteger: Method = (receiver, [radix = 10], decisions) => {
  if (receiver instanceof EnumValue) return receiver.value;
  if (typeof receiver === 'boolean') return Number(receiver);
  if (typeof receiver === 'string') return parseInteger(receiver, asNumber(radix, decisions), decisions);
  if (!(receiver instanceof Float)) return asInt(receiver, decisions);
  if (!Number.isFinite(receiver.value)) undefinedOperation(`${receiver.value} has no integer part.`, decisions);
  return toInt(BigInt(Math.trunc(receiver.value)));
};

const decoders = new Map<string, Decode>();

const toText: Method = (receiver, [encoding], decisions) => {
  if (!(receiver instanceof Uint8Array)) return String(asInt(receiver, decisions));
  const name = asString(encoding, decisions);
  let decode = decoders.get(name);
  if (!decode) decoders.set(name, (decode = decoderFor(name)));
  return decode(receiver, 0, receiver.length, decisions);
};

const substring: Method = (receiver, [first = null, second = null], decisions) => {
  const characters = charactersOf(receiver, decisions);
  const [from, to] = [asNumber(first, decisions), asNumber(second, decisions)];
  if (from < 0 || from > to || to > characters.length) {
    undefinedOperation(`a string of ${characters.length} characters has no part from ${from} to ${to}.`, decisions);
  }
  const part = characters.slice(from, to);
  return typeof part === 'string' ? part : part.join('');
};

export function itemAt(array: Value, index: Value, decisions: Decisions): Value {
  const byte = typeof index === 'number' && array instanceof Uint8Array ? array[index] : undefined;
  if (byte !== undefined) return byte;
  const items = asItems(array, decisions);
  const at = asNumber(index, decisions);
  if (at < 0 || at >= items.length) undefinedOperation(`there is no item ${at} among ${items.length}.`, decisions);
  return items.at(at) ?? null;
}

function extreme(sign: 1 | -1): Method {
  return (receiver, _, decisions) => {
    const { length } = asItems(receiver, decisions);
    let best = itemAt(receiver, 0, decisions);
    for (let index = 1; index < length; index++) {
      const item = itemAt(receiver, index, decisions);
      if (compare(item, best, decisions) * sign > 0) best = item;
    }
    return best;
  };
}

/** By name. Where several types have a method of one name, the receiver decides what it does. */
export const METHODS = {
  to_i: toInteger,
  to_s: toText,
  length: (receiver, _, decisions) =>
    receiver instanceof Uint8Array ? receiver.length : charactersOf(receiver, decisions).length,
  reverse: (receiver, _, decisions) => [...charactersOf(receiver, decisions)].reverse().join(''),
  substring,
  first: (receiver, _, decisions) => itemAt(receiver, 0, decisions),
  last: (receiver, _, decisions) => itemAt(receiver, asItems(receiver, decisions).length - 1, decisions),
  size: (receiver, _, decisions) => (receiver instanceof Stream ? receiver.size : asItems(receiver, decisions).length),
  min: extreme(-1),
  max: extreme(1),
  eof: (receiver, _, decisions) => asStream(receiver, decisions).eof,
  pos: (receiver, _, decisions) => asStream(receiver, decisions).pos,
} satisfies Record<string, Method>;

function toBytes(items: List, decisions: Decisions): Uint8Array {
  return Uint8Array.from(items.toArray(), (item) => {
    const byte = asNumber(item, decisions);
    // An `s1` gives the byte that it was read from.
    return byte >= -128 && byte <= 255 ? byte : undefinedOperation(`${byte} is not a byte.`, decisions);
  });
}

/** The conversions that need no cast: an integer to a float, and between bytes and an array of integers. */
export function convert(value: Value, type: KsType, decisions: Decisions): Value {
  if (type.kind === 'float' && isInt(value)) return new Float(Number(value));
  if (type.kind === 'bytes' && value instanceof List) return toBytes(value, decisions);
  if (type.kind !== 'array' || !(value instanceof Uint8Array || value instanceof ComputedList)) return value;
  const items = value instanceof List ? value.toArray() : [...value];
  return new ComputedList(items.map((item) => convert(item, type.element, decisions)));
}

function samePath(left: readonly string[], right: readonly string[]): boolean {
  return left === right || (left.length === right.length && left.every((name, index) => name === right[index]));
}

function hasType(value: Value, type: KsType): boolean {
  switch (type.kind) {
    case 'int':
      return isInt(value);
    case 'float':
      return value instanceof Float;
    case 'bool':
      return typeof value === 'boolean';
    case 'string':
      return typeof value === 'string';
    case 'bytes':
      return value instanceof Uint8Array;
    case 'enum':
      return value instanceof EnumValue && samePath(value.spec.path, type.path);
    case 'array':
      return value instanceof List;
    case 'user':
      return value instanceof Struct && samePath(value.typePath, type.path);
    case 'struct':
      return value instanceof Struct;
    case 'stream':
      return value instanceof Stream;
    case 'any':
      return true;
  }
}

/** `.as<type>`. An absent value stays absent. */
export function castTo(type: KsType): (value: Value, decisions: Decisions) => Value {
  const range = type.kind === 'int' ? rangeOfType(type) : undefined;
  const isSingle = type.kind === 'float' && type.size === 4;
  return (given, decisions) => {
    const value = convert(given, type, decisions);
    if (value !== null && !hasType(value, type)) {
      undefinedOperation(`${describeValue(value)} cannot be cast to ${describeType(type)}.`, decisions);
    }
    if (range && isInt(value) && !inRange(BigInt(value), range)) decisions.add('narrowing-cast');
    if (!isSingle || !(value instanceof Float) || Object.is(Math.fround(value.value), value.value)) return value;
    decisions.add('narrowing-cast');
    return new Float(Math.fround(value.value));
  };
}
