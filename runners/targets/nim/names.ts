/** What the Kaitai compiler calls things in Nim. */
import type { KsType, TypePath } from '../../../kst/plan.js';
import { lowerCamel, upperCamel } from '../../../support/names.js';
import { quote, utf8Escapes } from '../../codegen/literals.js';

const KEYWORDS = new Set(
  `addr and as asm bind block break case cast concept const continue converter defer discard distinct div do elif else
  end enum except export finally for from func if import in include interface is isnot iterator let macro method mixin
  mod nil not notin object of or out proc ptr raise ref return shl shr static template try tuple type using var when
  while xor yield`.split(/\s+/),
);

/** Nim ignores underscores and case after the first letter, and forbids two underscores in a row or one at the end. */
export function identifier(name: string): string {
  const spelled = lowerCamel(name.replace(/^_/, ''));
  return KEYWORDS.has(spelled.toLowerCase()) ? `\`${spelled}\`` : spelled;
}

export function text(value: string): string {
  return quote(value, utf8Escapes);
}

/** A test refers to a format's module by this alias, so that the format's names cannot clash with any others. */
export function moduleAlias(format: string): string {
  return `${lowerCamel(format)}Ksy`;
}

export function bareTypeName(path: TypePath): string {
  return path.map(upperCamel).join('_');
}

export function typeName(path: TypePath): string {
  return `${moduleAlias(path[0] ?? '')}.${bareTypeName(path)}`;
}

/** The type that the generated code declares. */
export function declaredType(type: KsType): string {
  switch (type.kind) {
    case 'int':
      if (type.form === 'bytes') return `${type.signed ? '' : 'u'}int${type.size * 8}`;
      return type.form === 'bits' ? 'uint64' : 'int';
    case 'float':
      return `float${type.size * 8}`;
    case 'bytes':
      return 'seq[byte]';
    case 'array':
      return `seq[${declaredType(type.element)}]`;
    case 'enum':
    case 'user':
      return typeName(type.path);
    case 'bool':
    case 'string':
      return type.kind;
    default:
      return type.kind === 'stream' ? 'ks.KaitaiStream' : 'ks.KaitaiStruct';
  }
}
