/** The integers, bit fields, enums and floats of a generated format. */
import type { Random } from '../random.js';
import type { Item, TypeDraft, WrittenObject } from './draft.js';
import { enumOf } from './enums.js';
import { integerBytes, type Piece } from './pieces.js';

interface IntegerType {
  name: string;
  bits: number;
  min: bigint;
  max: bigint;
  isLittleEndian(object: WrittenObject): boolean;
  encode(value: bigint, object: WrittenObject): Piece;
}

/** The suffix of a number type, and the order that it then has. */
function byteOrder(type: TypeDraft): Pick<IntegerType, 'isLittleEndian'> & { suffix: string } {
  if (type.byteOrder && type.random.chance(85)) return { suffix: '', isLittleEndian: (object) => object.littleEndian };
  const suffix = type.random.pick(['le', 'be']);
  return { suffix, isLittleEndian: () => suffix === 'le' };
}

function bitsType(type: TypeDraft, bits: number): IntegerType {
  const littleEndian = type.bitOrder === 'le';
  const isDefault = type.bitOrder === (type.inherited('bit-endian') ?? 'be');
  return {
    name: `b${bits}${isDefault ? '' : type.bitOrder}`,
    bits,
    min: 0n,
    max: (1n << BigInt(bits)) - 1n,
    isLittleEndian: () => littleEndian,
    encode: (value) => ({ bits, value, littleEndian }),
  };
}

export function integerType(
  type: TypeDraft,
  wanted: { bits?: number; leastBits?: number; wholeBytes?: boolean; signed?: boolean } = {},
): IntegerType {
  const { choices, random } = type;
  if (wanted.bits !== undefined) return bitsType(type, wanted.bits);
  if (!wanted.wholeBytes && choices.tries('bits', 35)) {
    const most = choices.tries('int64', 25) ? 64 : random.chance(25) ? 32 : 12;
    return bitsType(type, random.between(wanted.leastBits ?? 2, most));
  }
  const size = choices.choose(
    [true, type.byteOrder === 'calculated' ? 1 : 4, () => 1],
    [choices.has('integers') || type.byteOrder !== undefined, 4, () => random.pick([2, 4])],
    [choices.has('int64'), 2, () => 8],
  );
  const signed = wanted.signed ?? choices.tries('signed', 40);
  const { suffix, isLittleEndian } = byteOrder(type);
  const count = 1n << BigInt(size * 8);
  const min = signed ? -count / 2n : 0n;
  return {
    name: `${signed ? 's' : 'u'}${size}${size > 1 ? suffix : ''}`,
    bits: size * 8,
    min,
    max: min + count - 1n,
    isLittleEndian,
    encode: (value, object) => integerBytes(value, size, isLittleEndian(object)),
  };
}

/** Limits and small numbers are as likely as all the others together. */
function drawInteger({ min, max, bits }: IntegerType, random: Random): bigint {
  const value = random.chance(50)
    ? min + random.bits(bits)
    : random.pick([0n, 1n, 2n, 5n, -1n, min, max, max / 2n + 1n]);
  return value < min || value > max ? max : value;
}

/** True once in a sample that is meant to break a `valid`. */
export function breaksRule({ wish }: WrittenObject): boolean {
  const breaks = wish.invalidValue;
  wish.invalidValue = false;
  return breaks;
}

/** Each rule accepts 1 and 2, or 2 alone, and refuses 3 or 0. Every integer type holds those. */
const RULES: [valid: unknown, accepted: bigint[], refused: bigint][] = [
  [2, [2n], 3n],
  [{ eq: 2 }, [2n], 0n],
  [{ min: 1 }, [1n, 2n, 3n], 0n],
  [{ max: 2 }, [0n, 1n, 2n], 3n],
  [{ min: 1, max: 2 }, [1n, 2n], 3n],
  [{ 'any-of': [1, 2] }, [1n, 2n], 0n],
  [{ expr: '_ != 3' }, [0n, 1n, 2n], 3n],
];

export function integerItem(type: TypeDraft, wanted?: Parameters<typeof integerType>[1]): Item {
  const integer = integerType(type, wanted);
  const [valid, accepted, refused = 0n] = !wanted && type.choices.tries('valid', 40) ? type.random.pick(RULES) : [];
  return {
    kind: 'int',
    stem: 'num',
    keys: { type: integer.name, ...(valid !== undefined && { valid }) },
    paramType: integer.name.replace(/le|be/, ''),
    until: { source: '_ == 2', holds: (value) => value === 2 },
    write(object) {
      const { random } = object;
      const free = (): bigint => (random.chance(25) ? 2n : drawInteger(integer, random));
      const value = !accepted ? free() : breaksRule(object) ? refused : random.pick(accepted);
      return { pieces: [integer.encode(value, object)], value: Number(value) };
    },
  };
}

export function flagItem(type: TypeDraft): Item {
  const integer = bitsType(type, 1);
  return {
    kind: 'bool',
    stem: 'flag',
    keys: { type: integer.name },
    paramType: 'bool',
    until: { source: '_', holds: (value) => value === 1 },
    write(object) {
      const value = object.random.below(2);
      return { pieces: [integer.encode(BigInt(value), object)], value };
    },
  };
}

/** Only listed members are written. The user guide does not say what another number becomes. */
export function enumItem(type: TypeDraft): Item {
  const { choices, random } = type;
  const integer = choices.tries('bits', 10) ? bitsType(type, 1) : integerType(type);
  // Keys beyond 32 bits are not read alike by the two builds of the compiler.
  const { path, members } = enumOf(type, () => Number(drawInteger(integer, random) % 2n ** 31n));
  const [first = 0, firstName] = members[0] ?? [];
  const name = type.refer(path);
  const anyOf = { 'any-of': members.map(([, member]) => `${name}::${member}`) };
  const valid = choices.tries('valid', 40) ? random.pick<object>([{ 'in-enum': true }, anyOf]) : undefined;
  return {
    kind: 'enum',
    stem: 'choice',
    keys: { type: integer.name, enum: name, ...(valid && { valid }) },
    until: { source: `_ == ${name}::${firstName}`, holds: (value) => value === first },
    write(object) {
      const [value] = object.random.pick(members);
      return { pieces: [integer.encode(BigInt(value), object)], value };
    },
  };
}

/** An `f4` holds each of these exactly. */
const FLOATS = [0, 0.5, -1.25, 3, 1024.75, -65536, 2 ** -20, 2 ** 40];

export function floatItem(type: TypeDraft): Item {
  const size = type.random.pick([4, 8]);
  const { suffix, isLittleEndian } = byteOrder(type);
  const hasRule = type.choices.tries('valid', 25);
  return {
    kind: 'float',
    stem: 'real',
    keys: { type: `f${size}${suffix}`, ...(hasRule && { valid: { min: '-70000.5' } }) },
    paramType: `f${size}`,
    until: { source: '_ < 0.75', holds: (value) => Number(value) < 0.75 },
    write(object) {
      const value = hasRule && breaksRule(object) ? -80000 : object.random.pick(FLOATS);
      const view = new DataView(new ArrayBuffer(size));
      view[size === 4 ? 'setFloat32' : 'setFloat64'](0, value, isLittleEndian(object));
      return { pieces: [new Uint8Array(view.buffer)], value };
    },
  };
}
