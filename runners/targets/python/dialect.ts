/** Expressions in Python, on the classes that Kaitai generates. `ks` is `assets/kstest_support.py`. */
import type { ExceptionName, ExpectedException, TypePath, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { floatLiteral, hex, intLiteral, quote } from '../../codegen/literals.js';
import { C_OPERATORS, guardingOperands, type Dialect } from '../../codegen/spelling.js';
import type { ViewRules } from '../../codegen/test-view.js';

const KEYWORDS = new Set(
  `and as assert async await break class continue def del elif else except finally for from global if import in is
   lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

export function stringLiteral(text: string): string {
  return quote(text, (code) =>
    code > 0xffff ? `\\U${hex(code, 8)}` : code > 0xff ? `\\u${hex(code, 4)}` : `\\x${hex(code, 2)}`,
  );
}

/** Kaitai does not rename a field that is a keyword, so its module fails to load. The test must load, to report that. */
export function attribute(object: string, name: string): string {
  return KEYWORDS.has(name) ? `getattr(${object}, "${name}")` : `${object}.${name}`;
}

export function classPath(path: TypePath): string {
  return path.map(upperCamel).join('.');
}

export function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return intLiteral(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'float("inf")', nan: 'float("nan")' });
    case 'bool':
      return value.value ? 'True' : 'False';
    case 'string':
      return stringLiteral(value.value);
    case 'bytes':
      return `b"${Array.from(value.value, (byte) => `\\x${hex(byte, 2)}`).join('')}"`;
    case 'enum':
      return value.member === undefined ? intLiteral(value.value) : attribute(classPath(value.path), value.member);
    case 'array':
      return `[${value.items.map(literal).join(', ')}]`;
  }
}

export const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => literal(value),
  field(object, { field }) {
    // A field of the sequence that was not read is never set. An instance is a property, and gives None itself.
    const mayBeUnset = field.role === 'seq' && (field.conditional || field.switched !== undefined);
    return mayBeUnset ? `ks.optional(${object}, "${field.name}")` : attribute(object, field.name);
  },
  cast: (operand) => operand,
  list: (items, { type }) => (type.kind === 'bytes' ? `bytes([${items.join(', ')}])` : `[${items.join(', ')}]`),
  operations: guardingOperands(
    {
      ...C_OPERATORS,
      'int.div': '($0 // $1)',
      'int.mod': '($0 % $1)',
      'int.to_s': 'str($0)',
      'int.to_f': 'float($0)',
      'float.to_i': 'int($0)',
      'bool.and': '($0 and $1)',
      'bool.or': '($0 or $1)',
      'bool.not': '(not $0)',
      'bool.to_i': 'int($0)',
      'string.concat': '($0 + $1)',
      'string.compare': 'ks.compare($0, $1)',
      'string.length': 'len($0)',
      'string.reverse': '$0[::-1]',
      'string.substring': '$0[$1:$2]',
      'string.to_i': 'int($0, $1)',
      'bytes.compare': 'ks.compare($0, $1)',
      'bytes.length': 'len($0)',
      'bytes.at': 'ks.at($0, $1)',
      'bytes.min': 'min($0)',
      'bytes.max': 'max($0)',
      'bytes.to_s': '$0.decode($1)',
      'array.size': 'len($0)',
      'array.at': 'ks.at($0, $1)',
      'array.min': 'min($0)',
      'array.max': 'max($0)',
      'enum.to_i': 'int($0)',
      'stream.size': '$0.size()',
      'stream.pos': '$0.pos()',
      'stream.eof': '$0.is_eof()',
      choose: '($1 if $0 else $2)',
    },
    (operand) => `ks.present(${operand})`,
  ),
};

export const BUILT_IN_EXCEPTIONS: Partial<Record<ExceptionName, string>> = {
  EndOfStreamError: 'EOFError',
  ConversionError: 'ValueError',
  DecodingError: 'UnicodeDecodeError',
  AnyError: 'Exception',
};

function exceptionClass({ name }: ExpectedException): string {
  return BUILT_IN_EXCEPTIONS[name] ?? `kaitaistruct.${name}`;
}

export const RULES: ViewRules = { language: 'python', dialect, exception: exceptionClass };
