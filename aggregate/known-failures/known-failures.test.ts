import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { failing, jobOf, savedForms } from '../../test/results.js';
import { scratch, writeFiles } from '../../test/scratch.js';
import type { NamedResults } from '../results/job-names.js';
import { applyKnownFailures, loadKnownFailures, unexpectedVerdicts, updateKnownFailures } from './known-failures.js';

const FILE = 'known-failures.yaml';

async function marked(suite: string, { job, results }: NamedResults) {
  return applyKnownFailures(await loadKnownFailures(suite), job, results.verdicts);
}

async function unexpected(text: string | Buffer, run: NamedResults) {
  return unexpectedVerdicts(await marked(scratch({ [FILE]: text }), run)).map(([name]) => name);
}

async function updated(text: string, ...runs: NamedResults[]) {
  const suite = scratch({ [FILE]: text });
  await updateKnownFailures(suite, runs);
  return readFileSync(join(suite, FILE), 'utf8');
}

describe('known failures', () => {
  it('excuse a listed failure, and object to a listed test that passes', async () => {
    const run = jobOf('lua', { A: 'failed', B: 'passed', C: 'failed', D: 'passed', E: 'skipped' });
    expect(await unexpected('lua:\n  A, B, E: a bug\n', run)).toEqual(['B', 'C']);
  });

  it('cover the environments of a target, but no other target', async () => {
    const text = 'python, !python@mmap:\n  A: a bug\nlua@jit:\n  A: a bug\n';
    const jobs = ['python', 'python@pypy', 'python@mmap', 'python-write', 'lua', 'lua@jit'];
    const results = await Promise.all(jobs.map((job) => unexpected(text, jobOf(job, { A: 'failed' }))));
    expect(jobs.filter((_, index) => results[index]!.length === 0)).toEqual(['python', 'python@pypy', 'lua@jit']);
  });

  it('take wildcards and exclusions, and a dot as a dot', async () => {
    const run = jobOf('lua', { 'Bits.Big': 'failed', 'Bits.Small': 'failed', BitsX: 'failed' });
    expect(await unexpected("'*':\n  Bits.*, !Bits.Small: a bug\n", run)).toEqual(['Bits.Small', 'BitsX']);
  });

  it('never excuse a test that is wrong or did not run', async () => {
    const run = jobOf('lua', { A: failing('', { reason: 'not_run' }), B: failing('', { reason: 'invalid_test' }) });
    expect(await unexpected("lua:\n  '*': all is lost\n", run)).toEqual(['A', 'B']);
  });

  it('are none without a file, or with comments alone', async () => {
    expect(await loadKnownFailures(scratch())).toEqual([]);
    expect(await loadKnownFailures(scratch({ [FILE]: '# None yet.\n' }))).toEqual([]);
  });

  it.each(savedForms('# Bugs\nlua:\n  Café: 010\n'))('read the same with %s', async (_, bytes) => {
    const verdicts = await marked(scratch({ [FILE]: bytes }), jobOf('lua', { Café: 'failed' }));
    expect(verdicts.get('Café')?.known).toBe('010');
  });

  it.each([
    ['lua:\n  A: x\n  B:\n', /yaml:3:.*needs a reason/],
    ['lua:\n  - A\n', /yaml:2:.*each test with its reason/],
    ['lua:\n  A: x\n  A: y\n', /yaml:3:.*duplicate key/],
    ['lua:\n\tA: x\n', /yaml:2:.*tab/],
    ["'!lua':\n  A: x\n", /yaml:1:.*names nothing/],
    [Buffer.from('lua:\n  A: caf\xe9\n', 'latin1'), /yaml:2:.*legacy code page/],
  ])('refuse %j with its line', async (text, message) => {
    await expect(loadKnownFailures(scratch({ [FILE]: text }))).rejects.toThrow(message);
  });
});

describe('updating known failures', () => {
  it('keeps reasons and comments, strikes what passes and adds what fails', async () => {
    const before = `# What is broken.

lua:
  # Division
  Fixed: gone now
  Still: 'See #12: rounding' # since 0.9

ruby:
  Other: not run today
`;
    const run = jobOf('lua', { Fixed: 'passed', Still: 'failed', New: failing('boom at /home/me/x/y.lua:3') });
    expect(await updated(before, run)).toBe(`# What is broken.

lua:
  # Division
  Still: 'See #12: rounding' # since 0.9
  New: boom at <path>

ruby:
  Other: not run today
`);
  });

  it('leaves the file alone when it is right, and makes none when all passes', async () => {
    const text = 'lua:   {A:   "x"}\r\n';
    expect(await updated(text, jobOf('lua', { A: 'failed' }))).toBe(text);
    const suite = scratch();
    await updateKnownFailures(suite, [jobOf('lua', { A: 'passed' })]);
    expect(existsSync(join(suite, FILE))).toBe(false);
  });

  it('splits an entry that now holds for some of its jobs', async () => {
    const text = await updated('lua, ruby:\n  A, B: a bug\n', jobOf('lua', { A: 'passed', B: 'failed' }));
    expect(text).toBe('ruby:\n  A, B: a bug\n\nlua:\n  B: a bug\n');
  });

  it('narrows a wildcard', async () => {
    const text = await updated('lua:\n  Expr*: a bug\n', jobOf('lua', { ExprA: 'passed', ExprB: 'failed' }));
    expect(text).toBe('lua:\n  Expr*, !ExprA: a bug\n');
  });

  it('hands an anchor on when its entry goes', async () => {
    const before = 'lua:\n  A: &why a bug\n  B: *why\n  C: *why\n';
    const text = await updated(before, jobOf('lua', { A: 'passed', B: 'failed', C: 'failed' }));
    expect(text).toBe('lua:\n  B: &why a bug\n  C: *why\n');
  });

  it('strikes a test that is gone only after a whole run', async () => {
    const text = 'lua:\n  Gone: a bug\n  A: a bug\n';
    expect(await updated(text, jobOf('lua', { A: 'failed' }, { partial: true }))).toBe(text);
    expect(await updated(text, jobOf('lua', { A: 'failed' }, { shard: { index: 1, count: 2 } }))).toBe(text);
    expect(await updated(text, jobOf('lua', {}, { error: 'no lua' }))).toBe(text);
    expect(await updated(text, jobOf('lua', { A: 'failed' }))).toBe('lua:\n  A: a bug\n');
  });

  it('keeps the comments of a file that becomes empty, or was', async () => {
    const emptied = await updated('# Top\nlua:\n  # Inner\n  A: x\n# End\n', jobOf('lua', { A: 'passed' }));
    for (const comment of ['# Top', '# Inner', '# End']) expect(emptied).toContain(comment);
    const refilled = await updated(emptied, jobOf('lua', { A: failing('null') }));
    expect(refilled).toMatch(/# Top[^]*lua:\n {2}A: 'null'\n/);
    expect(await updated('# None yet.\n', jobOf('lua', { A: 'failed' }))).toContain('# None yet.');
  });

  it('makes any run expected, and changes nothing for a job that did not run', async () => {
    const tests = ['A', 'Ab', 'B', 'P.a, *b\\', 'P.x: #y'];
    const run = (job: string) =>
      fc
        .array(fc.constantFrom('passed' as const, 'failed' as const), { minLength: 5, maxLength: 5 })
        .map((statuses) => jobOf(job, Object.fromEntries(tests.map((name, index) => [name, statuses[index]!]))));
    const starts = [
      "'*':\n  A*: &r one\n  B: *r\nlua:\n  P.*: two\n",
      'lua, python, ruby:\n  A, B: one\npython@pypy:\n  Ab: two\n',
      'lua: &all\n  A: one\n  B: two\npython: *all\nruby:\n  <<: *all\n  Ab: three\n',
      "'*, !lua': {'*': one}\nlua:\n",
    ];
    const suite = scratch();
    const idle = jobOf('ruby', Object.fromEntries(tests.map((name) => [name, 'failed' as const])));
    const runs = fc.tuple(run('lua'), run('python'), run('python@pypy'));
    const property = fc.asyncProperty(fc.constantFrom(...starts), runs, async (start, jobs) => {
      writeFiles(suite, { [FILE]: start });
      const before = await Promise.all([idle, ...jobs].map((job) => marked(suite, job)));
      await updateKnownFailures(suite, jobs);
      expect(await marked(suite, idle)).toEqual(before[0]);
      for (const [index, job] of jobs.entries()) {
        const after = await marked(suite, job);
        expect(unexpectedVerdicts(after)).toEqual([]);
        for (const [name, { status, known }] of before[index + 1]!) {
          if (status === 'failed' && known) expect(after.get(name)?.known).toBe(known);
        }
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
