/** Spells Kaitai expressions in Java. The functions that it calls are in `assets/Values.java`. */
import type { Constant, ExpectedException, KsType, TypePath, Value } from '../../../kst/plan.js';
import { lowerCamel, upperCamel } from '../../../support/names.js';
import { floatLiteral, hex, quote } from '../../codegen/literals.js';
import { isUnsigned64 } from '../../codegen/signed64.js';
import type { Dialect } from '../../codegen/spelling.js';
import { supportCalls } from '../../codegen/support-calls.js';

/** Spells the class of a format, by its id. */
export type ClassNamer = (format: string) => string;

/** A string constant in a class file holds at most 65535 bytes, and a code point takes up to 6 of them. */
const LITERAL_PIECE = /[^]{1,10000}/gu;
const SHORT_ESCAPES: Record<string, string> = { '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** javac reads `\u000a` as a line break even inside a literal, so ASCII is never spelled that way. */
function escape(codePoint: number): string {
  const char = String.fromCodePoint(codePoint);
  if (codePoint >= 0x80) return char.replace(/[^]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
  return SHORT_ESCAPES[char] ?? (/[!-~]/.test(char) ? char : `\\${codePoint.toString(8).padStart(3, '0')}`);
}

function stringLiteral(text: string): string {
  const pieces = (text.match(LITERAL_PIECE) ?? ['']).map((piece) => quote(piece, escape));
  return pieces.length > 1 ? `String.join("", ${pieces.join(', ')})` : pieces.join('');
}

function integerLiteral(value: bigint): string {
  if (BigInt.asIntN(32, value) === value) return String(value);
  return BigInt.asIntN(64, value) === value ? `${value}L` : `big("${value}")`;
}

export function className(path: TypePath, nameClass: ClassNamer): string {
  const [format = '', ...inner] = path;
  return [nameClass(format), ...inner.map(upperCamel)].join('.');
}

function literal(value: Value, nameClass: ClassNamer): string {
  switch (value.kind) {
    case 'int':
      return integerLiteral(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'Double.POSITIVE_INFINITY', nan: 'Double.NaN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return stringLiteral(value.value);
    case 'bytes':
      return `bytes(${stringLiteral(Array.from(value.value, (byte) => hex(byte, 2)).join(' '))})`;
    case 'enum':
      if (value.member !== undefined) return `${className(value.path, nameClass)}.${value.member.toUpperCase()}`;
      return `unlisted(${className(value.path, nameClass)}.class, ${integerLiteral(value.value)})`;
    case 'array':
      return `list(${value.items.map((item) => literal(item, nameClass)).join(', ')})`;
  }
}

/** The primitive that the compiler declares a number as. */
function primitiveOf(type: KsType): string | undefined {
  if (type.kind === 'float') return type.size === 4 ? 'float' : 'double';
  if (type.kind !== 'int') return undefined;
  if (type.form !== 'bytes') return type.form === 'bits' ? 'long' : 'int';
  return (type.signed ? { 1: 'byte', 2: 'short', 4: 'int', 8: 'long' } : { 1: 'int', 2: 'int', 4: 'long', 8: 'long' })[
    type.size
  ];
}

/** A constructor's argument, which must have exactly the type that the parameter is declared with. */
export function argument({ type, value }: Pick<Constant, 'type' | 'value'>, nameClass: ClassNamer): string {
  if (value.kind === 'array' && type.kind === 'array') {
    return `list(${value.items.map((item) => argument({ type: type.element, value: item }, nameClass)).join(', ')})`;
  }
  if (value.kind === 'enum' && value.member === undefined) {
    return `${className(value.path, nameClass)}.byId(${BigInt.asIntN(64, value.value)}L)`;
  }
  const primitive = primitiveOf(type);
  if (primitive === undefined) return literal(value, nameClass);
  return `(${primitive}) ${value.kind === 'int' ? integerLiteral(BigInt.asIntN(64, value.value)) : literal(value, nameClass)}`;
}

/** Java keeps a `u8` or `b64` in a `long`, where the upper half of its range is negative. This undoes that. */
function unwrapped(spelled: string, type: KsType): string {
  if (type.kind === 'array' && isUnsigned64(type.element)) return `unsignedItems(${spelled})`;
  return isUnsigned64(type) ? `unsigned(${spelled})` : spelled;
}

function getter(name: string): string {
  const [, prefix = '', rest = name] = /^((?:_raw_)*_?)(.*)$/.exec(name) ?? [];
  return prefix + lowerCamel(rest);
}

function cast(operand: string, type: KsType, nameClass: ClassNamer): string {
  switch (type.kind) {
    case 'enum':
      return `asEnum(${className(type.path, nameClass)}.class, ${operand})`;
    case 'user':
      return `((${className(type.path, nameClass)}) ${operand})`;
    case 'struct':
      return `((io.kaitai.struct.KaitaiStruct) ${operand})`;
    case 'stream':
      return `((io.kaitai.struct.KaitaiStream) ${operand})`;
    case 'bytes':
      return `((byte[]) ${operand})`;
    case 'string':
      return `((String) ${operand})`;
    case 'float':
      return type.size === 4 ? `((float) real(${operand}))` : operand;
    case 'array':
      return unwrapped(`items(${operand})`, type);
    default:
      // The support functions take any object, and check its class themselves.
      return unwrapped(operand, type);
  }
}

export function javaDialect(nameClass: ClassNamer): Dialect {
  return {
    root: 'root',
    constant: ({ value }) => literal(value, nameClass),
    field: (object, { field, type }) => unwrapped(`${object}.${getter(field.name)}()`, type),
    cast: (operand, { type }) => cast(operand, type, nameClass),
    list: (items, { type }) => `${type.kind === 'bytes' ? 'bytesOf' : 'list'}(${items.join(', ')})`,
    operations: {
      ...supportCalls(lowerCamel),
      'array.at': ([array, index], { type, args }) => {
        const item = `at(${array}, ${index})`;
        return args[0]?.kind === 'cast' ? cast(item, type, nameClass) : item;
      },
      'stream.size': '$0.size()',
      'stream.pos': '$0.pos()',
      'stream.eof': '$0.isEof()',
      // Between two boxed numbers or booleans the operator would unbox, and so fail on an absent one.
      choose: ([condition, yes, no], { type }) =>
        `(truth(${condition}) ? ${['int', 'float', 'bool'].includes(type.kind) ? '(Object) ' : ''}(${yes}) : ${no})`,
    },
  };
}

/** The errors for which the runtime has no class of the same name. */
const ERROR_TESTS: Partial<Record<ExpectedException['name'], string>> = {
  EndOfStreamError: 'endOfStream()',
  ConversionError: 'exactly(NumberFormatException.class)',
  DecodingError: 'badText()',
  AnyError: 'raisedByParser()',
};

/** Spells a `Predicate<Throwable>` that accepts the expected error. */
export function exceptionTest({ name }: ExpectedException): string {
  return ERROR_TESTS[name] ?? `exactly(io.kaitai.struct.KaitaiStream.${name}.class)`;
}
