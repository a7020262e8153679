/** How expressions and errors are spelled in Lua 5.3. `kst` is `assets/kstest.lua`, and `op` is `assets/kstest_op.lua`. */
import type { ExceptionName, ExpectedException, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { backslashed } from '../../codegen/interpreted.js';
import { byteList, floatLiteral, intLiteral, utf8Escapes } from '../../codegen/literals.js';
import { bySign } from '../../codegen/signed64.js';
import { C_OPERATORS, guardingOperands, type Dialect, type Spelling } from '../../codegen/spelling.js';
import type { WalkerRules } from '../../codegen/walker-view.js';

const KEYWORDS = new Set(
  'and break do else elseif end false for function goto if in local nil not or repeat return then true until while'.split(
    ' ',
  ),
);

export function text(value: string): string {
  return backslashed(value, '', utf8Escapes);
}

/** Lua reads a decimal number that overflows as a float, and wraps a hexadecimal one. */
function integer(value: bigint): string {
  const signed = BigInt.asIntN(64, value);
  if (value === -(1n << 63n)) return 'math.mininteger';
  return signed === value ? intLiteral(value) : `0x${value.toString(16)}`;
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return integer(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'math.huge', nan: '(0 / 0)' });
    case 'bool':
      return String(value.value);
    case 'string':
      return text(value.value);
    case 'bytes':
      return `op.bytes({${byteList(value.value)}})`;
    case 'enum':
      if (value.member === undefined) return integer(value.value);
      return `op.member(${value.path.map(upperCamel).join('.')}, "${value.member}")`;
    case 'array':
      return `{${value.items.map(literal).join(', ')}}`;
  }
}

function comparison(operator: string): Spelling {
  return bySign(`($0 ${operator} $1)`, `(op.compare_wide($0, $1, $wraps) ${operator} 0)`);
}

const OPERATIONS: Dialect['operations'] = {
  ...C_OPERATORS,
  'int.div': bySign('($0 // $1)', 'op.div_wide($0, $1, $wraps)'),
  'int.mod': bySign('($0 % $1)', 'op.mod_wide($0, $1, $wraps)'),
  'int.xor': '($0 ~ $1)',
  'int.shr': bySign('op.shr($0, $1)', 'op.shr($0, $1, $wraps)'),
  'int.to_s': bySign('string.format("%d", $0)', 'op.format_unsigned($0)'),
  'int.to_f': bySign('($0 + 0.0)', 'op.float_unsigned($0)'),
  'float.to_i': 'op.truncate($0)',
  'number.eq': comparison('=='),
  'number.lt': comparison('<'),
  'number.le': comparison('<='),
  'number.gt': comparison('>'),
  'number.ge': comparison('>='),
  'bool.and': '($0 and $1)',
  'bool.or': '($0 or $1)',
  'bool.not': '(not $0)',
  'bool.to_i': '($0 and 1 or 0)',
  'string.concat': '($0 .. $1)',
  'string.compare': 'op.compare($0, $1)',
  'string.length': '#op.chars($0)',
  'string.reverse': 'op.reverse($0)',
  'string.substring': 'op.substring($0, $1, $2)',
  'string.to_i': 'op.parse_int($0, $1)',
  'bytes.compare': 'op.compare($0, $1)',
  'bytes.length': '#$0',
  'bytes.at': 'op.at(op.byte_list($0), $1)',
  'bytes.min': 'op.min(op.byte_list($0))',
  'bytes.max': 'op.max(op.byte_list($0))',
  'bytes.to_s': 'op.decode($0, $1)',
  'array.size': '#$0',
  'array.at': 'op.at($0, $1)',
  'array.min': bySign('op.min($0)', 'op.min($0, math.ult)'),
  'array.max': bySign('op.max($0)', 'op.max($0, math.ult)'),
  'enum.to_i': 'op.enum_number($0)',
  'stream.size': '$0:size()',
  'stream.pos': '$0:pos()',
  'stream.eof': '$0:is_eof()',
  // `c and a or b` goes wrong where `a` is false or absent.
  choose: '(function() if $0 then return $1 else return $2 end end)()',
};

const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => (KEYWORDS.has(field.name) ? `${object}["${field.name}"]` : `${object}.${field.name}`),
  cast: (operand) => operand,
  list: (items, { type }) => (type.kind === 'bytes' ? `op.bytes({${items.join(', ')}})` : `{${items.join(', ')}}`),
  operations: guardingOperands(OPERATIONS, (operand) => `op.present(${operand})`),
};

/** Lua's errors are plain text. The text of one that is not listed here starts with its name. */
const ERROR_PATTERNS: Partial<Record<ExceptionName, string[]>> = {
  EndOfStreamError: ['^requested %d+ bytes, but only %d+ bytes available', '^end of stream reached'],
  UndecidedEndiannessError: ['^unable to decide endianness'],
  ValidationNotEqualError: ['^not equal, expected '],
  DecodingError: ['^Invalid UTF%-8 '],
};

function exception({ name }: ExpectedException): string {
  if (name === 'AnyError') return 'kst.ANY_ERROR';
  return `{${(ERROR_PATTERNS[name] ?? [`^${name}`]).map(text).join(', ')}}`;
}

export const RULES: WalkerRules = {
  language: 'lua',
  dialect,
  exception,
  typeName: (path) => path.map(upperCamel).join('.'),
};
