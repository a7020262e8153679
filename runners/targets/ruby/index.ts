/** Ruby, under RSpec. */
import { posix } from 'node:path';
import type { Suite, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { customProcessors, formatsToLoad, reachedFormats } from '../../codegen/format-needs.js';
import { libraryCandidates } from '../../codegen/interpreted-runtime.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { RULES, text } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

function specFile(template: string, test: Test, suite: Suite, view: object): SourceFile {
  // Generated Ruby requires its imports, but neither its opaque types nor its custom processors.
  const reached = reachedFormats(test.format, suite);
  const loads = [...new Set([...formatsToLoad(test, suite), ...reached.flatMap((each) => each.opaqueTypes)])];
  const content = render(`${ASSETS}/${template}`, { ...view, loads, processors: customProcessors(reached) });
  return { path: `spec/${test.identifier}_spec.rb`, content };
}

export const ruby: LanguageTarget = {
  kind: 'language',
  name: 'ruby',
  language: 'ruby',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'ruby', flags: [] },
  formatFolder: 'formats',
  testCommand: 'rspec',
  detect,

  translate: (test, context) => specFile('test.rb.hbs', test, context.suite, untypedViewOf(test, context, RULES)),
  walker: (walk, context) => specFile('walker.rb.hbs', walk.test, context.suite, walkerViewOf(walk, context, RULES)),

  support(_contents, { runtime }) {
    const libraries = libraryCandidates(runtime).map(text);
    return [
      { path: 'support/spec_helper.rb', content: render(`${ASSETS}/spec_helper.rb.hbs`, { libraries }) },
      ...['kstest.rb', 'kstest_walker.rb'].map((name) => assetFile(`${ASSETS}/${name}`, `support/${name}`)),
      assetFile(`${ASSETS}/driver.rb`, DRIVER),
      assetFile(`${ASSETS}/rspec-options`, '.rspec'),
    ];
  },

  native: {
    upstreamFolders: ['spec/ruby'],
    // Kaitai's own suite defines its custom processors inside a spec.
    holdsHelper: (content) => /^\s*def decode\b/m.test(content.toString()),
    place(file) {
      if (!file.endsWith('.rb')) return undefined;
      const stem = /^(.+)_spec\.rb$/.exec(posix.basename(file))?.[1];
      return { path: `native/${file}`, name: stem && upperCamel(stem) };
    },
  },
};
