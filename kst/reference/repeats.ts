/** How many items a member has: one, or as many as `repeat: eos`, `expr` or `until` says. */
import { ExpressionError } from '../expression/ast.js';
import type { Definition, ReadItem } from './definition.js';
import { asReadError, type ReadError } from './errors.js';
import { itemReader } from './items.js';
import { ReadList } from './read-list.js';
import { repeatabilityTest } from './repeatable-items.js';
import { NOT_IN_FILE, type Stream } from './stream.js';
import { uniformItemOf } from './uniform-items.js';
import { validator } from './validation.js';
import type { Struct, Value } from './values.js';

/** Reads all the items of a member from `io`, and stores them in the object. */
export type ReadMember = (self: Struct, io: Stream) => void;

/** Reads one item, appends it to the list unless it is absent, and returns it. */
type Append = (self: Struct, io: Stream, list: ReadList, index: number) => Value;
type Loop = (self: Struct, io: Stream, list: ReadList) => void;

/** What a `ReadList` takes when it is empty. */
const LIST_BYTES = 150;

/** Gives an error the bytes of the item that it is about, unless it is about something inside that item. */
function withSpan(thrown: unknown, io: Stream, start: number): ReadError {
  const error = asReadError(thrown);
  if (error.locate || io.offsetOf(start) === NOT_IN_FILE) return error;
  const end = error.kind === 'EndOfStreamError' ? io.size : io.pos;
  error.span = { start: io.offsetOf(start), end: io.offsetOf(Math.max(start, end)) };
  return error;
}

/** The first byte of the item that was just read from `pos`, with `bitsLeft` unread bits before that. */
function startOf(io: Stream, pos: number, bitsLeft: number): number {
  return bitsLeft > 0 && io.beganMidByte ? pos - 1 : pos;
}

function once(definition: Definition, read: ReadItem): ReadMember {
  const { slot } = definition;
  const validate = validator(definition);
  return (self, io) => {
    const { pos, bitsLeft } = io;
    let start = pos;
    try {
      const item = read(self, io, 0);
      start = startOf(io, pos, bitsLeft);
      if (item === null) self.slots[slot] = null;
      else self.store(slot, item, io.offsetOf(start), io.offsetOf(io.pos));
      validate?.(self, 0, item);
    } catch (error) {
      throw withSpan(error, io, start);
    }
  };
}

function appender(definition: Definition, read: ReadItem): Append {
  const validate = validator(definition);
  return (self, io, list, index) => {
    const { pos, bitsLeft } = io;
    const { memory } = io.state.budget;
    let start = pos;
    try {
      const item = read(self, io, index);
      if (item === null) {
        io.state.decisions.add('unmatched-item');
        io.state.budget.addValue(0);
        return null;
      }
      start = startOf(io, pos, bitsLeft);
      list.add(item, start);
      validate?.(self, index, item);
      if (bitsLeft === 0) list.dropLast(index, memory);
      return item;
    } catch (error) {
      throw withSpan(error, io, start);
    }
  };
}

function untilEndOfStream(append: Append, maySkip: boolean): Loop {
  return (self, io, list) => {
    for (let index = 0; !io.eof; index++) {
      append(self, io, list, index);
      if (maySkip) index += list.skipUniform(Infinity);
    }
  };
}

function numberOfTimes(definition: Definition, append: Append, maySkip: boolean): Loop {
  const times = definition.number('repeat-expr');
  return (self, io, list) => {
    const count = times(self, 0, null);
    if (count < 0) io.state.decisions.add('negative-count');
    for (let index = 0; index < count; index++) {
      append(self, io, list, index);
      if (maySkip) index += list.skipUniform(count - index - 1);
    }
  };
}

function untilCondition(definition: Definition, append: Append): Loop {
  const isLast = definition.condition('repeat-until');
  return (self, io, list) => {
    let index = 0;
    while (!isLast(self, index, append(self, io, list, index))) index++;
  };
}

function loopOf(definition: Definition, append: Append): Loop {
  const { keys } = definition;
  const maySkip = !('valid' in keys || 'contents' in keys);
  if (keys.repeat === 'eos') return untilEndOfStream(append, maySkip);
  if (keys.repeat === 'expr') return numberOfTimes(definition, append, maySkip);
  if (keys.repeat === 'until') return untilCondition(definition, append);
  throw new ExpressionError('`repeat` must be `eos`, `expr` or `until`.');
}

function repeatedly(definition: Definition, read: ReadItem): ReadMember {
  const { slot, model, member } = definition;
  const loop = loopOf(definition, appender(definition, read));
  const rereading = { read, uniform: uniformItemOf(model, member), isRepeatable: repeatabilityTest(model, member) };
  return (self, io) => {
    const { pos, bitsLeft } = io;
    io.state.budget.addMemory(LIST_BYTES);
    // An observer must see each item once, so none is skipped or read again for it.
    const list = new ReadList(self, io, io.state.observer ? { read } : rereading);
    self.slots[slot] = list;
    loop(self, io, list);
    const first = bitsLeft > 0 && list.length > 0 ? list.spanOf(0) : undefined;
    self.store(slot, list, first?.start ?? io.offsetOf(pos), io.offsetOf(io.pos));
  };
}

export function memberReader(definition: Definition): ReadMember {
  return (definition.member.repeated ? repeatedly : once)(definition, itemReader(definition));
}
