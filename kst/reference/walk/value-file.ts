/**
 * The file in which a walk lists the values of one input: a line for each, in the order of the `Outline`.
 *
 *     i -20      an integer, or an enum's number, in decimal; unsigned where its type is
 *     r 1.8e19   an integer beyond 2^53, in a language that holds it as a double by design
 *     f 0.5      a float, with enough digits to read it back exactly; also `nan`, `inf` and `-inf`
 *     b 1        a boolean, 0 or 1
 *     s 6869     a string, as its UTF-8 bytes in lower-case hex
 *     x 00ff     bytes, likewise. In a switch, a language that cannot tell bytes from text may write either
 *     n          an absent value
 *     [ 3        an array and its size. Its items follow, then `]`
 *     { 2        an object and the index of its type. Its members follow, then `}`
 *     ! NAME …   the parser raised this error, in place of the root object or an instance. The message is on one line
 *     ?          a recursive instance that was not followed, or a value that the language has no way to show
 *     u …        a value of another type than the outline says, described on one line
 *     end        the last line
 *
 * Expected values have a tab and their place after that: see `Place`. Among them `?` alone is an instance that leads
 * back to an object that contains it, and `? deep` one that is nested too deeply to follow.
 */
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { ExceptionName } from '../../plan.js';
import { DECISIONS, type Decision } from '../decisions.js';

/** A file of expected values, with what a walker must know to list the same ones. */
export interface ExpectedValues {
  file: string;
  /** For each recursive instance that the walk meets, `1` to follow it or `0` not to. */
  follow: string;
  /** The errors that it expects. */
  errors: ExceptionName[];
}

/** Where an expected value comes from: bytes of the input, or a line of a snapshot. */
export interface Place {
  start?: number;
  end?: number;
  line?: number;
  /** The keys of the reference's `DECISIONS` that reading the value involved, between commas. */
  decisions?: string;
}

/** What the reference decided for this value, on points that Kaitai's guide leaves open. */
export function decisionAt({ decisions }: Place): string | undefined {
  return decisions
    ?.split(',')
    .map((key) => DECISIONS[key as Decision])
    .join(' ');
}

export function formatPlace({ start, end, line, decisions }: Place): string {
  return `${start ?? ''}\t${end ?? ''}\t${line ?? ''}\t${decisions ?? ''}`;
}

/** Splits a line of expected values into the value and its place. */
export function splitPlace(text: string): [value: string, place: Place] {
  const [value = '', ...rest] = text.split('\t');
  const [start, end, line] = rest.slice(0, 3).map((each) => (each ? Number(each) : undefined));
  return [value, { start, end, line, decisions: rest[3] || undefined }];
}

const CHUNK_BYTES = 1 << 16;

export class LineWriter {
  private readonly descriptor: number;
  private pending = '';

  constructor(file: string) {
    this.descriptor = openSync(file, 'w');
  }

  write(line: string): void {
    this.pending += `${line}\n`;
    if (this.pending.length < CHUNK_BYTES) return;
    writeFileSync(this.descriptor, this.pending);
    this.pending = '';
  }

  close(): void {
    try {
      writeFileSync(this.descriptor, this.pending);
    } finally {
      closeSync(this.descriptor);
    }
  }
}

/** Reads whole lines. A last line with no end was cut off by a crash, and is dropped. */
export class LineReader {
  private readonly descriptor: number;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private readonly decoder = new StringDecoder();
  private lines: string[] = [];
  private position = 0;
  private rest = '';

  constructor(file: string) {
    this.descriptor = openSync(file, 'r');
  }

  /** Nothing at the end of the file. */
  next(): string | undefined {
    while (this.position === this.lines.length) {
      const size = readSync(this.descriptor, this.chunk);
      if (size === 0) return undefined;
      const lines = this.decoder.write(this.chunk.subarray(0, size)).split(/\r?\n/);
      lines[0] = this.rest + lines[0];
      if (lines.length > 1 && lines[0].endsWith('\r')) lines[0] = lines[0].slice(0, -1);
      this.rest = lines.pop() ?? '';
      [this.lines, this.position] = [lines, 0];
    }
    return this.lines[this.position++];
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
