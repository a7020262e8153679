/** The C++ type for each Kaitai type: as generated code declares it, and as a test stores it. */
import type { KsType, TypePath } from '../../../kst/plan.js';

export function className(path: TypePath): string {
  return path.map((name) => `${name}_t`).join('::');
}

/** Wide enough for any value of the Kaitai type. `kstest::` types are in assets/support/. */
export function heldType(type: KsType): string {
  switch (type.kind) {
    case 'int':
      return 'kstest::integer';
    case 'float':
      return 'double';
    case 'bool':
      return 'bool';
    case 'string':
    case 'bytes':
      return 'std::string';
    case 'enum':
      return `kstest::member<${className(type.path)}>`;
    case 'array':
      return arrayOf(heldType(type.element));
    case 'user':
      return `${className(type.path)}*`;
    case 'struct':
      return 'kaitai::kstruct*';
    case 'stream':
      return 'kaitai::kstream*';
    case 'any':
      return 'kstest::value';
  }
}

export function declaredType(type: KsType): string {
  if (type.kind === 'float') return type.size === 4 ? 'float' : 'double';
  if (type.kind === 'enum') return className(type.path);
  if (type.kind !== 'int') return heldType(type);
  if (type.form === 'bytes') return `${type.signed ? '' : 'u'}int${type.size * 8}_t`;
  return type.form === 'bits' ? 'uint64_t' : 'int32_t';
}

export function arrayOf(element: string): string {
  return instantiate('kstest::array', element);
}

/** C++98 reads `>>` as a shift. */
export function instantiate(template: string, argument: string): string {
  return `${template}<${argument}${argument.endsWith('>') ? ' ' : ''}>`;
}
