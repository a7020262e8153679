/** The Go target. */
import { posix } from 'node:path';
import type { Check, Test } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { render } from '../../assets.js';
import type { LanguageTarget, SourceFile, TranslateContext } from '../../target.js';
import { requiringPresence } from '../../codegen/presence.js';
import { viewOf } from '../../codegen/test-view.js';
import { argument, goDialect } from './dialect.js';
import { ASSETS, MODULE, moduleFiles, SPEC_FOLDER } from './module.js';
import { detectGo } from './toolchain.js';

/** An empty array is a nil slice too, so nil counts as absent only where the field can be. */
function isAlwaysPresent({ actual }: Check): boolean {
  return actual.kind === 'field' && actual.field.repeated && !actual.field.conditional;
}

function translate(test: Test, context: TranslateContext): SourceFile {
  const dataPath = `../../${context.dataPath}`;
  const view = viewOf(
    requiringPresence(test, context.suite),
    { ...context, dataPath },
    { language: 'go', dialect: goDialect, exception: ({ name }) => name },
  );
  const checks = view.checks.map((check) =>
    check.kind === 'null' && isAlwaysPresent(check.source)
      ? { ...check, actual: `kst.Present(${check.actual})` }
      : check,
  );
  // `_kst` keeps a name that ends in `_windows` or `_arm` from being a build constraint.
  const path = `${SPEC_FOLDER}/${test.identifier}_kst_test.go`;
  return { path, content: render(`${ASSETS}/test.go.hbs`, { ...view, checks, params: test.params.map(argument) }) };
}

export const go: LanguageTarget = {
  kind: 'language',
  name: 'go',
  language: 'go',
  mode: 'parse',
  debianPackages: ['golang-go'],
  compile: { language: 'go', flags: ['--go-package', MODULE] },
  readsAbsentAsZero: true,
  formatFolder: '.',
  testCommand: `go -C ${MODULE} test ./spec`,
  translate,
  support: (_, environment) => moduleFiles(environment),
  native: {
    upstreamFolders: ['spec/go'],
    place(file) {
      const name = posix.basename(file);
      if (name.endsWith('_test.go')) return { path: `${SPEC_FOLDER}/${name}`, name: upperCamel(name.slice(0, -8)) };
      return name.endsWith('.go') ? { path: `${MODULE}/${file}` } : undefined;
    },
  },
  detect: detectGo,
};
