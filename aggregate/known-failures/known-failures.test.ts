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

async function updatedWithPins(text: string, ...runs: NamedResults[]) {
  const suite = scratch({ [FILE]: text });
  await updateKnownFailures(suite, runs);
  return readFileSync(join(suite, FILE), 'utf8');
}

/** The file without its pins. */
async function updated(text: string, ...runs: NamedResults[]) {
  return (await updatedWithPins(text, ...runs)).replace(/\n\$pins:[^]*/, '');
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

  it('let the reference pass what is listed for a wildcard of jobs, but not what is listed for it by name', async () => {
    const run = jobOf('reference', { A: 'passed', B: 'failed', C: 'passed' });
    const text = "'*':\n  A, B: a bug\n";
    expect(await unexpected(`${text}reference:\n  C: a bug\n`, run)).toEqual(['C']);
    expect(await updated(text, run)).toBe(text);
  });

  it('never excuse a test that is wrong or did not run', async () => {
    const run = jobOf('lua', { A: failing('', { reason: 'not_run' }), B: failing('', { reason: 'invalid_test' }) });
    expect(await unexpected("lua:\n  '*': all is lost\n", run)).toEqual(['A', 'B']);
  });

  it('are none without a file, or with comments alone', async () => {
    expect(await loadKnownFailures(scratch())).toEqual({ entries: [], pins: new Map() });
    expect(await loadKnownFailures(scratch({ [FILE]: '# None yet.\n' }))).toEqual({ entries: [], pins: new Map() });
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
    ['$pins:\n  A:\n    lua: {status: bad}\n', /yaml:3:.*must be one of/],
    ['$pins:\n  A:\n    lua: {actaul: 1}\n', /yaml:3:.*unknown key `actaul`/],
    ['$pins:\n  A:\n    lua*: {}\n', /yaml:3:.*name each of its jobs in full/],
    ["'!lua':\n  A: x\n", /yaml:1:.*names nothing/],
    [Buffer.from('lua:\n  A: caf\xe9\n', 'latin1'), /yaml:2:.*legacy code page/],
  ])('refuse %j with its line', async (text, message) => {
    await expect(loadKnownFailures(scratch({ [FILE]: text }))).rejects.toThrow(message);
  });
});

describe('updating known failures', () => {
  it('keeps reasons and comments, removes what passes and adds what fails', async () => {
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
    const text = 'lua:   {A:   "x"}\r\n$pins: {A: {lua: {status: failed}}}\r\n';
    expect(await updatedWithPins(text, jobOf('lua', { A: 'failed' }))).toBe(text);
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

  it('removes a test that is gone only after a whole run', async () => {
    const text = 'lua:\n  Gone: a bug\n  A: a bug\n';
    expect(await updated(text, jobOf('lua', { A: 'failed' }, { partial: true }))).toBe(text);
    expect(await updated(text, jobOf('lua', { A: 'failed' }, { shard: { index: 1, count: 2 } }))).toBe(text);
    expect(await updated(text, jobOf('lua', {}, { error: 'no lua' }))).toBe(text);
    expect(await updated(text, jobOf('lua', { A: 'failed' }))).toBe('lua:\n  A: a bug\n');
  });

  it('keeps the comments of a file that becomes empty, or was', async () => {
    const emptied = await updatedWithPins('# Top\nlua:\n  # Inner\n  A: x\n# End\n', jobOf('lua', { A: 'passed' }));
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

describe('pins', () => {
  const wrong = (actual, expression = 'half', message = 'at /home/me/a.kst:4') =>
    failing('', { failure: { message, expression, expected: '-3', actual } });
  const ended = (reason, status = 'failed') => failing('boom', { reason, status });
  const withCases = (a, b) => failing('x', { cases: { a: { status: a }, b: { status: b } } });
  const excuses = async (first, then, job = 'lua') =>
    (await unexpected(await updatedWithPins('', jobOf('lua', { A: first })), jobOf(job, { A: then }))).length === 0;

  it.each([
    ['another value', wrong('-2'), wrong('-1')],
    ['a value that differs in its last digit', wrong('18446744073709551615'), wrong('18446744073709551614')],
    ['a value that differs far from its start', wrong(`"${'x'.repeat(99)}a"`), wrong(`"${'x'.repeat(99)}b"`)],
    ['a value that differs invisibly', wrong('"\ufeffhi"'), wrong('"hi"')],
    ['another assertion', wrong('-2'), wrong('-2', 'whole')],
    ['a crash', wrong('-2'), ended('crashed')],
    ['a failed build', ended('exception'), ended('build_error', 'format_build_failed')],
    ['an exception in an assertion', ended('exception'), { ...wrong(undefined), reason: 'exception' }],
    ['no exception in place of the wrong one', wrong('EOFError: at 4'), wrong('no exception')],
    ['one more failing case', withCases('failed', 'passed'), withCases('failed', 'failed')],
  ])('do not excuse %s', async (_, first, then) => {
    expect([await excuses(first, first), await excuses(first, then)]).toEqual([true, false]);
  });

  it.each([
    ['the path and the line', wrong('-2'), wrong('-2', 'half', 'at C:\\ci\\a.kst:9')],
    ["an object's address", wrong('Png=HASH(0x560b8dc21910)'), wrong('Png=HASH(0x55aa00000010)')],
    ["an exception's wording", wrong('EOFError: wanted 4 bytes'), wrong('EOFError: requested 4 bytes')],
    ['the digits of a float', wrong('0.1'), wrong('0.10000000000000001')],
    ['which limit came first', ended('timeout'), ended('out_of_memory')],
    [
      'whose fault it is',
      wrong('-2'),
      failing('', { failure: { ...wrong('-2').failure, fault: 'test', decision: 'x' } }),
    ],
  ])('do not depend on %s', async (_, first, then) => {
    expect(await excuses(first, then)).toBe(true);
  });

  it("cover a target's environments", async () => {
    expect(await excuses(wrong('-2'), wrong('-2'), 'lua@jit')).toBe(true);
    expect(await excuses(wrong('-2'), wrong('-1'), 'lua@jit')).toBe(false);
  });

  it('are added to old entries, with one line for jobs that fail alike', async () => {
    const list = "'*':\n  A*: a bug\n";
    const suite = scratch({ [FILE]: list });
    const runs = [
      jobOf('lua', { A: wrong('-2') }),
      jobOf('go', { A: wrong('-2') }),
      jobOf('php', { A: wrong('"\u200b"') }),
    ];
    expect(await updateKnownFailures(suite, runs)).toMatchObject({ added: 0, pinned: 3, changed: 0 });
    expect(readFileSync(join(suite, FILE), 'utf8')).toBe(String.raw`${list}
$pins:
  A:
    go, lua: { status: failed, reason: assertion, assertion: half, actual: '-2' }
    php: { status: failed, reason: assertion, assertion: half, actual: "\"\u200b\"" }
`);
    const crash = jobOf('lua', { A: ended('crashed') });
    expect((await marked(suite, crash)).get('A')?.pinned).toBe('failed, assertion, in `half`, with the value -2');
    expect(await updateKnownFailures(suite, [crash])).toMatchObject({ added: 0, pinned: 0, changed: 1 });
    for (const run of [crash, runs[1], runs[2]]) expect((await marked(suite, run)).get('A')?.known).toBe('a bug');
  });

  it('stay as loose as a person made them, and go with their entry', async () => {
    const text = 'lua:\n  A: a bug\n  B: another\n\n$pins:\n  A:\n    lua: { status: failed }\n  B:\n    lua: {}\n';
    expect(await updatedWithPins(text, jobOf('lua', { A: wrong('7'), B: 'passed' }))).toBe(
      'lua:\n  A: a bug\n\n$pins:\n  A:\n    lua: { status: failed }\n',
    );
  });
});
