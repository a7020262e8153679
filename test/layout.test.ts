/** What the layout promises. `.dependency-cruiser.cjs` checks the imports. */
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { readJobResults } from '../ci/api.js';
import { DEFAULT_RELEASE } from '../runners/host/kaitai-release.js';
import { MESSAGE_LANGUAGES } from '../runners/targets/index.js';
import { packagePath } from '../support/package-path.js';
import { KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch } from './scratch.js';

const FOLDERS = ['support', 'kst', 'aggregate', 'runners', 'dashboard', 'ci', 'authoring', 'cli'];

/** The source files as [path, code], without comments. */
function sources(ignore: string[] = []): [string, string][] {
  const files = globSync(`{${FOLDERS}}/**/*.{ts,tsx}`, { cwd: packagePath(), ignore: ['**/*.test.ts', ...ignore] });
  expect(files.length).toBeGreaterThan(100);
  return files.map((file) => [
    file,
    readFileSync(packagePath(file), 'utf8').replace(/^\s*(\/\*[^]*?\*\/|\/\/.*)/gm, ''),
  ]);
}

it('adds a target from one folder and one line of the index', async (context) => {
  needTool(context, 'python3');
  const copy = scratch();
  for (const part of ['package.json', 'tsconfig.json', ...FOLDERS]) {
    cpSync(packagePath(part), join(copy, part), { recursive: true });
  }
  symlinkSync(packagePath('node_modules'), join(copy, 'node_modules'), 'junction');
  cpSync(packagePath('test/targets/added-target'), join(copy, 'runners/targets/tiny'), { recursive: true });
  const index = join(copy, 'runners/targets/index.ts');
  const line = "  tiny: async () => (await import('./tiny/index.js')).tiny,\n";
  writeFileSync(index, readFileSync(index, 'utf8').replace(/^(?= {2}zig:)/m, line));

  const cwd = scratch({
    'one.ksy': 'meta: {id: one}\nseq: [{id: value, type: u1}]',
    'one.kst': `id: one
cases:
  - {name: right, data: {hex: 07}, asserts: [{actual: value, expected: 7}]}
  - {name: wrong, data: {hex: 07}, asserts: [{actual: value, expected: 8}]}
  - name: empty
    data: {hex: ''}
    exception: {type: EndOfStreamError, messages: {tiny: 'requested 1 bytes, but only 0 bytes available'}}`,
  });
  const args = [...KSTEST.slice(1, -1), join(copy, 'cli/main.ts'), 'run', '-t', 'tiny'];
  const { exitCode, all } = await execa(KSTEST[0], args, { cwd, reject: false, all: true });
  expect(exitCode, all).toBe(1);
  expect(Object.fromEntries(readJobResults(join(cwd, 'test_out/tiny/ci.json')).verdicts)).toMatchObject({
    'One.Right': { status: 'passed' },
    'One.Empty': { status: 'passed' },
    'One.Wrong': { status: 'failed', failure: { expression: 'value', expected: '8', actual: '7', fault: 'test' } },
  });
});

it('has no list of languages outside runners/targets/', () => {
  const listing = sources(['runners/targets/**']).filter(([, code]) => {
    const named = MESSAGE_LANGUAGES.filter((language) => new RegExp(`['"|(]${language}['"|)]`).test(code));
    return named.length > 1;
  });
  expect(listing.map(([file]) => file)).toEqual([]);
});

it("states Kaitai's default release once", () => {
  const spelled = new RegExp(`(?<![\\d.])${DEFAULT_RELEASE.replace('.', '\\.')}(?!\\d)`);
  const files = sources().filter(([, code]) => spelled.test(code));
  expect(files.map(([file]) => file)).toEqual(['runners/host/kaitai-release.ts']);
});

it('has no module that is named for nothing in particular', () => {
  expect(sources().filter(([file]) => /\/(utils?|helpers|misc|common)\.tsx?$/.test(file))).toEqual([]);
});
