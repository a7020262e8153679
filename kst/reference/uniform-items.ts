/**
 * Finds the arrays whose items need not be kept. An item is uniform when it always takes the same number of bits and
 * its value depends on those bits alone: a number, or a record of numbers. `ReadList` reads such an item again when it
 * is asked for, so that an array of any length takes no memory. This changes no value.
 */
import { isMapping, textOf, type Member } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import { inheritedMeta, ownMeta } from './definition.js';
import { BITS_TYPE, NUMBER_TYPE } from './numbers.js';

export interface UniformItem {
  bits: number;
  /** It starts at a whole byte. */
  aligned: boolean;
  /** The order of a bit-sized item. */
  littleEndian: boolean;
}

const MAX_RECORD_DEPTH = 8;
const KEYS_OF_PLAIN_FIELD = /^(-.*|id|doc|doc-ref|type|enum|size)$/;

function bytesOfItem(model: Model, member: Member, depth: number): number | undefined {
  const { type, size } = member.keys;
  if (isMapping(type) || ['terminator', 'pad-right', 'process', 'parent'].some((key) => key in member.keys)) {
    return undefined;
  }
  const name = textOf(type);
  if (name === undefined) return typeof size === 'number' && size >= 0 ? size : undefined;
  if (NUMBER_TYPE.test(name)) return Number(name[1]);
  if (member.delimited || name.includes('(') || depth > MAX_RECORD_DEPTH) return undefined;
  const stored = model.storedType(member, name);
  const spec = stored.kind === 'user' ? model.typeAt(stored.path) : undefined;
  if (!spec || isMapping(ownMeta(model, spec).endian)) return undefined;
  let total = 0;
  for (const field of spec.members.values()) {
    const isPlain = field.role === 'seq' && Object.keys(field.keys).every((key) => KEYS_OF_PLAIN_FIELD.test(key));
    const bytes = isPlain ? bytesOfItem(model, field, depth + 1) : undefined;
    if (bytes === undefined) return undefined;
    total += bytes;
  }
  return total;
}

export function uniformItemOf(model: Model, member: Member): UniformItem | undefined {
  const [, bits, suffix] = BITS_TYPE.exec(textOf(member.keys.type) ?? '') ?? [];
  const littleEndian = (suffix ?? inheritedMeta(model, member.owner, 'bit-endian')) === 'le';
  if (bits !== undefined) return { bits: Number(bits), aligned: false, littleEndian };
  const bytes = bytesOfItem(model, member, 0);
  return bytes ? { bits: bytes * 8, aligned: true, littleEndian } : undefined;
}
