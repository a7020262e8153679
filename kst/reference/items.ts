/** One item of a member, by its `type`: a number, bytes, a string, an object, or a switch between those. */
import { ExpressionError } from '../expression/ast.js';
import { isMapping, textOf, type EnumSpec } from '../ksy/declarations.js';
import { parseCall, type Definition, type ReadItem } from './definition.js';
import { ReadError } from './errors.js';
import { convert } from './methods.js';
import { bitsReader, numberReader } from './numbers.js';
import { asInt } from './operators.js';
import { processedBytes } from './process.js';
import { regionReader } from './regions.js';
import type { ReadingState } from './state.js';
import { chooser } from './switches.js';
import { decoderFor, unitSizeOf } from './text.js';
import { objectReader } from './user-types.js';
import { EnumValue, toInt, type Value } from './values.js';

/** What a view of the file's bytes takes. */
const BYTE_ARRAY_BYTES = 100;

function needsEnd(what: string): never {
  throw new ExpressionError(`${what} needs \`size\`, \`size-eos\` or \`terminator\`.`);
}

function bytesReader(definition: Definition): ReadItem {
  const region = regionReader(definition) ?? needsEnd('a byte array');
  const isProcessed = 'process' in definition.keys;
  return (self, io, index) => {
    const bytes = region(self, io, index);
    io.state.budget.addMemory(BYTE_ARRAY_BYTES);
    return isProcessed ? processedBytes(bytes) : bytes.allBytes();
  };
}

function stringReader(name: 'str' | 'strz', definition: Definition): ReadItem {
  const encoding = textOf(definition.keys.encoding ?? definition.meta('encoding'));
  if (encoding === undefined) throw new ExpressionError('a string needs an `encoding`, here or in `meta`.');
  const zero = name === 'strz' ? new Array<number>(unitSizeOf(encoding)).fill(0) : undefined;
  const region = regionReader(definition, zero) ?? needsEnd('a string');
  const decode = decoderFor(encoding);
  return (self, io, index) => {
    const { source, origin, size } = region(self, io, index);
    io.state.budget.addMemory(size);
    return decode(source.bytes, origin, origin + size, io.state.decisions);
  };
}

function userTypeReader(written: string, definition: Definition): ReadItem {
  const { name, args } = parseCall(written);
  const { model, member } = definition;
  const type = model.storedType(member, name);
  if (type.kind !== 'user') throw new ExpressionError(`\`${name}\` is not a type that can be read.`);
  const spec = model.typeAt(type.path);
  if (spec) return objectReader(spec, args, definition, regionReader(definition));
  return () => {
    throw new ReadError('unsupported', `\`${name}\` is an opaque type, which needs hand-written code.`);
  };
}

function typeReader(type: unknown, definition: Definition): ReadItem {
  if (type === undefined) return bytesReader(definition);
  const name = textOf(type)?.trim();
  if (name === undefined) throw new ExpressionError('`type` must be a name or a switch.');
  if (name === 'str' || name === 'strz') return stringReader(name, definition);
  return numberReader(name, definition) ?? bitsReader(name, definition) ?? userTypeReader(name, definition);
}

/** With no matching case, an item that has a size is its raw bytes, and any other is absent. */
function unmatchedReader(definition: Definition): ReadItem {
  const { keys } = definition;
  if (!('size' in keys) && keys['size-eos'] !== true) return () => null;
  if (!('terminator' in keys) && !('pad-right' in keys)) return bytesReader(definition);
  const read = bytesReader(definition.without('terminator', 'pad-right'));
  return (self, io, index) => {
    io.state.decisions.add('unmatched-bytes');
    return read(self, io, index);
  };
}

function switchReader(definition: Definition): ReadItem {
  const { keys, member, scope, itemType } = definition;
  const choose = chooser(isMapping(keys.type) ? keys.type : {}, scope, (type) => typeReader(type, definition));
  const unmatched = unmatchedReader(definition);
  const mayMixNumbers = itemType.kind === 'float';
  return (self, io, index) => {
    const choice = choose(self, index, null);
    io.state.observer?.switchCase?.(member, choice?.label);
    const value = (choice?.outcome ?? unmatched)(self, io, index);
    return mayMixNumbers ? convert(value, itemType, io.state.decisions) : value;
  };
}

const listedMembers = new WeakMap<EnumSpec, Map<Value, EnumValue>>();

/** Returns the function that applies the member's `enum` to an integer; nothing if it has none. */
export function enumApplier(definition: Definition): ((value: Value, state: ReadingState) => Value) | undefined {
  const { keys, model, itemType } = definition;
  const spec = 'enum' in keys && itemType.kind === 'enum' ? model.enumAt(itemType.path) : undefined;
  if (!spec) return undefined;
  const listed =
    listedMembers.get(spec) ??
    new Map(Array.from(spec.names, ([value, name]) => [toInt(value), new EnumValue(spec, toInt(value), name)]));
  listedMembers.set(spec, listed);
  return (value, { observer, decisions }) => {
    if (value === null || value instanceof EnumValue) return value;
    const member = listed.get(value) ?? new EnumValue(spec, asInt(value, decisions), undefined);
    if (member.name !== undefined) observer?.enumMember?.(spec, member.name);
    return member;
  };
}

export function itemReader(definition: Definition): ReadItem {
  const { type } = definition.keys;
  const read = isMapping(type) ? switchReader(definition) : typeReader(type, definition);
  const toEnum = enumApplier(definition);
  return toEnum ? (self, io, index) => toEnum(read(self, io, index), io.state) : read;
}
