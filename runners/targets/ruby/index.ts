/** Ruby, under RSpec. */
import { posix } from 'node:path';
import { upperCamel } from '../../../support/names.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { customProcessors, formatsToLoad, reachedFormats } from '../../codegen/format-needs.js';
import { libraryCandidates, untypedViewOf } from '../../codegen/interpreted.js';
import { dialect, exception, text } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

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

  translate(test, context) {
    const view = untypedViewOf(test, context, { language: 'ruby', dialect, exception });
    // Generated Ruby requires its imports, but neither its opaque types nor its custom processors.
    const reached = reachedFormats(test.format, context.suite);
    const loads = new Set([...formatsToLoad(test, context.suite), ...reached.flatMap((each) => each.opaqueTypes)]);
    const content = render(`${ASSETS}/test.rb.hbs`, {
      ...view,
      loads: [...loads],
      processors: customProcessors(reached),
    });
    return { path: `spec/${test.identifier}_spec.rb`, content };
  },

  support(_contents, { runtime }) {
    const libraries = libraryCandidates(runtime).map(text);
    return [
      { path: 'support/spec_helper.rb', content: render(`${ASSETS}/spec_helper.rb.hbs`, { libraries }) },
      assetFile(`${ASSETS}/kstest.rb`, 'support/kstest.rb'),
      assetFile(`${ASSETS}/driver.rb`, DRIVER),
      assetFile(`${ASSETS}/rspec-options`, '.rspec'),
    ];
  },

  native: {
    upstreamFolders: ['spec/ruby'],
    place(file) {
      if (!file.endsWith('.rb')) return undefined;
      const stem = /^(.+)_spec\.rb$/.exec(posix.basename(file))?.[1];
      return { path: `native/${file}`, name: stem && upperCamel(stem) };
    },
  },
};
