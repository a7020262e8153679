/** PHP, under PHPUnit. */
import { posix } from 'node:path';
import type { Suite, Test } from '../../../kst/plan.js';
import { assetFile, render } from '../../assets.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { formatsToLoad } from '../../codegen/format-needs.js';
import { libraryCandidates } from '../../codegen/interpreted-runtime.js';
import { untypedViewOf } from '../../codegen/interpreted.js';
import type { TestView } from '../../codegen/test-view.js';
import { walkerViewOf } from '../../codegen/walker-view.js';
import { RULES, text, typeName } from './dialect.js';
import { ASSETS, DEBIAN_PACKAGES, detect, DRIVER } from './toolchain.js';

const SUPPORT = [
  ...['Autoloader.php', 'Errors.php', 'Op.php', 'TestCase.php', 'Walker.php', 'warnings.php'],
  // These are for the driver alone.
  ...['EventRunner.php', 'events.xml', 'journal.php', 'ListenerRunner.php', 'WarmUp.php'],
];

function specFile(template: string, test: Test, suite: Suite, view: TestView): SourceFile {
  const loads = formatsToLoad(test, suite).map((id) => typeName([id]));
  const content = render(`${ASSETS}/${template}`, { ...view, loads, rootClass: typeName([view.format]) });
  return { path: `spec/${view.className}Test.php`, content };
}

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

  translate: (test, context) => specFile('test.php.hbs', test, context.suite, untypedViewOf(test, context, RULES)),
  walker: (walk, context) => specFile('walker.php.hbs', walk.test, context.suite, walkerViewOf(walk, context, RULES)),

  support(contents, { runtime }) {
    const libraries = libraryCandidates(runtime).map(text);
    const helpers = contents.helpers.flatMap(({ files }) => files.map(({ path }) => text(path)));
    return [
      { path: 'support/bootstrap.php', content: render(`${ASSETS}/bootstrap.php.hbs`, { libraries, helpers }) },
      ...SUPPORT.map((name) => assetFile(`${ASSETS}/${name}`, `support/${name}`)),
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
