/** The data of a generated format while it is written: bytes, bit fields, and values that are only known later. */

export type Piece =
  | Uint8Array
  | { bits: number; value: bigint; littleEndian: boolean }
  /** A length or an offset, which stands before the thing that it describes. */
  | { size: number; later(): Uint8Array }
  /** Takes no room, and is told its offset in the stream. */
  | { atOffset(offset: number): void };

/** The values that were drawn do not fit the format, such as an object that is larger than its fixed size. */
export class DoesNotFit extends Error {}

/** Every throw uses the same error object, since collecting a stack trace is slow and nothing reads it. */
export const DOES_NOT_FIT = new DoesNotFit();

export function integerBytes(value: bigint | number, size: number, littleEndian: boolean): Uint8Array {
  const bytes = Uint8Array.from({ length: size }, (_, at) =>
    Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * at))),
  );
  return littleEndian ? bytes : bytes.reverse();
}

export function joinBytes(...parts: (Uint8Array | number[])[]): Uint8Array {
  return Uint8Array.from(parts.flatMap((part) => [...part]));
}

/** The bytes of one stream. Bit fields fill a byte together, and anything else starts at the next whole byte. */
export function bytesOf(pieces: readonly Piece[]): Uint8Array {
  const bytes: number[] = [];
  const pending: [offset: number, later: () => Uint8Array][] = [];
  let bitsUsed = 0;
  for (const piece of pieces) {
    if ('bits' in piece) {
      const { bits, value, littleEndian } = piece;
      for (let at = 0; at < bits; at++, bitsUsed = (bitsUsed + 1) % 8) {
        const bit = Number((value >> BigInt(littleEndian ? at : bits - 1 - at)) & 1n);
        bytes.push((bitsUsed === 0 ? 0 : (bytes.pop() ?? 0)) | (bit << (littleEndian ? bitsUsed : 7 - bitsUsed)));
      }
      continue;
    }
    bitsUsed = 0;
    if (piece instanceof Uint8Array) bytes.push(...piece);
    else if ('atOffset' in piece) piece.atOffset(bytes.length);
    else {
      pending.push([bytes.length, piece.later]);
      bytes.push(...new Uint8Array(piece.size));
    }
  }
  const result = Uint8Array.from(bytes);
  for (const [offset, later] of pending) result.set(later(), offset);
  return result;
}
