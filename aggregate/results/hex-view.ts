/** Lays out the bytes of a failure as a hex view. */
import { counted } from './printable.js';
import type { ByteExcerpt } from './result.js';

const BYTES_PER_ROW = 16;
const MAX_ROWS = 16;

/** A place that the excerpt does not cover is blank. */
export interface HexCell {
  hex: string;
  character: string;
  isInValue: boolean;
}

export interface HexRow {
  /** In hex, a multiple of 16. */
  offset: string;
  cells: HexCell[];
}

/** For example: `4 bytes at offset 33 (0x21)`. */
export function describeRange({ start, end }: ByteExcerpt): string {
  return `${counted(end - start, 'byte')} at offset ${start} (0x${start.toString(16)})`;
}

function cellAt({ start, end, offset, hex }: ByteExcerpt, position: number): HexCell {
  const digits = position < offset ? '' : hex.slice((position - offset) * 2, (position - offset + 1) * 2);
  if (digits.length < 2) return { hex: '  ', character: ' ', isInValue: false };
  const byte = parseInt(digits, 16);
  const character = byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
  return { hex: digits, character, isInValue: position >= start && position < end };
}

export function hexRows(bytes: ByteExcerpt): HexRow[] {
  if (bytes.hex.length < 2) return [];
  const first = bytes.offset - (bytes.offset % BYTES_PER_ROW);
  const count = Math.ceil((bytes.offset + bytes.hex.length / 2 - first) / BYTES_PER_ROW);
  return Array.from({ length: Math.min(count, MAX_ROWS) }, (_, row) => {
    const offset = first + row * BYTES_PER_ROW;
    const cells = Array.from({ length: BYTES_PER_ROW }, (_, column) => cellAt(bytes, offset + column));
    return { offset: offset.toString(16).padStart(8, '0'), cells };
  });
}

/** Brackets enclose the value's bytes, so that they can be told without colour. */
export function hexLines(bytes: ByteExcerpt): string[] {
  return hexRows(bytes).map(({ offset, cells }) => {
    const gapBefore = (column: number): string => {
      const [left = false, right = false] = [cells[column - 1]?.isInValue, cells[column]?.isInValue];
      return left === right ? ' ' : right ? '[' : ']';
    };
    const digits = cells.map(({ hex }, column) => gapBefore(column) + hex).join('') + gapBefore(cells.length);
    return `${offset} ${digits} ${cells.map(({ character }) => character).join('')}`.trimEnd();
  });
}
