/** The `nim` target: `unittest` modules, in one program with the formats. */
import { render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { formatsNamedBy } from '../../codegen/named-formats.js';
import { requiringPresence } from '../../codegen/presence.js';
import { viewOf } from '../../codegen/test-view.js';
import { argument, dialect, spellValue } from './dialect.js';
import { moduleAlias, text, typeName } from './names.js';
import { ASSETS, configuration, FORMAT_FOLDER, importPath, MAIN, native, programFiles, testPath } from './program.js';
import { DEBIAN_PACKAGES, detect } from './toolchain.js';

export const nim: LanguageTarget = {
  kind: 'language',
  name: 'nim',
  language: 'nim',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'nim', flags: [] },
  readsAbsentAsZero: true,
  formatFolder: FORMAT_FOLDER,
  testCommand: `nim c -r ${MAIN}`,
  translate(test, context) {
    const guarded = requiringPresence(test, context.suite);
    const view = viewOf(guarded, context, { language: 'nim', dialect, text, exception: ({ name }) => name });
    const content = render(`${ASSETS}/test.nim.hbs`, {
      ...view,
      modules: formatsNamedBy(guarded).map((id) => ({
        path: importPath(`../${FORMAT_FOLDER}/${id}`),
        alias: moduleAlias(id),
      })),
      module: moduleAlias(test.format),
      type: typeName([test.format]),
      params: test.params.map(argument),
      checks: view.checks.map(({ source, ...check }) => ({
        ...check,
        actual: spellValue(source.actual),
        expected: source.kind === 'equal' ? spellValue(source.expected) : null,
      })),
    });
    return { path: testPath(test.identifier), content };
  },
  support: (contents, environment) => [configuration(environment.runtime ?? 'runtime'), ...programFiles(contents)],
  // Upstream reports each test program as one case: tpng.
  reportNames: { program: /(?:^|[/\\])t([a-z\d_]+)(?:\.nim\b.*)?$/ },
  native,
  detect,
};
