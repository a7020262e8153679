/** Perl, under Test::More. */
import { posix } from 'node:path';
import type { Suite, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { formatsToLoad } from '../../codegen/format-needs.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { RULES } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER, includeOptions } from './toolchain.js';

const MODULES = ['Assert.pm', 'Journal.pm', 'Op.pm', 'Walker.pm'];

function specFile(template: string, test: Test, suite: Suite, view: object): SourceFile {
  const loads = formatsToLoad(test, suite).map(upperCamel);
  return { path: `spec/${test.identifier}.t`, content: render(`${ASSETS}/${template}`, { ...view, loads }) };
}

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

  translate: (test, context) => specFile('test.t.hbs', test, context.suite, untypedViewOf(test, context, RULES)),
  walker: (walk, context) => specFile('walker.t.hbs', walk.test, context.suite, walkerViewOf(walk, context, RULES)),

  support(_contents, { runtime }) {
    // prove reads either kind of quotes, and no escapes.
    const options = includeOptions(runtime).map((option) => (option.includes('"') ? `'${option}'` : `"${option}"`));
    return [
      { path: '.proverc', content: render(`${ASSETS}/proverc.hbs`, { options }) },
      ...MODULES.map((name) => assetFile(`${ASSETS}/${name}`, `support/KSTest/${name}`)),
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
