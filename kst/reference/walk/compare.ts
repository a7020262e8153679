/** Compares the values that a walker listed with the expected ones. Both are read as streams. */
import { floatsMatch } from '../../../support/floats.js';
import { INT } from '../../expression/types.js';
import type { Member } from '../../ksy/declarations.js';
import { rootShape, type Outline, type Shape } from './outline.js';
import { LineReader, splitPlace, type Place } from './value-file.js';
import { ValuePath } from './value-path.js';
import { floatOf, isFloat, spellDifference, spellLine } from './value-text.js';

export interface Difference {
  path: string;
  /** The path with the casts that an assertion needs. */
  expression: string;
  /** As a person reads them. */
  expected: string;
  actual: string;
  /** The line of the expected value, whole. */
  expectedLine: string;
  shape: Shape;
  place: Place;
  /** How many expected lines come before it. */
  position: number;
}

export const GAPS = {
  absentAsZero: 'it is absent, which this language reads as zero or empty',
  rounded: 'the digits beyond 2^53, which this language rounds by design',
  notShown: 'this language has no way to show it',
  cycle: 'it leads back to an object that contains it',
  deep: 'it is nested too deeply',
} as const;
export type Gap = keyof typeof GAPS;

/** The key of both maps is the member, or nothing for the input as a whole. */
export interface Comparison {
  /** Numbers, strings, byte arrays, absent values, empty arrays and failed instances. */
  compared: number;
  differences: Map<Member | undefined, { count: number; first: Difference }>;
  /** How many values of each member could not be compared, and why. */
  gaps: Map<Member | undefined, Map<Gap, number>>;
  /** Some expected values were passed over, because the other side has no such object or item. */
  skippedValues: boolean;
  /** The walker's file is cut off or malformed at this path. */
  endedAt?: string;
}

const ZERO = /^([ifb] -?0(\.0*)?(e\+?0+)?|[sx] ?|\[ 0)$/i;
const TAB = 9;

class WalkEnded extends Error {}

function errorName(line: string): string | undefined {
  return line.split(' ', 2)[1];
}

/** A float that was read must be exact. One that was calculated may differ as it may in a test. */
function numbersMatch(expected: number, actual: number, { type }: Shape, isCalculated: boolean): boolean {
  const round = type.kind === 'float' && type.size === 4 ? Math.fround : Number;
  if (round(expected) === round(actual) || (Number.isNaN(expected) && Number.isNaN(actual))) return true;
  return isCalculated && floatsMatch(expected, actual);
}

/** Whether two lines that are spelled differently say the same. */
function meanTheSame(expected: string, actual: string, shape: Shape, member: Member | undefined): boolean {
  const [kinds, wanted, found] = [`${expected[0]}${actual[0]}`, expected.slice(2), actual.slice(2)];
  if (kinds === '!!') return errorName(expected) === 'AnyError' || errorName(expected) === errorName(actual);
  if (/^(ss|xx)$/.test(kinds) || (shape.kind === 'switch' && /^(sx|xs)$/.test(kinds))) return wanted === found;
  // In a switch, Perl cannot tell a boolean from an integer.
  if (shape.kind === 'switch' && /^(bi|ib)$/.test(kinds)) return wanted === found;
  // JavaScript cannot tell a whole float from an integer.
  const isNumber = expected[0] === 'f' ? /^[fir]/.test(actual) : shape.kind === 'float' && kinds === 'if';
  if (!isNumber || !isFloat(found)) return false;
  return numbersMatch(floatOf(wanted), floatOf(found), shape, member?.role === 'value-instance');
}

class Comparer {
  readonly result: Comparison = { compared: 0, differences: new Map(), gaps: new Map(), skippedValues: false };
  readonly path = new ValuePath();
  private position = 0;

  constructor(
    private readonly outline: Outline,
    private readonly expected: LineReader,
    private readonly actual: LineReader,
    private readonly readsAbsentAsZero: boolean,
  ) {}

  private readonly nextExpected = (): string => {
    const line = this.expected.next();
    if (line === undefined) throw new Error('the file of expected values is cut off');
    this.position++;
    return line;
  };

  private readonly nextActual = (): string => {
    const line = this.actual.next();
    if (line === undefined) throw new WalkEnded();
    // The reference's own values, when they are compared with a snapshot, have places too.
    return line.includes('\t') ? splitPlace(line)[0] : line;
  };

  /** Passes over the rest of the value that starts with this line. */
  private skip(first: string, next: () => string): void {
    const step = (line: string): number => ('[{'.includes(line[0] ?? ' ') ? 1 : ']}'.includes(line[0] ?? ' ') ? -1 : 0);
    let depth = step(first);
    if (depth > 0 && next === this.nextExpected) this.result.skippedValues = true;
    while (depth > 0) depth += step(next());
  }

  close(closer: string): void {
    this.nextExpected();
    if (this.nextActual() !== closer) throw new WalkEnded();
  }

  private differ(member: Member | undefined, shape: Shape, expectedWithPlace: string, actual: string): void {
    if (member) this.result.compared++;
    const known = this.result.differences.get(member);
    if (known) return void known.count++;
    const [expectedLine, place] = splitPlace(expectedWithPlace);
    const [wanted, found] = spellDifference([expectedLine, actual], shape, this.outline);
    const spell = (line: string, text: string): string => (!member && line.startsWith('{') ? 'no error' : text);
    const texts = { expected: spell(expectedLine, wanted), actual: spell(actual, found) };
    const where = { path: this.path.toString(), expression: this.path.toExpression(), position: this.position };
    this.result.differences.set(member, { count: 1, first: { ...where, ...texts, expectedLine, shape, place } });
  }

  private noteGap(member: Member | undefined, gap: Gap): void {
    const counts = this.result.gaps.get(member) ?? new Map<Gap, number>();
    this.result.gaps.set(member, counts.set(gap, (counts.get(gap) ?? 0) + 1));
  }

  private gapBetween(expected: string, actual: string): Gap | undefined {
    if (expected.startsWith('?')) return expected === '?' ? 'cycle' : 'deep';
    if (actual === '?') return 'notShown';
    if (expected === 'n' && this.readsAbsentAsZero && ZERO.test(actual)) return 'absentAsZero';
    if (!expected.startsWith('i') || !actual.startsWith('r')) return undefined;
    // Each of the two steps by which a runtime joins the halves of a 64-bit integer may round.
    const [exact, rounded] = [Number(expected.slice(2)), floatOf(actual.slice(2))];
    const isRounded = !Number.isSafeInteger(exact) && Math.abs(exact - rounded) <= Math.abs(exact) * Number.EPSILON;
    return isRounded ? 'rounded' : undefined;
  }

  private object(index: number, isInSwitch: boolean): void {
    const { steps } = this.path;
    const { path, members } = this.outline.types[index] ?? { path: [], members: [] };
    if (isInSwitch) steps.push(path);
    for (const { member, shape } of members) {
      steps.push(member.name);
      this.value(member, shape);
      steps.pop();
    }
    if (isInSwitch) steps.pop();
    this.close('}');
  }

  private array(member: Member | undefined, item: Shape, expectedWithPlace: string, actual: string): void {
    const { steps } = this.path;
    const [wanted, found] = [parseInt(expectedWithPlace.slice(2)), Number(actual.slice(2))];
    if (wanted !== found) {
      steps.push('size');
      this.differ(member, { kind: 'int', type: INT }, `i${expectedWithPlace.slice(1)}`, `i ${found}`);
      steps.pop();
    } else if (wanted === 0) this.result.compared++;
    for (let index = 0; index < wanted && index < found; index++) {
      steps.push(index);
      this.value(member, item);
      steps.pop();
    }
    if (wanted === found) return this.close(']');
    const [longer, shorter] =
      wanted > found ? [this.nextExpected, this.nextActual] : [this.nextActual, this.nextExpected];
    this.skip('[', longer);
    shorter();
  }

  value(member: Member | undefined, shape: Shape): void {
    const withPlace = this.nextExpected();
    const actual = this.nextActual();
    const isSame =
      withPlace.startsWith(actual) &&
      (withPlace.length === actual.length || withPlace.charCodeAt(actual.length) === TAB);
    const kind = actual[0];
    if (kind === '[' && withPlace[0] === '[' && shape.kind === 'array') {
      return this.array(member, shape.item, withPlace, actual);
    }
    if (isSame && kind === '{') return this.object(Number(actual.slice(2)), shape.kind === 'switch');
    if (isSame && kind !== '?' && member) return void this.result.compared++;

    const [expected] = splitPlace(withPlace);
    const gap = this.gapBetween(expected, actual);
    if (gap) this.noteGap(member, gap);
    else if (!meanTheSame(expected, actual, shape, member)) this.differ(member, shape, withPlace, actual);
    else if (member) this.result.compared++;
    this.skip(expected, this.nextExpected);
    this.skip(actual, this.nextActual);
  }
}

/** Takes the paths of two value files. */
export function compareValues(
  outline: Outline,
  expected: string,
  actual: string,
  readsAbsentAsZero = false,
): Comparison {
  const readers = [new LineReader(expected), new LineReader(actual)] as const;
  const comparer = new Comparer(outline, ...readers, readsAbsentAsZero);
  try {
    comparer.value(undefined, rootShape(outline));
    comparer.close('end');
  } catch (error) {
    if (!(error instanceof WalkEnded)) throw error;
    comparer.result.endedAt = comparer.path.toString();
  } finally {
    readers.forEach((reader) => reader.close());
  }
  return comparer.result;
}

/** The expected value as an assertion would give it, or nothing where an assertion cannot. */
export function expectationOf({ expectedLine, shape }: Difference, outline: Outline): string | undefined {
  const isConstant = /^[ibsxn]/.test(expectedLine) || /^f -?[\d.]/.test(expectedLine);
  return isConstant ? spellLine(expectedLine, shape, outline) : undefined;
}
