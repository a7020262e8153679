/** Chooses which values of a reading a recorded test asserts, within bounds that hold for a file of any size. */
import { isMapping } from '../../kst/ksy/declarations.js';
import { asReadError, ReadError } from '../../kst/reference/errors.js';
import { repeats } from '../../kst/reference/tree.js';
import { isInt, List, Struct, type Value } from '../../kst/reference/values.js';

export interface Sampling {
  /** In all. An object or an array counts as one, so a test never has more assertions than this. */
  values: number;
  /** Of an array: the first ones and the last. The first item of each other switch case is added to them. */
  items: number;
  /** A longer byte array is sampled, and so is a string of more than `CHARACTERS_PER_BYTE` times as many. */
  bytes: number;
}

export const DEFAULT_SAMPLING: Sampling = { values: 300, items: 5, bytes: 32 };
export const CHARACTERS_PER_BYTE = 4;

const MAX_DEPTH = 16;
const MAX_CASE_COMBINATIONS = 16;

/** A member's name, or an item's index. */
export type Step = string | number;

/** What was chosen of one value. It holds no values, so it can be applied to another reading of the same file. */
export interface Choice {
  children: Map<Step, Choice>;
  /** Which bound kept some of the children out. */
  stopped?: 'values' | 'depth';
  /** The path at which this object was met first. It then has one child: enough to tell which object it is. */
  sameAs?: string;
}

interface Pending {
  value: Struct | List;
  choice: Choice;
  path: string;
  depth: number;
  /** It was reached through a value instance, so it probably has its own place elsewhere. */
  isBorrowed: boolean;
  holder: Pending | undefined;
}

/** The child, or the error of reading it. */
export function childOf(value: Struct | List, step: Step): Value | ReadError {
  try {
    return value instanceof List ? value.at(Number(step)) : value.get(String(step));
  } catch (error) {
    return asReadError(error);
  }
}

/** Differs between two values that took different switch cases. */
function casesTakenBy(value: Value): string {
  if (!(value instanceof Struct)) return typeof value === 'object' ? String(value?.constructor.name) : typeof value;
  const switched = value.type.seq.filter(
    ({ member, slot }) => isMapping(member.keys.type) || value.slots[slot] instanceof Struct,
  );
  return `${value.typePath.join()}(${switched.map(({ slot }) => casesTakenBy((value.slots[slot] as Value) ?? null)).join()})`;
}

function indexesOf(list: List, items: number): number[] {
  const first = Array.from({ length: Math.min(items - 1, list.length) }, (_, index) => index);
  const firstOfKind = new Map<string, number>();
  for (let index = 0; index < list.length && firstOfKind.size < MAX_CASE_COMBINATIONS; index++) {
    const kind = casesTakenBy(list.at(index));
    if (!firstOfKind.has(kind)) firstOfKind.set(kind, index);
  }
  const chosen = new Set([...first, ...firstOfKind.values(), ...(list.length > 0 ? [list.length - 1] : [])]);
  return [...chosen].sort((left, right) => left - right);
}

function stepsOf({ value, choice }: Pending, items: number): Step[] {
  if (value instanceof List) return indexesOf(value, items);
  const members = [...value.type.spec.members.values()].filter(
    ({ role, name }) => role !== 'param' && !name.startsWith('_'),
  );
  if (choice.sameAs === undefined) return members.map(({ name }) => name);
  const telling = members.find(({ role, name }) => {
    const child = role === 'seq' ? childOf(value, name) : null;
    return !(child instanceof ReadError) && (isInt(child) || typeof child === 'string');
  });
  return telling ? [telling.name] : [];
}

/** How many assertions the value may take. */
function costOf(value: Value | ReadError, { bytes }: Sampling): number {
  if (value instanceof Uint8Array) return value.length > bytes ? 4 : 1;
  return typeof value === 'string' && value.length > bytes * CHARACTERS_PER_BYTE ? 2 : 1;
}

/** The path of this very object, or of one around it that it repeats because instances lead in a circle. */
function earlierPathOf(object: Struct, { holder }: Pending, paths: ReadonlyMap<Struct, string>): string | undefined {
  for (let outer = holder; outer; outer = outer.holder) {
    if (outer.value instanceof Struct && repeats(object, outer.value)) return outer.path;
  }
  return paths.get(object);
}

function goesFirst(left: Pending, right: Pending): number {
  return Number(left.isBorrowed) - Number(right.isBorrowed) || left.depth - right.depth;
}

/** Goes level by level, so that one large part of the file cannot use up the bound on values. */
export function chooseValues(root: Struct, sampling: Sampling): Choice {
  const top: Choice = { children: new Map() };
  const queue: Pending[] = [{ value: root, choice: top, path: '', depth: 0, isBorrowed: false, holder: undefined }];
  const paths = new Map<Struct, string>();
  let left = sampling.values;
  for (let next; (next = queue.sort(goesFirst).shift());) {
    const { value, choice, path, depth } = next;
    if (value instanceof Struct) {
      const earlier = earlierPathOf(value, next, paths);
      if (earlier === undefined) paths.set(value, path);
      else choice.sameAs = earlier || '_root';
    }
    for (const step of stepsOf(next, sampling.items)) {
      const child = depth < MAX_DEPTH && left > 0 ? childOf(value, step) : undefined;
      if (child !== undefined) left -= costOf(child, sampling);
      if (child === undefined || left < 0) {
        choice.stopped = left <= 0 ? 'values' : 'depth';
        break;
      }
      const inner: Choice = { children: new Map() };
      choice.children.set(step, inner);
      if (!(child instanceof Struct || child instanceof List)) continue;
      const isItem = typeof step === 'number';
      const isComputed = value instanceof Struct && value.attribute(String(step)).member.role === 'value-instance';
      queue.push({
        value: child,
        choice: inner,
        path: isItem ? `${path}[${step}]` : path === '' ? step : `${path}.${step}`,
        depth: depth + Number(!isItem),
        isBorrowed: next.isBorrowed || isComputed,
        holder: next,
      });
    }
  }
  return top;
}
