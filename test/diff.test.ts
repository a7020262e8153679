/** `kstest diff` from the command line. `targets/walkers.test.ts` has every kind of value in every language. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { machineFor } from '../ci/pipeline/project.js';
import { createHost } from '../runners/host/host.js';
import { DEFAULT_RELEASE } from '../runners/host/kaitai-release.js';
import { pipPackages } from '../runners/host/packages.js';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, type Files } from './scratch.js';
import { needJob } from './targets/languages.js';

const ksy = (instances: string) => `meta: {id: quot}
seq: [{id: a, type: s1}, {id: b, type: s1}, {id: rest, type: u1, repeat: eos}]
instances: {${instances}}`;

/** Runs it on a folder of samples, which are named by their index. Runs of spaces in the output become one. */
async function diff(source: string, targets: string, data: number[][], flags: string[] = [], files: Files = {}) {
  const samples = Object.fromEntries(data.map((each, index) => [`samples/${index}`, Buffer.from(each)]));
  const cwd = scratch({ 'quot.ksy': source, ...samples, ...files });
  const { exitCode, all } = await kstest(['diff', 'quot.ksy', 'samples', '-t', targets, ...flags], { cwd });
  return { cwd, exitCode, text: all.replace(/ +/g, ' ').replaceAll('\\', '/') };
}

it('finds that -20 / 12 is -1 in C++, and saves a test that shows it again', async (context) => {
  await needJob(context, 'cpp_stl_11');
  const data = [
    [24, 12],
    [-20, 12],
    [-21, 12],
  ];
  const { cwd, exitCode, text } = await diff(ksy('quotient: {value: a / b}'), 'python,cpp_stl_11', data, [
    '--save',
    'q.kst',
  ]);
  expect(text).toContain('samples/1: quotient\n reference, python -2\n cpp_stl_11 -1 (the first of 2 values)\n');
  expect(text).toMatch(
    /the field is quot\.quotient, in quot\.ksy:3\n .*reference decides: Integer division rounds down/,
  );
  expect(text).toContain('python 12 values compared, all the same\n cpp_stl_11 12 values compared, 2 disagreements');
  expect(exitCode).toBe(1);
  expect(readFileSync(join(cwd, 'q.kst'), 'utf8')).toContain(
    'data: samples/1\nasserts:\n  - actual: quotient\n    expected: -2',
  );
  expect((await kstest(['run', '-t', 'python'], { cwd })).exitCode).toBe(0);
});

it('finds every disagreement of a file, errors too', async () => {
  const source = ksy('wide: {value: a << 32}, sum: {value: a + b}, wider: {value: a << 33}, quotient: {value: a / b}');
  const { text } = await diff(source, 'javascript', [[1, 0], [0, ...Array(50).fill(1)], [1]], ['--max-values', '3']);
  expect(text).toContain('samples/0: wide\n reference 4294967296\n javascript 1\n');
  expect(text).toContain('samples/0: wider\n reference 8589934592\n javascript 2\n');
  expect(text).toMatch(/samples\/0: quotient\n reference error: .*zero.*\n javascript Infinity\n/);
  expect(text).toContain('javascript 62 values compared, 3 disagreements, parsing fails on 1 file as it should');
});

it('compares an absent number only in languages that can tell it from zero', async (context) => {
  const source = ksy(`never: {value: a, if: a == 0}, shifted: {value: a, if: '(a << 31) < 0'}`);
  expect((await diff(source, 'javascript', [[1, 0]])).text).toContain('shifted\n reference null\n javascript 1\n');
  await needJob(context, 'go');
  const { exitCode, text } = await diff(source, 'go', [[1, 0]]);
  expect([exitCode, text]).toEqual([
    0,
    expect.stringContaining('in go, 2 values of quot.never, quot.shifted: it is absent'),
  ]);
});

it('reports an array that is too short, and not each item that it lacks', async () => {
  const items = `{id: items, type: u1, repeat: expr, repeat-expr: '(a << 31) < 0 ? 1 : 3'}`;
  const source = `meta: {id: quot}\nseq: [{id: a, type: u1}, ${items}, {id: b, type: u1}]`;
  const { text } = await diff(source, 'javascript', [[1, 2, 3, 4, 5]]);
  expect(text).toContain('items.size, 3 bytes at offset 1\n reference 3\n javascript 1\n');
  expect(text).toContain('b, 1 byte at offset 4\n reference 5\n javascript 3\n');
  expect(text).toContain('2 disagreements, parts of 1 file not reached');
});

it('reports once that a language does not parse a file', async () => {
  const source = `meta: {id: quot}\nseq: [{id: a, type: u1}, {id: b, size: (a << 32) % 256}, {id: c, type: u1}]`;
  const { text } = await diff(source, 'javascript', [[9, 0]]);
  expect(text).toMatch(/\(parsing\)\n reference no error\n javascript error: .*requested 9 bytes/);
});

it('compares a long string whole, and a case of a switch in an instance', async (context) => {
  needTool(context, 'python3');
  const source = `meta: {id: quot}
seq: [{id: note, type: str, size: 300, encoding: ASCII}, {id: entries, type: entry, repeat: expr, repeat-expr: 9}]
types:
  entry:
    seq: [{id: kind, type: u1}]
    instances: {body: {pos: 309, type: {switch-on: kind, cases: {0: plain, 1: rare}}}}
  plain: {seq: [{id: v, type: u1}]}
  rare: {seq: [{id: v, type: s2be}], instances: {wide: {value: v << 32}}}`;
  const data = [...Array(300).fill(65), 0, 0, 0, 0, 0, 1, 0, 0, 0, 0xff, 0xfe];
  const { text } = await diff(source, 'python,javascript', [data]);
  expect(text).toContain('entries[5].body.wide\n reference, python -8589934592\n javascript -2\n');
  expect(text).toContain('python 20 values compared, all the same');
});

it('gives a language that does not build one row, and compares the others', async (context) => {
  needTool(context, 'python3');
  const { exitCode, text } = await diff('meta: {id: quot}\nseq: [{id: class, type: u1}]', 'python,javascript', [
    [1],
    [2],
  ]);
  expect(text).toMatch(/python does not build: SyntaxError.*\n javascript 2 values compared, all the same/);
  expect(exitCode).toBe(1);
});

it('finds one wrong read late in a long file, and loses only the files on which the runtime dies or hangs', async (context) => {
  const python = needTool(context, 'python3');
  const runtime = scratch();
  const installed = await pipPackages(createHost(machineFor({})), python, [`kaitaistruct==${DEFAULT_RELEASE}`]);
  cpSync(installed, runtime, { recursive: true });
  const faults = `
def _read_u1(self, original=KaitaiStream.read_u1):
    value = original(self)
    if value == 200:
        __import__("os").abort()
    while value == 201:
        pass
    return value + (self.pos() == 49_991)
KaitaiStream.read_u1 = _read_u1
`;
  writeFileSync(join(runtime, 'kaitaistruct.py'), faults, { flag: 'a' });
  const data = [[0, 0, 1], [0, 0, 200], [0, 0, 201], Array(50_000).fill(7)];
  const flags = ['--runtime', `python=${runtime}`, '--timeout', process.env.KSTEST_FAULT_TIMEOUT ?? '5'];
  const { exitCode, text } = await diff(ksy(''), 'python', data, flags);
  expect(text).toMatch(/samples\/1: \(crash\)\n reference no error\n python .*SIGABRT/);
  expect(text).toMatch(/samples\/2: \(hang\)\n reference no error\n python no end after/);
  expect(text).toContain('samples/3: rest[49988], 1 byte at offset 49990\n reference 7\n python 8\n');
  expect([exitCode, text]).toEqual([1, expect.stringContaining('50,003 values compared, 3 disagreements')]);
});

it('never exits 0 when no value, or no value of some file, was compared', async () => {
  const cutOff = await diff(ksy(''), 'javascript', [[1]]);
  expect([cutOff.exitCode, cutOff.text]).toEqual([3, expect.stringContaining('No value was compared.')]);
  const source = 'meta: {id: quot}\nseq: [{id: a, type: u1}, {id: b, size: 1, process: my_fx, if: a == 1}]';
  const custom = await diff(source, 'javascript', [[1, 2]]);
  expect([custom.exitCode, custom.text]).toEqual([
    3,
    expect.stringMatching(/samples\/0: the reference cannot read it.*my_fx/),
  ]);
});

it('does not call it agreement when a named target cannot run', async () => {
  const settings = { 'kstest.yaml': 'jobs: {go: {tools: {go: no-such-go}}}' };
  const { exitCode, text } = await diff(ksy('sum: {value: a + b}'), 'javascript,go', [[1, 2]], [], settings);
  expect([exitCode, text]).toEqual([3, expect.stringMatching(/go cannot run.*no-such-go/)]);
});
