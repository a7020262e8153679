/** Spells Kaitai expressions in Go. The functions that it calls are in `assets/values.go`. */
import type { Constant, KsType, TypePath, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { floatLiteral, hex, quote } from '../../codegen/literals.js';
import type { Dialect, Node } from '../../codegen/spelling.js';
import { supportCalls } from '../../codegen/support-calls.js';

function escape(codePoint: number): string {
  const char = String.fromCodePoint(codePoint);
  if (char === '"' || char === '\\') return `\\${char}`;
  if (/[!-~]/.test(char)) return char;
  return codePoint > 0xffff ? `\\U${hex(codePoint, 8)}` : `\\u${hex(codePoint, 4)}`;
}

export function typeName(path: TypePath): string {
  return path.map(upperCamel).join('_');
}

/** The type that the compiler declares. */
function goType(type: KsType): string {
  switch (type.kind) {
    case 'int':
      if (type.form === 'bytes') return `${type.signed ? '' : 'u'}int${type.size * 8}`;
      return type.form === 'bits' ? 'uint64' : 'int';
    case 'float':
      return `float${type.size * 8}`;
    case 'bytes':
      return '[]byte';
    case 'enum':
      return `formats.${typeName(type.path)}`;
    case 'user':
      return `*formats.${typeName(type.path)}`;
    case 'array':
      return `[]${goType(type.element)}`;
    case 'struct':
      return 'kst.Struct';
    case 'stream':
      return '*kst.Stream';
    default:
      return type.kind;
  }
}

function integerLiteral(value: bigint): string {
  if (BigInt.asIntN(32, value) === value) return String(value);
  if (BigInt.asIntN(64, value) === value) return `int64(${value})`;
  return BigInt.asUintN(64, value) === value ? `uint64(${value})` : `kst.Big("${value}")`;
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return integerLiteral(value.value);
    case 'float':
      // A Go constant cannot be a negative zero.
      if (Object.is(value.value, -0)) return '(-kst.Real(0.0))';
      return floatLiteral(value.value, { infinity: 'kst.Infinity', nan: 'kst.NaN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return quote(value.value, escape);
    case 'bytes':
      return `[]byte("${Array.from(value.value, (byte) => `\\x${hex(byte, 2)}`).join('')}")`;
    case 'enum': {
      const type = `formats.${typeName(value.path)}`;
      if (value.member !== undefined) return `${type}__${upperCamel(value.member)}`;
      // An enum is an `int`, so a larger number stays a plain one, which no member equals.
      return BigInt.asIntN(64, value.value) === value.value ? `${type}(${value.value})` : integerLiteral(value.value);
    }
    case 'array':
      return `[]any{${value.items.map(literal).join(', ')}}`;
  }
}

/** A constructor's argument, which must have exactly the type that the parameter is declared with. */
export function argument({ type, value }: Pick<Constant, 'type' | 'value'>): string {
  if (value.kind === 'array' && type.kind === 'array') {
    return `${goType(type)}{${value.items.map((item) => argument({ type: type.element, value: item })).join(', ')}}`;
  }
  if (value.kind === 'int' && type.kind === 'int') return String(value.value);
  return type.kind === 'float' ? `${goType(type)}(${literal(value)})` : literal(value);
}

/** Gives an `any` the static type that a field access or an index needs. Support functions check the others. */
function typed(operand: string, type: KsType): string {
  if (type.kind === 'array') return `kst.Items(${operand})`;
  return ['user', 'struct', 'stream'].includes(type.kind) ? `kst.As[${goType(type)}](${operand})` : operand;
}

function field(object: string, { field: { name, role }, type }: Node<'field'>): string {
  if (name === '_io') return `${object}.IO_()`;
  if (name.startsWith('_')) {
    const member = name.replace(/^((?:_raw_)+)([a-z].*)/, (_, raw: string, rest: string) => raw + upperCamel(rest));
    return typed(`kst.Unexported(${object}, "${member}")`, type);
  }
  return role.endsWith('instance') ? `kst.Must(${object}.${upperCamel(name)}())` : `${object}.${upperCamel(name)}`;
}

export const goDialect: Dialect = {
  root: 'root',
  constant: ({ value }) => literal(value),
  field,
  cast: (operand, { type }) =>
    type.kind === 'float' && type.size === 4 ? `kst.Single(${operand})` : typed(operand, type),
  list: (items, { type }) =>
    type.kind === 'bytes' ? `kst.BytesOf(${items.join(', ')})` : `[]any{${items.join(', ')}}`,
  operations: {
    ...supportCalls((words) => `kst.${upperCamel(words)}`),
    'array.at': ([array, index], { type, args }) => {
      const item = `kst.At(${array}, ${index})`;
      return args[0]?.kind === 'field' ? item : typed(item, type);
    },
    'stream.size': 'kst.Must($0.Size())',
    'stream.pos': 'kst.Must($0.Pos())',
    'stream.eof': 'kst.Must($0.EOF())',
    choose: ([condition, yes, no], { type }) =>
      typed(`kst.Choose(${condition}, func() any { return ${yes} }, func() any { return ${no} })`, type),
  },
};
