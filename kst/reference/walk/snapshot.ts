/**
 * A snapshot pins every value of one input, as lines of `path = value` in the order of the `Outline`:
 *
 *     chunks.size = 2
 *     chunks[0].body = an object of type png::ihdr
 *     chunks[0].body.width = 16
 *
 * An object has a line of its own only in a switch, or when it has no members.
 */
import { InputError } from '../../../support/errors.js';
import { EXCEPTION_NAMES, type ExceptionName } from '../../plan.js';
import { rootShape, type Outline, type Shape, type WalkedMember } from './outline.js';
import { formatPlace, LineReader, LineWriter, splitPlace, type ExpectedValues } from './value-file.js';
import { ValuePath } from './value-path.js';
import { parseSpelling, spellLine } from './value-text.js';

const HEADER = '# Every value of one sample. `kstest run --update-snapshots` writes this file.';
const NOT_FOLLOWED = new Map([
  ['?', 'not followed: it leads back to an object that contains it'],
  ['? deep', 'not followed: it is nested too deeply'],
]);

function membersOf(outline: Outline, line: string): WalkedMember[] {
  return outline.types[Number(line.slice(2))]?.members ?? [];
}

/** Takes the path of a file of expected values. */
export function renderSnapshot(outline: Outline, values: string): string {
  const reader = new LineReader(values);
  const path = new ValuePath();
  const lines = [HEADER];
  const visit = (shape: Shape, step?: string | number): void => {
    if (step !== undefined) path.steps.push(step);
    const [line] = splitPlace(reader.next() ?? '');
    if (line.startsWith('[') && shape.kind === 'array') {
      const size = Number(line.slice(2));
      lines.push(`${path}.size = ${size}`);
      for (let index = 0; index < size; index++) visit(shape.item, index);
      reader.next();
    } else if (line.startsWith('{')) {
      const members = membersOf(outline, line);
      if (shape.kind === 'switch' || members.length === 0) lines.push(`${path} = ${spellLine(line, shape, outline)}`);
      for (const { member, shape: inner } of members) visit(inner, member.name);
      reader.next();
    } else {
      // An error's message is left out: it is not compared, and it may change from one release to the next.
      const value = line.startsWith('!') ? line.split(' ', 2).join(' ') : line;
      lines.push(`${path} = ${NOT_FOLLOWED.get(line) ?? spellLine(value, shape, outline)}`);
    }
    path.steps.pop();
  };
  try {
    visit(rootShape(outline));
  } finally {
    reader.close();
  }
  return `${lines.join('\n')}\n`;
}

interface Entry {
  path: string;
  value: string;
  line: number;
}

function entriesOf(text: string, file: string): Entry[] {
  return text.split('\n').flatMap((written, index) => {
    const line = index + 1;
    if (/^\s*(#|$)/.test(written)) return [];
    const [, path, value] = /^\s*([^\s=]+)\s*=\s*(\S.*)$/s.exec(written.trimEnd()) ?? [];
    if (path === undefined || value === undefined) throw new InputError('this is not `path = value`.', { file, line });
    return [{ path, value, line }];
  });
}

class SnapshotReader {
  follow = '';
  readonly errors = new Set<ExceptionName>();
  private readonly path = new ValuePath();
  private position = 0;

  constructor(
    private readonly outline: Outline,
    private readonly entries: Entry[],
    private readonly file: string,
    private readonly output: LineWriter,
  ) {}

  private outOfDate(wanted: string): InputError {
    const entry = this.entries[this.position];
    const found = entry ? `this line has \`${entry.path}\`` : 'the snapshot ends';
    const place = { file: this.file, line: (entry ?? this.entries.at(-1))?.line };
    return new InputError(`${found}, where the format has ${wanted}. Run with --update-snapshots.`, place);
  }

  private take(path: string): Entry | undefined {
    return this.entries[this.position]?.path === path ? this.entries[this.position++] : undefined;
  }

  private lineOf({ value, line }: Entry, shape: Shape): string {
    const parsed =
      [...NOT_FOLLOWED].find(([, text]) => text === value)?.[0] ?? parseSpelling(value, shape, this.outline);
    const error = EXCEPTION_NAMES.find((name) => parsed === `! ${name}`);
    if (error) this.errors.add(error);
    else if (parsed === undefined || parsed.startsWith('!')) {
      throw new InputError(`\`${value.slice(0, 80)}\` is not a value of \`${this.path}\`.`, { file: this.file, line });
    }
    return parsed ?? '';
  }

  private array(item: Shape): void {
    const entry = this.take(`${this.path}.size`);
    if (!entry) throw this.outOfDate(`\`${this.path}.size\``);
    const { value, line } = entry;
    if (!/^\d+$/.test(value)) throw new InputError(`\`${value}\` is not a size.`, { file: this.file, line });
    this.output.write(`[ ${Number(value)}\t${formatPlace({ line })}`);
    for (let index = 0; index < Number(value); index++) {
      this.path.steps.push(index);
      this.value(item, false);
      this.path.steps.pop();
    }
    this.output.write(']');
  }

  value(shape: Shape, isRecursive: boolean): void {
    const entry = this.take(this.path.toString());
    const line = entry ? this.lineOf(entry, shape) : shape.kind === 'object' ? `{ ${shape.index}` : undefined;
    if (isRecursive) this.follow += line?.startsWith('?') ? '0' : '1';
    if (line === undefined && shape.kind === 'array') return this.array(shape.item);
    // An object with no line of its own must have the next line inside it.
    const next = this.entries[this.position];
    const isInside = this.path.steps.length === 0 || next?.path.startsWith(`${this.path}.`);
    if (line === undefined || (!entry && !isInside)) throw this.outOfDate(`\`${this.path}\``);
    this.output.write(`${line}\t${formatPlace({ line: (entry ?? next)?.line })}`);
    if (!line.startsWith('{')) return;
    for (const walked of membersOf(this.outline, line)) {
      this.path.steps.push(walked.member.name);
      this.value(walked.shape, walked.isRecursive);
      this.path.steps.pop();
    }
    this.output.write('}');
  }

  end(): void {
    if (this.position < this.entries.length) throw this.outOfDate('no more values');
    this.output.write('end');
  }
}

/** Writes the snapshot's values to `output`. Throws an `InputError` when it does not fit the format. */
export function valuesOfSnapshot(outline: Outline, text: string, file: string, output: string): ExpectedValues {
  const entries = entriesOf(text, file);
  const writer = new LineWriter(output);
  const reader = new SnapshotReader(outline, entries, file, writer);
  try {
    reader.value(rootShape(outline), false);
    reader.end();
  } finally {
    writer.close();
  }
  return { file: output, follow: reader.follow, errors: [...reader.errors] };
}
