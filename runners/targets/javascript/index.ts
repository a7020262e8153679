/** JavaScript, under Mocha. */
import type { Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { moduleVariable, RULES } from './dialect.js';
import { detect, MOCHA, runtimeVersion } from './toolchain.js';

const ASSETS = 'runners/targets/javascript/assets';

const SUPPORT = ['driver', 'modules', 'operations', 'support', 'walker'].map((name) => `kstest-${name}.js`);

function specFile(template: string, test: Test, view: object): SourceFile {
  const imports = [test.format, ...test.uses].map((id) => ({ variable: moduleVariable(id), file: upperCamel(id) }));
  const content = render(`${ASSETS}/${template}`, { ...view, imports, module: moduleVariable(test.format) });
  return { path: `spec/test_${test.identifier}.js`, content };
}

export const javascript: LanguageTarget = {
  kind: 'language',
  name: 'javascript',
  language: 'javascript',
  debianPackages: ['npm'],
  mode: 'parse',
  compile: { language: 'javascript', flags: [] },
  formatFolder: 'formats',
  testCommand: 'npm install && npm test',
  translate: (test, context) => specFile('test.js.hbs', test, untypedViewOf(test, context, RULES)),
  walker: (walk, context) => specFile('walker.js.hbs', walk.test, walkerViewOf(walk, context, RULES)),
  support(_contents, environment) {
    const versions = { mocha: MOCHA, runtime: runtimeVersion(environment) };
    return [
      ...SUPPORT.map((name) => assetFile(`${ASSETS}/${name}`, name)),
      { path: 'package.json', content: render(`${ASSETS}/package.json.hbs`, versions) },
    ];
  },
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
