/** PHP, under PHPUnit. */
import { posix } from 'node:path';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { libraryCandidates, untypedViewOf } from '../../codegen/interpreted.js';
import { dialect, exception, text } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

export const php: LanguageTarget = {
  kind: 'language',
  name: 'php',
  language: 'php',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'php', flags: [] },
  formatFolder: 'formats',
  testCommand: 'phpunit',
  detect,

  translate(test, context) {
    const view = untypedViewOf(test, context, { language: 'php', dialect, exception });
    const content = render(`${ASSETS}/test.php.hbs`, { ...view, rootClass: `\\${view.formatClass}` });
    return { path: `spec/${view.className}Test.php`, content };
  },

  support(contents, { runtime }) {
    const libraries = libraryCandidates(runtime).map(text);
    const helpers = contents.helpers.flatMap(({ files }) => files.map(({ path }) => text(path)));
    return [
      { path: 'support/bootstrap.php', content: render(`${ASSETS}/bootstrap.php.hbs`, { libraries, helpers }) },
      ...['Autoloader.php', 'Op.php', 'TestCase.php'].map((name) => assetFile(`${ASSETS}/${name}`, `support/${name}`)),
      assetFile(`${ASSETS}/driver.php`, DRIVER),
      assetFile(`${ASSETS}/phpunit.xml`, 'phpunit.xml'),
    ];
  },

  native: {
    upstreamFolders: ['spec/php'],
    place(file) {
      if (!file.endsWith('.php')) return undefined;
      // Upstream's `TestCase` looks for `src/` two folders up.
      return { path: `native/php/${file}`, name: /^(.+)Test\.php$/.exec(posix.basename(file))?.[1] };
    },
  },
};
