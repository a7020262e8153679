/** The three kinds of member that have a value to work out: a field of `seq`, a parse instance and a value instance. */
import { INT, STREAM } from '../expression/types.js';
import type { Member } from '../ksy/declarations.js';
import type { Definition } from './definition.js';
import { asReadError, type ReadError } from './errors.js';
import { enumApplier } from './items.js';
import { asStream } from './methods.js';
import { customProcessorError } from './regions.js';
import { memberReader, type ReadMember } from './repeats.js';
import { EnumValue, SLOTS_PER_MEMBER, type Attribute, type Struct } from './values.js';

/** `png::chunk.len` is `chunk.len`, and a member of the top-level type has its name alone. */
export function shortNameOf({ owner, name }: Member): string {
  return owner.outer ? `${owner.path.slice(1).join('::')}.${name}` : name;
}

/** Names the member in an error, unless a member inside it is named already. */
function withPlace(thrown: unknown, { member, model }: Definition): ReadError {
  const error = asReadError(thrown);
  if (error.locate) return error;
  error.locate = () => model.placeOf(member.owner.path[0] ?? '', member.location);
  error.message = `\`${shortNameOf(member)}\`${error.span ? ` at byte ${error.span.start}` : ''}: ${error.message}`;
  return error;
}

/** With a `pos`, the stream is put back where it was. Without one, the instance reads on from there and moves it. */
function parseInstance(definition: Definition): ReadMember {
  const { keys } = definition;
  const read = memberReader(definition);
  const stream = 'io' in keys ? definition.expression('io', STREAM) : undefined;
  const position = 'pos' in keys ? definition.number('pos') : undefined;
  return (self, own) => {
    const io = stream ? asStream(stream(self, 0, null), own.state.decisions) : own;
    if (!position) return read(self, io);
    const { pos, bitsLeft, bitsAreLittleEndian } = io;
    try {
      io.seek(position(self, 0, null));
      read(self, io);
    } finally {
      io.pos = pos;
      io.bitsLeft = bitsLeft;
      io.bitsAreLittleEndian = bitsAreLittleEndian;
      io.bitReader = undefined;
    }
  };
}

function valueInstance(definition: Definition): ReadMember {
  const { slot } = definition;
  const toEnum = enumApplier(definition);
  const evaluate = definition.expression('value', toEnum && INT);
  return (self, { state }) => {
    const value = evaluate(self, 0, null);
    if (typeof value === 'string') state.budget.addMemory(value.length);
    if (value instanceof EnumValue && value.name !== undefined) state.observer?.enumMember?.(value.spec, value.name);
    self.slots[slot] = toEnum ? toEnum(value, state) : value;
  };
}

/** Applies `if`, and reports the member to the observer. */
function conditional(definition: Definition, read: ReadMember): Attribute['read'] {
  const { member, slot } = definition;
  const holds = member.conditional ? definition.condition('if') : undefined;
  return (self) => {
    const { io } = self;
    const { observer } = io.state;
    try {
      if (holds) {
        const taken = holds(self, 0, null);
        observer?.branch?.(member, taken);
        if (!taken) {
          self.slots[slot] = null;
          return;
        }
      }
      observer?.member?.(member);
      read(self, io);
    } catch (error) {
      throw withPlace(error, definition);
    }
  };
}

/** An instance is read when it is first used. If that fails, no part of it is kept. */
function lazy(definition: Definition, read: Attribute['read']): Attribute['read'] {
  const { slot } = definition;
  const failedIn = new WeakSet<Struct>();
  let hasFailed = false;
  return (self) => {
    const { budget, decisions } = self.io.state;
    const { depth } = budget;
    if (hasFailed && failedIn.has(self)) decisions.add('failed-instance');
    try {
      budget.enter(0);
      read(self);
    } catch (error) {
      self.slots.fill(undefined, slot, slot + SLOTS_PER_MEMBER);
      hasFailed = true;
      failedIn.add(self);
      throw withPlace(error, definition);
    } finally {
      budget.depth = depth;
    }
  };
}

/** Reads only the raw bytes of a field, and keeps their offsets without a value. */
function stepOver(definition: Definition): ReadMember {
  const { slot } = definition;
  const read = memberReader(definition.without('process', 'type', 'valid', 'enum'));
  return (self, io) => {
    read(self, io);
    self.slots[slot] = undefined;
  };
}

function field(definition: Definition): Attribute {
  const { member, slot, keys } = definition;
  const read = memberReader(definition);
  // `repeat-until` needs each item's value to find the end.
  if (!customProcessorError(keys) || keys.repeat === 'until')
    return { member, slot, read: conditional(definition, read) };
  const skip = stepOver(definition);
  return {
    member,
    slot,
    read: conditional(definition, (self, io) => (io.state.skipsCustomProcessors ? skip : read)(self, io)),
    refuse() {
      throw withPlace(customProcessorError(keys), definition);
    },
  };
}

export function attributeOf(definition: Definition): Attribute {
  const { member, slot } = definition;
  if (member.role === 'param') return { member, slot, read: () => undefined };
  if (member.role === 'seq') return field(definition);
  const read = member.role === 'value-instance' ? valueInstance(definition) : parseInstance(definition);
  return { member, slot, read: lazy(definition, conditional(definition, read)) };
}
