/** Lua, under LuaUnit. */
import { posix } from 'node:path';
import type { Suite, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { formatsToLoad } from '../../codegen/format-needs.js';
import { libraryCandidates } from '../../codegen/interpreted-runtime.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { RULES, text } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

const SUPPORT = ['kstest.lua', 'kstest_op.lua', 'kstest_walker.lua'];

function specFile(template: string, test: Test, suite: Suite, view: object): SourceFile {
  const content = render(`${ASSETS}/${template}`, { ...view, loads: formatsToLoad(test, suite) });
  return { path: `spec/test_${test.identifier}.lua`, content };
}

export const lua: LanguageTarget = {
  kind: 'language',
  name: 'lua',
  language: 'lua',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'lua', flags: [] },
  formatFolder: 'formats',
  testCommand: 'lua run.lua',
  detect,

  translate: (test, context) => specFile('test.lua.hbs', test, context.suite, untypedViewOf(test, context, RULES)),
  walker: (walk, context) => specFile('walker.lua.hbs', walk.test, context.suite, walkerViewOf(walk, context, RULES)),

  support({ specs, helpers }, { runtime }) {
    // Generated code requires a custom processor by the last part of its name, wherever its file is.
    const nativeFolders = new Set(helpers.flatMap(({ files }) => files.map(({ path }) => posix.dirname(path))));
    const folders = [...libraryCandidates(runtime), 'support', 'formats', ...nativeFolders].map(text);
    return [
      { path: 'support/paths.lua', content: render(`${ASSETS}/paths.lua.hbs`, { folders }) },
      { path: 'run.lua', content: render(`${ASSETS}/run.lua.hbs`, { specs: specs.map(({ path }) => text(path)) }) },
      ...SUPPORT.map((name) => assetFile(`${ASSETS}/${name}`, `support/${name}`)),
      assetFile(`${ASSETS}/driver.lua`, DRIVER),
    ];
  },

  native: {
    upstreamFolders: ['spec/lua'],
    place(file) {
      if (!file.endsWith('.lua')) return undefined;
      const stem = /^test_(.+)\.lua$/.exec(posix.basename(file))?.[1];
      return { path: `native/${file}`, name: stem && upperCamel(stem) };
    },
  },
};
