/** One way to make an example smaller, and what the files that propose such steps share. */
import type { Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import type { Constant } from '../../plan.js';
import type { Span } from '../../reference/errors.js';
import { List } from '../../reference/values.js';
import type { Documents } from '../documents.js';
import type { Edit } from '../inputs/edits.js';
import type { Tools } from '../inputs/repair.js';
import type { Slot, Trial } from '../inputs/trial.js';
import type { Example } from './example.js';

/** The example that is being shrunk, and how the reference interpreter reads it. */
export interface Current extends Example, Tools {
  model: Model;
  members: Member[];
  trial: Trial;
}

export interface Step {
  documents: Documents;
  params?: readonly Constant[];
  /** The data that should fit the changed formats. Without it, or if it does not fit, the old data is tried. */
  data?(): Uint8Array;
}

export function cut(span: Span): Edit {
  return { ...span, bytes: new Uint8Array() };
}

/** Each single value of the member: for an array its items, and not the array. */
export function itemsOf({ trial }: Current, member: Member): Slot[] {
  return trial.slots.filter((slot) => slot.member === member && !(slot.value instanceof List));
}

/** The data without the bytes of these members of `seq`. A byte that another bit field shares stays. */
export function dataWithout({ trial, editor }: Current, members: ReadonlySet<Member>): Uint8Array {
  const spans: Span[] = [];
  for (const [at, { member, span, path }] of trial.slots.entries()) {
    const last = spans.at(-1);
    if (!span || member.role !== 'seq' || !members.has(member)) continue;
    if (last && span.start >= last.start && span.end <= last.end) continue;
    const isKept = (slot: Slot | undefined): slot is Slot =>
      slot !== undefined && !members.has(slot.member) && !slot.path.startsWith(path);
    const [before, after] = [trial.slots[at - 1], trial.slots[at + 1]];
    const sharesFirst = isKept(before) && !path.startsWith(before.path) && before.span?.end === span.start + 1;
    const sharesLast = isKept(after) && after.member.role === 'seq' && after.span?.start === span.end - 1;
    const start = Math.max(span.start + Number(sharesFirst), last?.end === span.start + 1 ? last.end : 0);
    const end = span.end - Number(sharesLast);
    if (start < end) spans.push({ start, end });
  }
  return editor.resized(trial, spans.map(cut), members);
}
