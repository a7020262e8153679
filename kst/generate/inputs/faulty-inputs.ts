/** Makes inputs that are cut off inside a field, or that have a boundary value in one. Most of them should not parse. */
import type { Member } from '../../ksy/declarations.js';
import type { Span } from '../../reference/errors.js';
import { Float, List, Struct } from '../../reference/values.js';
import type { Random } from '../random.js';
import { numberOf, spliced, widthOf, type Editor } from './edits.js';
import type { Slot, Trial } from './trial.js';

export interface Faulty {
  member: Member;
  /** What was done, as a part of a file name: `max`. */
  change: string;
  bytes(): Uint8Array;
}

interface Place {
  trial: Trial;
  slot: Slot;
  span: Span;
}

/** The first value of each member that takes room, in the smallest input that has one. */
function placesIn(trials: readonly Trial[]): Place[] {
  const places = new Map<Member, Place>();
  for (const trial of trials.toSorted((left, right) => left.bytes.length - right.bytes.length)) {
    for (const slot of trial.slots) {
      const { member, span, value } = slot;
      const isLeaf = !(value instanceof Struct || value instanceof List);
      if (span && span.end > span.start && isLeaf && !places.has(member)) places.set(member, { trial, slot, span });
    }
  }
  return [...places.values()];
}

function cutsOf({ trial, slot: { member }, span }: Place): Faulty[] {
  const cut = (change: string, end: number): Faulty => ({ member, change, bytes: () => trial.bytes.subarray(0, end) });
  return [cut('inside', span.end - 1), ...(span.end - span.start > 1 ? [cut('before', span.start)] : [])];
}

function alterationsOf({ trial, slot, span }: Place, editor: Editor): Faulty[] {
  const { member, value } = slot;
  const filled = (change: string, byte: number): Faulty => ({
    member,
    change,
    bytes: () => spliced(trial.bytes, [{ ...span, bytes: new Uint8Array(span.end - span.start).fill(byte) }]),
  });
  const number = numberOf(value);
  // Bytes of `ff` are a NaN, are not valid UTF-8, and lack a terminator. Bytes of `80` are a tiny negative float.
  if (number === undefined)
    return [filled('all-ff', 0xff), filled('zeros', 0), ...(value instanceof Float ? [filled('all-80', 0x80)] : [])];
  const topBit = 1n << BigInt(widthOf(member, span) - 1);
  const values = {
    'all-ones': 2n * topBit - 1n,
    zero: 0n,
    'top-bit': topBit,
    'below-top-bit': topBit - 1n,
    'plus-one': number + 1n,
    'minus-one': number - 1n,
  };
  return Object.entries(values).map(([change, next]) => ({
    member,
    change,
    bytes: () => editor.withValue(trial, slot, next) ?? trial.bytes,
  }));
}

/** Every member's first change comes before any member's second, so that a limit on their number spreads them. */
function inTurns(lists: Faulty[][], random: Random): Faulty[] {
  const shuffled = lists
    .map((list) => ({ list, order: random.below(1 << 16) }))
    .sort((left, right) => left.order - right.order);
  const turns = lists.reduce((most, { length }) => Math.max(most, length), 0);
  return Array.from({ length: turns }, (_, turn) => shuffled.flatMap(({ list }) => list[turn] ?? [])).flat();
}

export function faultyInputs(
  trials: readonly Trial[],
  editor: Editor,
  random: Random,
): { cut: Faulty[]; altered: Faulty[] } {
  const places = placesIn(trials);
  return {
    cut: inTurns(places.map(cutsOf), random),
    altered: inTurns(
      places.map((place) => alterationsOf(place, editor)),
      random,
    ),
  };
}
