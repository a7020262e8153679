/** How expressions and errors are spelled in Perl. The functions are in `assets/Op.pm`. */
import type { ExceptionName, ExpectedException, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { backslashed } from '../../codegen/interpreted.js';
import { byteList, floatLiteral, hex, intLiteral } from '../../codegen/literals.js';
import { C_OPERATORS, guardingOperands, type Dialect, type Spelling } from '../../codegen/spelling.js';
import type { WalkerRules } from '../../codegen/walker-view.js';

/** From here up, a float that is off by a few of its last bits is outside the bounds of a test. */
const LARGE_FLOAT = 2 ** 24;

/** Before 5.30, Perl may read a decimal literal slightly wrong, so a large one is written as its bytes. */
function exactFloat(value: number): string {
  if (Math.abs(value) < LARGE_FLOAT || !Number.isFinite(value)) {
    return floatLiteral(value, { infinity: '(9**9**9)', nan: '(9**9**9 * 0)' });
  }
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return `scalar(unpack('d>', pack('H*', '${bytes.toString('hex')}')))`;
}

export function text(value: string): string {
  return backslashed(value, '$@', (code) => `\\x{${hex(code, 2)}}`);
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return intLiteral(value.value);
    case 'float':
      return exactFloat(value.value);
    case 'bool':
      return value.value ? '1' : '0';
    case 'string':
      return text(value.value);
    case 'bytes':
      return `pack("C*", (${byteList(value.value)}))`;
    case 'enum': {
      if (value.member === undefined) return intLiteral(value.value);
      const name = `${value.path.at(-1)}_${value.member}`.toUpperCase();
      return `$${[...value.path.slice(0, -1).map(upperCamel), name].join('::')}`;
    }
    case 'array':
      return `[${value.items.map(literal).join(', ')}]`;
  }
}

function extreme(name: string): Spelling {
  return ([items], { type }) => `op_${name}${type.kind === 'string' || type.kind === 'bytes' ? 'str' : ''}(${items})`;
}

const OPERATIONS: Dialect['operations'] = {
  ...C_OPERATORS,
  'int.div': 'op_div($0, $1)',
  'int.mod': '($0 % $1)',
  'int.and': 'op_and($0, $1)',
  'int.or': 'op_or($0, $1)',
  'int.xor': 'op_xor($0, $1)',
  'int.shl': '($0 * (1 << $1))',
  'int.shr': 'op_shr($0, $1)',
  'int.not': '(-1 - $0)',
  'int.to_s': '($0 . "")',
  'int.to_f': '($0 + 0)',
  'float.to_i': 'int($0)',
  'bool.eq': '(!$0 == !$1)',
  'string.concat': '($0 . $1)',
  'string.compare': '($0 cmp $1)',
  'string.length': 'length($0)',
  'string.reverse': 'scalar(reverse($0))',
  'string.substring': 'op_substring($0, $1, $2)',
  'string.to_i': 'op_parse_int($0, $1)',
  'bytes.compare': '($0 cmp $1)',
  'bytes.length': 'length($0)',
  'bytes.at': 'op_at([unpack("C*", $0)], $1)',
  'bytes.min': 'op_min([unpack("C*", $0)])',
  'bytes.max': 'op_max([unpack("C*", $0)])',
  'bytes.to_s': 'op_decode($0, $1)',
  'array.size': 'op_size($0)',
  'array.at': 'op_at($0, $1)',
  'array.min': extreme('min'),
  'array.max': extreme('max'),
  'enum.to_i': '$0',
  'stream.size': '$0->size()',
  'stream.pos': '$0->pos()',
  'stream.eof': '$0->is_eof()',
};

const dialect: Dialect = {
  root: '$r',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => `${object}->${field.name}()`,
  cast: (operand) => operand,
  list: (items, { type }) => (type.kind === 'bytes' ? `op_bytes(${items.join(', ')})` : `[${items.join(', ')}]`),
  operations: guardingOperands(OPERATIONS, (operand) => `op_present(${operand})`),
};

/** The runtime dies with plain text. The text of an error that is not listed here starts with its name. */
const ERROR_PATTERNS: Partial<Record<ExceptionName, string>> = {
  EndOfStreamError: '(Requested \\d+ bytes, but only \\d+ bytes available|End of stream reached)',
  UndecidedEndiannessError: 'Unable to decide on endianness',
  // Encode's own texts.
  DecodingError: '(\\S+ "\\S+" does not map to Unicode|UTF-\\w+:(Malformed|Partial|Unicode char))',
};

function exception({ name }: ExpectedException): string {
  return name === 'AnyError' ? 'ANY_ERROR' : `qr/^${ERROR_PATTERNS[name] ?? name}/`;
}

export const RULES: WalkerRules = {
  language: 'perl',
  dialect,
  exception,
  sigil: '$',
  typeName: (path) => text(path.map(upperCamel).join('::')),
};
