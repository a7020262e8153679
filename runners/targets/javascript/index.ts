/** JavaScript, under Mocha. */
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { viewOf } from '../../codegen/test-view.js';
import { moduleVariable, RULES } from './dialect.js';
import { detect, PACKAGES } from './toolchain.js';

const ASSETS = 'runners/targets/javascript/assets';

export const javascript: LanguageTarget = {
  kind: 'language',
  name: 'javascript',
  language: 'javascript',
  debianPackages: ['npm'],
  mode: 'parse',
  compile: { language: 'javascript', flags: [] },
  formatFolder: 'formats',
  testCommand: 'npm install && npm test',
  translate(test, context) {
    const imports = [test.format, ...test.uses].map((id) => ({ variable: moduleVariable(id), file: upperCamel(id) }));
    const view = { ...viewOf(test, context, RULES), imports, module: moduleVariable(test.format) };
    return { path: `spec/test_${test.identifier}.js`, content: render(`${ASSETS}/test.js.hbs`, view) };
  },
  support: () => [
    ...['driver', 'support', 'modules'].map((name) => assetFile(`${ASSETS}/kstest-${name}.js`, `kstest-${name}.js`)),
    { path: 'package.json', content: render(`${ASSETS}/package.json.hbs`, PACKAGES) },
  ],
  native: {
    upstreamFolders: ['spec/javascript', 'helpers/javascript'],
    place(file) {
      const name = /^test_(\w+)\.js$/.exec(file)?.[1];
      if (name !== undefined) return { path: `spec/${file}`, name: upperCamel(name) };
      return /\.(c?js|json)$/.test(file) && file !== 'package.json' ? { path: `helpers/${file}` } : undefined;
    },
  },
  detect,
};
