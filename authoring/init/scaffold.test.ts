import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { loadSuite } from '../../kst/suite/suite.js';
import { scratch } from '../../test/scratch.js';
import { loadSettings } from '../../ci/pipeline/settings.js';
import { scaffold } from './scaffold.js';

it('writes valid settings and tests, and the schemas that they point to', async () => {
  const folder = scratch();
  scaffold(folder);
  expect((await loadSettings(folder)).targets).toEqual(['javascript', 'python']);
  expect(loadSuite(folder).tests.map(({ kind }) => kind)).toEqual(['test', 'test', 'test']);
  for (const file of ['kstest.yaml', 'example.kst']) {
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(folder, file), 'utf8'))!;
    expect(JSON.parse(readFileSync(join(folder, schema!), 'utf8'))).toHaveProperty('properties');
  }
  expect(existsSync(join(folder, '.github'))).toBe(false);
});

it("keeps what is there, and writes no test for someone else's example", () => {
  const folder = scratch({ 'kstest.yml': 'timeout: 1', 'example.ksy': 'mine', '.gitignore': 'mine' });
  expect(scaffold(folder).filter(({ written }) => !written)).toHaveLength(3);
  expect(['kstest.yaml', 'example.kst'].filter((file) => existsSync(join(folder, file)))).toEqual([]);
  expect(readFileSync(join(folder, '.gitignore'), 'utf8')).toBe('mine');
});

it('puts the workflow at the top of the repository, naming the suite', () => {
  const repository = scratch({ '.git/HEAD': '' });
  scaffold(join(repository, 'my formats'), 'owner/kstest@v1');
  const { jobs } = parse(readFileSync(join(repository, '.github/workflows/kstest.yml'), 'utf8'));
  expect(jobs.test.steps[1]).toMatchObject({ uses: 'owner/kstest@v1', with: { suite: 'my formats' } });
});

it('writes nothing if one of its paths cannot be written', () => {
  const folder = scratch({ '.vscode': 'a file' });
  expect(() => scaffold(folder)).toThrow(/\.vscode is not a folder/);
  expect(readdirSync(folder)).toEqual(['.vscode']);
});
