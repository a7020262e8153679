/** Random choices that depend on nothing but their seed, on every machine and version of Node. */
import { createHash } from 'node:crypto';

export class Random {
  private block: Buffer;
  private offset = 0;

  constructor(seed: string) {
    this.block = createHash('sha512').update(seed).digest();
  }

  /** From 0 to `limit` - 1. */
  below(limit: number): number {
    if (this.offset === this.block.length) {
      this.block = createHash('sha512').update(this.block).digest();
      this.offset = 0;
    }
    this.offset += 2;
    return this.block.readUInt16BE(this.offset - 2) % limit;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  bytes(count: number): Uint8Array {
    return Uint8Array.from({ length: count }, () => this.below(256));
  }

  /** An unsigned integer of this many bits. */
  bits(count: number): bigint {
    const bytes = this.bytes(Math.ceil(count / 8));
    return BigInt.asUintN(
      count,
      bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
    );
  }
}
