import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { settingsSchema } from '../ci/pipeline/settings-schema.js';
import { TARGETS } from '../runners/targets/index.js';
import { packagePath } from '../support/package-path.js';
import { kstest, KSTEST } from './cli.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest } from './small-suite.js';

const read = (page: string) => readFileSync(packagePath(page), 'utf8');
const PAGES = ['README.md', ...globSync('docs/**/*.md', { cwd: packagePath() })];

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
  expect(missing('docs/running.md', flags)).toEqual([]);
});

it("runs the library's example", async () => {
  const example = /```js\n([^]*?)```/.exec(read('docs/library.md'))![1]!;
  const cwd = scratch({
    'use.mjs': example.replace("'kstest'", JSON.stringify(pathToFileURL(packagePath('ci/api.ts')))),
  });
  writeFiles(join(cwd, 'formats'), byteTest('one'));
  const { stdout } = await execa(KSTEST[0], [...KSTEST.slice(1, -1), 'use.mjs'], { cwd });
  expect(stdout).toBe('1 tests\njavascript One passed\njavascript 0 unexpected');
});
