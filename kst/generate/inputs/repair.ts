/** Turns an input that does not parse into one that does, by fixing its first error again and again. */
import { List, Struct } from '../../reference/values.js';
import { expressionsOf } from '../expression-keys.js';
import { zlibStored } from '../formats/processes.js';
import { numberOf, spliced, type Editor } from './edits.js';
import type { Hints } from './hints.js';
import type { Reader, Slot, Trial } from './trial.js';

export interface Tools {
  reader: Reader;
  hints: Hints;
  editor: Editor;
}

/** Fixes that reach no new member may be feeding a loop that never ends. */
const MAX_IDLE_FIXES = 64;
const MAX_ADDED_BYTES = 1 << 17;
/** How many of the values before an error are suspected of causing it. */
const SUSPECTS = 4;

/** Higher is further, and an earlier number outweighs all later ones. */
function progressOf({ error, reach }: Trial): number[] {
  if (error?.kind === 'limit') return [-1];
  return [
    Number(!error),
    reach.members.size,
    reach.steps,
    error?.span?.start ?? 0,
    Number(error?.kind !== 'EndOfStreamError'),
  ];
}

function isFurther(trial: Trial, other: Trial): boolean {
  const behind = progressOf(other);
  return (
    (progressOf(trial)
      .map((part, at) => part - (behind[at] ?? 0))
      .find((difference) => difference !== 0) ?? 0) > 0
  );
}

/** Adds the fewest bytes at the end of the stream that get past the error. */
function lengthened(trial: Trial, { reader, editor }: Tools): Trial | undefined {
  const end = (trial.error?.kind === 'EndOfStreamError' ? trial.error.span?.end : undefined) ?? trial.bytes.length;
  const filling = Number(trial.failed?.keys.terminator ?? 0);
  const grow = (count: number): Trial =>
    reader.read(editor.resized(trial, [{ start: end, end, bytes: new Uint8Array(count).fill(filling) }]));
  let [tooFew, enough] = [0, 1];
  let best = grow(enough);
  while (!isFurther(best, trial)) {
    // More bytes do not end a loop whose items take none, and they raise the limit that stops it.
    if (enough >= MAX_ADDED_BYTES || best.error?.kind === 'limit') return undefined;
    if (best.error?.kind === 'EndOfStreamError' && best.error.span?.end === end) return undefined;
    [tooFew, enough] = [enough, enough * (enough < 16 ? 2 : 8)];
    best = grow(enough);
  }
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    const next = grow(middle);
    if (isFurther(next, trial)) [enough, best] = [middle, next];
    else tooFew = middle;
  }
  return best;
}

/** The values that may have caused the error: those that the failed member depends on, and the last few before it. */
function suspectsOf({ slots, failed, error }: Trial, hints: Hints): Slot[] {
  const around = slots.filter(({ span, member }) => member.delimited && span?.end === error?.span?.end);
  const sources = [...(failed ? expressionsOf(failed.keys) : []), ...around.map(({ member }) => member.keys.size)];
  const names = new Set(sources.flatMap((source) => [...hints.namesBehind(source)]));
  const used = slots.filter(({ span, value, member }) => {
    return (
      span && !(value instanceof Struct || value instanceof List) && value !== null && hints.for(member).length > 0
    );
  });
  const named = new Map(used.filter(({ member }) => names.has(member.name)).map((slot) => [slot.member, slot]));
  return [...new Set([...[...named.values()].reverse().slice(0, SUSPECTS), ...used.slice(-SUSPECTS).reverse()])];
}

/** Puts something acceptable in the place of the value that failed. */
function* replacements(trial: Trial, { editor, hints }: Tools): Generator<Uint8Array | undefined> {
  const { error, failed, bytes } = trial;
  if (!error?.span || !failed || error.kind === 'EndOfStreamError') return;
  const { span } = error;
  const same = trial.slots.findLast((slot) => slot.member === failed && slot.span?.start === span.start);
  if (same) for (const hint of hints.for(failed)) yield editor.withValue(trial, same, hint);
  if (failed.keys.process === 'zlib') {
    for (const size of [0, 64]) yield editor.resized(trial, [{ ...span, bytes: zlibStored(new Uint8Array(size)) }]);
  }
  for (const filling of [0x00, 0x31]) {
    yield spliced(bytes, [{ ...span, bytes: new Uint8Array(span.end - span.start).fill(filling) }]);
  }
}

function* changedSuspects(trial: Trial, { editor, hints }: Tools): Generator<Uint8Array | undefined> {
  for (const slot of suspectsOf(trial, hints)) {
    const number = numberOf(slot.value) ?? 0n;
    // A length may have to be larger, and an offset may have to point behind all that is there.
    const larger = [number + 4n, number + 16n, number + 128n, BigInt(trial.bytes.length)];
    for (const hint of [...hints.for(slot.member).slice(0, 12), ...larger]) yield editor.withValue(trial, slot, hint);
  }
}

function* fixesOf(trial: Trial, tools: Tools, mayLengthen: boolean): Generator<Trial | undefined> {
  const { reader } = tools;
  const isShort = ({ error }: Trial): boolean => error?.kind === 'EndOfStreamError';
  for (const bytes of replacements(trial, tools)) yield bytes && reader.read(bytes);
  // A size such as `_io.size - 8` is negative in a stream that is too short.
  if (mayLengthen && (isShort(trial) || trial.error?.kind === 'AnyError')) yield lengthened(trial, tools);
  const short: Trial[] = [];
  for (const bytes of changedSuspects(trial, tools)) {
    const changed = bytes && reader.read(bytes);
    if (changed && isShort(changed)) short.push(changed);
    yield changed;
  }
  // A larger length first makes things worse, until the bytes that it counts are there.
  for (let changed of mayLengthen ? short : []) {
    for (let steps = 0; steps < 4 && isShort(changed); steps++) {
      const longer = lengthened(changed, tools);
      if (!longer) break;
      yield (changed = longer);
    }
  }
}

/** The result still has an error when no fix helped, or when `reader.work` passed `workLimit`. */
export function repaired(start: Trial, tools: Tools, workLimit: number): Trial {
  let trial = start;
  for (let idle = 0; trial.error && idle < MAX_IDLE_FIXES;) {
    const reachesMore = (fix: Trial): boolean => !fix.error || fix.reach.members.size > trial.reach.members.size;
    const firstFix = (mayLengthen: boolean, helps: (fix: Trial) => boolean): Trial | undefined => {
      for (const fix of fixesOf(trial, tools, mayLengthen)) {
        if (fix && helps(fix)) return fix;
        if (tools.reader.work > workLimit) break;
      }
      return undefined;
    };
    // After several fixes inside one loop, a fix that ends the loop is tried first.
    const next =
      (idle % 8 === 7 ? firstFix(false, reachesMore) : undefined) ?? firstFix(true, (fix) => isFurther(fix, trial));
    if (!next || tools.reader.work > workLimit) return next ?? trial;
    idle = reachesMore(next) ? 0 : idle + 1;
    trial = next;
  }
  return trial;
}
