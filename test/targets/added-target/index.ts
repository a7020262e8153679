/**
 * A small target: Python again, with plain `assert` statements. `test/layout.test.ts` copies this folder to
 * `runners/targets/tiny/`, where its imports resolve.
 */
import { assetFile, render } from '../../assets.js';
import { viewOf } from '../../codegen/test-view.js';
import type { LanguageTarget } from '../../target.js';
import { RULES } from '../python/dialect.js';
import { detectPython } from '../python/toolchain.js';
import { releaseOf } from '../../host/host.js';

const ASSETS = 'runners/targets/tiny/assets';

export const tiny: LanguageTarget = {
  kind: 'language',
  name: 'tiny',
  language: 'tiny',
  mode: 'parse',
  debianPackages: [],
  compile: { language: 'python', flags: [] },
  formatFolder: '.',
  testCommand: 'python kstest_driver.py',
  translate: (test, context) => ({
    path: `test_${test.identifier}.py`,
    content: render(`${ASSETS}/test.py.hbs`, viewOf(test, context, { ...RULES, language: 'tiny' })),
  }),
  support: () => [assetFile(`${ASSETS}/driver.py`, 'kstest_driver.py')],
  detect: (host) =>
    detectPython(host, { requirement: `kaitaistruct==${releaseOf(host.environment)}`, file: 'kaitaistruct.py' }),
};
