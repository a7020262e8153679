/** `kstest targets` and `kstest setup`, on machines that lack something, and a job's `launcher`. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it } from 'vitest';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest, pythonRuntime, run, shellScript } from './small-suite.js';

it('is not ready without the installer of a package that the cache lacks, or with a tool that fails', async (context) => {
  const cwd = scratch({
    'kstest.yaml': `jobs:
      python: {tools: {python: ./no-pip}}
      python@broken: {tools: {python: ./broken}}
      python@emulated: {launcher: [no-such-emulator]}
      javascript: {env: {PATH: /nowhere}, tools: {node: ${JSON.stringify(process.execPath)}}}`,
  });
  shellScript(context, join(cwd, 'no-pip'), `[ "$2" = pip ] && exit 1; exec "${needTool(context, 'python3')}" "$@"`);
  shellScript(context, join(cwd, 'broken'), 'echo libpython is gone; exit 127');
  const jobs = 'python,python@broken,python@emulated,javascript';
  const { stdout, exitCode } = await kstest(['targets', '--json', '-t', jobs, '--cache-dir', scratch()], { cwd });
  expect(exitCode).toBe(3);
  expect(JSON.parse(stdout).map(({ missing }) => missing[0])).toEqual([
    expect.stringMatching(/has no working pip.*python3-pip/),
    expect.stringMatching(/broken is installed, but .* ended with exit status 127[^]*libpython is gone/),
    expect.stringMatching(/`no-such-emulator` was not found/),
    expect.stringMatching(/npm was not found/),
  ]);
});

it('is ready without an installer only while the cached package is undamaged', async (context) => {
  const cwd = scratch({ 'kstest.yaml': 'jobs: {python: {}, python@no-pip: {tools: {python: ./no-pip}}}' });
  shellScript(context, join(cwd, 'no-pip'), `[ "$2" = pip ] && exit 1; exec "${needTool(context, 'python3')}" "$@"`);
  const cache = scratch();
  const targets = (...args) => kstest(['targets', '--cache-dir', cache, ...args], { cwd });
  expect(await targets('--try', '-t', 'python')).toMatchObject({ exitCode: 0 });
  expect(await targets('-t', 'python@no-pip')).toMatchObject({ exitCode: 0 });

  const packages = join(cache, 'kstest-packages');
  const runtimeFile = readdirSync(packages, { recursive: true }).find((path) => path.endsWith('kaitaistruct.py'));
  rmSync(join(packages, runtimeFile));
  expect(await targets('-t', 'python@no-pip')).toMatchObject({
    exitCode: 3,
    stdout: expect.stringContaining('has no working pip'),
  });
});

it('finds a broken runtime with --try', async (context) => {
  const runtime = await pythonRuntime(context);
  const tried = () =>
    kstest(['targets', '--try', '-t', 'python', '--runtime', `python=${runtime}`], { cwd: scratch() });
  expect(await tried()).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('ready') });
  writeFiles(runtime, { 'kaitaistruct.py': 'not ( python' });
  expect(await tried()).toMatchObject({
    exitCode: 3,
    stdout: expect.stringContaining('even a format of one byte fails'),
  });
});

it('installs the packages that apt has, and reports the others', async (context) => {
  const python = needTool(context, 'python3');
  const [bin, installed] = [scratch(), join(scratch(), 'bin')];
  mkdirSync(installed);
  const cwd = scratch({ 'kstest.yaml': `jobs: {python: {env: {PATH: ${JSON.stringify(installed)}}}}` });
  shellScript(context, join(bin, 'sudo'), 'exec "$@"');
  shellScript(context, join(bin, 'python'), `PATH=${JSON.stringify(process.env.PATH)} exec "${python}" "$@"`);
  shellScript(
    context,
    join(bin, 'apt-get'),
    `case "$*" in *python3-pip*) exit 100;; update|*--simulate*) ;; *) echo "$*" > "${bin}/log"; cp "${bin}/python" "${installed}/python3";; esac`,
  );
  const args = ['setup', '-t', 'python', '--runtime', `python=${await pythonRuntime(context)}`];
  const options = { cwd, env: { PATH: [bin, process.env.PATH].join(delimiter) } };
  expect((await kstest(args, options)).stdout).toContain('With --yes, this runs');
  expect(existsSync(join(bin, 'log'))).toBe(false);
  const stdout = expect.stringMatching(/cannot install these here.*: python3-pip\nReady: python$/);
  expect(await kstest([...args, '--yes'], options)).toMatchObject({ exitCode: 0, stdout });
  expect(readFileSync(join(bin, 'log'), 'utf8')).toMatch(/^install .* python3\n$/);
});

it('starts the test program through the launcher, and runs again when that changes', async (context) => {
  needTool(context, 'python3');
  const suite = scratch({ ...byteTest('good'), 'kstest.yaml': 'jobs: {python: {launcher: [./wrap, first]}}' });
  const log = join(scratch(), 'log');
  for (const round of ['one', 'two']) {
    shellScript(context, join(suite, 'wrap'), `echo ${round} "$*" > "${log}"; shift; exec "$@"`);
    expect(await run({ suite, targets: ['python'] })).toMatchObject({ statuses: { Good: 'passed' }, ran: ['Good'] });
    expect(readFileSync(log, 'utf8')).toMatch(new RegExp(`^${round} first \\S*python`));
  }
});
