/** Lua, under LuaUnit. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { formatsToLoad } from '../../codegen/format-needs.js';
import { libraryCandidates, untypedViewOf } from '../../codegen/interpreted.js';
import { dialect, exception, text } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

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

  translate(test, context) {
    const view = untypedViewOf(test, context, { language: 'lua', dialect, exception });
    const content = render(`${ASSETS}/test.lua.hbs`, { ...view, loads: formatsToLoad(test, context.suite) });
    return { path: `spec/test_${test.identifier}.lua`, content };
  },

  support({ specs, helpers }, { runtime }) {
    // Generated code requires a custom processor by the last part of its name, wherever its file is.
    const nativeFolders = new Set(helpers.flatMap(({ files }) => files.map(({ path }) => posix.dirname(path))));
    const folders = [...libraryCandidates(runtime), 'support', 'formats', ...nativeFolders].map(text);
    return [
      { path: 'support/paths.lua', content: render(`${ASSETS}/paths.lua.hbs`, { folders }) },
      { path: 'run.lua', content: render(`${ASSETS}/run.lua.hbs`, { specs: specs.map(({ path }) => text(path)) }) },
      assetFile(`${ASSETS}/kstest.lua`, 'support/kstest.lua'),
      assetFile(`${ASSETS}/kstest_op.lua`, 'support/kstest_op.lua'),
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
