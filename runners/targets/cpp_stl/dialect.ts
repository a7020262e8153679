/** Expressions in C++98, which C++11 accepts too. The `kstest::` functions are in assets/support/. */
import type { ExpectedException, Expr, Field, KsType, Value } from '../../../kst/plan.js';
import { eachUtf8Byte, floatLiteral, intLiteral, quote } from '../../codegen/literals.js';
import { apply, C_OPERATORS, spell, type Dialect, type Node, type Spelling } from '../../codegen/spelling.js';
import { className, declaredType, heldType, instantiate } from './types.js';

const FLOAT_LIMITS = 'std::numeric_limits<double>';
const INT64_MIN = -(1n << 63n);

/** An octal escape ends after three digits; a hex one would swallow the digits after it. */
const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, '0')}`;

function stringLiteral(text: string): string {
  const literal = quote(text, eachUtf8Byte(octal));
  return text.includes('\0') ? `std::string(${literal}, ${Buffer.byteLength(text)})` : literal;
}

function integerLiteral(value: bigint): string {
  if (value === INT64_MIN) return `(${INT64_MIN + 1n}LL - 1)`;
  if (value > -(1n << 31n) && value < 1n << 31n) return intLiteral(value);
  return intLiteral(value, value < -INT64_MIN ? 'LL' : 'ULL');
}

/** A container, then a call for each item: C++98 has no literal for one. */
export function filled(container: string, items: string[]): string {
  return `${container}()${items.map((item) => `.add(${item})`).join('')}`;
}

function literal(value: Value, type: KsType): string {
  switch (value.kind) {
    case 'int':
      return integerLiteral(value.value);
    case 'float':
      return floatLiteral(value.value, {
        infinity: `${FLOAT_LIMITS}::infinity()`,
        nan: `${FLOAT_LIMITS}::quiet_NaN()`,
      });
    case 'bool':
      return String(value.value);
    case 'string':
      return stringLiteral(value.value);
    case 'bytes': {
      const escapes = Buffer.from(value.value).toString('hex').replace(/../g, '\\x$&');
      return `kstest::bytes("${escapes}", ${value.value.length})`;
    }
    case 'enum': {
      if (value.member === undefined) return `${heldType(value)}(${integerLiteral(value.value)})`;
      return `${className(value.path.slice(0, -1))}::${`${value.path.at(-1)}_${value.member}`.toUpperCase()}`;
    }
    case 'array': {
      const element: KsType = type.kind === 'array' ? type.element : { kind: 'any' };
      const items = value.items.map((item) => literal(item, element));
      return filled(heldType({ kind: 'array', element }), items);
    }
  }
}

/** A constant in the type that generated code takes. */
export function declaredLiteral(value: Value, type: KsType): string {
  if (value.kind !== 'enum' || value.member !== undefined) return literal(value, type);
  return `static_cast<${className(value.path)}>(${integerLiteral(value.value)})`;
}

/** Generated code keeps the bytes of a switch's default case only in the `_raw_` field. */
export function keepsRawDefault({ switched }: Field): boolean {
  return switched !== undefined && switched.hasDefault && switched.sized && switched.cases.at(-1)?.kind === 'bytes';
}

/** Whether its class has `_is_null_<field>()`. */
export function hasNullFlag(field: Field): boolean {
  if (field.conditional) return true;
  return field.switched !== undefined && !field.repeated && (!field.switched.hasDefault || keepsRawDefault(field));
}

function isItem(node: Expr | undefined): node is Node<'call'> {
  return node?.kind === 'call' && node.operation === 'array.at';
}

/** In C++11 an item of an array may be a `unique_ptr`, which cannot be copied or cast. */
function plain(text: string, node: Expr | undefined): string {
  return isItem(node) && ['user', 'struct', 'any'].includes(node.type.kind) ? `kstest::plain(${text})` : text;
}

function spellPlain(node: Expr): string {
  return plain(spell(node, dialect), node);
}

function isInstance({ role }: Field): boolean {
  return role === 'parse-instance' || role === 'value-instance';
}

/** The object, after its field has been read if that is an instance. */
function afterReading(object: string, { field, object: owner }: Node<'field'>): string {
  if (!isInstance(field)) return object;
  return `kstest::reading(${plain(object, owner)}, &${className(field.owner)}::${field.name})`;
}

/** The bytes of a switched field, or of an item of one, where no case matched. Nothing for any other value. */
function rawBytes(node: Expr, spelling = dialect): string | undefined {
  const [switched, index] = isItem(node) ? node.args : [node];
  if (switched?.kind !== 'field' || !keepsRawDefault(switched.field)) return undefined;
  const { name } = switched.field;
  // The `_raw_` field of an instance is empty until the instance is read, and C++ may evaluate it first.
  const object = afterReading(spell(switched.object, spelling), switched);
  const raw = `${object}->_raw_${name}()`;
  if (!index) return `kstest::unparsed(${object}->_is_null_${name}(), ${raw})`;
  return `kstest::unparsed_item(${object}->${name}(), ${raw}, ${asIndex(spell(index, spelling), index)})`;
}

function asIndex(text: string, index: Expr | undefined): string {
  return index?.kind === 'constant' ? text : `kstest::index(${text})`;
}

function convert(text: string, node: Expr | undefined, type: KsType): string {
  const target = heldType(type);
  if (target.endsWith('*')) return `static_cast<${target}>(${plain(text, node)})`;
  return text.startsWith(`${target}(`) ? text : `${target}(${plain(text, node)})`;
}

/** Converts the first operand to its `heldType`, on which an operator has Kaitai's meaning. */
function widened(pattern: string): Spelling {
  return (args, node) => {
    const [first] = node.args;
    const operands = args.map((text, index) => (index === 0 && first ? convert(text, first, first.type) : text));
    return apply(pattern, operands, node);
  };
}

const ARITHMETIC = Object.fromEntries(
  Object.entries(C_OPERATORS)
    .filter(([operation]) => /^(int|float|number)\./.test(operation))
    .map(([operation, pattern]) => [operation, widened(pattern)]),
);

export const dialect: Dialect = {
  root: 'r',
  constant: ({ value, type }) => literal(value, type),
  field(object, { field, object: owner }) {
    if (!hasNullFlag(field)) return `${object}->${field.name}()`;
    const flag = `&${className(field.owner)}::_is_null_${field.name}`;
    return `kstest::having(${plain(object, owner)}, ${flag}, "${field.name}")->${field.name}()`;
  },
  cast(text, { type, operand }) {
    if (type.kind === 'user') return `kstest::as<${className(type.path)}>(${plain(text, operand)})`;
    if (type.kind === 'bytes') return rawBytes(operand, this) ?? text;
    if (type.kind === 'array' && type.element.kind === 'float') return convert(text, operand, type);
    if (type.kind !== 'float') return plain(text, operand);
    return `${declaredType(type)}(${operand.type.kind === 'int' ? `kstest::to_f(${text})` : text})`;
  },
  list: (items, node) =>
    filled(
      node.type.kind === 'bytes' ? 'kstest::bytes' : heldType(node.type),
      items.map((item, index) => plain(item, node.items[index])),
    ),
  operations: {
    ...C_OPERATORS,
    ...ARITHMETIC,
    'int.div': widened('($0 / $1)'),
    'int.mod': widened('($0 % $1)'),
    'int.to_s': 'kstest::to_s($0)',
    'int.to_f': 'kstest::to_f($0)',
    'float.to_i': 'kstest::to_i($0)',
    'string.concat': widened('($0 + $1)'),
    'string.compare': widened('$0.compare($1)'),
    'string.length': 'kstest::length($0)',
    'string.reverse': 'kstest::reverse($0)',
    'string.substring': 'kstest::substring($0, $1, $2)',
    'string.to_i': 'kstest::to_i($0, $1)',
    'bytes.compare': '$0.compare($1)',
    'bytes.length': '$0.size()',
    'bytes.at': 'kstest::byte_at($0, $1)',
    'bytes.min': 'kstest::byte_min($0)',
    'bytes.max': 'kstest::byte_max($0)',
    'bytes.to_s': 'kaitai::kstream::bytes_to_str($0, $1)',
    'array.size': '$0->size()',
    'array.at'([items, position = ''], { type, args: [array, index] }) {
      const item = `${items}->at(${asIndex(position, index)})`;
      // An item of a `vector<bool>` is a proxy, and the cast of an array leaves its items as they were.
      if (type.kind === 'bool') return `bool(${item})`;
      if (type.kind !== 'user' || array?.kind !== 'cast') return item;
      return `kstest::as<${className(type.path)}>(kstest::plain(${item}))`;
    },
    'array.min': widened('kstest::min($0)'),
    'array.max': widened('kstest::max($0)'),
    'enum.eq': '(kstest::integer(+$0) == +$1)',
    'enum.to_i': '(+$0)',
    'stream.size': '$0->size()',
    'stream.pos': '$0->pos()',
    'stream.eof': '$0->is_eof()',
    choose(args, node) {
      const [yes, no] = [1, 2].map((index) => convert(args[index] ?? '', node.args[index], node.type));
      return `(${args[0]} ? ${yes} : ${no})`;
    },
  },
};

/** Notes when an instance throws, which tells an error of the parser from one of the test's own expression. */
export const dialectForAnyError: Dialect = {
  ...dialect,
  field: (object, node) => dialect.field(afterReading(object, node), node),
};

/** The argument of an assertion, which is null where the field is absent. `as` is missing if the test expects null. */
export function spellActual(node: Expr, as?: KsType): string {
  if (node.kind === 'cast' && !as) return spellActual(node.operand);
  const raw = as?.kind === 'bytes' ? rawBytes(node) : undefined;
  if (raw) return raw;
  if (node.kind === 'field' && hasNullFlag(node.field)) {
    const [object, { name }] = [spell(node.object, dialect), node.field];
    return `${object}->_is_null_${name}() ? kstest::value() : kstest::value(${object}->${name}())`;
  }
  const [condition, ...branches] = node.kind === 'call' && node.operation === 'choose' && !as ? node.args : [];
  if (!condition) return spellPlain(node);
  return `${spell(condition, dialect)} ? ${branches.map((each) => `kstest::value(${spellActual(each)})`).join(' : ')}`;
}

const PLAIN_ERRORS: Partial<Record<ExpectedException['name'], string>> = {
  EndOfStreamError: 'std::ios_base::failure',
  ConversionError: 'std::invalid_argument',
  UndecidedEndiannessError: 'kaitai::undecided_endianness_error',
  DecodingError: 'kaitai::illegal_seq_in_encoding',
};

/** An expression that says whether the caught `error` is the expected one. */
export function spellErrorTest({ name, argument }: ExpectedException): string {
  if (name === 'AnyError') return 'kstest::is_parse_error(error)';
  const plainError = PLAIN_ERRORS[name];
  if (plainError) return `kstest::is<${plainError}>(error)`;
  const template = `kaitai::${name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase()}`;
  // For this error the template argument is the enum, while a test names the enum's integer type.
  if (!argument || (name === 'ValidationNotInEnumError' && argument.kind !== 'enum')) {
    return `kstest::is_any(error, "${template}")`;
  }
  return `${instantiate('kstest::is', instantiate(template, declaredType(argument)))}(error)`;
}
