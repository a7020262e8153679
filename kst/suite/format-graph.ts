/** Which format files need which. Here a format is a file, and several files may have one id. */
import type { Format } from '../plan.js';

export class FormatGraph {
  /** Every file of each id, in the order in which they were read. */
  readonly byId = new Map<string, Format[]>();
  private readonly needs = new Map<Format, Format[]>();
  private originals = new Map<Format, Format>();

  add(format: Format): void {
    this.byId.set(format.id, [...(this.byId.get(format.id) ?? []), format]);
    this.needs.set(format, []);
  }

  connect(format: Format, needed: Format): void {
    this.needs.get(format)?.push(needed);
  }

  disconnect(format: Format): void {
    this.needs.set(format, []);
  }

  /** The first file that is the same format as this one: itself, unless it is a copy. */
  originalOf(format: Format): Format {
    return this.originals.get(format) ?? format;
  }

  /** The formats and all that they need, directly or not. A copy is replaced by its original. */
  closureOf(roots: readonly Format[]): Format[] {
    const found = new Set(roots.map((root) => this.originalOf(root)));
    for (const format of found) for (const needed of this.needs.get(format) ?? []) found.add(this.originalOf(needed));
    return [...found];
  }

  /** The different formats that have this id. */
  versionsOf(id: string): Format[] {
    return (this.byId.get(id) ?? []).filter((format) => this.originalOf(format) === format);
  }

  hasSharedIds(): boolean {
    return [...this.byId].some(([id, files]) => files.length > 1 && this.versionsOf(id).length > 1);
  }

  /**
   * Two files are copies when they have the same text, and what they import are copies too. Imports may form a cycle,
   * so this starts from "same text" and separates files until nothing changes.
   */
  findCopies(): void {
    const shared = [...this.byId.values()].filter((files) => files.length > 1);
    const groupBy = (isSame: (left: Format, right: Format) => boolean): Map<Format, Format> =>
      new Map(
        shared.flatMap((files) => files.map((file) => [file, files.find((other) => isSame(file, other)) ?? file])),
      );
    const needSame = (left: Format, right: Format): boolean => {
      const [ours = [], theirs = []] = [left, right].map((file) =>
        this.needs.get(file)?.map((one) => this.originalOf(one)),
      );
      return ours.length === theirs.length && ours.every((one, index) => one === theirs[index]);
    };
    this.originals = groupBy((left, right) => left.text === right.text && !left.problem && !right.problem);
    for (let changed = true; changed;) {
      const next = groupBy((left, right) => this.originalOf(left) === this.originalOf(right) && needSame(left, right));
      changed = [...next].some(([file, original]) => this.originalOf(file) !== original);
      this.originals = next;
    }
  }
}

/** Two different formats of one id, if the list has them. */
export function findClash(formats: Iterable<Format>): [Format, Format] | undefined {
  const seen = new Map<string, Format>();
  for (const format of formats) {
    const first = seen.get(format.id);
    if (first && first !== format) return [first, format];
    seen.set(format.id, format);
  }
  return undefined;
}

/** Adds all of the formats to the set, or none when the set has another format with the id of one. */
export function addAll(set: Map<string, Format>, formats: readonly Format[]): boolean {
  if (formats.some((format) => (set.get(format.id) ?? format) !== format)) return false;
  for (const format of formats) set.set(format.id, format);
  return true;
}
