/** What the Kaitai compiler calls things in Rust. */
import type { KsType, TypePath } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { hex, quote } from '../../codegen/literals.js';

const KEYWORDS = new Set(
  `abstract as async await become box break const continue do dyn else enum extern false final fn for if impl in let
  loop macro match mod move mut override priv pub ref return static struct trait true try type typeof unsafe unsized use
  virtual where while yield`.split(/\s+/),
);

/** These cannot be raw identifiers. A format can have such an id as long as no other imports it. */
const PATH_KEYWORDS = new Set(['crate', 'self', 'super']);

export function identifier(name: string): string {
  if (PATH_KEYWORDS.has(name)) return `${name}_`;
  return KEYWORDS.has(name) ? `r#${name}` : name;
}

/** A `&str`. */
export function text(value: string): string {
  return quote(value, (codePoint) => `\\u{${hex(codePoint, 1)}}`);
}

export function typeName(path: TypePath): string {
  return path.map(upperCamel).join('_');
}

/** `_raw_body` is read with `body_raw()`, and `_unnamed0` with `unnamed0()`. */
export function accessorName(field: string): string {
  if (field.startsWith('_raw_')) return `${accessorName(field.slice('_raw_'.length))}_raw`;
  return field.replace(/^_(?=unnamed)/, '');
}

/** The variant for one case, in the enum that holds a switched field. */
export function variantName(type: KsType): string {
  switch (type.kind) {
    case 'int':
      if (type.form === 'bytes') return `${type.signed ? 'S' : 'U'}${type.size}`;
      return type.form === 'bits' ? 'Bits' : 'Int';
    case 'float':
      return `F${type.size}`;
    case 'bool':
      return 'Boolean';
    case 'user':
    case 'enum':
      return typeName(type.path);
    default:
      return upperCamel(type.kind);
  }
}
