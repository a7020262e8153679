/** Construct, the Python library, under unittest. The driver and the assertions are those of `python`. */
import type { TypePath } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { pythonSupport, WALKER_TEMPLATE } from '../python/index.js';
import { DEBIAN_PACKAGES, detectPython } from '../python/toolchain.js';
import { viewOf } from '../../codegen/test-view.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { RULES } from './dialect.js';

const ASSETS = 'runners/targets/construct/assets';
const FORMATS = 'testformats';
const SPECS = 'spec';

export const construct: LanguageTarget = {
  kind: 'language',
  name: 'construct',
  language: 'construct',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'construct', flags: [] },
  formatFolder: FORMATS,
  testCommand: `python -m unittest discover -s ${SPECS} -t .`,
  detect: (host) => detectPython(host, { requirement: 'construct==2.10.68', file: 'construct/__init__.py' }),

  translate(test, context) {
    const content = render(`${ASSETS}/test.py.hbs`, {
      ...viewOf(test, context, RULES),
      formats: FORMATS,
      uses: test.uses,
    });
    return { path: `${SPECS}/test_${test.identifier}.py`, content };
  },

  walker(walk, context) {
    const { test, outline } = walk;
    const typeName = (path: TypePath): string => {
      const members = [...(outline.model.typeAt(path)?.members.values() ?? [])];
      const named = members.filter(({ name, role }) => role !== 'param' && !name.startsWith('_'));
      return `[${named.map(({ name }) => `"${name}"`).join(', ')}]`;
    };
    const view = walkerViewOf(walk, context, { ...RULES, typeName });
    const imports = [{ module: `${FORMATS}.${test.format}`, name: '_schema' }];
    const content = render(WALKER_TEMPLATE, { ...view, imports, schema: '_schema' });
    return { path: `${SPECS}/test_${test.identifier}.py`, content };
  },

  support(_contents, environment) {
    const specPackage = assetFile(`${ASSETS}/spec_package.py`, `${SPECS}/__init__.py`);
    return [
      ...pythonSupport(FORMATS, SPECS, environment).filter(({ path }) => path !== specPackage.path),
      specPackage,
      assetFile(`${ASSETS}/kstest_construct.py`, 'kstest_construct.py'),
    ];
  },

  native: {
    upstreamFolders: ['spec/construct'],
    place(file) {
      const stem = /^test_(\w+)\.py$/.exec(file)?.[1];
      if (stem !== undefined) return { path: `${SPECS}/${file}`, name: upperCamel(stem) };
      return file.endsWith('.py') ? { path: `extra/${file}` } : undefined;
    },
  },
};
