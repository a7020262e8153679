/** The array of a repeated member. It grows while it is read, since its items may refer to earlier ones. */
import type { ReadItem } from './definition.js';
import type { Span } from './errors.js';
import { NOT_IN_FILE, type Stream } from './stream.js';
import type { UniformItem } from './uniform-items.js';
import { List, type Struct, type Value } from './values.js';

/** Each kept item has three cells: its value, and the offsets of its start and end. */
const CELLS_PER_ITEM = 3;
/** Growing one long array would copy it again and again, and take twice the memory. */
const CELLS_PER_BLOCK = CELLS_PER_ITEM * 4096;
/** The cells, and a number too large to be held in one. */
const ITEM_BYTES = 40;

/** Reading again takes time, so only the small items of a long array are dropped. */
const ITEMS_ALWAYS_KEPT = 10_000;
const MAX_DROPPED_BYTES = 4096;

/** Which items may be read again in place of being kept. */
export interface Rereading {
  read: ReadItem;
  /** See `uniform-items.ts`. Nothing is kept of such an item. */
  uniform?: UniformItem;
  /** See `repeatable-items.ts`. Only the offsets of such an item are kept. */
  isRepeatable?(holder: Struct): boolean;
}

export class ReadList extends List {
  length = 0;
  /** How many leading items are not kept, and are read again on demand. See `uniform-items.ts`. */
  private unkept = 0;
  /** The cells of the later items, in blocks. The value of one that was dropped is `null`. */
  private readonly kept: Value[][] = [];
  private readonly firstBit: number;
  private readonly uniform: UniformItem | undefined;

  constructor(
    private readonly holder: Struct,
    private readonly io: Stream,
    private readonly rereading: Rereading,
  ) {
    super();
    this.uniform = rereading.uniform;
    this.firstBit = this.uniform?.aligned ? io.pos * 8 : io.bitPosition;
  }

  /** Adds the item that was just read, which ends at the stream's position. */
  add(item: Value, start: number): void {
    const { io, uniform } = this;
    if (uniform && this.unkept === this.length && io.bitPosition === this.bitOf(this.length + 1, uniform)) {
      this.length = ++this.unkept;
      return;
    }
    io.state.budget.addValue(ITEM_BYTES);
    this.addUnfinished(item, io.offsetOf(start), io.offsetOf(io.pos));
  }

  /** Drops the item that was just added, if it can be read again. It began at a whole byte, as the item `index`. */
  dropLast(index: number, memoryBefore: number): void {
    const { io, length } = this;
    const block = this.kept.at(-1);
    if (length <= ITEMS_ALWAYS_KEPT || index !== length - 1 || !block) return;
    if (!this.rereading.isRepeatable?.(this.holder)) return;
    const span = this.spanOf(index);
    if (index < this.unkept || io.bitsLeft > 0 || !span || span.end - span.start > MAX_DROPPED_BYTES) return;
    block[block.length - CELLS_PER_ITEM] = null;
    io.state.budget.memory = memoryBefore + ITEM_BYTES;
  }

  addUnfinished(item: Value, start: number, end: number): void {
    const block = this.kept.at(-1);
    if (block && block.length < CELLS_PER_BLOCK) block.push(item, start, end);
    else this.kept.push([item, start, end]);
    this.length++;
  }

  /** Once one uniform item has been read, steps over up to `most` more whole ones. Returns how many. */
  skipUniform(most: number): number {
    const { io, uniform } = this;
    if (!uniform || this.length === 0 || this.unkept !== this.length) return 0;
    const skipped = Math.min(most, Math.floor((io.size * 8 - io.bitPosition) / uniform.bits));
    this.unkept += skipped;
    this.length = this.unkept;
    io.bitPosition = this.bitOf(this.length, uniform);
    return skipped;
  }

  at(index: number): Value {
    if (this.uniform && index < this.unkept) return this.readAgain(index, this.bitOf(index, this.uniform));
    return this.cell(index, 0) ?? this.readAgain(index, (Number(this.cell(index, 1)) - this.io.origin) * 8);
  }

  spanOf(index: number): Span | undefined {
    const { io, uniform } = this;
    const isUnkept = uniform && index < this.unkept;
    const start = isUnkept ? io.offsetOf(Math.floor(this.bitOf(index, uniform) / 8)) : this.cell(index, 1);
    const end = isUnkept ? io.offsetOf(Math.ceil(this.bitOf(index + 1, uniform) / 8)) : this.cell(index, 2);
    return typeof start === 'number' && typeof end === 'number' && start !== NOT_IN_FILE ? { start, end } : undefined;
  }

  private cell(index: number, which: number): Value {
    const at = (index - this.unkept) * CELLS_PER_ITEM + which;
    return this.kept[Math.floor(at / CELLS_PER_BLOCK)]?.[at % CELLS_PER_BLOCK] ?? null;
  }

  private bitOf(index: number, { bits }: UniformItem): number {
    return this.firstBit + index * bits;
  }

  /** Leaves the stream and the budget as they were. */
  private readAgain(index: number, bitPosition: number): Value {
    const { io, holder } = this;
    const { pos, bitsLeft, bitReader, bitsAreLittleEndian, beganMidByte } = io;
    const { budget } = io.state;
    const { count, memory, depth } = budget;
    budget.count = budget.memory = budget.depth = 0;
    io.bitPosition = bitPosition;
    io.bitReader = holder;
    io.bitsAreLittleEndian = this.uniform?.littleEndian ?? false;
    const item = this.rereading.read(holder, io, index);
    io.pos = pos;
    io.bitsLeft = bitsLeft;
    io.bitReader = bitReader;
    io.bitsAreLittleEndian = bitsAreLittleEndian;
    io.beganMidByte = beganMidByte;
    budget.count = count;
    budget.memory = memory;
    budget.depth = depth;
    return item;
  }
}
