/**
 * The bytes of an item that has `size`, `size-eos`, `terminator` or `contents`, with `pad-right` and `process` applied.
 * They are given as a substream, from which the item is then taken as bytes, a string or an object.
 */
import { ExpressionError } from '../expression/ast.js';
import { textOf, type Mapping } from '../ksy/declarations.js';
import { checkedExpression, parseCall, type Definition, type ReadItem } from './definition.js';
import { ReadError } from './errors.js';
import { processed, ROUTINES } from './process.js';
import type { Stream } from './stream.js';

function byteOf(source: unknown, key: string): number {
  const byte = /^(-?\d+|0x[\da-f]+)$/i.test(textOf(source) ?? '') ? Number(source) : NaN;
  if (byte >= -128 && byte <= 255) return byte & 0xff;
  throw new ExpressionError(`\`${key}\` takes bytes, and \`${String(source)}\` is not one.`);
}

/** `contents` is a string, or a list of bytes and strings. */
export function contentsOf(source: unknown): Uint8Array {
  if (!Array.isArray(source)) return Buffer.from(textOf(source) ?? '');
  const isByte = (part: unknown): boolean => typeof part === 'number' || /^(\d+|0x[\da-f]+)$/i.test(String(part));
  return Buffer.concat(
    source.map((part) => (isByte(part) ? Buffer.of(byteOf(part, 'contents')) : Buffer.from(String(part)))),
  );
}

/** The position of the first terminator from `io.pos` on, or -1. One of several bytes is sought in steps of its length. */
function findTerminator(io: Stream, terminator: readonly number[]): number {
  const { bytes } = io.source;
  const { length } = terminator;
  for (let pos = io.pos; pos + length <= io.size; pos += length) {
    let matched = 0;
    while (matched < length && bytes[io.origin + pos + matched] === terminator[matched]) matched++;
    if (matched === length) return pos;
  }
  return -1;
}

function untilTerminator({ keys }: Definition, terminator: readonly number[]): ReadItem<Stream> {
  const included = keys.include === true ? terminator.length : 0;
  const consumed = keys.consume === false ? 0 : terminator.length;
  const mayBeMissing = keys['eos-error'] === false;
  return (_, io) => {
    const end = findTerminator(io, terminator);
    if (end < 0 && mayBeMissing) return io.substream(io.bytesLeft);
    if (end < 0) throw new ReadError('EndOfStreamError', 'the stream ends before the terminator.');
    const region = io.substream(end - io.pos + included);
    io.pos = end + consumed;
    return region;
  };
}

/** Within a known size, the value ends at the terminator if there is one, and else before the padding. */
function trimmed(read: ReadItem<Stream>, { keys }: Definition, terminator?: readonly number[]): ReadItem<Stream> {
  const padding = 'pad-right' in keys ? byteOf(keys['pad-right'], 'pad-right') : undefined;
  if (!terminator && padding === undefined) return read;
  const included = terminator && keys.include === true ? terminator.length : 0;
  return (self, io, index) => {
    const region = read(self, io, index);
    const end = terminator ? findTerminator(region, terminator) : -1;
    if (end >= 0) return region.shortenedTo(end + included);
    let { size } = region;
    while (size > 0 && region.source.bytes[region.origin + size - 1] === padding) size--;
    return region.shortenedTo(size);
  };
}

function ofKnownSize(definition: Definition): ReadItem<Stream> | undefined {
  const { keys } = definition;
  if ('contents' in keys) {
    const { length } = contentsOf(keys.contents);
    return (_, io) => io.substream(length);
  }
  if (!('size' in keys)) return keys['size-eos'] === true ? (_, io) => io.substream(io.bytesLeft) : undefined;
  if (keys['size-eos'] === true) throw new ExpressionError('`size` and `size-eos` cannot both be given.');
  const size = definition.number('size');
  return (self, io, index) => io.substream(size(self, index, null));
}

/** The error for a member whose `process` is not built in; nothing for any other member. */
export function customProcessorError(keys: Mapping): ReadError | undefined {
  const name = 'process' in keys ? parseCall(textOf(keys.process) ?? '').name : undefined;
  if (name === undefined || ROUTINES.has(name)) return undefined;
  return new ReadError('unsupported', `\`${name}\` is a custom processor, which needs hand-written code.`);
}

function withProcess(read: ReadItem<Stream>, { keys, scope }: Definition): ReadItem<Stream> {
  const { name, args } = parseCall(textOf(keys.process) ?? '');
  const [argument] = args.map((arg) => checkedExpression(arg, scope));
  const routine = ROUTINES.get(name);
  if (routine && routine.arguments !== args.length) {
    throw new ExpressionError(`\`${name}\` takes ${routine.arguments === 0 ? 'no' : 'one'} argument.`);
  }
  return (self, io, index) => {
    const raw = read(self, io, index);
    if (!routine) throw customProcessorError(keys);
    return processed(raw, routine.run, argument?.(self, index, null) ?? null);
  };
}

/** Nothing for an item whose keys do not say where it ends. `implied` is the terminator of a `strz`. */
export function regionReader(definition: Definition, implied?: readonly number[]): ReadItem<Stream> | undefined {
  const { keys } = definition;
  const terminator =
    'terminator' in keys ? [keys.terminator].flat().map((byte) => byteOf(byte, 'terminator')) : implied;
  if (terminator?.length === 0) throw new ExpressionError('`terminator` is empty.');
  const sized = ofKnownSize(definition);
  const read = sized ? trimmed(sized, definition, terminator) : terminator && untilTerminator(definition, terminator);
  if (!('process' in keys)) return read;
  if (!read) throw new ExpressionError('`process` needs `size`, `size-eos` or `terminator`.');
  return withProcess(read, definition);
}
