/** Visits every value of a reading, instances included, in the order of the format. Start at `entriesOf`. */
import { asReadError, LimitError, type ReadError, type Span } from './errors.js';

import { List, Struct, type Attribute, type Value } from './values.js';

interface Position {
  /** `chunks[0].len`. It has no casts, so past a switch it is not yet an expression of a `.kst`. */
  path: string;
  /** 0 for a member of the root. */
  depth: number;
  /** The member, and the index if this is one of its items. */
  attribute: Attribute;
  index: number | undefined;
  span: Span | undefined;
}

export type Entry = Position &
  (
    | { kind: 'value'; value: Value }
    /** Its members or items follow. */
    | { kind: 'object'; value: Struct }
    | { kind: 'array'; value: List }
    /** An object that is not entered: a value instance names it, or it repeats one that it is inside of. */
    | { kind: 'reference' | 'cycle'; value: Struct }
    /** An instance that could not be read. */
    | { kind: 'error'; error: ReadError }
  );

interface Frame {
  path: string;
  holder: Struct | List;
  /** The members of an object, or the one member that an array belongs to. */
  attributes: Attribute[];
  next: number;
}

/** The same type with the same arguments on the same bytes would be read the same way for ever. */
export function repeats(object: Struct, outer: Struct): boolean {
  return (
    object.type === outer.type &&
    object.start === outer.start &&
    object.io.key === outer.io.key &&
    object.type.params.every(({ slot }) => object.slots[slot] === outer.slots[slot])
  );
}

function entryFor(value: Value, position: Position, frames: readonly Frame[]): Entry {
  if (value instanceof List) return { kind: 'array', value, ...position };
  if (!(value instanceof Struct)) return { kind: 'value', value, ...position };
  const { role } = position.attribute.member;
  if (role === 'value-instance') return { kind: 'reference', value, ...position };
  if (role === 'parse-instance' && frames.some(({ holder }) => holder instanceof Struct && repeats(value, holder))) {
    return { kind: 'cycle', value, ...position };
  }
  const { depth } = value.io.state.budget.limits;
  if (role === 'seq' || position.depth < depth) return { kind: 'object', value, ...position };
  const message = `instances lead deeper than the limit of ${depth} levels.`;
  return { kind: 'error', error: new LimitError('depth', message), ...position };
}

function nextEntry(frame: Frame, frames: readonly Frame[], root: Struct): Entry {
  const { holder, attributes } = frame;
  const at = frame.next++;
  const isItem = holder instanceof List;
  const attribute = attributes[isItem ? 0 : at] as Attribute;
  const { name } = attribute.member;
  const path = isItem ? `${frame.path}[${at}]` : frame.path === '' ? name : `${frame.path}.${name}`;
  const position: Position = {
    path,
    depth: frames.length - 1,
    attribute,
    index: isItem ? at : undefined,
    span: undefined,
  };
  try {
    // Many instances can lead to one long array, which costs nothing to read and much to visit.
    if (isItem) root.io.state.budget.addValue(0);
    const value = isItem ? holder.at(at) : holder.valueAt(attribute);
    position.span = isItem ? holder.spanOf(at) : holder.spanOf(name);
    return entryFor(value, position, frames);
  } catch (error) {
    const span = isItem ? undefined : holder.spanOf(name);
    return { kind: 'error', error: asReadError(error), ...position, span };
  }
}

/** An object that a parse error cut short gives the fields that were read, and no instances. */
function frameOf(path: string, object: Struct): Frame {
  const { seq, attributes } = object.type;
  const read = seq.filter(({ slot }) => object.slots[slot] !== undefined || object.slots[slot + 1] !== undefined);
  const instances = [...attributes.values()].filter(({ member }) => member.role.endsWith('instance'));
  return { path, holder: object, attributes: object.isWhole ? [...read, ...instances] : read, next: 0 };
}

/** Parameters are left out. An error of the kind `limit` is the last entry. */
export function* entriesOf(root: Struct): Generator<Entry> {
  const frames = [frameOf('', root)];
  for (let frame; (frame = frames.at(-1));) {
    if (frame.next >= (frame.holder instanceof List ? frame.holder : frame.attributes).length) {
      frames.pop();
      continue;
    }
    const entry = nextEntry(frame, frames, root);
    yield entry;
    if (entry.kind === 'error' && entry.error.kind === 'limit') return;
    if (entry.kind === 'object') frames.push(frameOf(entry.path, entry.value));
    if (entry.kind === 'array')
      frames.push({ path: entry.path, holder: entry.value, attributes: [entry.attribute], next: 0 });
  }
}
