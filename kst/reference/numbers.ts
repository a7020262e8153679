/** Integers, floats and bit-sized integers, in both byte orders and both bit orders. */
import { ExpressionError } from '../expression/ast.js';
import { isMapping } from '../ksy/declarations.js';
import type { Definition, ReadItem } from './definition.js';
import { ReadError } from './errors.js';
import type { Stream } from './stream.js';
import { Float, toInt, type Int, type Value } from './values.js';

export const NUMBER_TYPE = /^(?:([us]1)|([us][248]|f[48])(le|be)?)$/;
export const BITS_TYPE = /^b([1-9]\d*)(le|be)?$/;

/** The most bits that a JavaScript number holds exactly. */
const EXACT_BITS = 53;
const MAX_BITS = 4096;

function readInt64(io: Stream, signed: boolean, littleEndian: boolean): Int {
  const { view } = io.source;
  const at = io.take(8);
  const [highAt, lowAt] = littleEndian ? [at + 4, at] : [at, at + 4];
  const high = signed ? view.getInt32(highAt, littleEndian) : view.getUint32(highAt, littleEndian);
  const value = high * 2 ** 32 + view.getUint32(lowAt, littleEndian);
  if (Number.isSafeInteger(value)) return value;
  return signed ? view.getBigInt64(at, littleEndian) : view.getBigUint64(at, littleEndian);
}

const NUMBERS: Record<string, (littleEndian: boolean) => ReadItem> = {
  u1: () => (_, io) => io.source.view.getUint8(io.take(1)),
  s1: () => (_, io) => io.source.view.getInt8(io.take(1)),
  u2: (littleEndian) => (_, io) => io.source.view.getUint16(io.take(2), littleEndian),
  s2: (littleEndian) => (_, io) => io.source.view.getInt16(io.take(2), littleEndian),
  u4: (littleEndian) => (_, io) => io.source.view.getUint32(io.take(4), littleEndian),
  s4: (littleEndian) => (_, io) => io.source.view.getInt32(io.take(4), littleEndian),
  u8: (littleEndian) => (_, io) => readInt64(io, false, littleEndian),
  s8: (littleEndian) => (_, io) => readInt64(io, true, littleEndian),
  f4: (littleEndian) => (_, io) => new Float(io.source.view.getFloat32(io.take(4), littleEndian)),
  f8: (littleEndian) => (_, io) => new Float(io.source.view.getFloat64(io.take(8), littleEndian)),
};

/** Nothing when `name` is not a type such as `u1`, `s4le` or `f8`. */
export function numberReader(name: string, definition: Definition): ReadItem | undefined {
  const [, single, wide, suffix] = NUMBER_TYPE.exec(name) ?? [];
  const inOrder = NUMBERS[single ?? wide ?? ''];
  if (!inOrder) return undefined;
  const order = single ? 'le' : (suffix ?? definition.meta('endian'));
  if (order === 'le' || order === 'be') return inOrder(order === 'le');
  if (!isMapping(order)) {
    throw new ExpressionError(
      `\`${name}\` needs a byte order. Set \`meta/endian\`, or write \`${name}le\` or \`${name}be\`.`,
    );
  }
  const [little, big] = [inOrder(true), inOrder(false)];
  return (self, io, index) => {
    if (self.littleEndian === undefined) throw new ReadError('UndecidedEndiannessError', 'no byte order was chosen.');
    return (self.littleEndian ? little : big)(self, io, index);
  };
}

/** Big-endian fields take the highest unread bits of each byte, and little-endian ones the lowest. */
function readExactBits(io: Stream, count: number, littleEndian: boolean): number {
  let value = 0;
  let weight = 1;
  for (let wanted = count; wanted > 0;) {
    if (io.bitsLeft === 0) {
      io.pos++;
      io.bitsLeft = 8;
    }
    const taken = Math.min(wanted, io.bitsLeft);
    const byte = io.source.view.getUint8(io.origin + io.pos - 1);
    const bits = (byte >> (littleEndian ? 8 - io.bitsLeft : io.bitsLeft - taken)) & ((1 << taken) - 1);
    value = littleEndian ? value + bits * weight : value * (1 << taken) + bits;
    weight *= 1 << taken;
    io.bitsLeft -= taken;
    wanted -= taken;
  }
  return value;
}

function readBits(io: Stream, count: number, littleEndian: boolean): Int {
  if (count <= EXACT_BITS) return readExactBits(io, count, littleEndian);
  const first = BigInt(readExactBits(io, 32, littleEndian));
  const rest = BigInt(readBits(io, count - 32, littleEndian));
  return toInt(littleEndian ? (rest << 32n) | first : (first << BigInt(count - 32)) | rest);
}

function continueByte(io: Stream, reader: object, littleEndian: boolean): void {
  const { decisions } = io.state;
  if (io.bitsAreLittleEndian !== littleEndian) {
    decisions.add('mixed-bit-order');
    io.bitsLeft = 0;
  } else if (io.bitReader !== reader) decisions.add(io.bitReader ? 'bits-across-types' : 'bits-around-instance');
}

/** Nothing when `name` is not a type such as `b1` or `b12le`. */
export function bitsReader(name: string, definition: Definition): ReadItem | undefined {
  const [, digits, suffix] = BITS_TYPE.exec(name) ?? [];
  if (digits === undefined) return undefined;
  const count = Number(digits);
  if (count > MAX_BITS) throw new ExpressionError(`\`${name}\` is wider than the limit of ${MAX_BITS} bits.`);
  const littleEndian = (suffix ?? definition.meta('bit-endian')) === 'le';
  const isFlag = count === 1 && !('enum' in definition.keys);
  return (self, io): Value => {
    if (io.bitsLeft > 0) continueByte(io, self, littleEndian);
    const bytes = Math.ceil((count - io.bitsLeft) / 8);
    if (bytes > io.bytesLeft) throw io.endOfStream(bytes);
    io.beganMidByte = io.bitsLeft > 0;
    io.bitReader = self;
    io.bitsAreLittleEndian = littleEndian;
    const value = readBits(io, count, littleEndian);
    return isFlag ? value === 1 : value;
  };
}
