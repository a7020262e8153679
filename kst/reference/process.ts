/** The built-in routines of `process`: `xor`, `rol`, `ror` and `zlib`. */
import { constants } from 'node:buffer';
import { inflateSync } from 'node:zlib';
import { codeOf, messageOf } from '../../support/errors.js';
import { ReadError, undefinedOperation } from './errors.js';
import { asInt } from './operators.js';
import type { ReadingState } from './state.js';
import { Source, Stream } from './stream.js';
import { ComputedList, List, Struct, type Value } from './values.js';

type Routine = (bytes: Uint8Array, argument: Value, state: ReadingState) => Uint8Array;

function lowBits(count: number, value: Value, { decisions }: ReadingState): number {
  return Number(BigInt.asUintN(count, BigInt(asInt(value, decisions))));
}

const xor: Routine = (bytes, argument, state) => {
  const key = argument instanceof Uint8Array ? argument : [lowBits(8, argument, state)];
  if (key.length === 0) undefinedOperation('the key of `xor` is empty.', state.decisions);
  return bytes.map((byte, index) => byte ^ (key[index % key.length] as number));
};

function rotateLeft(bytes: Uint8Array, bits: number): Uint8Array {
  return bytes.map((byte) => (byte << bits) | (byte >> (8 - bits)));
}

const zlib: Routine = (bytes, _, { budget }) => {
  try {
    const maxOutputLength = Math.max(1, Math.min(budget.memoryLeft, constants.MAX_LENGTH));
    const unpacked = inflateSync(bytes, { maxOutputLength });
    budget.addInput(unpacked.length);
    // A short result is a view of a 16 KiB buffer, which it would keep alive.
    return unpacked.length < unpacked.buffer.byteLength ? new Uint8Array(unpacked) : unpacked;
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') throw budget.outOfMemory();
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new ReadError('AnyError', `the bytes are not valid zlib data: ${messageOf(error)}.`);
  }
};

export const ROUTINES = new Map<string, { arguments: number; run: Routine }>([
  ['xor', { arguments: 1, run: xor }],
  ['rol', { arguments: 1, run: (bytes, bits, state) => rotateLeft(bytes, lowBits(3, bits, state)) }],
  ['ror', { arguments: 1, run: (bytes, bits, state) => rotateLeft(bytes, 8 - lowBits(3, bits, state)) }],
  ['zlib', { arguments: 0, run: zlib }],
]);

/** What a `Source` and its buffers take, besides their bytes. */
const SOURCE_BYTES = 600;

export function processed(raw: Stream, routine: Routine, argument: Value): Stream {
  const bytes = routine(raw.allBytes(), argument, raw.state);
  raw.state.budget.addMemory(SOURCE_BYTES + bytes.length);
  return new Stream(raw.state, new Source(bytes, raw), 0, bytes.length);
}

const inputsOfProcess = new WeakMap<Uint8Array, Stream>();

/** The bytes of a stream as a value, from which `rawBytesOf` can get back to the input of `process`. */
export function processedBytes(stream: Stream): Uint8Array {
  const bytes = stream.allBytes();
  if (stream.source.raw) inputsOfProcess.set(bytes, stream.source.raw);
  return bytes;
}

/** `_raw_name`: the bytes of a member before they were processed or parsed. */
export function rawBytesOf(value: Value, wasProcessed: boolean): Value {
  if (value instanceof List) return new ComputedList(value.toArray().map((item) => rawBytesOf(item, wasProcessed)));
  if (value instanceof Uint8Array) return inputsOfProcess.get(value)?.allBytes() ?? value;
  if (!(value instanceof Struct)) return null;
  return ((wasProcessed && value.io.source.raw) || value.io).allBytes();
}
