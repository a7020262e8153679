/** The built command, and the compiled code that it keeps of itself. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { packagePath } from '../support/package-path.js';
import { skipFor } from './prerequisites.js';
import { scratch } from './scratch.js';
import { byteTest } from './small-suite.js';

it('keeps its compiled code in the cache that --cache-dir names, and replaces it when it is damaged', async (context) => {
  const main = packagePath('dist/ci/main.js');
  if (!existsSync(main)) skipFor(context, 'kstest is not built: run `npm test`');
  const [cwd, unused] = [scratch({ ...byteTest('good'), 'cache/kstest-packages/none': '' }), scratch()];
  const options = { cwd, env: { KSTEST_CACHE_DIR: unused } };
  const run = async () =>
    (await execa(process.execPath, [main, 'run', '-t', 'reference', '--cache-dir', 'cache'], options)).stdout;

  expect(await run()).toContain('reference: 1 passed');
  const [code = ''] = globSync('cache/**/v8/kstest-*', { cwd, absolute: true });
  const damaged = readFileSync(code).fill(0xff, 1000, 500_000);
  writeFileSync(code, damaged);
  expect(await run()).toContain('reference: 1 passed');
  expect(readFileSync(code).equals(damaged)).toBe(false);
  expect(await run()).toContain('reference: 1 passed');
  expect(globSync('**', { cwd: unused })).toEqual([]);
});
