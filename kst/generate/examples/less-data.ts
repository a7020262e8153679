/** Steps that keep the formats of an example, and shorten its data. */
import { isInt, List } from '../../reference/values.js';
import { spliced } from '../inputs/edits.js';
import type { Slot } from '../inputs/trial.js';
import { cut, type Current, type Step } from './step.js';

/** Longer arrays and values are tried first, and only this many of them. */
const MAX_TARGETS = 8;

/** Each run of items is removed in turn: the halves, and the quarters of a long array. */
function withoutItems(current: Current, slot: Slot, list: List): (() => Uint8Array)[] {
  const { trial, editor, hints } = current;
  const { length } = list;
  const names = hints.namesBehind(slot.member.keys['repeat-expr']);
  const count = trial.slots
    .slice(0, trial.slots.indexOf(slot))
    .findLast(({ member, value }) => names.has(member.name) && isInt(value));
  return (length > 3 ? [2, 4] : [length]).flatMap((parts) =>
    Array.from({ length: parts }, (_, part) => () => {
      const [from, to] = [Math.floor((part * length) / parts), Math.floor(((part + 1) * length) / parts)];
      const [first, last] = [list.spanOf(from), list.spanOf(to - 1)];
      if (!first || !last) return trial.bytes;
      const bytes = (count && editor.withValue(trial, count, BigInt(Number(count.value) - (to - from)))) ?? trial.bytes;
      return editor.resized({ ...trial, bytes }, [cut({ start: first.start, end: last.end })], new Set([slot.member]));
    }),
  );
}

export function lessData(current: Current): Step[] {
  const { documents, trial, editor, data } = current;
  const lengthOf = ({ span }: Slot): number => (span ? span.end - span.start : 0);
  const longest = (slots: Slot[]): Slot[] =>
    slots
      .filter(lengthOf)
      .sort((left, right) => lengthOf(right) - lengthOf(left))
      .slice(0, MAX_TARGETS);
  const used = trial.slots.reduce((end, { span }) => Math.max(end, span?.end ?? 0), 0);
  const arrays = longest(trial.slots.filter(({ value }) => value instanceof List));
  const texts = longest(trial.slots.filter(({ value }) => typeof value === 'string' || value instanceof Uint8Array));
  const candidates = [
    () => data.subarray(0, used),
    () => data.subarray(0, data.length >> 1),
    ...arrays.flatMap((slot) => (slot.value instanceof List ? withoutItems(current, slot, slot.value) : [])),
    ...texts.flatMap(({ span = { start: 0, end: 0 } }) => [
      () => editor.resized(trial, [cut({ start: span.start, end: (span.start + span.end) >> 1 })]),
      () => spliced(data, [{ ...span, bytes: new Uint8Array(span.end - span.start) }]),
    ]),
  ];
  return candidates.map((candidate) => ({ documents, data: candidate }));
}
