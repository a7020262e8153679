/** Finds the first difference between an expected and an actual value, for the terminal and the dashboard to mark. */
import { visible } from './printable.js';

/** One value around the difference. Invisible characters are escaped, and `…` stands where text was left out. */
export interface Excerpt {
  before: string;
  /** The first character that differs. It is empty where the value has ended. */
  differing: string;
  after: string;
}

export interface Contrast {
  expected: Excerpt;
  actual: Excerpt;
  /** For example: `first difference at character 3: U+0065 and U+0435`. */
  remark: string;
}

/** A reader finds the difference in shorter values unaided, unless two characters look alike. */
const LONG_VALUE = 24;
const NOT_ASCII = /[^ -~]/;

function excerptOf(characters: readonly string[], index: number, context: number): Excerpt {
  const [start, end] = [Math.max(0, index - context), index + 1 + context];
  return {
    before: `${start > 0 ? '…' : ''}${visible(characters.slice(start, index).join(''))}`,
    differing: visible(characters[index] ?? ''),
    after: `${visible(characters.slice(index + 1, end).join(''))}${end < characters.length ? '…' : ''}`,
  };
}

function codePointOf(character = ''): string {
  const code = character.codePointAt(0);
  return code === undefined ? 'the end' : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Keeps `context` characters on each side of the difference. Returns nothing where a mark would not help. */
export function contrastOf(values: { expected?: string; actual?: string }, context: number): Contrast | undefined {
  if (values.expected === undefined || values.actual === undefined || values.expected === values.actual)
    return undefined;
  const [expected, actual] = [[...values.expected], [...values.actual]];
  let index = 0;
  while (expected[index] === actual[index]) index++;
  const pair = [expected[index], actual[index]];
  const mayLookAlike = NOT_ASCII.test(pair.join(''));
  if (!mayLookAlike && (index === 0 || Math.max(expected.length, actual.length) <= LONG_VALUE)) return undefined;
  const codes = mayLookAlike ? `: ${pair.map(codePointOf).join(' and ')}` : '';
  return {
    expected: excerptOf(expected, index, context),
    actual: excerptOf(actual, index, context),
    remark: `first difference at character ${index + 1}${codes}`,
  };
}
