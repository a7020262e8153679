import { appendFileSync, chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { JobError, readJobResults } from '../ci/api.js';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch } from './scratch.js';
import { byteTest, pythonRuntime, pythonTest, run } from './small-suite.js';

const SUITE = { ...byteTest('first'), ...byteTest('second'), ...byteTest('third') };

it.for([
  ['does not load', 'not ( python', /SyntaxError/],
  ['fails each read', 'del KaitaiStream.read_u1', /read_u1/],
  ['ends the process', 'import os; os._exit(7)', /exit status 7/],
  ['crashes at each exit', 'import atexit, os; atexit.register(os.abort)', /SIGABRT/],
] as const)('fails the job once, with the cause, when its runtime %s', async ([, code, cause], context) => {
  const runtime = await pythonRuntime(context);
  appendFileSync(join(runtime, 'kaitaistruct.py'), `\n${code}\n`);
  const { exitStatus, jobs, verdicts } = await run({
    suite: scratch(SUITE),
    targets: ['python'],
    runtimes: { python: runtime },
  });
  expect([exitStatus, verdicts.size]).toEqual([3, 0]);
  expect(jobs[0]!.log).toMatch(cause);
  expect(readJobResults(join(jobs[0]!.folder, 'ci.json')).meta.error).toMatch(/runtime or the toolchain is broken/);
});

it('exits 3 for a folder that is no runtime, and still runs the other jobs', async () => {
  const args = ['run', '-t', 'python,javascript', '--runtime', `python=${scratch({ 'README.md': '' })}`];
  const { exitCode, all } = await kstest(args, { cwd: scratch(SUITE) });
  expect(exitCode).toBe(3);
  expect(all).toMatch(/python cannot run: /);
  expect(all).toContain('javascript: 3 passed');
});

it('fails when there is no test to run', async () => {
  await expect(run({ suite: scratch() })).rejects.toThrow(/there is no \.kst test/);
  await expect(run({ suite: scratch(), targets: ['javascript'] })).rejects.toThrow(JobError);
  const { exitCode, stderr } = await kstest(['run', '-t', 'javascript', '-k', 'Frist'], { cwd: scratch(SUITE) });
  expect([exitCode, stderr]).toEqual([3, 'kstest: javascript: no test matches `Frist`. Did you mean `First`?']);
});

it('fails when every test is skipped, unless the run is one shard', async () => {
  const options = { suite: scratch(pythonTest('processed')), targets: ['reference'] };
  const error = expect.stringContaining('every test was skipped');
  expect(await run(options)).toMatchObject({ exitStatus: 3, error, statuses: { Processed: 'skipped' } });
  expect(await run({ ...options, shard: { index: 1, count: 2 } })).toMatchObject({ exitStatus: 0, error: undefined });
});

it('does not pass a hand-written spec that holds no test', async (context) => {
  needTool(context, 'python3');
  const suite = scratch({ ...SUITE, 'native/python/test_first.py': '# nothing yet\n' });
  const { verdicts, exitStatus } = await run({ suite, targets: ['python'] });
  expect([exitStatus, verdicts.get('First')]).toMatchObject([
    1,
    { status: 'failed', reason: 'not_run', is_kst: false },
  ]);
});

it('finds the test that makes the process fail after all have ended', async (context) => {
  needTool(context, 'python3');
  const suite = scratch({ ...SUITE, ...pythonTest('late', 'atexit.register(os.abort)') });
  const { statuses, verdicts } = await run({ suite, targets: ['python'], force: true });
  expect(statuses).toEqual({ First: 'passed', Late: 'failed', Second: 'passed', Third: 'passed' });
  expect(verdicts.get('Late')?.failure?.message).toMatch(/SIGABRT after this test/);
});

it('starts one more process for each crash, and runs no test twice', async (context) => {
  needTool(context, 'python3');
  const suite = scratch({
    ...SUITE,
    ...pythonTest('first_crash', 'os.abort()'),
    ...pythonTest('second_crash', 'os.abort()'),
  });
  const { jobs } = await run({ suite, targets: ['python'], force: true });
  const reports = join(jobs[0]!.folder, 'reports');
  const journals = readdirSync(reports).map((name) => readFileSync(join(reports, name, 'journal.jsonl'), 'utf8'));
  expect(journals.map((text) => text.match(/"start"/g)?.length)).toEqual([2, 2, 1]);
});

it('blames neither test for memory that only both together take', async (context) => {
  needTool(context, 'python3');
  const keep = (name: string) => pythonTest(name, `sys.${name} = b"x" * (120 << 20)`, 'time.sleep(0.5)');
  const suite = scratch({ ...keep('first'), ...keep('second') });
  const { statuses } = await run({ suite, targets: ['python'], force: true, memoryLimitMib: 200 });
  expect(statuses).toEqual({ First: 'passed', Second: 'passed' });
});

it('refuses two formats whose code would share a file', async () => {
  const suite = scratch({
    ...byteTest('a_1'),
    'a1.ksy': 'meta: {id: a1}',
    'other.kst': 'id: a1\ndata: {hex: 07}',
    ...byteTest('b'),
  });
  const { verdicts, statuses } = await run({ suite, targets: ['javascript'] });
  expect(statuses).toEqual({ A1: 'format_build_failed', Other: 'format_build_failed', B: 'passed' });
  expect(verdicts.get('A1')?.failure?.message).toMatch(/both compile to A1\.js/);
});

it('says that a package could not be installed, and is right on the next run', async (context) => {
  if (process.platform === 'win32') context.skip('the stand-in for a tool is a shell script');
  const python = needTool(context, 'python3');
  const offline = `#!/bin/sh\nif [ "$2 $3" = "pip install" ] && [ -e "$0.offline" ]; then echo no network; exit 1; fi\nexec "${python}" "$@"\n`;
  const suite = scratch({ ...SUITE, tool: offline, 'kstest.yaml': 'jobs: {python: {tools: {python: ./tool}}}' });
  chmodSync(join(suite, 'tool'), 0o755);
  const options = { suite, targets: ['python'], cacheDir: scratch(), force: true };

  writeFileSync(join(suite, 'tool.offline'), '');
  const failed = await run(options);
  expect([failed.exitStatus, failed.meta?.error, failed.jobs[0]!.log]).toEqual([
    3,
    expect.stringMatching(/could not install kaitaistruct/),
    'no network\n',
  ]);
  rmSync(join(suite, 'tool.offline'));
  expect((await run(options)).exitStatus).toBe(0);
  // With the cache warm, nothing is fetched.
  writeFileSync(join(suite, 'tool.offline'), '');
  expect(await run(options)).toMatchObject({ exitStatus: 0, ran: ['First', 'Second', 'Third'] });
});
