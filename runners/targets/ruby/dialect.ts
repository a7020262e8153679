/** How expressions and exceptions are spelled in Ruby. `KSTest` is in `assets/kstest.rb`. */
import type { ExceptionName, KsType, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { backslashed } from '../../codegen/interpreted.js';
import { byteList, floatLiteral, hex, intLiteral } from '../../codegen/literals.js';
import { C_OPERATORS, guardingOperands, type Dialect } from '../../codegen/spelling.js';
import type { WalkerRules } from '../../codegen/walker-view.js';

export function text(value: string): string {
  return backslashed(value, '#', (code) => `\\u{${hex(code, 2)}}`);
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return intLiteral(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'Float::INFINITY', nan: 'Float::NAN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return text(value.value);
    case 'bytes':
      return `[${byteList(value.value)}].pack("C*")`;
    case 'enum':
      return value.member === undefined ? intLiteral(value.value) : `:${value.path.at(-1)}_${value.member}`;
    case 'array':
      return `[${value.items.map(literal).join(', ')}]`;
  }
}

/** The generated hash from numbers to symbols. */
function enumTable(type: KsType | undefined): string {
  const path = type?.kind === 'enum' ? type.path : [];
  return [...path.slice(0, -1).map(upperCamel), path.at(-1)?.toUpperCase()].join('::');
}

const OPERATIONS: Dialect['operations'] = {
  ...C_OPERATORS,
  'int.div': '($0 / $1)',
  'int.mod': '($0 % $1)',
  'int.to_s': '$0.to_s',
  'int.to_f': 'Float($0)',
  'float.div': '$0.fdiv($1)',
  'float.to_i': '$0.truncate',
  'string.concat': '($0 + $1)',
  'string.compare': '($0 <=> $1)',
  'string.length': '$0.length',
  'string.reverse': '$0.reverse',
  'string.substring': '$0[$1...$2]',
  'string.to_i': 'KSTest.parse_int($0, $1)',
  'bytes.compare': '($0.bytes <=> $1.bytes)',
  'bytes.length': '$0.bytesize',
  'bytes.at': 'KSTest.at($0.bytes, $1)',
  'bytes.min': '$0.bytes.min',
  'bytes.max': '$0.bytes.max',
  'bytes.to_s': 'KSTest.decode($0, $1)',
  'array.size': '$0.length',
  'array.at': 'KSTest.at($0, $1)',
  'array.min': '$0.min',
  'array.max': '$0.max',
  'enum.to_i': ([value], { args }) => `KSTest.enum_number(${enumTable(args[0]?.type)}, ${value})`,
  'stream.size': '$0.size',
  'stream.pos': '$0.pos',
  'stream.eof': '$0.eof?',
};

const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => `${object}.${field.name}`,
  cast: (operand) => operand,
  list: (items, { type }) => `[${items.join(', ')}]${type.kind === 'bytes' ? '.pack("C*")' : ''}`,
  operations: guardingOperands(OPERATIONS, (operand) => `KSTest.present(${operand})`),
};

const ERROR_CLASSES: Partial<Record<ExceptionName, string>> = {
  EndOfStreamError: 'EOFError',
  ConversionError: 'ArgumentError',
  // These two are not classes: see `KSTest.expected_error?`.
  DecodingError: 'DecodingError',
  AnyError: 'AnyError',
};

export const RULES: WalkerRules = {
  language: 'ruby',
  dialect,
  typeName: (path) => path.map(upperCamel).join('::'),
  // The class is named in a string, so that a runtime without it fails the assertion and not the whole spec.
  exception: ({ name }) => text(ERROR_CLASSES[name] ?? `Kaitai::Struct::${name}`),
};
