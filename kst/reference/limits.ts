/** Bounds the work of one reading, so that hostile data ends in a quick and clear error. */
import { getHeapStatistics } from 'node:v8';
import { LimitError } from './errors.js';

export interface Limits {
  /** How many objects and instances may be inside one another while they are read. */
  depth: number;
  /** How many objects, instances and array items may be read, besides `VALUES_PER_BYTE` for each byte of input. */
  count: number;
  /** For the values that are kept, as an estimate. The file itself is not counted. */
  memoryMib: number;
  seconds: number;
}

const MIB = 1024 * 1024;

/** Node.js ends the whole process when its heap is full, and sizes that heap by the machine's memory. */
const HALF_OF_HEAP_MIB = Math.floor(getHeapStatistics().heap_size_limit / MIB / 2);

export const DEFAULT_LIMITS: Limits = {
  depth: 500,
  count: 1_000_000,
  memoryMib: Math.min(1024, HALF_OF_HEAP_MIB),
  seconds: Infinity,
};
export const VALUES_PER_BYTE = 32;

const VALUES_BETWEEN_CLOCK_CHECKS = 1024;

export class Budget {
  depth = 0;
  count = 0;
  memory = 0;
  private maxCount: number;
  private readonly maxMemory: number;
  private readonly deadline: number;

  constructor(readonly limits: Limits) {
    this.maxCount = limits.count;
    this.maxMemory = limits.memoryMib * MIB;
    this.deadline = performance.now() + limits.seconds * 1000;
  }

  get memoryLeft(): number {
    return Math.max(0, this.maxMemory - this.memory);
  }

  /** Allows for the values in a file, or in what `zlib` unpacked. */
  addInput(bytes: number): void {
    this.maxCount += bytes * VALUES_PER_BYTE;
  }

  addMemory(bytes: number): void {
    this.memory += bytes;
    if (this.memory > this.maxMemory) throw this.outOfMemory();
  }

  outOfMemory(): LimitError {
    return new LimitError('memory', `the values need more memory than the limit of ${this.limits.memoryMib} MiB.`);
  }

  addValue(bytes: number): void {
    this.addMemory(bytes);
    if (++this.count > this.maxCount) {
      throw new LimitError('count', `there are more values than the limit of ${this.maxCount} for data of this size.`);
    }
    if (this.count % VALUES_BETWEEN_CLOCK_CHECKS === 0 && performance.now() > this.deadline) {
      throw new LimitError('time', `reading takes longer than the limit of ${this.limits.seconds} s.`);
    }
  }

  /** Starts an object or an instance. The caller lowers `depth` when that has ended. */
  enter(bytes: number): void {
    this.addValue(bytes);
    if (this.depth >= this.limits.depth) {
      throw new LimitError('depth', `objects and instances are nested deeper than the limit of ${this.limits.depth}.`);
    }
    this.depth++;
  }
}
