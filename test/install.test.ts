import { execa } from 'execa';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { packagePath } from '../support/package-path.js';
import { needTool, skipFor } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { needJob } from './targets/languages.js';

const NPM_QUIET = ['--no-audit', '--no-fund', '--prefer-offline'];

function stamps(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map(
    (name) => `${name} ${statSync(join(folder, name)).mtimeMs}`,
  );
}

async function installAndRun(context: TestContext, source: string, job: string): Promise<void> {
  await needJob(context, job);
  const cwd = scratch({ 'package.json': '{"private": true, "type": "module"}' });
  await execa('npm', ['install', ...NPM_QUIET, source], { cwd });
  const installed = join(cwd, 'node_modules/kstest');
  const before = stamps(installed);
  const options = {
    cwd,
    all: true,
    reject: false,
    preferLocal: true,
    localDir: cwd,
  } as const;

  const { exitCode, all } = await execa(
    'kstest',
    ['run', '--builtin', '-t', `javascript,${job}`, '-k', 'Bits*', '--force', '--timeout', '120'],
    options,
  );
  expect(exitCode, all).toBe(0);
  expect(all).toMatch(new RegExp(`${job}: [1-9]\\d* passed`));
  expect(existsSync(join(cwd, 'test_out/site/index.html'))).toBe(true);
  expect((await execa('kstest', ['init', 'mine'], options)).exitCode).toBe(0);

  writeFiles(cwd, { 'pair.ksy': 'meta: {id: pair}\nseq: [{id: a, type: u1}, {id: b, type: u1}]', 'pair.bin': 'AB' });
  expect((await execa('kstest', ['show', 'pair.ksy', 'pair.bin'], options)).all).toMatch(/1 2 +b = 66/);
  const diff = await execa('kstest', ['diff', 'pair.ksy', 'pair.bin', '-t', `javascript,${job}`], options);
  expect(diff.all.match(/2 values compared, all the same/g), diff.all).toHaveLength(2);

  const program = `import { createRequire } from 'node:module';
import { loadSuite, runSuite } from 'kstest';
const schemas = ['kst', 'settings', 'ci'].map((name) => createRequire(import.meta.url)('kstest/schemas/' + name + '.schema.json').type);
console.log(schemas.join(), (await runSuite({ suite: loadSuite('mine'), targets: ['javascript'] })).exitStatus);`;
  writeFiles(cwd, { 'use.js': program });
  expect((await execa(process.execPath, ['use.js'], options)).all).toBe('object,object,object 0');
  expect(existsSync(join(installed, 'dist/ci/api.d.ts'))).toBe(true);
  expect(stamps(installed)).toEqual(before);
}

it('works when installed from `npm pack`, with the bundled C++ runtime, and writes nothing into itself', async (context) => {
  const folder = scratch();
  // `npm test` has built it already, and building again would pull the files from under the other tests.
  if (!existsSync(packagePath('dist/ci/main.js'))) skipFor(context, 'kstest is not built: run `npm test`');
  await execa('npm', ['pack', '--ignore-scripts', '--pack-destination', folder], { cwd: packagePath() });
  await installAndRun(context, join(folder, readdirSync(folder)[0]!), 'cpp_stl_11');
});

it('works when installed from a git URL', async (context) => {
  if (!existsSync(packagePath('.git'))) skipFor(context, 'this is not a git checkout');
  const clone = mkdtempSync(join(tmpdir(), 'kstest-'));
  onTestFinished(() => rmSync(clone, { recursive: true, force: true }));
  await execa(needTool(context, 'git'), ['clone', '--quiet', '--bare', packagePath(), clone]);
  await installAndRun(context, `git+${pathToFileURL(clone).href}`, 'python');
});
