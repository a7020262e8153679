import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { expect, it, onTestFinished, vi, type TestContext } from 'vitest';
import { readJobResults } from '../ci/api.js';
import { packagePath } from '../support/package-path.js';
import { kstest, KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest, pythonRuntime, pythonTest, run, shellScript } from './small-suite.js';

const PATIENCE = { timeout: 300_000, interval: 50 };

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}

/** Starts a run whose second test starts a child and hangs, and waits until it does. */
async function hangingRun(context: TestContext, cwd: string) {
  if (process.platform === 'win32') context.skip('Windows has no signals to send');
  needTool(context, 'python3');
  const pids = join(scratch(), 'pids');
  const hang = [
    'child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])',
    'with open(os.environ["PIDS"], "w") as file: file.write("%d %d\\n" % (os.getpid(), child.pid))',
    'time.sleep(600)',
  ];
  writeFiles(cwd, { ...byteTest('first'), ...pythonTest('hangs', ...hang), ...byteTest('last') });
  const running = kstest(['run', '-t', 'python', '--timeout', '600', '--force'], { cwd, env: { PIDS: pids } });
  await vi.waitFor(() => expect(readFileSync(pids, 'utf8')).toMatch(/\n/), PATIENCE);
  const children = readFileSync(pids, 'utf8').split(' ').map(Number);
  return { running, allEnded: () => vi.waitFor(() => expect(children.filter(isAlive)).toEqual([]), PATIENCE) };
}

it('on Ctrl-C ends every child, keeps the finished verdicts and exits 130', async (context) => {
  const cwd = scratch();
  const { running, allEnded } = await hangingRun(context, cwd);
  await expect(run({ suite: cwd, out: join(cwd, 'test_out'), targets: ['python'] })).rejects.toThrow(
    /another run is writing/,
  );
  running.kill('SIGINT');
  expect((await running).exitCode).toBe(130);
  await allEnded();
  const { meta, verdicts } = readJobResults(join(cwd, 'test_out/python/ci.json'));
  expect([meta.partial, [...verdicts].map(([name, { status }]) => [name, status])]).toEqual([
    true,
    [['First', 'passed']],
  ]);
});

it('after kill -9 leaves no child and the earlier results whole, and the next run is right', async (context) => {
  const cwd = scratch(byteTest('first'));
  const options = { suite: cwd, out: join(cwd, 'test_out'), targets: ['python'] };
  needTool(context, 'python3');
  await run(options);
  const earlier = readFileSync(join(cwd, 'test_out/python/ci.json'), 'utf8');
  const { running, allEnded } = await hangingRun(context, cwd);
  running.kill('SIGKILL');
  await running;
  await allEnded();
  expect(readFileSync(join(cwd, 'test_out/python/ci.json'), 'utf8')).toBe(earlier);
  writeFiles(cwd, pythonTest('hangs'));
  expect((await run(options)).statuses).toEqual({ First: 'passed', Hangs: 'passed', Last: 'passed' });
});

it('is right after kill -9 at any step of a run', async (context) => {
  const cwd = scratch({ ...byteTest('right'), ...byteTest('wrong', 8) });
  const runtime = await pythonRuntime(context);
  for (const sign of ['python/.kstest-lock', 'python/work', 'python/reports', 'python/details.json', 'site']) {
    const [out, cacheDir] = [scratch(), scratch()];
    const running = kstest(
      ['run', '-t', 'python', '--runtime', `python=${runtime}`, '-o', out, '--cache-dir', cacheDir],
      { cwd },
    );
    const poll = setInterval(() => existsSync(join(out, sign)) && running.kill('SIGKILL'), 1);
    await running.finally(() => clearInterval(poll));
    const next = await run({
      suite: cwd,
      targets: ['python'],
      runtimes: { python: runtime },
      out,
      cacheDir,
      timeoutSeconds: 10,
      dashboard: true,
    });
    expect(next.statuses, sign).toEqual({ Right: 'passed', Wrong: 'failed' });
  }
});

it('says that it cannot write, keeps the earlier results, and is right afterwards', async (context) => {
  const prlimit = process.platform === 'linux' ? needTool(context, 'prlimit') : context.skip('prlimit is for Linux');
  const cwd = scratch(byteTest('first'));
  const options = {
    suite: cwd,
    out: join(cwd, 'test_out'),
    targets: ['python'],
    runtimes: { python: await pythonRuntime(context) },
    cacheDir: scratch(),
  };
  await run(options);
  writeFiles(cwd, byteTest('first', 8));

  // Past the limit a write stores a part and then fails, as it does on a full disk.
  const script = `import(process.argv[1]).then(async ({ runSuite }) => {
    process.on('SIGXFSZ', () => {});
    require('child_process').execFileSync(${JSON.stringify(prlimit)}, ['--pid', String(process.pid), '--fsize=200']);
    console.log(await runSuite(JSON.parse(process.argv[2])).then(({ exitStatus }) => exitStatus, (error) => error.code));
  })`;
  const earlier = readFileSync(join(cwd, 'test_out/python/ci.json'), 'utf8');
  const args = [
    ...KSTEST.slice(1, -1),
    '-e',
    script,
    pathToFileURL(packagePath('ci/api.ts')).href,
    JSON.stringify(options),
  ];
  const { stdout } = await execa(KSTEST[0], args, { env: { TSX_DISABLE_CACHE: '1' } });
  expect(stdout).toBe('EFBIG');
  expect(readFileSync(join(cwd, 'test_out/python/ci.json'), 'utf8')).toBe(earlier);
  expect((await run(options)).verdicts.get('First')).toMatchObject({ status: 'failed', reason: 'assertion' });
});

it('runs again when a test, its data or the runtime changes under --watch', async (context) => {
  const runtime = await pythonRuntime(context);
  const kst = (value: number) => ({
    'first.kst': `id: first\ndata: a.bin\nasserts: [{actual: one, expected: ${value}}]`,
  });
  const cwd = scratch({ ...byteTest('first'), ...kst(7), 'a.bin': Uint8Array.of(7) });
  const watching = kstest(['run', '-t', 'python', '--watch', '--runtime', `python=${runtime}`], { cwd });
  onTestFinished(() => void watching.kill('SIGKILL'));
  let output = '';
  watching.stdout.on('data', (chunk) => (output += chunk));
  const shows = async (text: RegExp) => {
    await vi.waitFor(() => expect(output).toMatch(new RegExp(`${text.source}[^]*Watching for changes`)), PATIENCE);
    output = '';
  };
  await shows(/python: 1 passed/);
  writeFiles(cwd, kst(8));
  await shows(/expected: 8/);
  writeFiles(cwd, { 'a.bin': Uint8Array.of(8) });
  await shows(/python: 1 passed/);
  writeFiles(cwd, { 'kstest.yaml': 'timeout: soon' });
  await shows(/(?:)/);
  writeFiles(cwd, { 'kstest.yaml': '' });
  await shows(/python: 1 passed/);
  writeFileSync(join(runtime, 'kaitaistruct.py'), 'not ( python');
  await shows(/python cannot run/);
  watching.kill('SIGINT');
  const { exitCode, stderr } = await watching;
  expect(stderr).toMatch(/kstest\.yaml:1:\d+: /);
  if (process.platform !== 'win32') expect(exitCode).toBe(130);
});

it('notices under --watch a tool that changed behind the same path', async (context) => {
  const version = join(scratch({ version: 'Python 3.11.1' }), 'version');
  const cwd = scratch({ ...byteTest('first'), 'kstest.yaml': 'jobs: {python: {tools: {python: ./shim}}}' });
  const python = needTool(context, 'python3');
  shellScript(context, join(cwd, 'shim'), `[ "$1" = -VV ] && exec cat "${version}"; exec "${python}" "$@"`);
  const watching = kstest(['run', '-t', 'python', '--watch', '--reporter', 'json'], { cwd });
  onTestFinished(() => void watching.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) watching[name].on('data', (chunk) => (output[name] += chunk));
  const lastJob = async () => {
    await vi.waitFor(
      () =>
        expect(output).toEqual({
          stdout: expect.stringMatching(/run-finished.*\n$/),
          stderr: expect.stringContaining('Watching'),
        }),
      PATIENCE,
    );
    const events = output.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    output.stderr = '';
    return events.findLast(({ kind }) => kind === 'job-finished');
  };
  expect((await lastJob()).meta.tools.python).toBe('Python 3.11.1');
  writeFileSync(version, 'Python 3.11.2');
  writeFiles(cwd, byteTest('second'));
  await vi.waitFor(() => expect(output.stdout).toContain('Python 3.11.2'), PATIENCE);
  expect(await lastJob()).toMatchObject({ meta: { tools: { python: 'Python 3.11.2' } }, tests: 2 });
});
