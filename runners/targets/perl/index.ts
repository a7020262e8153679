/** Perl, under Test::More. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { formatsToLoad } from '../../codegen/format-needs.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import { dialect, exception } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER, includeOptions } from './toolchain.js';

export const perl: LanguageTarget = {
  kind: 'language',
  name: 'perl',
  language: 'perl',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'perl', flags: [] },
  formatFolder: 'formats',
  testCommand: 'prove -r .',
  // TAP::Harness::JUnit names the class after the script: spec_perl_TestPng_t.
  reportNames: { script: /(?:^|[_./\\])Test([A-Z\d][A-Za-z\d]*)[._]t$/ },
  detect,

  translate(test, context) {
    const view = untypedViewOf(test, context, { language: 'perl', dialect, exception });
    const loads = formatsToLoad(test, context.suite).map(upperCamel);
    return { path: `spec/${test.identifier}.t`, content: render(`${ASSETS}/test.t.hbs`, { ...view, loads }) };
  },

  support(_contents, { runtime }) {
    // prove reads either kind of quotes, and no escapes.
    const options = includeOptions(runtime).map((option) => (option.includes('"') ? `'${option}'` : `"${option}"`));
    return [
      { path: '.proverc', content: render(`${ASSETS}/proverc.hbs`, { options }) },
      ...['Assert.pm', 'Journal.pm', 'Op.pm'].map((name) => assetFile(`${ASSETS}/${name}`, `support/KSTest/${name}`)),
      assetFile(`${ASSETS}/driver.pl`, DRIVER),
    ];
  },

  native: {
    upstreamFolders: ['spec/perl'],
    place(file) {
      if (!/\.(t|pm)$/.test(file)) return undefined;
      const stem = /^(?:Test(?=[A-Z]))?(.+)\.t$/.exec(posix.basename(file))?.[1];
      return { path: `native/${file}`, name: stem && upperCamel(stem) };
    },
  },
};
