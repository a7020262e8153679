import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { loadResults, readJobResults, type RunEvent } from '../ci/api.js';
import { kstest, KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest, run } from './small-suite.js';

const targets = ['javascript'];
const SUITE = { ...byteTest('expr_0'), ...byteTest('expr_wrong', 8), ...byteTest('other') };

it('prints each failure with both values and its rerun command, then a table, and writes the results', async () => {
  const cwd = scratch(SUITE);
  const { exitCode, stdout } = await kstest(['run', '-t', 'javascript'], { cwd });
  expect(exitCode).toBe(1);
  expect(stdout).toContain('expr_wrong.kst:4: one\n      expected: 8\n      actual:   7\n');
  expect(stdout).toContain('fails this test too.\n    rerun: kstest run . -t javascript -k ExprWrong');
  expect(stdout).toMatch(
    /job +result +tests +passed +failed .* compile +translate +build +run +seconds\njavascript +unexpected +3 +2 +1 /,
  );
  expect(stdout).toContain(`Dashboard: ${join('test_out', 'site', 'index.html')}`);
  for (const file of ['javascript/junit.xml', 'site/index.html'])
    expect(existsSync(join(cwd, 'test_out', file))).toBe(true);
  const { meta } = readJobResults(join(cwd, 'test_out/javascript/ci.json'));
  expect(meta.tools).toMatchObject({
    compiler: '0.11 (embedded)',
    runtime: 'kaitai-struct 0.11.0',
    node: process.version,
  });
});

it('shows an invisible character in the terminal and in the step summary', async () => {
  const cwd = scratch({
    'caption.ksy': 'meta: {id: caption}\nseq: [{id: text, type: str, size-eos: true, encoding: UTF-8}]',
    'caption.kst': `id: caption\ndata: {hex: e2 80 8b 68 69}\nasserts: [{actual: text, expected: '"hi"'}]`,
    'summary.md': '',
  });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: join(cwd, 'summary.md') };
  const { stdout } = await kstest(['run', '-t', 'javascript', '--timeout', '120'], { cwd, env });
  expect(stdout).toContain('actual:   "\\u200bhi"');
  expect(readFileSync(env.GITHUB_STEP_SUMMARY, 'utf8')).toMatch(
    /<pre>[^<]*u200bhi[^<]*first difference at character 2/,
  );
});

it('gives a bad test one verdict with its line, runs the rest, and exits 2', async () => {
  const suite = scratch({
    ...byteTest('good'),
    'bad.kst': 'id: good\ndata: {hex: 07}\nasserts:\n  - {actual: onne, expected: 7}',
  });
  const { exitStatus, verdicts } = await run({ suite, targets });
  expect([exitStatus, verdicts.get('Good')?.status]).toEqual([2, 'passed']);
  expect(verdicts.get('Bad')).toMatchObject({
    reason: 'invalid_test',
    failure: { file_name: 'bad.kst', line_num: '4' },
  });
});

it('names the assertion that threw', async () => {
  const suite = scratch({
    'lazy.ksy': 'meta: {id: lazy}\ninstances: {far: {pos: 9, type: u1}}',
    'lazy.kst': 'id: lazy\ndata: {hex: 07}\nasserts:\n  - {actual: far, expected: 7}',
  });
  const { verdicts } = await run({ suite, targets });
  expect(verdicts.get('Lazy')).toMatchObject({
    reason: 'exception',
    failure: { file_name: 'lazy.kst', line_num: '4', expression: 'far' },
  });
});

it('reports its progress as events', async () => {
  const events: RunEvent['kind'][] = [];
  await run({ suite: scratch(byteTest('one')), targets, force: true, onEvent: ({ kind }) => events.push(kind) });
  expect([...new Set(events)]).toEqual([
    'run-started',
    'job-planned',
    'stage',
    'test-ran',
    'verdict',
    'job-finished',
    'run-finished',
  ]);
});

it('filters by name in either spelling, and marks the results as partial', async () => {
  const suite = scratch(SUITE);
  for (const [glob, names] of [
    ['Expr*', ['Expr0', 'ExprWrong']],
    ['expr_*', ['Expr0', 'ExprWrong']],
    ['expr_0', ['Expr0']],
    ['{other,Expr0}', ['Expr0', 'Other']],
  ] as const) {
    const { statuses, meta } = await run({ suite, targets, filters: [glob] });
    expect([Object.keys(statuses).sort(), meta?.partial], glob).toEqual([names, true]);
  }
});

it('splits a job into even shards that join into the whole, though one is empty', async () => {
  const suite = scratch(SUITE);
  const shards = [];
  for (const index of [1, 2, 3, 4]) shards.push(await run({ suite, targets, shard: { index, count: 4 } }));
  expect(shards.map(({ verdicts, exitStatus }) => [verdicts.size, exitStatus])).toEqual([
    [1, 0],
    [1, 1],
    [1, 0],
    [0, 0],
  ]);
  const [joined] = loadResults(shards.map(({ jobs }) => jobs[0]!.folder));
  expect([...joined!.results.verdicts.keys()].sort()).toEqual(['Expr0', 'ExprWrong', 'Other']);
});

it('reruns only what failed with --failed', async () => {
  const options = { suite: scratch(SUITE), targets, out: scratch() };
  await expect(run({ ...options, failed: true })).rejects.toThrow(/needs the results of an earlier run/);
  await run(options);
  writeFiles(options.suite, byteTest('expr_wrong'));
  expect((await run({ ...options, failed: true })).statuses).toEqual({ ExprWrong: 'passed' });
  expect(await run({ ...options, failed: true })).toMatchObject({ exitStatus: 0, jobs: [] });
});

it('expects known failures, and fails when one passes', async () => {
  const suite = scratch(SUITE);
  expect((await run({ suite, targets, updateKnownFailures: true })).exitStatus).toBe(0);
  expect(await run({ suite, targets })).toMatchObject({ exitStatus: 0, statuses: { ExprWrong: 'failed' } });
  writeFiles(suite, byteTest('expr_wrong'));
  expect((await run({ suite, targets })).exitStatus).toBe(1);
});

it('rewrites the snapshots of the selected tests, and says which changed', async () => {
  const test = (name) => `id: other\ndata: {hex: 07}\nmatches: ${name}.txt`;
  const suite = scratch({ ...byteTest('other'), 'a.kst': test('a'), 'b.kst': test('b') });
  const options = { suite, targets, filters: ['a'], updateSnapshots: true };
  expect((await run(options)).snapshots).toEqual([join(suite, 'a.txt')]);
  expect(readFileSync(join(suite, 'a.txt'), 'utf8')).toContain('one = 7');
  expect((await run(options)).snapshots).toEqual([]);
});

it('does not excuse another failure of a known one, even against a baseline', async () => {
  const [suite, baseline] = [scratch(SUITE), scratch()];
  await run({ suite, targets, updateKnownFailures: true, out: baseline });
  writeFiles(suite, { 'expr_wrong.ksy': 'meta: {id: expr_wrong}\nseq: [{id: one, type: u2le}]' });
  const { exitStatus, verdicts } = await run({ suite, targets });
  expect([exitStatus, verdicts.get('ExprWrong')?.pinned]).toEqual([1, 'failed, assertion, in `one`, with the value 7']);
  expect((await run({ suite, targets, baseline })).exitStatus).toBe(1);
});

it.for([{ filters: ['other'] }, { shard: { index: 1, count: 2 } }])(
  'judges what a baseline of %j never ran',
  async (part) => {
    const [suite, baseline] = [scratch(SUITE), scratch()];
    await run({ suite, targets, out: baseline, ...part });
    const { exitStatus, comparison } = await run({ suite, targets, baseline });
    expect([exitStatus, comparison?.regressions]).toEqual([1, 1]);
  },
);

it('runs a named job whole with --failed when it has no earlier results', async () => {
  const options = { suite: scratch({ ...SUITE, 'kstest.yaml': 'jobs: {javascript@new: {}}' }), out: scratch() };
  await run({ ...options, targets, filters: ['other'] });
  const { exitStatus, verdicts } = await run({ ...options, targets: [...targets, 'javascript@new'], failed: true });
  expect([exitStatus, verdicts.size]).toEqual([1, 3]);
});

it('with a baseline fails only on a regression', async () => {
  const [suite, baseline] = [scratch(SUITE), scratch()];
  await run({ suite, targets, out: baseline });
  expect((await run({ suite, targets, baseline })).exitStatus).toBe(0);
  writeFiles(suite, byteTest('other', 9));
  const { exitStatus, comparison } = await run({ suite, targets, baseline, out: baseline });
  expect([exitStatus, comparison?.broken.map(({ test }) => test)]).toEqual([1, ['Other']]);
  writeFiles(suite, byteTest('added', 9));
  expect((await run({ suite, targets, baseline })).exitStatus).toBe(1);
});

it('does not let a job pass because the baseline lacks it', async () => {
  const suite = scratch({ ...SUITE, 'kstest.yaml': 'jobs: {javascript@new: {}}' });
  const baseline = scratch();
  await run({ suite, targets, out: baseline });
  expect((await run({ suite, targets: ['javascript@new'], baseline })).exitStatus).toBe(1);
});

describe('--out', () => {
  it("deletes none of the user's files, and can be the suite itself", async () => {
    const files = { ...SUITE, 'notes.txt': 'mine', 'work/a.txt': 'mine', 'logs/b.txt': 'mine' };
    const suite = scratch(files);
    for (const force of [false, true])
      expect((await run({ suite, out: suite, targets, dashboard: true, force })).verdicts.size).toBe(3);
    for (const [name, text] of Object.entries(files)) expect(readFileSync(join(suite, name), 'utf8')).toBe(text);
  });

  it("refuses a folder of the user's that has a job's name", async () => {
    const out = scratch({ 'javascript/work/mine.js': 'mine' });
    await expect(run({ suite: scratch(SUITE), out, targets })).rejects.toThrow(/holds files that kstest did not write/);
    expect(readdirSync(join(out, 'javascript'), { recursive: true })).toEqual(['work', join('work', 'mine.js')]);
  });

  it('holds all that a run writes, whatever names the suite has', async () => {
    const top = scratch({
      'suite/a.ksy': 'meta: {id: a}',
      'suite/a.kst': 'id: a\ndata: {hex: 07}\ncases: [{name: ../../../../../escaped}]',
      'suite/b.ksy': 'meta: {id: ../../../../../escaped}',
      'suite/b.kst': 'id: ../../../../../escaped\ndata: {hex: 07}',
    });
    const options = { suite: join(top, 'suite'), out: join(top, 'out'), dashboard: true, force: true };
    expect((await run({ ...options, targets })).statuses['A.../../../../../escaped']).toBe('passed');
    writeFiles(top, { 'suite/kstest.yaml': 'jobs: {../escaped: {command: [node]}}' });
    await expect(run(options)).rejects.toThrow(/cannot name a job/);
    expect(readdirSync(top).sort()).toEqual(['out', 'suite']);
    expect(
      readdirSync(join(top, 'out'), { recursive: true }).filter(
        (name) => name.includes('escaped') && !name.includes('test_'),
      ),
    ).toEqual([]);
  });
});

describe('kstest.yaml', () => {
  it.for([
    ['timeout: soon', /kstest\.yaml:1:10: /],
    ['\ntimeuot: 5', /kstest\.yaml:2:1: .*Did you mean `timeout`/],
    ['Targets: [go]', /kstest\.yaml:1:1: .*`targets`/],
    ['timeout: 1\ntimeout: 2', /kstest\.yaml:2:1: /],
    ['targets:\n  - go\n  - pyhton', /kstest\.yaml:3:5: there is no target `pyhton`\. Did you mean `python`/],
    ['targets: [python@pypy]', /there is no job `python@pypy`/],
    ['runtimes: {rubby: .}', /kstest\.yaml:1:12: .*Did you mean `ruby`/],
    ['targets: [ruby]\nruntimes: {ruby: nowhere}', /kstest\.yaml:2:18: the ruby runtime .* is not a folder/],
    ['version: 2', /a newer kstest wrote this file/],
  ] as const)('names the place and the cause of %j', async ([text, message]) => {
    await expect(run({ suite: scratch({ ...SUITE, 'kstest.yaml': text }) })).rejects.toThrow(message);
  });

  it('reads the same however it was saved, and flags win', async () => {
    const text =
      '\r\n# mine\r\ntargets: [javascript@strict]\r\njobs:\r\n  javascript@strict: {flags: [--use-strict], env: {A: 010}}\r\n';
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    for (const content of [text, `\uFEFF${text}`, utf16, Buffer.from(utf16).swap16()]) {
      const suite = scratch({
        ...byteTest('one'),
        'kstest.yaml': content,
        'native/javascript/test_one.js':
          'it("a", () => require("assert").equal(process.env.A + process.execArgv, "010--use-strict"));',
      });
      expect(await run({ suite })).toMatchObject({ exitStatus: 0, meta: { job: 'javascript@strict' } });
    }
    expect((await run({ suite: scratch({ ...SUITE, 'kstest.yaml': text }), targets })).meta?.job).toBe('javascript');
  });

  it('fails a named job that cannot run, and `targets` says how to get it', async () => {
    const cwd = scratch({ ...SUITE, 'kstest.yaml': 'jobs: {python@gone: {tools: {python: no-such-python}}}' });
    expect(await run({ suite: cwd, targets: ['python@gone'] })).toMatchObject({
      exitStatus: 3,
      meta: { error: expect.stringMatching(/no-such-python/) },
    });
    const { stdout, exitCode } = await kstest(['targets', '-t', 'javascript,python@gone'], { cwd });
    expect(stdout).toMatch(/javascript +ready .*\npython@gone +missing +`no-such-python` was not found/);
    expect(exitCode).toBe(3);
  });
});

describe('on a machine with Node alone', () => {
  const env = { PATH: '' };

  it('leaves out each other target, with a line that says what to install', async () => {
    const cwd = scratch(byteTest('one'));
    await run({ suite: cwd, targets });
    const { exitCode, stdout } = await kstest(['run'], { cwd, env });
    expect(stdout).toMatch(/^python is left out: .* apt-get install python3/m);
    expect([exitCode, readdirSync(join(cwd, 'test_out')).sort()]).toEqual([
      0,
      ['javascript', 'kstest-history.json', 'site'],
    ]);
  });

  it('has `setup` say what it would install, and install only with --yes', async (context) => {
    if (process.platform === 'win32') context.skip('the stand-in for apt-get is a shell script');
    const recorder = '#!/bin/sh\necho "$@" >> calls\n';
    const cwd = scratch({ 'bin/apt-get': recorder, 'bin/sudo': '#!/bin/sh\nexec "$@"\n' });
    await execa('chmod', ['+x', 'bin/apt-get', 'bin/sudo'], { cwd });
    const options = { cwd, env: { PATH: join(cwd, 'bin') } };
    expect((await kstest(['setup', '-t', 'graphviz'], options)).stdout).toMatch(/apt-get install .*graphviz/);
    expect(existsSync(join(cwd, 'calls'))).toBe(false);
    const { exitCode, stdout } = await kstest(['setup', '-t', 'graphviz', '--yes'], options);
    expect(readFileSync(join(cwd, 'calls'), 'utf8')).toMatch(
      /^update\n.* --simulate graphviz\ninstall --yes .*graphviz\n$/,
    );
    expect([exitCode, stdout]).toEqual([3, expect.stringContaining('graphviz cannot run')]);
  });
});

it('shows live progress on a terminal', async (context) => {
  const script =
    process.platform === 'linux' ? needTool(context, 'script') : context.skip('it uses the `script` of Linux');
  const command = [...KSTEST, 'run', '-t', 'javascript', '--force'].map((word) => `'${word}'`).join(' ');
  const options = { cwd: scratch(byteTest('one')), env: { TERM: 'xterm' } };
  const { stdout } = await execa(script, ['-qec', `stty cols 100 rows 30; ${command}`, '/dev/null'], options);
  expect(stdout).toMatch(/javascript +(compile|build|run) .*─.* 0\/1/);
  expect(stdout).toContain('javascript: 1 passed');
});

it('does not load the compiler, or any command, for --help', async () => {
  const hook = 'export function load(url, context, next) { console.error(url); return next(url, context); }';
  const register = `import { register } from 'node:module'; register(${JSON.stringify(`data:text/javascript,${hook}`)});`;
  const { stdout, stderr } = await execa(KSTEST[0], [
    '--import',
    `data:text/javascript,${encodeURIComponent(register)}`,
    ...KSTEST.slice(1),
    '--help',
  ]);
  expect(stdout).toContain('compile, translate, build and run');
  expect(stderr).toContain('commander');
  expect(stderr).not.toMatch(/kaitai-struct-compiler|\/runners\/|\/commands\//);
});
