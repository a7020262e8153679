/** Expressions in Zig. Each gives a `ks.Value`, where `ks` is `assets/kstest/kstest.zig`. */
import type { Expr, KsType, Operation, TypePath, Value } from '../../../kst/plan.js';
import { lowerCamel, upperCamel } from '../../../support/names.js';
import { floatLiteral, hex, quote, utf8Escapes } from '../../codegen/literals.js';
import type { Dialect, Node, Spelling } from '../../codegen/spelling.js';

export function stringLiteral(text: string): string {
  return quote(text, utf8Escapes);
}

/** The name under which a test imports a format's file. */
export function aliasOf(format: string): string {
  return `format_${format}`;
}

export function typeName(path: TypePath): string {
  return [aliasOf(path[0] ?? ''), ...path.map(upperCamel)].join('.');
}

/** A slice of values. */
export function slice(items: string[]): string {
  return items.length > 0 ? `&.{ ${items.join(', ')} }` : '&.{}';
}

/** Whether a `[]const u8` in a value of this type is a string or a byte array. */
export function holdsOf(type: KsType): string {
  if (type.kind === 'array') return holdsOf(type.element);
  return type.kind === 'string' ? '.text' : '.bytes';
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return `ks.int(${value.value})`;
    case 'float':
      return `ks.float(${floatLiteral(value.value, { infinity: 'ks.infinity', nan: 'ks.nan' })})`;
    case 'bool':
      return `ks.boolean(${value.value})`;
    case 'string':
      return `ks.text(${stringLiteral(value.value)})`;
    case 'bytes':
      return `ks.bytes("${Array.from(value.value, (byte) => `\\x${hex(byte, 2)}`).join('')}")`;
    case 'enum':
      // In quotes, a member may be named like a keyword.
      return value.member === undefined
        ? `ks.unlisted(${typeName(value.path)}, ${value.value})`
        : `ks.Value.of(${typeName(value.path)}.@"${value.member}")`;
    case 'array':
      return `try ks.list(${slice(value.items.map(literal))})`;
  }
}

/** Gives an error union. */
export function access(object: string, { field }: Node<'field'>): string {
  if (field.name === '_io' || field.name === '_parent') return `ks.commonField(.${field.name}, ${object})`;
  return field.role === 'parse-instance' || field.role === 'value-instance'
    ? `ks.instance(${typeName(field.owner)}, "${lowerCamel(field.name)}", ${object})`
    : `ks.field(${typeName(field.owner)}, "${field.name}", ${object})`;
}

/** The runtime takes only an encoding's canonical name, which for ASCII and the UTFs is in upper case. */
function encodingOf(node: Expr | undefined): string {
  const name = node?.kind === 'constant' && node.value.kind === 'string' ? node.value.value : '';
  return stringLiteral(/^(ascii|utf-)/i.test(name) ? name.toUpperCase() : name);
}

const integer = (operator: string): string => `try ks.op.intOp(.${operator}, $0, $1)`;
const float = (operator: string): string => `ks.float(try ks.op.real($0) ${operator} try ks.op.real($1))`;
const logic = (operator: string): string => `ks.boolean(try ks.op.truth($0) ${operator} try ks.op.truth($1))`;
const comparison = (operator: string): string => `try ks.op.is(.${operator}, $0, $1)`;

const operations: Record<Operation, Spelling> = {
  'int.add': integer('add'),
  'int.sub': integer('sub'),
  'int.mul': integer('mul'),
  'int.div': integer('div'),
  'int.mod': integer('mod'),
  'int.and': integer('bit_and'),
  'int.or': integer('bit_or'),
  'int.xor': integer('bit_xor'),
  'int.shl': integer('shl'),
  'int.shr': integer('shr'),
  'int.neg': 'try ks.op.intOp(.sub, ks.int(0), $0)',
  'int.not': 'try ks.op.intOp(.bit_xor, ks.int(-1), $0)',
  'int.to_s': 'try ks.op.digits($0)',
  'int.to_f': 'ks.float(try ks.op.real($0))',
  'float.add': float('+'),
  'float.sub': float('-'),
  'float.mul': float('*'),
  'float.div': float('/'),
  'float.neg': 'ks.float(-try ks.op.real($0))',
  'float.to_i': 'try ks.op.truncate($0)',
  'number.eq': comparison('eq'),
  'number.lt': comparison('lt'),
  'number.le': comparison('lte'),
  'number.gt': comparison('gt'),
  'number.ge': comparison('gte'),
  'bool.and': logic('and'),
  'bool.or': logic('or'),
  'bool.eq': logic('=='),
  'bool.not': 'ks.boolean(!try ks.op.truth($0))',
  'bool.to_i': 'ks.int(@intFromBool(try ks.op.truth($0)))',
  'string.concat': 'try ks.op.concat($0, $1)',
  'string.compare': 'try ks.op.compare($0, $1)',
  'string.length': 'try ks.op.textLength($0)',
  'string.reverse': 'try ks.op.reverse($0)',
  'string.substring': 'try ks.op.substring($0, $1, $2)',
  'string.to_i': 'try ks.op.parseInt($0, $1)',
  'bytes.compare': 'try ks.op.compare($0, $1)',
  'bytes.length': 'try ks.op.size($0)',
  'bytes.at': 'try ks.op.at($0, $1)',
  'bytes.min': 'try ks.op.extreme(.lt, $0)',
  'bytes.max': 'try ks.op.extreme(.gt, $0)',
  'bytes.to_s': ([bytes], { args }) => `try ks.op.decode(${bytes}, ${encodingOf(args[1])})`,
  'array.size': 'try ks.op.size($0)',
  'array.at': 'try ks.op.at($0, $1)',
  'array.min': 'try ks.op.extreme(.lt, $0)',
  'array.max': 'try ks.op.extreme(.gt, $0)',
  'enum.eq': 'try ks.op.is(.eq, try ks.op.numberOf($0), try ks.op.numberOf($1))',
  'enum.to_i': 'try ks.op.numberOf($0)',
  'stream.size': 'ks.Value.of(try (try ks.Value.get($0, .stream)).size())',
  'stream.pos': 'ks.Value.of((try ks.Value.get($0, .stream)).pos())',
  'stream.eof': 'ks.Value.of(try (try ks.Value.get($0, .stream)).isEof())',
  choose: '(if (try ks.op.truth($0)) $1 else $2)',
};

/** A value is only ever an argument, never a receiver, so a leading `try` needs no parentheses. */
export const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => literal(value),
  field: (object, node) => `try ${access(object, node)}`,
  cast: (operand, { type }) => (type.kind === 'user' ? `try ks.cast(${typeName(type.path)}, ${operand})` : operand),
  list: (items, { type }) => `try ${type.kind === 'bytes' ? 'ks.op.byteList' : 'ks.list'}(${slice(items)})`,
  operations,
};
