/** Changes an input at the place of a value, and corrects the lengths and offsets that the change makes wrong. */
import { textOf, typeNamesOf, type Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import { inheritedMeta } from '../../reference/definition.js';
import type { Span } from '../../reference/errors.js';
import { BITS_TYPE } from '../../reference/numbers.js';
import { EnumValue, isInt, List, Struct, type Value } from '../../reference/values.js';
import type { Hint, Hints } from './hints.js';
import type { Slot, Trial } from './trial.js';

export interface Edit extends Span {
  bytes: Uint8Array;
}

export function numberOf(value: Value): bigint | undefined {
  if (value instanceof EnumValue) return BigInt(value.value);
  return isInt(value) || typeof value === 'boolean' ? BigInt(value) : undefined;
}

function bitsOf(member: Member): RegExpExecArray | null {
  return BITS_TYPE.exec(textOf(member.keys.type) ?? '');
}

/** How many bits of the file a number takes. */
export function widthOf(member: Member, { start, end }: Span): number {
  return Number(bitsOf(member)?.[1] ?? (end - start) * 8);
}

export function spliced(bytes: Uint8Array, edits: readonly Edit[]): Uint8Array {
  const parts: Uint8Array[] = [];
  let at = 0;
  for (const edit of edits.toSorted((left, right) => left.start - right.start)) {
    if (edit.start < at) continue;
    parts.push(bytes.subarray(at, edit.start), edit.bytes);
    at = edit.end;
  }
  return Buffer.concat([...parts, bytes.subarray(at)]);
}

export class Editor {
  constructor(
    private readonly model: Model,
    private readonly hints: Hints,
  ) {}

  /** The input with another value in one slot. Undefined when the slot cannot hold such a value. */
  withValue(trial: Trial, slot: Slot, hint: Hint): Uint8Array | undefined {
    const { member, span, value } = slot;
    if (!span) return undefined;
    if (typeof hint === 'bigint') {
      if (numberOf(value) === undefined) return undefined;
      const bytes = Uint8Array.from(trial.bytes);
      this.writeNumber(bytes, trial, { ...slot, span }, hint);
      return bytes;
    }
    if (typeof value !== 'string' && !(value instanceof Uint8Array)) return undefined;
    const { size, terminator = member.keys.type === 'strz' ? 0 : undefined } = member.keys;
    const length = span.end - span.start;
    const isFixed = typeof size === 'number';
    if (isFixed && hint.length > length) return undefined;
    const end = size === undefined && terminator !== undefined ? 1 : 0;
    const filling = new Uint8Array(isFixed ? length - hint.length : end).fill(
      Number(terminator ?? member.keys['pad-right'] ?? 0),
    );
    return this.resized(trial, [{ ...span, bytes: Buffer.concat([hint, filling]) }]);
  }

  /** The input with the edits made. `ignored` is a member whose own size does not matter, since it is being removed. */
  resized(trial: Trial, edits: readonly Edit[], ignored?: ReadonlySet<Member>): Uint8Array {
    const changes = new Map<Slot, number>();
    for (const { start, end, bytes } of edits) {
      const growth = bytes.length - (end - start);
      const numbers = trial.slots.flatMap((slot, index) => {
        const { span, member, value } = slot;
        if (!span || value instanceof List || ignored?.has(member) || growth === 0) return [];
        // Bytes that are inserted at the end of an object belong to it only if it was cut short there.
        const isInside = span.start <= start && end <= span.end && (start < end || slot.isUnfinished);
        const length = isInside ? this.numberBehind(trial, index, member.keys.size) : undefined;
        const offset = span.start >= end ? this.numberBehind(trial, index, member.keys.pos) : undefined;
        const countsFromBefore = offset && span.start - Number(numberOf(offset.value)) <= start;
        return [...(length ? [length] : []), ...(countsFromBefore ? [offset] : [])];
      });
      for (const slot of new Set(numbers)) changes.set(slot, (changes.get(slot) ?? 0) + growth);
    }
    const bytes = Uint8Array.from(trial.bytes);
    for (const [slot, growth] of changes) {
      if (slot.span)
        this.writeNumber(bytes, trial, { ...slot, span: slot.span }, (numberOf(slot.value) ?? 0n) + BigInt(growth));
    }
    return spliced(bytes, edits);
  }

  /** The nearest earlier number in the file that the expression depends on. */
  private numberBehind({ slots }: Trial, index: number, source: unknown): Slot | undefined {
    if (typeof source !== 'string') return undefined;
    const names = this.hints.namesBehind(source);
    const item = source.includes('[_index]') ? (/\[\d+\]$/.exec(slots[index]?.path ?? '')?.[0] ?? '') : '';
    for (let at = index - 1; at >= 0; at--) {
      const slot = slots[at];
      if (slot?.span && isInt(slot.value) && names.has(slot.member.name) && slot.path.endsWith(item)) return slot;
    }
    return undefined;
  }

  private writeNumber(bytes: Uint8Array, trial: Trial, slot: Slot & { span: Span }, value: bigint): void {
    const { member, span } = slot;
    const width = widthOf(member, span);
    const bits = bitsOf(member);
    const littleEndian = bits
      ? (bits[2] ?? inheritedMeta(this.model, member.owner, 'bit-endian')) === 'le'
      : this.isLittleEndian(trial, slot);
    const first = bits ? firstBitOf(trial.slots, slot.path) : span.start * 8;
    for (let at = 0; at < width; at++) {
      const bit = Number((value >> BigInt(littleEndian ? at : width - 1 - at)) & 1n);
      const [byte, shift] = [(first + at) >> 3, littleEndian ? (first + at) % 8 : 7 - ((first + at) % 8)];
      bytes[byte] = ((bytes[byte] ?? 0) & ~(1 << shift)) | (bit << shift);
    }
  }

  private isLittleEndian({ slots }: Trial, { member, path }: Slot): boolean {
    const suffix = typeNamesOf(member).flatMap(([, name]) => /^[us]\d(le|be)$/.exec(name ?? '')?.[1] ?? [])[0];
    const order = suffix ?? inheritedMeta(this.model, member.owner, 'endian');
    if (typeof order === 'string') return order === 'le';
    const holder = slots.find((slot) => slot.path === path.replace(/\.\w+(\[\d+\])?$/, ''))?.value;
    return holder instanceof Struct && holder.littleEndian === true;
  }
}

/** A span has only whole bytes. A bit field starts where the one before it ended, if they share a byte. */
function firstBitOf(slots: readonly Slot[], path: string): number {
  let next = 0;
  for (const slot of slots) {
    if (!slot.span || numberOf(slot.value) === undefined) continue;
    const first = next >> 3 === slot.span.start && bitsOf(slot.member) ? next : slot.span.start * 8;
    if (slot.path === path) return first;
    next = first + widthOf(slot.member, slot.span);
  }
  return 0;
}
