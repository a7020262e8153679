import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { planMatrix } from '../ci/actions/plan.js';
import { settingsSchema } from '../ci/pipeline/settings-schema.js';
import { TARGETS } from '../runners/targets/index.js';
import { packagePath, packageVersion } from '../support/package-path.js';
import { kstest, KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest } from './small-suite.js';

const read = (page: string) => readFileSync(packagePath(page), 'utf8');
const PAGES = ['README.md', 'CONTRIBUTING.md', 'CHANGELOG.md', ...globSync('docs/**/*.md', { cwd: packagePath() })];

const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(([, text]) => text!);

function anchors(page: string): string[] {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it('has no link to a page or a heading that is not there', () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(packagePath(target)) && (!anchor || anchors(target).includes(anchor))
        ? []
        : [`${page} ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

it('links each page from the README, or from the table of targets', () => {
  const links = read('README.md') + read('docs/targets.md').replaceAll('](targets/', '](docs/targets/');
  expect(PAGES.slice(1).filter((page) => !links.includes(`](${page})`))).toEqual([]);
});

it('names each target, each setting and each flag of `run`', async () => {
  const missing = (page: string, words: string[]) => words.filter((word) => !read(page).includes(word));
  const quoted = (keys: object) => Object.keys(keys).map((key) => `\`${key}\``);
  expect(missing('docs/targets.md', quoted(TARGETS))).toEqual([]);
  expect(missing('docs/settings.md', quoted(settingsSchema.shape))).toEqual([]);
  const flags = (await kstest(['run', '--help'])).stdout.match(/--[a-z-]+/g)!;
  expect(missing('docs/running.md', missing('docs/commands.md', flags))).toEqual([]);
});

it('lists each command once', async () => {
  const commands = [...(await kstest(['--help'])).stdout.matchAll(/^ {2}([a-z]+)\b/gm)].map(([, name]) => name);
  const listed = [...read('docs/commands.md').matchAll(/^\| \[`(\w+)`\]/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual(commands.filter((name) => name !== 'help').sort());
});

it("prints the failure of the README's example", async (context) => {
  needTool(context, 'python3');
  const [format, test] = blocks('README.md', 'yaml');
  const [command, ...shown] = blocks('README.md', 'console')[0]!.trim().split('\n');
  const cwd = scratch({ 'block.ksy': format!, 'block.kst': test! });
  const { all } = await kstest([...command!.split(' ').slice(2), '--force'], { cwd });
  for (const line of shown) expect(all).toContain(line.replace(/ in [\d.]+ s$/, ''));
});

it("plans the matrix that the page for Kaitai's maintainers gives", async () => {
  const [settings] = blocks('docs/for-kaitai-maintainers.md', 'yaml');
  const { include } = await planMatrix(scratch({ 'kstest.yaml': settings! }));
  expect(new Set(include.map(({ job }) => job)).size).toBe(settings!.match(/^ {2}\S/gm)!.length);
});

it('has a section of the changelog for this version', () => {
  expect(read('CHANGELOG.md')).toContain(`\n## ${packageVersion()}\n`);
});

it("runs the library's example", async () => {
  const example = blocks('docs/library.md', 'js')[0]!;
  const cwd = scratch({
    'use.mjs': example.replace("'kstest'", JSON.stringify(pathToFileURL(packagePath('ci/api.ts')))),
  });
  writeFiles(join(cwd, 'formats'), byteTest('one'));
  const { stdout } = await execa(KSTEST[0], [...KSTEST.slice(1, -1), 'use.mjs'], { cwd });
  expect(stdout).toBe('1 tests\njavascript One passed\njavascript 0 unexpected');
});
