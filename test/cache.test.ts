import {
  appendFileSync,
  chmodSync,
  copyFileSync,
  cpSync,
  readFileSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { expect, it, type TestContext } from 'vitest';
import type { RunOptions } from '../ci/api.js';
import { sizeOf, trim } from '../runners/host/cache-size.js';
import { Cache } from '../runners/host/cache.js';
import { packagePath } from '../support/package-path.js';
import { kstest, KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles, type Files } from './scratch.js';
import { byteTest, pythonRuntime, pythonTest, run } from './small-suite.js';

const SUITE: Files = {
  ...byteTest('alone'),
  'inner.ksy': 'meta: {id: inner}\nseq: [{id: one, type: u1}]',
  'outer.ksy': 'meta: {id: outer, imports: [inner]}\nseq: [{id: child, type: inner}]',
  'outer.kst': 'id: outer\ndata: outer.bin\nasserts: [{actual: child.one, expected: 7}]',
  'outer.bin': Uint8Array.of(7, 1),
};

/** A suite that has run once. `again` changes files in it and runs it again. */
async function warm(context: TestContext, files: Files = {}, first: RunOptions = {}) {
  const suite = scratch({ ...SUITE, ...files });
  const runtime = await pythonRuntime(context);
  const options = { suite, targets: ['python'], runtimes: { python: runtime }, cacheDir: scratch(), ...first };
  const again = (changes: Files = {}, more: RunOptions = {}) => {
    writeFiles(suite, changes);
    return run({ ...options, ...more });
  };
  expect((await again()).exitStatus).toBe(0);
  return { ...options, runtime, again };
}

it('runs only the tests that a changed format, import, test or data file reaches', async (context) => {
  const { again } = await warm(context);
  expect(await again()).toMatchObject({ ran: [], statuses: { Alone: 'passed', Outer: 'passed' } });
  for (const [file, content, test] of [
    ['alone.ksy', 'meta: {id: alone}\nseq: [{id: one, type: b4}]', 'Alone'],
    ['inner.ksy', 'meta: {id: inner}\nseq: [{id: one, type: u2le}]', 'Outer'],
    ['alone.kst', byteTest('alone', 8)['alone.kst']!, 'Alone'],
    ['outer.bin', Uint8Array.of(8, 1), 'Outer'],
  ] as const) {
    expect(await again({ [file]: content }), file).toMatchObject({ ran: [test], statuses: { [test]: 'failed' } });
    expect(await again({ [file]: SUITE[file]! }), file).toMatchObject({ ran: [], exitStatus: 0 });
  }
});

it('notices an import from outside the suite that appears or changes', async () => {
  const top = scratch({
    'suite/a.ksy': 'meta: {id: a, imports: [../far]}\nseq: [{id: b, type: far}]',
    'suite/a.kst': 'id: a\ndata: {hex: 07}',
  });
  const statusWith = async (files: Files) => {
    writeFiles(top, files);
    return (await run({ suite: join(top, 'suite'), targets: ['javascript'] })).statuses.A;
  };
  expect(await statusWith({})).toBe('format_build_failed');
  expect(await statusWith({ 'far.ksy': 'meta: {id: far}' })).toBe('passed');
  expect(await statusWith({ 'far.ksy': 'meta: {id: far}\nseq: [{size: 2}]' })).toBe('failed');
});

it('notices a changed custom processor', async (context) => {
  const { again } = await warm(context, pythonTest('processed'));
  expect((await again(pythonTest('processed', 'data = b"x"'))).statuses.Processed).toBe('failed');
});

it("notices a changed runtime file, and runs no other language's job again", async (context) => {
  const runtime = await pythonRuntime(context);
  const options = { suite: scratch(SUITE), targets: ['python', 'javascript'], runtimes: { python: runtime } };
  await run(options);
  appendFileSync(join(runtime, 'kaitaistruct.py'), `\n# ${runtime.slice(-6)}\nKaitaiStream.read_u1 = lambda self: 7\n`);
  const { jobs } = await run(options);
  expect(jobs.map(({ job, cached }) => [job, cached])).toEqual([
    ['python', 0],
    ['javascript', 2],
  ]);
});

it('notices a changed compiler', async (context) => {
  const compiler = join(scratch(), 'compiler.js');
  copyFileSync(createRequire(import.meta.url).resolve('kaitai-struct-compiler'), compiler);
  const { again } = await warm(context, {}, { compiler });
  writeFileSync(compiler, readFileSync(compiler, 'utf8').replaceAll('.read_"', '.raed_"'));
  await expect(again()).resolves.toMatchObject({ exitStatus: 3, meta: { error: expect.stringMatching(/broken/) } });
});

it("notices a changed flag, variable, limit and tool's version", async (context) => {
  if (process.platform === 'win32') context.skip('the stand-in for a tool is a shell script');
  const tool = (version: string) =>
    `#!/bin/sh\n[ "$1" = -VV ] && echo Python ${version} || exec "${needTool(context, 'python3')}" "$@"\n`;
  const settings = (job: string) => ({ 'kstest.yaml': `jobs:\n  python: {tools: {python: ./tool}, ${job}}` });
  const { again, suite } = await warm(context, { tool: tool('1') });
  chmodSync(join(suite as string, 'tool'), 0o755);
  await again(settings(''));
  expect((await again()).ran).toEqual([]);
  for (const change of [{ tool: tool('2') }, settings('flags: [-B]'), settings('flags: [-B], env: {A: b}')]) {
    expect((await again(change)).ran, JSON.stringify(change)).toEqual(['Alone', 'Outer']);
  }
  expect((await again({}, { timeoutSeconds: 99 })).ran).toEqual(['Alone', 'Outer']);
});

it("notices a changed template, and a change of kstest's own code", async (context) => {
  const copy = scratch();
  for (const part of [
    'package.json',
    'tsconfig.json',
    'support',
    'kst',
    'aggregate',
    'runners',
    'dashboard',
    'ci',
    'cli',
  ]) {
    cpSync(packagePath(part), join(copy, part), { recursive: true });
  }
  symlinkSync(packagePath('node_modules'), join(copy, 'node_modules'), 'junction');
  const flags = ['-t', 'python', '--runtime', `python=${await pythonRuntime(context)}`, '--cache-dir', scratch()];
  const args = [...KSTEST.slice(1, -1), join(copy, 'cli/main.ts'), 'run', ...flags];
  const cwd = scratch(byteTest('alone', 8));
  const output = async () => (await execa(KSTEST[0], args, { cwd, reject: false })).stdout;
  expect(await output()).toContain('expected: 8');
  const template = join(copy, 'runners/targets/python/assets/test.py.hbs');
  writeFileSync(template, readFileSync(template, 'utf8').replace('{{expected}}', '7'));
  expect(await output()).toContain('python: 1 passed');
  const cachedCount = async () => /^python +ok(?: +\d+){5} +(\d+)/m.exec(await output())?.[1];
  expect(await cachedCount()).toBe('1');
  appendFileSync(join(copy, 'kst/plan.ts'), '// Changed.\n');
  expect(await cachedCount()).toBe('0');
});

it('never caches a verdict that came from a time limit', async (context) => {
  const { again } = await warm(context);
  const slow = pythonTest('slow', 'time.sleep(600)');
  for (const round of [1, 2]) {
    const { verdicts, ran } = await again(slow, { timeoutSeconds: 1, filters: ['slow'] });
    expect([verdicts.get('Slow')?.reason, ran], `round ${round}`).toEqual(['timeout', ['Slow']]);
  }
});

it('gives the same statuses batched, isolated and from the cache', async (context) => {
  const { again } = await warm(context);
  const { statuses } = await again({ ...byteTest('wrong', 8), ...pythonTest('crash', 'os.abort()') });
  expect(statuses).toEqual({ Alone: 'passed', Crash: 'failed', Outer: 'passed', Wrong: 'failed' });
  expect(await again()).toMatchObject({ statuses, ran: [] });
  expect(await again({}, { isolate: true })).toMatchObject({ statuses, ran: Object.keys(statuses).sort() });
});

it('makes a damaged entry again, and lets two runs share a cache', async (context) => {
  const { again, cacheDir } = await warm(context);
  const files = globSync('**', { cwd: cacheDir, absolute: true, dot: true });
  expect(files.length).toBeGreaterThan(4);
  for (const [index, file] of files.entries()) {
    const bytes = readFileSync(file);
    writeFileSync(file, index % 2 ? bytes.subarray(0, bytes.length >> 1) : bytes.fill(0, bytes.length >> 1));
  }
  for (const result of await Promise.all([again(), again()])) {
    expect(result).toMatchObject({ exitStatus: 0, statuses: { Alone: 'passed', Outer: 'passed' } });
  }
  expect((await again()).ran).toEqual([]);
});

it('makes a cached folder again when a file in it is damaged, and keeps none whose making failed', async () => {
  const root = scratch();
  const make = (text: string) =>
    new Cache(root).folder('packages', 'a', [], async (folder) => writeFiles(folder, { text }));
  await expect(new Cache(root).folder('packages', 'a', [], () => Promise.reject(new Error('offline')))).rejects.toThrow(
    'offline',
  );
  const file = join(await make('first'), 'text');
  await make('second');
  expect(readFileSync(file, 'utf8')).toBe('first');
  writeFileSync(file, 'f1rst');
  await make('third');
  expect(readFileSync(file, 'utf8')).toBe('third');
});

it('trims what was used longest ago, and clears nothing but its own folders', async () => {
  const root = scratch({ 'build/mine.txt': 'kept', 'kstest-packages/folders/a/file': 'kept' });
  const cache = new Cache(root);
  for (const key of ['old', 'new']) cache.write(key, 'x'.repeat(1000));
  utimesSync(join(root, 'kstest-build/records/old'), 1, 1);
  trim(root, 1500);
  expect([cache.read('old'), cache.read('new')]).toEqual([undefined, 'x'.repeat(1000)]);
  expect((await kstest(['cache', 'clear', '--cache-dir', root])).exitCode).toBe(0);
  expect(sizeOf(root)).toBe('kept'.length * 2);
});
