import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { kstest } from './cli.js';
import { scratch } from './scratch.js';
import { needJob, runFresh } from './targets/languages.js';

it('writes a suite on which Python rounds a negative quotient down, and Java does not', async (context) => {
  const [python, java] = [await needJob(context, 'python'), await needJob(context, 'java')];
  const suite = join(scratch(), 'generated');
  const { stdout, exitCode } = await kstest(['generate', 'expressions', '--out', suite]);
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/^Wrote \d{4} expressions/)]);

  // The singles read every type of field, so they also show that the data holds the operands.
  const onPython = await runFresh({ ...python, suite, filters: ['Single*Fields', 'LimitIntDiv*'] });
  expect(onPython.exitStatus).toBe(0);
  const onJava = await runFresh({ ...java, suite, filters: ['SingleIntDiv*', 'LimitIntDivNegative*'] });
  expect(Object.fromEntries([...onJava.verdicts].map(([name, { status }]) => [name, status]))).toEqual({
    LimitIntDivNegativeFields: 'failed',
    LimitIntDivNegativeLiterals: 'failed',
    SingleIntDivFields: 'passed',
    SingleIntDivLiterals: 'passed',
  });
});

it('shrinks failures to one report', async (context) => {
  await needJob(context, 'javascript');
  const { stdout, exitCode } = await kstest(['generate', 'shrink', '-t', 'javascript', '-k', 'LimitIntShrNegative*']);
  expect(stdout.match(/^## .*/gm)).toEqual(['## javascript: `-1 >> 0`']);
  expect(stdout).toContain("value: '-1 >> 0'");
  expect(stdout).toContain('Shrunk from 2 generated tests');
  expect(exitCode).toBe(1);
});

/** The real compiler, but each item of a repeated substream is parsed from the bytes of the first. */
const FAULTY_COMPILER = `
const real = require(${JSON.stringify(createRequire(import.meta.url).resolve('kaitai-struct-compiler'))});
const spoil = (code) => code.replace(/BytesIO\\((self\\._raw_\\w+)\\[(i|-1)\\]\\)/g, 'BytesIO($1[0])');
module.exports = {
  version: real.version,
  compile: async (...args) =>
    Object.fromEntries(Object.entries(await real.compile(...args)).map(([name, code]) => [name, spoil(code)])),
};`;

it('finds a bug in the code for a nested construct, shrinks it to a few lines, and then knows it', async (context) => {
  await needJob(context, 'python');
  const cwd = scratch({ 'faulty.cjs': FAULTY_COMPILER });
  expect((await kstest(['generate', 'formats', '--count', '25'], { cwd })).stdout).toMatch(/^Wrote 25 formats/);
  const shrink = ['generate', 'shrink', 'generated', '-t', 'python', '--compiler', './faulty.cjs', '--limit', '1'];
  const { stdout, stderr, exitCode } = await kstest([...shrink, '--known', 'causes', '--out', 'causes'], { cwd });
  const [, format = ''] = /`bug.ksy`:\n\n```yaml\n([^]*?)```/.exec(stdout) ?? [];
  expect(format, stderr).toMatch(/type: \w+, .*(size|terminator).*repeat/);
  expect(format.trimEnd().split('\n').length).toBeLessThanOrEqual(15);
  expect(exitCode).toBe(1);

  const again = await kstest([...shrink, '--known', 'causes'], { cwd });
  expect([again.stdout, again.stderr]).toEqual(['', expect.stringContaining('with 0 new causes and 1 known')]);
});

it('counts every keyword as the one known cause', async (context) => {
  await needJob(context, 'python');
  const test = (id: string, name: string) => ({
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: ${name}, type: u1}]`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts: [{actual: ${name}, expected: 7}]`,
  });
  const cwd = scratch({ ...test('first', 'while'), ...test('second', 'yield') });
  const { stdout, stderr } = await kstest(['generate', 'shrink', '.', '-t', 'python'], { cwd });
  expect([stdout, stderr]).toEqual(['', expect.stringContaining('2 of 2 failed, with 0 new causes and 1 known')]);
});

it('writes inputs for a format, and shrinks one on which a language disagrees', async (context) => {
  await needJob(context, 'javascript');
  const cwd = scratch({
    'clock.ksy': `meta: {id: clock, endian: be}
seq:
  - {id: magic, contents: CK}
  - {id: kind, type: u1}
  - {id: ticks, type: u4, if: kind == 9}
instances:
  packed: {value: ticks | 1, if: kind == 9}
`,
    'plain.ck': 'CK\0',
  });
  const { stdout } = await kstest(['generate', 'inputs', 'clock.ksy', 'plain.ck'], { cwd });
  expect(stdout).toContain('Of 6 fields, branches and cases, the samples reach 4, and with the new files 6.');
  // JavaScript computes `|` on 32 signed bits.
  const name = readdirSync(join(cwd, 'inputs')).find((file) => file.endsWith('ticks-all-ones.ck'));
  const report = await kstest(['generate', 'shrink', 'clock.ksy', `inputs/${name}`, '-t', 'javascript'], { cwd });
  expect(report.stdout, report.stderr).toMatch(/^## javascript: a wrong value with /);
  expect(report.stdout).not.toContain('magic');
  expect(report.exitCode).toBe(1);
});

it.each([
  [['formats', '--without', 'zlip'], 'Did you mean `zlib`?'],
  [['inputs', 'gone.ksy'], 'gone.ksy: there is no such file'],
  [['shrink', '.', 'a.bin', '-t', 'python'], 'data files go with a .ksy'],
])('refuses generate %j', async (args, message) => {
  const { stderr, exitCode } = await kstest(['generate', ...args], { cwd: scratch() });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it('refuses a seed that is not a number', async () => {
  const { stderr, exitCode } = await kstest(['generate', 'expressions', '--seed', '1e3'], { cwd: scratch() });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('whole number')]);
});
