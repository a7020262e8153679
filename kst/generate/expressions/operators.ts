/** The operators, methods, casts and f-strings that expressions are generated from, one entry for each overload. */
import type { Value } from '../../plan.js';

export type Kind = Value['kind'];

export interface Operator {
  /** A part of test names. */
  name: string;
  /** Its Kaitai source, with `$0`, `$1` and `$2` for the operands. Overloads share it. */
  pattern: string;
  takes: Kind[];
  gives: Kind;
  /** Primary ones are those with a precedence of their own. Each of them is paired with every other. */
  isPrimary: boolean;
}

type Entry = [name: string, pattern: string, takes: Kind[], gives: Kind];

const ARITHMETIC = { add: '+', sub: '-', mul: '*', div: '/' };
const INTEGER_ONLY = { mod: '%', shl: '<<', shr: '>>', and: '&', or: '|', xor: '^' };
const EQUALITY = { eq: '==', ne: '!=' };
const COMPARISONS = { ...EQUALITY, lt: '<', le: '<=', gt: '>', ge: '>=' };

function infix(prefix: string, symbols: Record<string, string>, takes: [Kind, Kind], gives: Kind): Entry[] {
  return Object.entries(symbols).map(([name, symbol]) => [`${prefix}_${name}`, `$0 ${symbol} $1`, takes, gives]);
}

function ternary(kind: Kind): Entry {
  return [`${kind}_ternary`, '$0 ? $1 : $2', ['bool', kind, kind], kind];
}

function properties(kind: Kind, names: string[], gives: Kind): Entry[] {
  return names.map((name) => [`${kind}_${name}`, `$0.${name}`, [kind], gives]);
}

const PRIMARY: Entry[] = [
  ...infix('int', { ...ARITHMETIC, ...INTEGER_ONLY }, ['int', 'int'], 'int'),
  ...infix('int', COMPARISONS, ['int', 'int'], 'bool'),
  ['int_neg', '-$0', ['int'], 'int'],
  ['int_invert', '~$0', ['int'], 'int'],
  ...infix('float', ARITHMETIC, ['float', 'float'], 'float'),
  ...infix('float', COMPARISONS, ['float', 'float'], 'bool'),
  ['float_neg', '-$0', ['float'], 'float'],
  ...infix('string', { add: '+' }, ['string', 'string'], 'string'),
  ...infix('string', COMPARISONS, ['string', 'string'], 'bool'),
  ...infix('bool', { and: 'and', or: 'or', ...EQUALITY }, ['bool', 'bool'], 'bool'),
  ['bool_not', 'not $0', ['bool'], 'bool'],
  ...infix('enum', EQUALITY, ['enum', 'enum'], 'bool'),
  ...infix('bytes', { eq: '==', lt: '<' }, ['bytes', 'bytes'], 'bool'),
  ...(['int', 'float', 'string', 'bool', 'enum', 'bytes'] as const).map(ternary),
];

const SECONDARY: Entry[] = [
  ...infix('mixed', { add: '+', div: '/' }, ['int', 'float'], 'float'),
  ...infix('mixed', { sub: '-', mul: '*' }, ['float', 'int'], 'float'),
  ...infix('mixed', { lt: '<' }, ['int', 'float'], 'bool'),
  ...properties('int', ['to_s'], 'string'),
  ...properties('float', ['to_i'], 'int'),
  ...properties('bool', ['to_i'], 'int'),
  ...properties('enum', ['to_i'], 'int'),
  ...properties('string', ['length', 'to_i'], 'int'),
  ...properties('string', ['reverse'], 'string'),
  ...properties('bytes', ['length', 'first', 'last', 'min', 'max'], 'int'),
  ...properties('array', ['size', 'first', 'last', 'min', 'max'], 'int'),
  ['string_from_hex', '$0.to_i(16)', ['string'], 'int'],
  ['string_substring', '$0.substring($1, $2)', ['string', 'int', 'int'], 'string'],
  ['bytes_to_s', '$0.to_s("ASCII")', ['bytes'], 'string'],
  ['bytes_index', '$0[$1]', ['bytes', 'int'], 'int'],
  ['array_index', '$0[$1]', ['array', 'int'], 'int'],
  ['cast_u1', '$0.as<u1>', ['int'], 'int'],
  ['cast_s8', '$0.as<s8>', ['int'], 'int'],
  ['cast_f8', '$0.as<f8>', ['float'], 'float'],
  ['cast_str', '$0.as<str>', ['string'], 'string'],
  // The text is a digit, so that `to_i` applies to the result.
  ['fstring_int', 'f"{$0}7"', ['int'], 'string'],
  ['fstring_string', 'f"1{$0}"', ['string'], 'string'],
];

export const OPERATORS: readonly Operator[] = [...PRIMARY, ...SECONDARY].map(
  ([name, pattern, takes, gives], index) => ({ name, pattern, takes, gives, isPrimary: index < PRIMARY.length }),
);

/** The source of an operation on these sources. */
export function spell({ pattern }: Operator, operands: readonly string[]): string {
  return pattern.replace(/\$(\d)/g, (_, slot: string) => operands[Number(slot)] ?? '');
}
