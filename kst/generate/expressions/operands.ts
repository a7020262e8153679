/** The values that operands are chosen from. Each list starts with its simplest. */
import type { Value } from '../../plan.js';
import type { Kind } from './operators.js';
import { ENUM, leavesOf, mapLeaves, type Term } from './term.js';

export function integers(...values: (bigint | number)[]): Value[] {
  return values.map((value) => ({ kind: 'int', value: BigInt(value) }));
}

function byteArrays(...arrays: number[][]): Value[] {
  return arrays.map((bytes) => ({ kind: 'bytes', value: Uint8Array.from(bytes) }));
}

/** The values are small, so that no test on them fails because of an overflow. */
export const ORDINARY: Record<Kind, Value[]> = {
  int: integers(0, 1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 22, 123, 456, -1, -2, -3, -8),
  float: [1, 2, 0.5, 1.5, 2.25, 4, 7.5, 12, -0.75, -2.5].map((value) => ({ kind: 'float', value })),
  bool: [false, true].map((value) => ({ kind: 'bool', value })),
  string: ['a', 'b', '7', '12', 'ab', 'ba', '305', 'kaitai'].map((value) => ({ kind: 'string', value })),
  bytes: byteArrays([0x31], [0x31, 0x32], [0x61, 0x7a, 0x42, 0x63]),
  enum: Object.entries(ENUM.members).map(([member, number]) => ({
    kind: 'enum',
    path: [ENUM.name],
    member,
    value: BigInt(number),
  })),
  // A literal of nothing but small numbers would be a byte array.
  array: [integers(300), integers(9, 300, -20, 4)].map((items) => ({ kind: 'array', items })),
};

function around(power: bigint, ...offsets: number[]): Value[] {
  return integers(...offsets.map((offset) => (1n << power) + BigInt(offset)));
}

/** None of these divides a negative operand of `LIMITS` evenly, so each such division has to round. */
const SMALL = integers(2, 3, 4, 5);
const NEGATIVE = integers(-7, -11, -13, -127, -457);

/** Values at which languages differ. `first` is for an operation's first operand of that kind, and `others` for the rest. */
export const LIMITS: Record<string, { kind: Kind; first: Value[]; others: Value[] }> = {
  negative: { kind: 'int', first: NEGATIVE, others: SMALL },
  by_negative: { kind: 'int', first: integers(17, 19, 458), others: NEGATIVE },
  below_p31: { kind: 'int', first: around(31n, -2, -1), others: SMALL },
  above_p31: { kind: 'int', first: around(31n, 0, 1, 5), others: SMALL },
  minus_p31: { kind: 'int', first: integers(-(2 ** 31), -(2 ** 31) - 1), others: SMALL },
  below_p32: { kind: 'int', first: around(32n, -2, -1), others: [...SMALL, ...around(31n, 1)] },
  above_p32: { kind: 'int', first: around(32n, 0, 1, 5), others: SMALL },
  near_p53: { kind: 'int', first: around(53n, -3, -1, 0), others: [...SMALL, ...around(53n, -2)] },
  high: { kind: 'bytes', first: byteArrays([0xc8, 0x05, 0xf0], [0x80, 0x7f, 0xff]), others: ORDINARY.bytes },
};

/** `type` is such as `u4`. */
export function fits(value: bigint, type: string): boolean {
  const bits = 8 * Number(type.slice(1));
  return (type.startsWith('s') ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value;
}

/** The same term on parsed fields. Its integers share one type: mixing types has tests of its own. */
export function onFields(term: Term): Term {
  const numbers = leavesOf(term).flatMap(({ value }) => (value.kind === 'int' ? [value.value] : []));
  const intType = ['s4', 'u4'].find((type) => numbers.every((number) => fits(number, type))) ?? 's8';
  const types: Partial<Record<Kind, string>> = { int: intType, float: 'f8' };
  return mapLeaves(term, ({ value }) => ({ value, field: { type: types[value.kind] } }));
}
