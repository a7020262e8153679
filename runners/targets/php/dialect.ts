/** How expressions and exceptions are spelled in PHP. `Op` is `assets/Op.php`. */
import type { ExpectedException, TypePath, Value } from '../../../kst/plan.js';
import { lowerCamel, upperCamel } from '../../../support/names.js';
import { backslashed } from '../../codegen/interpreted.js';
import { floatLiteral, hex, intLiteral, utf8Escapes } from '../../codegen/literals.js';
import { bySign } from '../../codegen/signed64.js';
import { C_OPERATORS, guardingOperands, type Dialect, type Spelling } from '../../codegen/spelling.js';
import type { WalkerRules } from '../../codegen/walker-view.js';

export function text(value: string): string {
  return backslashed(value, '$', utf8Escapes);
}

/** PHP reads a literal that overflows as a float. That includes the lowest integer, whose digits it reads before the sign. */
function integer(value: bigint): string {
  const signed = BigInt.asIntN(64, value);
  const digits = signed === -(1n << 63n) ? 'PHP_INT_MIN' : intLiteral(signed);
  return signed === value ? digits : `${digits} /* ${value} */`;
}

export function typeName(path: TypePath): string {
  return `\\${path.map(upperCamel).join('\\')}`;
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return integer(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'INF', nan: 'NAN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return text(value.value);
    case 'bytes':
      return `"${Array.from(value.value, (byte) => `\\x${hex(byte, 2)}`).join('')}"`;
    case 'enum':
      if (value.member === undefined) return integer(value.value);
      return `${typeName(value.path)}::${value.member.toUpperCase()}`;
    case 'array':
      return `[${value.items.map(literal).join(', ')}]`;
  }
}

/** The compiler's own prefixes keep their underscores: `_io`, `_raw_someField`. */
function getter(name: string): string {
  return name.replace(/^((?:_raw_)*_?)(.*)$/, (_, prefix: string, rest: string) => prefix + lowerCamel(rest));
}

/** PHP would treat an absent operand as 0. */
function arithmetic(operator: string): string {
  return `(Op::present($0) ${operator} Op::present($1))`;
}

function comparison(operator: string): Spelling {
  return bySign(`($0 ${operator} $1)`, `(Op::compareWide($0, $1, $wraps) ${operator} 0)`);
}

const OPERATIONS: Dialect['operations'] = {
  ...C_OPERATORS,
  'int.and': arithmetic('&'),
  'int.or': arithmetic('|'),
  'int.xor': arithmetic('^'),
  'int.shl': arithmetic('<<'),
  'int.add': 'Op::add($0, $1)',
  'int.sub': 'Op::sub($0, $1)',
  'int.mul': 'Op::mul($0, $1)',
  'int.neg': 'Op::sub(0, $0)',
  'int.div': bySign('Op::div($0, $1)', 'Op::div($0, $1, $wraps)'),
  'int.mod': bySign('Op::mod($0, $1)', 'Op::mod($0, $1, $wraps)'),
  'int.shr': bySign(arithmetic('>>'), 'Op::shr($0, $1, $wraps)'),
  'int.to_s': bySign('strval($0)', 'sprintf("%u", $0)'),
  'int.to_f': bySign('(float) Op::present($0)', '(float) sprintf("%u", Op::present($0))'),
  'float.add': arithmetic('+'),
  'float.sub': arithmetic('-'),
  'float.mul': arithmetic('*'),
  'float.neg': '(- Op::present($0))',
  'float.div': 'Op::divFloat($0, $1)',
  'float.to_i': '(int) Op::present($0)',
  'number.eq': comparison('=='),
  'number.lt': comparison('<'),
  'number.le': comparison('<='),
  'number.gt': comparison('>'),
  'number.ge': comparison('>='),
  'bool.eq': '($0 === $1)',
  'string.concat': '($0 . $1)',
  'string.compare': 'strcmp($0, $1)',
  'string.length': 'iconv_strlen($0, "UTF-8")',
  'string.reverse': 'Op::reverse($0)',
  'string.substring': 'Op::substring($0, $1, $2)',
  'string.to_i': 'Op::parseInt($0, $1)',
  'bytes.compare': 'strcmp($0, $1)',
  'bytes.length': 'strlen($0)',
  'bytes.at': 'Op::at(Op::byteList($0), $1)',
  'bytes.min': 'min(Op::byteList($0))',
  'bytes.max': 'max(Op::byteList($0))',
  'bytes.to_s': 'iconv($1, "UTF-8", $0)',
  'array.size': 'count($0)',
  'array.at': 'Op::at($0, $1)',
  'array.min': bySign('Op::min($0)', 'Op::min($0, true)'),
  'array.max': bySign('Op::max($0)', 'Op::max($0, true)'),
  'enum.eq': '($0 === $1)',
  'enum.to_i': '$0',
  'stream.size': '$0->size()',
  'stream.pos': '$0->pos()',
  'stream.eof': '$0->isEof()',
};

const dialect: Dialect = {
  root: '$r',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => `${object}->${getter(field.name)}()`,
  cast: (operand) => operand,
  list: (items, { type }) => (type.kind === 'bytes' ? `Op::bytes(${items.join(', ')})` : `[${items.join(', ')}]`),
  operations: guardingOperands(OPERATIONS, (operand) => `Op::present(${operand})`),
};

/** Two exceptions are not classes: see `assets/Errors.php`. */
function exception({ name }: ExpectedException): string {
  return name === 'DecodingError' || name === 'AnyError' ? text(name) : `\\Kaitai\\Struct\\Error\\${name}::class`;
}

export const RULES: WalkerRules = { language: 'php', dialect, exception, typeName, sigil: '$' };
