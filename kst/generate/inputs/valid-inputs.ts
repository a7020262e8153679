/** Searches for inputs that parse, and that reach the fields, branches and cases that the samples miss. */
import type { Random } from '../random.js';
import { nameOfMember } from '../../reference/walk/outline.js';
import { addsTo } from '../reach.js';
import { repaired, type Tools } from './repair.js';
import type { Slot, Trial } from './trial.js';

/** In values read. The whole search takes some seconds. */
const MAX_WORK = 6_000_000;
const MAX_WORK_PER_REPAIR = 150_000;
const MAX_WORK_FROM_NOTHING = 1_500_000;

/** The first and the last value of each member. */
export function tellingSlots({ slots }: Trial): Slot[] {
  const placed = slots.filter(({ span }) => span);
  const last = new Map(placed.map((slot) => [slot.member, slot]));
  const first = new Map(placed.toReversed().map((slot) => [slot.member, slot]));
  return [...new Set([...[...first.values()].reverse(), ...last.values()])];
}

export interface Found {
  trial: Trial;
  /** The first part that it reaches and no earlier input does. */
  part: string;
}

/** `reached` has what the samples reach, and gets what the new inputs reach. `wanted` is all that there is. */
export function findValidInputs(
  samples: readonly Trial[],
  reached: Set<string>,
  wanted: readonly string[],
  tools: Tools,
  random: Random,
): Found[] {
  const { reader, editor, hints } = tools;
  const found: Found[] = [];
  const queue = samples.filter(({ error }) => !error);
  const consider = (bytes: Uint8Array, work: number): Trial => {
    const trial = repaired(reader.read(bytes), tools, reader.work + work);
    const part = trial.error ? undefined : [...trial.reach.parts].find((each) => !reached.has(each));
    if (part !== undefined && addsTo(reached, trial.reach.parts)) found.push({ trial, part });
    if (part !== undefined) queue.push(trial);
    return trial;
  };
  // The smallest valid input is much quicker to vary than a real sample, so it is searched even if it adds nothing.
  const smallest = consider(new Uint8Array(), MAX_WORK_FROM_NOTHING);
  if (!smallest.error && !queue.includes(smallest)) queue.push(smallest);
  for (const { bytes, error } of samples) if (error) consider(bytes, MAX_WORK_PER_REPAIR);
  // With a `repeat: eos` the smallest input has no item, and one more byte makes the repair add one.
  for (const { bytes } of [...queue]) consider(Buffer.concat([bytes, Uint8Array.of(0)]), MAX_WORK_PER_REPAIR);

  const tries = new Map<string, number>();
  const isDone = (): boolean => reader.work > MAX_WORK || wanted.every((part) => reached.has(part));
  while (queue.length > 0 && !isDone()) {
    const trial = queue.sort((left, right) => right.slots.length - left.slots.length).pop() as Trial;
    const changes = tellingSlots(trial).flatMap((slot) =>
      hints
        .for(slot.member)
        .map((hint) => ({ slot, hint, key: `${nameOfMember(slot.member)} ${hint}`, order: random.below(1000) })),
    );
    const triesOf = (key: string): number => tries.get(key) ?? 0;
    // A change that has been tried on other inputs is less likely to reach something new.
    for (const { slot, hint, key } of changes.sort(
      (left, right) => triesOf(left.key) - triesOf(right.key) || left.order - right.order,
    )) {
      if (isDone()) break;
      if (triesOf(key) >= 6 && !random.chance(10)) continue;
      tries.set(key, triesOf(key) + 1);
      const bytes = editor.withValue(trial, slot, hint);
      if (bytes && Buffer.compare(bytes, trial.bytes) !== 0)
        consider(bytes, MAX_WORK_PER_REPAIR / 10 + 20 * trial.slots.length);
    }
  }
  return found;
}
