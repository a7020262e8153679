/**
 * Kaitai expressions in Nim. Objects of a known type, arrays of them and streams keep their Nim types. All else is a
 * `Value` of `assets/kstest/values.nim`, since Nim's own operators refuse to mix integer types.
 */
import type { Constant, Expr, KsType, Value } from '../../../kst/plan.js';
import { lowerCamel } from '../../../support/names.js';
import { byteList, floatLiteral } from '../../codegen/literals.js';
import { spell, type Dialect, type Node, type Spelling } from '../../codegen/spelling.js';
import { supportCalls } from '../../codegen/support-calls.js';
import { bareTypeName, declaredType, identifier, moduleAlias, text, typeName } from './names.js';

const FLOATS = { infinity: 'Inf', nan: 'NaN' };
const INT32_LIMIT = 2n ** 31n;
const INT64_LIMIT = 2n ** 63n;

function keepsItsType(type: KsType): boolean {
  return type.kind === 'array' ? keepsItsType(type.element) : type.kind === 'user' || type.kind === 'stream';
}

function asValue(spelled: string, type: KsType): string {
  return keepsItsType(type) ? `ks.value(${spelled})` : spelled;
}

function convert(spelled: string, from: KsType, to: KsType): string {
  if (!keepsItsType(to)) {
    if (from.kind === 'int' && to.kind === 'float') return `ks.toFloat(${spelled})`;
    return from.kind === 'float' && to.kind === 'int' ? `ks.truncate(${spelled})` : asValue(spelled, from);
  }
  return declaredType(from) === declaredType(to)
    ? spelled
    : `ks.asType(${asValue(spelled, from)}, ${declaredType(to)})`;
}

function constant(value: Value): string {
  switch (value.kind) {
    case 'int':
      return value.value > -INT32_LIMIT && value.value < INT32_LIMIT
        ? `ks.value(${value.value})`
        : `ks.integer("${value.value}")`;
    case 'float':
      return `ks.value(${floatLiteral(value.value, FLOATS)})`;
    case 'bool':
      return `ks.value(${value.value})`;
    case 'string':
      return `ks.value(${text(value.value)})`;
    case 'bytes':
      return `ks.bytes("${Buffer.from(value.value).toString('hex')}")`;
    case 'enum':
      if (value.member === undefined) return `ks.unlisted("${bareTypeName(value.path)}", "${value.value}")`;
      return `ks.value(${typeName(value.path)}.${identifier(value.member)})`;
    case 'array':
      return `ks.list(${value.items.map(constant).join(', ')})`;
  }
}

/** An argument of `read`, in exactly the type of its parameter. */
export function argument({ type, value }: Pick<Constant, 'type' | 'value'>): string {
  switch (value.kind) {
    case 'int':
    case 'enum':
      return `${declaredType(type)}(${value.value}'${value.value < INT64_LIMIT ? 'i64' : 'u64'})`;
    case 'float':
      return `${declaredType(type)}(${floatLiteral(value.value, FLOATS)})`;
    case 'bool':
      return String(value.value);
    case 'string':
      return text(value.value);
    case 'bytes':
      return value.value.length > 0 ? `@[byte ${byteList(value.value)}]` : 'newSeq[byte]()';
    case 'array': {
      const element = type.kind === 'array' ? type.element : type;
      const items = value.items.map((item) => argument({ type: element, value: item }));
      return items.length > 0 ? `@[${items.join(', ')}]` : `newSeq[${declaredType(element)}]()`;
    }
  }
}

function readField(object: string, { field, object: parent }: Node<'field'>): string {
  const receiver = keepsItsType(parent.type) ? object : `ks.struct(${object})`;
  const name = identifier(field.name);
  const isInstance = field.role === 'parse-instance' || field.role === 'value-instance';
  return isInstance ? `${moduleAlias(field.owner[0] ?? '')}.${name}(${receiver})` : `${receiver}.${name}`;
}

/** The shared spellings of operators give a plain Nim value. */
function boxed(spelling: Spelling): Spelling {
  return typeof spelling === 'string' ? `ks.value${spelling}` : (args, node) => `ks.value${spelling(args, node)}`;
}

const calls = supportCalls((words) => `ks.${lowerCamel(words)}`);
const OPERATORS = [
  ...(['float.add', 'float.sub', 'float.mul', 'float.div', 'float.neg', 'bool.eq', 'enum.eq'] as const),
  ...(['number.eq', 'number.lt', 'number.le', 'number.gt', 'number.ge'] as const),
];

export const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => constant(value),
  field(object, node) {
    const { field, type } = node;
    const read = readField(object, node);
    if (!keepsItsType(type)) return `ks.value(${read})`;
    // The generated code may declare these as just `KaitaiStruct`.
    const loose = field.name === '_root' || field.name === '_parent' || field.switched;
    return loose ? `ks.asType(ks.value(${read}), ${declaredType(type)})` : read;
  },
  cast: (operand, node) => convert(operand, node.operand.type, node.type),
  list(items, node) {
    if (keepsItsType(node.type)) return `@[${items.join(', ')}]`;
    return `ks.list(${node.items.map((item, index) => asValue(items[index] ?? '', item.type)).join(', ')})`;
  },
  operations: {
    ...calls,
    ...Object.fromEntries(OPERATORS.map((operation) => [operation, boxed(calls[operation])])),
    'bool.and': 'ks.value(ks.truth($0) and ks.truth($1))',
    'bool.or': 'ks.value(ks.truth($0) or ks.truth($1))',
    'bool.not': 'ks.value(not ks.truth($0))',
    'string.concat': 'ks.value(ks.text($0) & ks.text($1))',
    'stream.size': 'ks.streamSize($0)',
    'stream.pos': 'ks.streamPos($0)',
    'stream.eof': 'ks.streamEof($0)',
    choose(args, node) {
      const branch = (index: number): string =>
        convert(args[index] ?? '', node.args[index]?.type ?? node.type, node.type);
      return `(if ks.truth(${args[0]}): ${branch(1)} else: ${branch(2)})`;
    },
  },
};

/** A field or an instance, in the type that the generated code declares. */
export function spellMember(node: Node<'field'>): string {
  return readField(spell(node.object, dialect), node);
}

/** An operand of an assertion. */
export function spellValue(node: Expr): string {
  if (node.kind === 'field') return `ks.value(${spellMember(node)})`;
  return asValue(spell(node, dialect), node.type);
}
