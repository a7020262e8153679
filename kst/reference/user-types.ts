/** Objects of user types: their stream, parent, root, byte order and parameters, and then their `seq`. */
import { ExpressionError, type Ast } from '../expression/ast.js';
import { isMapping, textOf, type TypeSpec } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import { checkedExpression, ownMeta, type Definition, type ReadItem } from './definition.js';
import { ReadError } from './errors.js';
import { converted } from './expressions.js';
import { ReadList } from './read-list.js';
import { NOT_IN_FILE, type Stream } from './stream.js';
import { chooser } from './switches.js';
import { Struct, type Evaluate, type StructType } from './values.js';

/** What an object and its array of slots take, besides the slots. */
const OBJECT_BYTES = 200;
const SLOT_BYTES = 8;

/** For a type whose own `meta/endian` is a switch. */
export function byteOrderChooser(model: Model, type: TypeSpec): StructType['chooseByteOrder'] {
  const { endian } = ownMeta(model, type);
  if (endian === undefined || endian === 'le' || endian === 'be') return undefined;
  if (!isMapping(endian)) throw new ExpressionError('`endian` must be `le`, `be` or a switch.');
  const choose = chooser(endian, { model, type }, (order) => {
    if (order !== 'le' && order !== 'be') throw new ExpressionError('each case of `endian` must be `le` or `be`.');
    return order === 'le';
  });
  return (self) => {
    const choice = choose(self, 0, null);
    if (choice) return choice.outcome;
    throw new ReadError('UndecidedEndiannessError', `no case of \`endian\` matches in \`${type.path.join('::')}\`.`);
  };
}

export function readSeq(object: Struct): void {
  const { type } = object;
  const { budget } = object.io.state;
  budget.enter(OBJECT_BYTES + object.slots.length * SLOT_BYTES);
  try {
    if (type.chooseByteOrder) object.littleEndian = type.chooseByteOrder(object);
    for (const attribute of type.seq) attribute.read(object);
    object.isWhole = true;
  } finally {
    budget.depth--;
  }
}

function argumentsFor(spec: TypeSpec, args: Ast[], { model, scope }: Definition): Evaluate[] {
  const params = [...spec.members.values()].filter(({ role }) => role === 'param');
  if (params.length !== args.length) {
    throw new ExpressionError(
      `\`${spec.path.join('::')}\` takes ${params.length} arguments, but is given ${args.length}.`,
    );
  }
  return params.map((param, at) => converted(checkedExpression(args[at] as Ast, scope), model.typedField(param).type));
}

function parentOf(definition: Definition, isImported: boolean): Evaluate {
  if (isImported || textOf(definition.keys.parent) === 'false') return () => null;
  return 'parent' in definition.keys ? definition.expression('parent') : (self) => self;
}

/** After a parse error the fields that were read can still be shown, if the object that holds them is kept. */
function keepUnfinished(self: Struct, { member, slot }: Definition, object: Struct, io: Stream, start: number): void {
  if (member.role !== 'seq') return;
  const list = self.slots[slot];
  if (list instanceof ReadList) list.addUnfinished(object, io.offsetOf(start), io.offsetOf(io.pos));
  else self.store(slot, object, io.offsetOf(start), io.offsetOf(io.pos));
}

function beganMidByte(object: Struct): boolean {
  const start = object.io.offsetOf(object.start);
  const starts = object.type.seq.map(({ slot }) => object.slots[slot + 1]);
  return start !== NOT_IN_FILE && starts.includes(start - 1);
}

/** With a `region` the object gets a substream of its own. Without one it continues in the stream of its holder. */
export function objectReader(spec: TypeSpec, args: Ast[], definition: Definition, region?: ReadItem<Stream>): ReadItem {
  const type = definition.loader.typeFor(spec, definition.member);
  const values = argumentsFor(spec, args, definition);
  // `_root` is the top-level object "in the current file", so an imported format starts a tree of its own.
  const isImported = spec.path[0] !== definition.member.owner.path[0];
  const parent = parentOf(definition, isImported);
  return (self, io, index) => {
    const { pos, bitsLeft } = io;
    const object = new Struct(type, region ? region(self, io, index) : io);
    object.parent = parent(self, index, null);
    object.root = !isImported && self.root ? self.root : spec.outer ? null : object;
    if (!isImported) object.littleEndian = self.littleEndian;
    for (let at = 0; at < values.length; at++) {
      object.slots[type.params[at]?.slot ?? 0] = values[at]?.(self, index, null);
    }
    try {
      readSeq(object);
    } catch (error) {
      keepUnfinished(self, definition, object, io, pos);
      throw error;
    }
    io.beganMidByte = bitsLeft > 0 && !region && beganMidByte(object);
    return object;
  };
}
