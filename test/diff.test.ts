/** `diff`, with real targets. The tutorial's test covers its command line. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { renderComparison, reproduction } from '../authoring/diff/report.js';
import { compareTargets, rivalsOf } from '../authoring/diff/disagreements.js';
import { type Sample, takeSample } from '../authoring/record/sample.js';
import { openContext } from '../authoring/record/context.js';
import { kstest } from './cli.js';
import { needTool, skipFor } from './prerequisites.js';
import { scratch } from './scratch.js';

const ksy = (instances: string) => `meta: {id: quot}
seq: [{id: a, type: s1}, {id: b, type: s1}, {id: rest, type: u1, repeat: eos}]
instances: {${instances}}`;

async function compare(source: string, target: string, data: number[][]) {
  const folder = scratch({
    'quot.ksy': source,
    ...Object.fromEntries(data.map((each, index) => [index, Buffer.from(each)])),
  });
  const opened = await openContext(join(folder, 'quot.ksy'), { target: [target] });
  const samples: Sample[] = [];
  for (const index of data.keys()) samples.push(await takeSample(opened, join(folder, String(index))));
  const comparison = await compareTargets(opened, rivalsOf(opened, true), samples);
  const found = comparison.samples.map(({ disagreements }) =>
    disagreements.map(({ path, sides }) => [path, ...sides.map(({ text, jobs }) => `${jobs}: ${text}`)]),
  );
  return { comparison, found };
}

it('finds that -20 / 12 is -2 in Python and -1 in C++, and nothing in 24 / 12', async (context) => {
  needTool(context, 'python3');
  const { comparison, found } = await compare(ksy('quotient: {value: a / b}'), 'cpp_stl_11', [
    [-20, 12],
    [24, 12],
  ]);
  for (const { error } of comparison.leftOut) skipFor(context, error.message);
  expect(found).toEqual([[['quotient', 'python: -2', 'cpp_stl_11: -1']], []]);
  expect(reproduction(comparison.samples[0]!)!.findings).toContainEqual({ actual: 'quotient', expected: '-2' });
  expect(reproduction(comparison.samples[1]!)).toBeUndefined();
});

it('finds every disagreement of a file, errors too, and says what it sampled', async (context) => {
  needTool(context, 'python3');
  const source = ksy('wide: {value: a << 32}, sum: {value: a + b}, wider: {value: a << 33}, quotient: {value: a / b}');
  const { comparison, found } = await compare(source, 'javascript', [[1, 0], [0, ...Array(50).fill(1)], [1]]);
  expect(found).toEqual([
    [
      ['wide', 'python: 4294967296', 'javascript: 1'],
      ['wider', 'python: 8589934592', 'javascript: 2'],
      ['quotient', expect.stringContaining('ZeroDivisionError'), 'javascript: Infinity'],
    ],
    [],
    [],
  ]);
  expect(renderComparison(comparison)).toMatch(
    /all the same\n {2}sampled: rest, 5 of 49 items.*parsing fails in every target/s,
  );
});

it('compares an absent number only in languages that can tell it from zero', async (context) => {
  needTool(context, 'python3');
  const source = ksy(`never: {value: a, if: a == 0}, shifted: {value: a, if: '(a << 31) < 0'}`);
  expect((await compare(source, 'javascript', [[1, 0]])).found).toEqual([
    [['shifted', 'python: null', 'javascript: 1']],
  ]);
  const { comparison, found } = await compare(source, 'go', [[1, 0]]);
  for (const { error } of comparison.leftOut) skipFor(context, error.message);
  expect(found).toEqual([[]]);
  expect(renderComparison(comparison)).toContain('not compared in go: 2 absent values');
});

it('reports an array that is too short, and not each item that it lacks', async (context) => {
  needTool(context, 'python3');
  const items = `{id: items, type: u1, repeat: expr, repeat-expr: '(a << 31) < 0 ? 1 : 3'}`;
  const { found } = await compare(
    `meta: {id: quot}\nseq: [{id: a, type: u1}, ${items}, {id: b, type: u1}]`,
    'javascript',
    [[1, 2, 3, 4, 5]],
  );
  expect(found[0]).toEqual([
    ['items.size', 'python: 3', 'javascript: 1'],
    ['b', 'python: 5', 'javascript: 3'],
  ]);
});

it('reports once that only one target parses a file', async (context) => {
  needTool(context, 'python3');
  const source = (size: string) =>
    `meta: {id: quot}\nseq: [{id: a, type: u1}, {id: b, size: ${size}}, {id: c, type: u1}]`;
  const { found } = await compare(source('(a << 32) % 256'), 'javascript', [[9, 0]]);
  expect(found).toEqual([
    [['(parsing)', 'python: no error', expect.stringMatching(/^javascript: error: .*requested 9 bytes/)]],
  ]);
});

it('does not call it agreement when a named target cannot run', async (context) => {
  needTool(context, 'python3');
  const cwd = scratch({
    'quot.ksy': ksy('sum: {value: a + b}'),
    x: 'ab',
    'kstest.yaml': 'jobs: {go: {tools: {go: no-such-go}}}',
  });
  const { exitCode, all } = await kstest(['diff', 'quot.ksy', 'x', '-t', 'javascript,go'], { cwd });
  expect([exitCode, all]).toEqual([3, expect.stringMatching(/go cannot run.*no-such-go/)]);
});
