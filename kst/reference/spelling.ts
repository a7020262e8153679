/** Converts between the interpreter's values and the constants of a `.kst`. */
import { printValue } from '../expression/printer.js';
import type { Model } from '../ksy/model.js';
import type { Value as Constant } from '../plan.js';
import { ComputedList, describeValue, EnumValue, Float, isInt, List, toInt, type Value } from './values.js';

/** Nothing for what a `.kst` cannot write: an absent value, an object, a stream, or an array that holds one of those. */
export function toConstant(value: Value): Constant | undefined {
  if (isInt(value)) return { kind: 'int', value: BigInt(value) };
  if (typeof value === 'boolean') return { kind: 'bool', value };
  if (typeof value === 'string') return { kind: 'string', value };
  if (value instanceof Float) return { kind: 'float', value: value.value };
  if (value instanceof Uint8Array) return { kind: 'bytes', value };
  if (value instanceof EnumValue) {
    const { spec, name } = value;
    return { kind: 'enum', path: spec.path, ...(name !== undefined && { member: name }), value: BigInt(value.value) };
  }
  const items = value instanceof List ? value.toArray().map(toConstant) : undefined;
  return items?.every((item) => item !== undefined) ? { kind: 'array', items } : undefined;
}

export function fromConstant(constant: Constant, model: Model): Value {
  switch (constant.kind) {
    case 'int':
      return toInt(constant.value);
    case 'float':
      return new Float(constant.value);
    case 'array':
      return new ComputedList(constant.items.map((item) => fromConstant(item, model)));
    case 'enum': {
      const spec = model.enumAt(constant.path);
      if (!spec) throw new Error(`the formats have no enum ${constant.path.join('::')}`);
      return new EnumValue(spec, toInt(constant.value), spec.names.get(constant.value));
    }
    default:
      return constant.value;
  }
}

/**
 * The value as the `expected` of a `.kst`. That has no literal for `NaN`, `Infinity` and `-Infinity`, which are spelled
 * so, nor for an object or a stream, which is described.
 */
export function spell(value: Value): string {
  if (value === null || isInt(value)) return String(value);
  if (value instanceof Float && !Number.isFinite(value.value)) return String(value.value);
  if (value instanceof List) return `[${value.toArray().map(spell).join(', ')}]`;
  const constant = toConstant(value);
  return constant ? printValue(constant) : describeValue(value);
}

/** Like `spell`, but only the first `most` items or bytes, or four times as many characters. */
export function spellBriefly(value: Value, most = 16): string {
  if (typeof value === 'string' && value.length > most * 4) {
    const characters = [...value.slice(0, most * 8)].slice(0, most * 4).join('');
    return characters === value ? spell(value) : `${spell(characters)}...`;
  }
  if (value instanceof Uint8Array && value.length > most) {
    return `${spell(value.subarray(0, most)).slice(0, -1)}, ...] (${value.length} bytes)`;
  }
  if (!(value instanceof List)) return spell(value);
  const items = Array.from({ length: Math.min(most, value.length) }, (_, index) => spellBriefly(value.at(index), most));
  return value.length > most ? `[${items.join(', ')}, ...] (${value.length} items)` : `[${items.join(', ')}]`;
}
