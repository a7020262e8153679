/** The `process` of a generated member, and how to make the bytes that it turns into given ones. */
import { smallNumber } from './controls.js';
import type { Position, TypeDraft, WrittenObject } from './draft.js';
import { integerBytes, joinBytes } from './pieces.js';

export interface Process {
  source: string;
  undo(bytes: Uint8Array, object: WrittenObject, index: number): Uint8Array;
}

const ADLER_MODULUS = 65521;

/** One stored block. Node's own compressor may give other bytes on another machine. */
export function zlibStored(bytes: Uint8Array): Uint8Array {
  let [low, high] = [1, 0];
  for (const byte of bytes) {
    low = (low + byte) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  const lengths = [bytes.length, ~bytes.length].map((length) => integerBytes(length, 2, true));
  return joinBytes([0x78, 0x01, 0x01], ...lengths, bytes, integerBytes(high * 65536 + low, 4, false));
}

export const ZLIB: Process = { source: 'zlib', undo: zlibStored };

/** `xor`, `rol` or `ror`, which keep the length. */
export function drawProcess(type: TypeDraft, { repeated }: Position): Process {
  const { choices, random } = type;
  if (random.chance(25)) {
    const key = [...random.bytes(random.between(1, 3))];
    return {
      source: `xor([${key.join(', ')}])`,
      undo: (bytes) => bytes.map((byte, at) => byte ^ (key[at % key.length] ?? 0)),
    };
  }
  const name = random.pick(['xor', 'rol', 'ror']);
  const constant = random.between(1, name === 'xor' ? 255 : 7);
  const argument = choices.choose<{ source: string; value(object: WrittenObject, index: number): number }>(
    [true, 2, () => ({ source: String(constant), value: () => constant })],
    [true, 2, () => smallNumber(type)],
    [repeated && choices.has('index'), 3, () => ({ source: '_index', value: (_, index) => index })],
  );
  return {
    source: `${name}(${argument.source})`,
    undo(bytes, object, index) {
      const amount = argument.value(object, index);
      const left = name === 'ror' ? amount : 8 - amount;
      return bytes.map((byte) => (name === 'xor' ? byte ^ amount : (byte << left) | (byte >> (8 - left))));
    },
  };
}
