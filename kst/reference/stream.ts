/** Kaitai's `_io`: a position in a run of bytes. A substream shares the bytes of its parent. */
import { ReadError, undefinedOperation } from './errors.js';
import type { ReadingState } from './state.js';

/** The bytes of the file, or the output of a `process`. */
export class Source {
  readonly bytes: Buffer;
  readonly view: DataView;
  private readonly buffer: ArrayBufferLike;
  private readonly offset: number;

  constructor(
    bytes: Uint8Array,
    /** The input of the `process`. The file has none. */
    readonly raw?: Stream,
  ) {
    this.buffer = bytes.buffer;
    this.offset = bytes.byteOffset;
    this.bytes = Buffer.from(this.buffer, this.offset, bytes.length);
    this.view = new DataView(this.buffer, this.offset, bytes.length);
  }

  slice(start: number, length: number): Uint8Array {
    return length === 0 ? new Uint8Array() : new Uint8Array(this.buffer, this.offset + start, length);
  }
}

/** Stands for an offset where the bytes are not in the file. */
export const NOT_IN_FILE = -1;

export class Stream {
  /** The first byte of which no bit has been read. */
  pos = 0;
  /** How many bits of the byte before `pos` are unread. */
  bitsLeft = 0;
  /** The order in which that byte is being read. */
  bitsAreLittleEndian = false;
  /** The object that last read bits, or nothing if an instance was read since. Two decisions depend on it. */
  bitReader: object | undefined = undefined;
  /** The item that was read last began in the middle of a byte. */
  beganMidByte = false;

  constructor(
    readonly state: ReadingState,
    readonly source: Source,
    /** Where the stream starts in `source`. */
    readonly origin: number,
    readonly size: number,
  ) {}

  get eof(): boolean {
    return this.pos >= this.size && this.bitsLeft === 0;
  }

  get bytesLeft(): number {
    return Math.max(0, this.size - this.pos);
  }

  get bitPosition(): number {
    return this.pos * 8 - this.bitsLeft;
  }

  set bitPosition(bits: number) {
    this.pos = Math.ceil(bits / 8);
    this.bitsLeft = this.pos * 8 - bits;
  }

  /** Equal for two streams over the same bytes, such as a substream that an instance opens a second time. */
  get key(): string {
    const { raw } = this.source;
    return `${raw ? `${raw.key}>` : ''}${this.origin}+${this.size}`;
  }

  /** The offset in the file of a position in this stream. */
  offsetOf(pos: number): number {
    return this.source.raw ? NOT_IN_FILE : this.origin + pos;
  }

  /** Every byte of the stream, whatever its position is. */
  allBytes(): Uint8Array {
    return this.source.slice(this.origin, this.size);
  }

  seek(pos: number): void {
    if (pos < 0) undefinedOperation(`the position ${pos} is negative.`, this.state.decisions);
    if (pos > this.size) this.state.decisions.add('position-past-end');
    this.pos = pos;
    this.bitsLeft = 0;
  }

  /** Drops any unread bits, steps over `count` bytes, and returns the index in `source` of the first of them. */
  take(count: number): number {
    const { pos } = this;
    if (pos + count > this.size && count > 0) throw this.endOfStream(count);
    this.bitsLeft = 0;
    this.beganMidByte = false;
    this.pos = pos + count;
    return this.origin + pos;
  }

  endOfStream(count: number): ReadError {
    const needed = count === 1 ? '1 byte is' : `${count} bytes are`;
    return new ReadError('EndOfStreamError', `${needed} needed, but the stream has ${this.bytesLeft} left.`);
  }

  substream(size: number): Stream {
    if (size < 0) undefinedOperation(`the size ${size} is negative.`, this.state.decisions);
    return new Stream(this.state, this.source, this.take(size), size);
  }

  /** The first `size` bytes, as a stream of their own. */
  shortenedTo(size: number): Stream {
    return new Stream(this.state, this.source, this.origin, size);
  }
}
