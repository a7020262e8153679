/** Expressions in JavaScript, on the classes that Kaitai generates. `op` is `assets/kstest-operations.js`. */
import type { TypePath, Value } from '../../../kst/plan.js';
import { lowerCamel, upperCamel } from '../../../support/names.js';
import { byteList, floatLiteral, hex, intLiteral, quote } from '../../codegen/literals.js';
import { C_OPERATORS, guardingOperands, type Dialect } from '../../codegen/spelling.js';
import type { WalkerRules } from '../../codegen/walker-view.js';

/** A format may be named `error` or `map`, so its class is reached through its module and never takes a global's name. */
export function moduleVariable(id: string): string {
  return `${upperCamel(id)}_`;
}

function typeName(path: TypePath): string {
  return [moduleVariable(path[0] ?? ''), ...path.map(upperCamel)].join('.');
}

function literal(value: Value): string {
  switch (value.kind) {
    case 'int':
      return intLiteral(value.value);
    case 'float':
      return floatLiteral(value.value, { infinity: 'Infinity', nan: 'NaN' });
    case 'bool':
      return String(value.value);
    case 'string':
      return quote(value.value, (code) => `\\u{${hex(code, 2)}}`);
    case 'bytes':
      return `new Uint8Array([${byteList(value.value)}])`;
    case 'enum': {
      if (value.member === undefined) return intLiteral(value.value);
      return `op.member(${typeName(value.path)}, "${value.member.toUpperCase()}", ${value.value})`;
    }
    case 'array':
      return `[${value.items.map(literal).join(', ')}]`;
  }
}

function memberName(name: string): string {
  if (name.startsWith('_raw_')) return `_raw_${memberName(name.slice('_raw_'.length))}`;
  return name.startsWith('_') ? name : lowerCamel(name);
}

const dialect: Dialect = {
  root: 'r',
  constant: ({ value }) => literal(value),
  field: (object, { field }) => `${object}.${memberName(field.name)}`,
  cast: (operand) => operand,
  list: (items, { type }) =>
    type.kind === 'bytes' ? `new Uint8Array([${items.join(', ')}])` : `[${items.join(', ')}]`,
  operations: guardingOperands(
    {
      ...C_OPERATORS,
      'int.div': 'op.divide($0, $1)',
      'int.mod': 'op.modulo($0, $1)',
      'int.and': 'op.and($0, $1)',
      'int.or': 'op.or($0, $1)',
      'int.xor': 'op.xor($0, $1)',
      'int.shl': 'op.shiftLeft($0, $1)',
      'int.shr': 'op.shiftRight($0, $1)',
      'int.not': 'op.not($0)',
      'int.to_s': 'op.digits($0)',
      'int.to_f': '$0',
      'float.to_i': 'Math.trunc($0)',
      'number.eq': '($0 === $1)',
      'bool.eq': '($0 === $1)',
      'enum.eq': '($0 === $1)',
      'string.concat': '($0 + $1)',
      'string.compare': 'Buffer.compare(Buffer.from($0), Buffer.from($1))',
      'string.length': 'Array.from($0).length',
      'string.reverse': 'Array.from($0).reverse().join("")',
      'string.substring': 'Array.from($0).slice($1, $2).join("")',
      'string.to_i': 'op.parseInteger($0, $1)',
      'bytes.compare': 'Buffer.compare(Buffer.from($0), Buffer.from($1))',
      'bytes.length': '$0.length',
      'bytes.at': 'op.at($0, $1)',
      'bytes.min': 'op.min($0)',
      'bytes.max': 'op.max($0)',
      'bytes.to_s': 'op.decode($0, $1)',
      'array.size': '$0.length',
      'array.at': 'op.at($0, $1)',
      'array.min': 'op.min($0)',
      'array.max': 'op.max($0)',
      'enum.to_i': '$0',
      'stream.size': '$0.size',
      'stream.pos': '$0.pos',
      'stream.eof': '$0.isEof()',
    },
    (operand) => `op.present(${operand})`,
  ),
};

/** The assertions know each exception by its name in a `.kst`. */
export const RULES: WalkerRules = { language: 'javascript', dialect, typeName, exception: ({ name }) => `"${name}"` };
