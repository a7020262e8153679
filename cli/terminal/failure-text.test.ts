import { expect, it } from 'vitest';
import { oneLine } from '../../aggregate/results/printable.js';
import { failing } from '../../test/results.js';
import { failureLines } from './failure-text.js';

function linesOf(expected, actual, more = {}) {
  const message = `a.kst:4: text\n  expected: ${expected}\n  actual:   ${actual}`;
  return failureLines('go', failing('', { failure: { message, expected, actual, ...more } }));
}

it.each([
  ['\ufeff', '\\ufeff'],
  ['\u00a0', '\\u00a0'],
  ['\u200d', '\\u200d'],
  ['\u202e', '\\u202e'],
  ['\u2028', '\\u2028'],
  ['\ufe0f', '\\ufe0f'],
  ['\x9b', '\\u009b'],
  ['\u{e0041}', '\\U000e0041'],
  ['\0', '␀'],
])('shows the invisible character %j', (character, shown) => {
  expect(linesOf('"hi"', `"hi${character}"`)[2]).toBe(`  actual:   "hi${shown}"`);
  expect(oneLine(`hi${character}`)).toBe(`hi${shown}`);
});

it('tells apart characters that look alike', () => {
  expect(linesOf('"café"', '"cаfé"').slice(1)).toEqual([
    '  expected: "café"',
    '  actual:   "cаfé"',
    '              ^ first difference at character 3: U+0061 and U+0430',
  ]);
});

it('shows long values around their first difference, and leaves short ones alone', () => {
  const [same, shown] = ['x'.repeat(1000), 'x'.repeat(40)];
  expect(linesOf(`${same}a${same}`, `${same}b`)).toEqual([
    'a.kst:4: text',
    `  expected: …${shown}a${shown}…`,
    `  actual:   …${shown}b`,
    `${' '.repeat(53)}^ first difference at character 1001`,
  ]);
  expect(linesOf('15', '16')).toEqual(['a.kst:4: text', '  expected: 15', '  actual:   16']);
});

it('says whose fault it is, and brackets the bytes of the value', () => {
  const bytes = { start: 30, end: 33, offset: 28, hex: '0041424344ff' };
  expect(linesOf('1', '2', { fault: 'language', decision: 'division rounds down', bytes }).slice(3)).toEqual([
    '3 bytes at offset 30 (0x1e):',
    `  00000010 ${'   '.repeat(12)} 00 41[42 43] ${' '.repeat(12)}.ABC`,
    `  00000020 [44]ff${'   '.repeat(14)}  D.`,
    'The fault is in go: the reference interpreter passes this test.',
    "Kaitai's guide leaves this open, and the reference decides: division rounds down",
  ]);
  expect(linesOf('1', '2', { fault: 'test' }).at(-1)).toMatch(/^The fault is in the test or the format/);
});
