/** Lists the values that the reference interpreter reads, as a walker would. */
import type { ExceptionName } from '../../plan.js';
import { asReadError, type ReadError, type Span } from '../errors.js';
import type { Reading } from '../interpreter.js';
import { repeats } from '../tree.js';
import { EnumValue, Float, List, Struct, type Value } from '../values.js';
import type { Outline, WalkedMember } from './outline.js';
import { formatPlace, LineWriter, type ExpectedValues } from './value-file.js';

/** Python allows 1,000 nested calls, and its walker takes up to three for each object. */
export const MAX_FOLLOWED_DEPTH = 250;

function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex');
}

function lineOf(value: Value): string {
  if (typeof value === 'number' || typeof value === 'bigint') return `i ${value}`;
  if (value instanceof EnumValue) return `i ${value.value}`;
  if (value instanceof Float) return `f ${Object.is(value.value, -0) ? '-0' : value.value}`;
  if (typeof value === 'boolean') return `b ${Number(value)}`;
  if (typeof value === 'string') return `s ${hexOf(Buffer.from(value))}`;
  return value instanceof Uint8Array ? `x ${hexOf(value)}` : 'n';
}

class Lister {
  follow = '';
  readonly errors = new Set<ExceptionName>();
  private readonly indexes: Map<string, number>;
  private readonly ancestors: Struct[] = [];

  constructor(
    private readonly outline: Outline,
    private readonly reading: Reading,
    private readonly output: LineWriter,
  ) {
    this.indexes = new Map(outline.types.map(({ path }, index) => [path.join('::'), index]));
  }

  private write(line: string, span: Span | undefined, decisions: string): void {
    this.output.write(`${line}\t${formatPlace({ start: span?.start, end: span?.end, decisions })}`);
  }

  /** Those of the enclosing value, and those that were made since the last call. */
  takeDecisions(outer: string): string {
    const { decisions } = this.reading;
    if (decisions.size === 0) return outer;
    const all = new Set([...(outer ? outer.split(',') : []), ...decisions]);
    decisions.clear();
    return [...all].join(',');
  }

  error(error: ReadError, decisions: string): void {
    if (error.kind === 'unsupported' || error.kind === 'limit') throw error;
    this.errors.add(error.kind);
    const place = error.place ? `${error.place.file}:${error.place.line}: ` : '';
    this.write(`! ${error.kind} ${place}${error.message}`.replace(/\s+/g, ' '), error.span, decisions);
  }

  /** The line to write in place of a recursive instance, if it must not be followed. */
  private causeToStop(value: Value): string | undefined {
    const objects = (value instanceof List ? value.toArray() : [value]).filter((item) => item instanceof Struct);
    if (objects.some((object) => this.ancestors.some((outer) => repeats(object, outer)))) return '?';
    return objects.length > 0 && this.ancestors.length >= MAX_FOLLOWED_DEPTH ? '? deep' : undefined;
  }

  private member(object: Struct, { member: { name }, isRecursive }: WalkedMember, outer: string): void {
    let value: Value;
    try {
      value = object.get(name);
    } catch (error) {
      if (isRecursive) this.follow += '1';
      return this.error(asReadError(error), this.takeDecisions(outer));
    }
    const stop = isRecursive ? this.causeToStop(value) : undefined;
    if (isRecursive) this.follow += stop ? '0' : '1';
    const decisions = this.takeDecisions(outer);
    if (stop) this.output.write(stop);
    else this.value(value, object.spanOf(name), decisions);
  }

  value(value: Value, span: Span | undefined, decisions: string): void {
    if (value instanceof List) {
      this.write(`[ ${value.length}`, span, decisions);
      for (let index = 0; index < value.length; index++) {
        // Many instances can lead to one long array, which costs nothing to read and much to list.
        this.reading.root.io.state.budget.addValue(0);
        this.value(value.at(index), value.spanOf(index), decisions);
      }
      this.output.write(']');
    } else if (value instanceof Struct) {
      const index = this.indexes.get(value.typePath.join('::')) ?? -1;
      this.write(`{ ${index}`, span, decisions);
      this.ancestors.push(value);
      for (const walked of this.outline.types[index]?.members ?? []) this.member(value, walked, decisions);
      this.ancestors.pop();
      this.output.write('}');
    } else this.write(lineOf(value), span, decisions);
  }
}

/** Writes them to `output`. Throws a `ReadError` when the format needs hand-written code, or the data exceeds a limit. */
export function valuesOfReading(outline: Outline, reading: Reading, output: string): ExpectedValues {
  const writer = new LineWriter(output);
  const lister = new Lister(outline, reading, writer);
  try {
    if (reading.error) lister.error(reading.error, lister.takeDecisions(''));
    else lister.value(reading.root, undefined, lister.takeDecisions(''));
    writer.write('end');
  } catch (error) {
    throw asReadError(error);
  } finally {
    writer.close();
  }
  return { file: output, follow: lister.follow, errors: [...lister.errors] };
}
