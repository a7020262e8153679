/** `matches` in a `.kst`, with the reference and with snapshots, from the command line. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readJobResults } from '../ci/api.js';
import { kstest } from './cli.js';
import { scratch } from './scratch.js';

const FORMAT = `meta: {id: pack, endian: be}
seq:
  - {id: kind, type: u1, enum: kinds}
  - {id: ratio, type: f4}
  - {id: name, type: strz, encoding: UTF-8}
  - {id: body, size: 1, type: {switch-on: kind, cases: {kinds::leaf: leaf}}}
  - {id: extra, type: u1, if: kind == kinds::leaf}
  - {id: rest, type: u1, repeat: eos}
instances:
  far: {pos: 0, size: 100}
  wide: {value: 'rest.size << 32'}
types: {leaf: {seq: [{id: code, type: s1}]}}
enums: {kinds: {1: leaf}}
`;
const SAMPLES = {
  'pack.ksy': FORMAT,
  'samples/short.bin': Buffer.from('013dcccccd22c3a900ff05', 'hex'),
  'samples/long.bin': Buffer.from('023dcccccd00ff0506', 'hex'),
};

async function run(cwd: string, targets: string, ...flags: string[]) {
  const { exitCode, all } = await kstest(['run', '-t', targets, ...flags], { cwd });
  const verdictsOf = (job: string) => readJobResults(join(cwd, 'test_out', job, 'ci.json')).verdicts;
  return { exitCode, all, verdictsOf };
}

it('compares every value of each file of a glob with the reference', async () => {
  const cwd = scratch({ ...SAMPLES, 'pack.kst': 'id: pack\ndata: samples/*.bin\nmatches: reference\n' });
  const { exitCode, verdictsOf } = await run(cwd, 'javascript,reference');
  expect([...verdictsOf('reference').values()].map(({ status }) => status)).toEqual(['passed', 'passed']);
  expect(verdictsOf('javascript').get('Pack.Short')?.status).toBe('passed');
  expect(verdictsOf('javascript').get('Pack.Long')).toMatchObject({
    status: 'failed',
    reason: 'assertion',
    failure: { file_name: 'pack.kst', line_num: '3', expression: 'wide', expected: '8589934592', actual: '2' },
  });
  expect(exitCode).toBe(1);
});

it('writes a snapshot, and fails every target on a value that is changed in it', async () => {
  const cwd = scratch({ ...SAMPLES, 'pack.kst': 'id: pack\ndata: samples/short.bin\nmatches: short.txt\n' });
  const snapshot = join(cwd, 'short.txt');
  const missing = await run(cwd, 'javascript');
  expect([missing.exitCode, missing.all]).toEqual([
    2,
    expect.stringMatching(/pack\.kst:3: the snapshot short\.txt does not exist/),
  ]);

  expect((await run(cwd, 'javascript,reference', '--update-snapshots')).exitCode).toBe(0);
  const text = readFileSync(snapshot, 'utf8');
  expect(text.split('\n').slice(1)).toEqual([
    'kind = pack::kinds::leaf',
    'ratio = 0.1',
    'name = "\\"é"',
    'body = an object of type pack::leaf',
    'body.code = -1',
    'extra = 5',
    'rest.size = 0',
    'far = error: EndOfStreamError',
    'wide = 0',
    '',
  ]);

  writeFileSync(snapshot, `\ufeff${text.replace('= -1', '= -2').replace('= 5', '= null').replaceAll('\n', '\r\n')}`);
  const changed = await run(cwd, 'javascript,reference');
  for (const job of ['javascript', 'reference']) {
    const failure = changed.verdictsOf(job).get('Pack')?.failure;
    expect(failure, job).toMatchObject({ file_name: 'short.txt', line_num: '6', expected: '-2', actual: '-1' });
    expect(failure?.message, job).toContain('1 later value differs too');
  }
  expect(changed.verdictsOf('javascript').get('Pack')?.failure).toMatchObject({
    fault: 'test',
    bytes: { start: 9, end: 10 },
  });
  expect(changed.exitCode).toBe(1);

  writeFileSync(snapshot, text.replace('extra = 5\n', ''));
  const stale = await run(cwd, 'javascript');
  expect([stale.exitCode, stale.all]).toEqual([
    2,
    expect.stringContaining('short.txt:7: this line has `rest.size`, where the format has `extra`'),
  ]);
});

it('writes no snapshot of data that does not parse', async () => {
  const cwd = scratch({ ...SAMPLES, 'pack.kst': 'id: pack\ndata: {hex: 01}\nmatches: cut.txt\n' });
  const { exitCode, all } = await run(cwd, 'reference', '--update-snapshots');
  expect([exitCode, all]).toEqual([2, expect.stringMatching(/pack\.kst:3: no snapshot was written.*EndOfStreamError/)]);
  expect(existsSync(join(cwd, 'cut.txt'))).toBe(false);
});
