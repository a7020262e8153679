/** The `rust` target: `#[test]` functions, in one crate with the formats. */
import { render } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { formatsNamedBy } from '../../codegen/named-formats.js';
import { requiringPresence } from '../../codegen/presence.js';
import { spell } from '../../codegen/spelling.js';
import { viewOf } from '../../codegen/test-view.js';
import { ASSETS, crateFiles, FORMAT_FOLDER, manifest, native } from './crate.js';
import { argument, dialect, spellActual } from './dialect.js';
import { identifier, text } from './names.js';
import { DEBIAN_PACKAGES, detect } from './toolchain.js';

export const rust: LanguageTarget = {
  kind: 'language',
  name: 'rust',
  language: 'rust',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'rust', flags: [] },
  readsAbsentAsZero: true,
  formatFolder: FORMAT_FOLDER,
  testCommand: 'cargo test',
  translate(test, context) {
    const guarded = requiringPresence(test, context.suite);
    const view = viewOf(guarded, context, { language: 'rust', dialect, text, exception: ({ name }) => name });
    const content = render(`${ASSETS}/test.rs.hbs`, {
      ...view,
      modules: formatsNamedBy(guarded).map(identifier),
      params: test.params.map(({ value }) => argument(value)),
      checks: view.checks.map((check) => {
        const { source } = check;
        const expected = source.kind === 'equal' ? spell(source.expected, dialect) : null;
        return { ...check, actual: spellActual(source.actual), expected };
      }),
    });
    return { path: `tests/test_${test.identifier}.rs`, content };
  },
  support: (contents, environment) => [manifest(environment.runtime ?? 'runtime'), ...crateFiles(contents)],
  native,
  detect,
};
