/** Spells Kaitai expressions in C#. The methods that it calls are in `assets/Values.cs`. */
import type { Constant, ExpectedException, KsType, TypePath, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { floatLiteral, hex, quote } from '../../codegen/literals.js';
import type { Dialect } from '../../codegen/spelling.js';
import { supportCalls } from '../../codegen/support-calls.js';

const INTEGERS = { 1: ['byte', 'sbyte'], 2: ['ushort', 'short'], 4: ['uint', 'int'], 8: ['ulong', 'long'] } as const;

function escape(codePoint: number): string {
  const char = String.fromCodePoint(codePoint);
  if (char === '"' || char === '\\') return `\\${char}`;
  return /[!-~]/.test(char) ? char : char.replace(/[^]/g, (unit) => `\\u${hex(unit.charCodeAt(0), 4)}`);
}

export function className(path: TypePath): string {
  return ['Kaitai', ...path.map(upperCamel)].join('.');
}

/** The type that the compiler declares. */
function csharpType(type: KsType): string {
  switch (type.kind) {
    case 'int':
      if (type.form === 'bytes') return INTEGERS[type.size][type.signed ? 1 : 0];
      return type.form === 'bits' ? 'ulong' : 'int';
    case 'float':
      return type.size === 4 ? 'float' : 'double';
    case 'bytes':
      return 'byte[]';
    case 'enum':
    case 'user':
      return className(type.path);
    case 'array':
      return `System.Collections.Generic.List<${csharpType(type.element)}>`;
    case 'struct':
      return 'Kaitai.KaitaiStruct';
    case 'stream':
      return 'Kaitai.KaitaiStream';
    case 'any':
      return 'object';
    default:
      return type.kind;
  }
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      // A bare literal takes the first of int, uint, long and ulong that holds it.
      return value.value >= -(2n ** 63n) && value.value < 2n ** 64n ? String(value.value) : `Big("${value.value}")`;
    case 'float':
      // mcs folds a constant -0.0 to 0.
      if (Object.is(value.value, -0)) return '(-Real(0.0))';
      return floatLiteral(value.value, { infinity: 'double.PositiveInfinity', nan: 'double.NaN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return quote(value.value, escape);
    case 'bytes':
      return `Bytes("${Array.from(value.value, (byte) => hex(byte, 2)).join(' ')}")`;
    case 'enum':
      if (value.member === undefined) return `Unlisted(typeof(${className(value.path)}), ${value.value})`;
      return `${className(value.path)}.${upperCamel(value.member)}`;
    case 'array':
      return `new object[] { ${value.items.map(literal).join(', ')} }`;
  }
}

/** A constructor's argument, which must have exactly the type that the parameter is declared with. */
export function argument({ type, value }: Pick<Constant, 'type' | 'value'>): string {
  if (value.kind === 'array' && type.kind === 'array') {
    const items = value.items.map((item) => argument({ type: type.element, value: item }));
    return `new ${csharpType(type)} { ${items.join(', ')} }`;
  }
  const needsCast = type.kind === 'float' || (value.kind === 'enum' && value.member === undefined);
  return needsCast ? `(${csharpType(type)}) ${literal(value)}` : literal(value);
}

function property(name: string): string {
  if (name.startsWith('_raw_')) return `M_Raw${property(name.slice('_raw_'.length))}`;
  if (name.startsWith('_unnamed')) return `Unnamed_${name.slice('_unnamed'.length)}`;
  return name.startsWith('_') ? `M_${upperCamel(name.slice(1))}` : upperCamel(name);
}

/** Gives an `object` the static type that a property or an index needs. Support methods check the others. */
function typed(operand: string, type: KsType): string {
  if (type.kind === 'array') return `Items(${operand})`;
  return ['user', 'struct', 'stream'].includes(type.kind) ? `((${csharpType(type)}) ${operand})` : operand;
}

export const csharpDialect: Dialect = {
  root: 'root',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => `${object}.${property(field.name)}`,
  cast: (operand, { type }) =>
    type.kind === 'float' && type.size === 4 ? `((float) Real(${operand}))` : typed(operand, type),
  list: (items, { type }) =>
    type.kind === 'bytes' ? `BytesOf(${items.join(', ')})` : `new object[] { ${items.join(', ')} }`,
  operations: {
    ...supportCalls(upperCamel),
    'array.at': ([array, index], { type, args }) => {
      const item = `At(${array}, ${index})`;
      return args[0]?.kind === 'field' ? item : typed(item, type);
    },
    'stream.size': '$0.Size',
    'stream.pos': '$0.Pos',
    'stream.eof': '$0.IsEof',
    choose: ([condition, yes, no], { type }) => typed(`(Truth(${condition}) ? (object) (${yes}) : ${no})`, type),
  },
};

/** The errors for which the runtime has no class of the same name. */
const ERROR_CLASSES: Partial<Record<ExpectedException['name'], string>> = {
  EndOfStreamError: 'System.IO.EndOfStreamException',
  ConversionError: 'System.FormatException',
  DecodingError: 'System.Text.DecoderFallbackException',
  AnyError: 'AnyError',
};

export function exceptionClass({ name }: ExpectedException): string {
  return ERROR_CLASSES[name] ?? `Kaitai.${name}`;
}
