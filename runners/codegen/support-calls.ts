/**
 * For languages whose own operators wrap, truncate or refuse to mix integer types: each operation is a call to a
 * function of the target's support code, which computes on integers of any size.
 */
import type { Operation } from '../../kst/plan.js';
import type { Spelling } from './spelling.js';

const FUNCTIONS = {
  'int.add': 'add',
  'int.sub': 'subtract',
  'int.mul': 'multiply',
  'int.div': 'floor_div',
  'int.mod': 'floor_mod',
  'int.and': 'bit_and',
  'int.or': 'bit_or',
  'int.xor': 'bit_xor',
  'int.shl': 'shift_left',
  'int.shr': 'shift_right',
  'int.neg': 'negate',
  'int.not': 'invert',
  'int.to_s': 'digits',
  'int.to_f': 'to_float',
  'float.to_i': 'truncate',
  'bool.to_i': 'bit',
  'string.compare': 'compare_text',
  'string.length': 'text_length',
  'string.reverse': 'reverse',
  'string.substring': 'substring',
  'string.to_i': 'parse_int',
  'bytes.compare': 'compare_bytes',
  'bytes.length': 'size',
  'bytes.at': 'byte_at',
  'bytes.min': 'min_byte',
  'bytes.max': 'max_byte',
  'bytes.to_s': 'decode',
  'array.size': 'size',
  'array.at': 'at',
  'array.min': 'min',
  'array.max': 'max',
  'enum.to_i': 'enum_id',
} satisfies Partial<Record<Operation, string>>;

/** The operations that each language spells in its own way. */
type OwnOperation = 'choose' | `stream.${string}`;

/** `name` turns a function's snake_case name into the target's. */
export function supportCalls(name: (words: string) => string): Record<Exclude<Operation, OwnOperation>, Spelling> {
  const [real, truth, text] = [name('real'), name('truth'), name('text')];
  const arithmetic = (operator: string): string => `(${real}($0) ${operator} ${real}($1))`;
  // Floats keep the language's own operators, which treat NaN correctly.
  const comparison =
    (operator: string): Spelling =>
    ([left, right], node) =>
      node.args[0]?.type.kind === 'float'
        ? `(${real}(${left}) ${operator} ${real}(${right}))`
        : `(${name('compare_ints')}(${left}, ${right}) ${operator} 0)`;
  const calls = Object.entries(FUNCTIONS).map(([operation, words]) => [
    operation,
    (args: string[]) => `${name(words)}(${args.join(', ')})`,
  ]);
  return {
    ...(Object.fromEntries(calls) as Record<keyof typeof FUNCTIONS, Spelling>),
    'float.add': arithmetic('+'),
    'float.sub': arithmetic('-'),
    'float.mul': arithmetic('*'),
    'float.div': arithmetic('/'),
    'float.neg': `(-${real}($0))`,
    'number.eq': comparison('=='),
    'number.lt': comparison('<'),
    'number.le': comparison('<='),
    'number.gt': comparison('>'),
    'number.ge': comparison('>='),
    'bool.and': `(${truth}($0) && ${truth}($1))`,
    'bool.or': `(${truth}($0) || ${truth}($1))`,
    'bool.not': `(!${truth}($0))`,
    'bool.eq': `(${truth}($0) == ${truth}($1))`,
    'string.concat': `(${text}($0) + ${text}($1))`,
    'enum.eq': `(${name('compare_ints')}(${name('enum_id')}($0), ${name('enum_id')}($1)) == 0)`,
  };
}
