/** The `zig` target: `test` blocks, in one module with the formats. */
import type { Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { formatsNamedBy } from '../../codegen/named-formats.js';
import { spell } from '../../codegen/spelling.js';
import { viewOf, type TestView } from '../../codegen/test-view.js';
import { walkerViewOf, type WalkerRules } from '../../codegen/walker-view.js';
import type { LanguageTarget, SourceFile } from '../../target.js';
import { access, aliasOf, dialect, holdsOf, slice, stringLiteral, typeName } from './dialect.js';
import { DEBIAN_PACKAGES } from './installation.js';
import { ASSETS, FORMAT_FOLDER, native, projectFiles, SPEC_FOLDER } from './project.js';
import { detect } from './toolchain.js';

const RULES: WalkerRules = {
  language: 'zig',
  dialect,
  text: stringLiteral,
  exception: ({ name }) => name,
  typeName,
  access: (source) => access(dialect.root, source),
};

function specFile(template: string, test: Test, view: TestView, overrides: object): SourceFile {
  const content = render(`${ASSETS}/${template}`, {
    ...view,
    ...overrides,
    imports: formatsNamedBy(test).map((id) => ({ id, alias: aliasOf(id) })),
    rootType: typeName([test.format]),
    arguments: slice(view.params),
  });
  return { path: `${SPEC_FOLDER}/${test.identifier}_test.zig`, content };
}

export const zig: LanguageTarget = {
  kind: 'language',
  name: 'zig',
  language: 'zig',
  mode: 'parse',
  debianPackages: DEBIAN_PACKAGES,
  compile: { language: 'zig', flags: [] },
  relativeCost: 4,
  formatFolder: FORMAT_FOLDER,
  testCommand: 'zig build test',
  translate(test, context) {
    const view = viewOf(test, context, RULES);
    const checks = view.checks.map((check) => ({
      ...check,
      holds: holdsOf(check.kind === 'equal' ? check.as : check.source.actual.type),
      // An error is caught around a function, whose parameter may not have the name of the test's own variable.
      actualInFunction: spell(check.source.actual, { ...dialect, root: 'root' }),
    }));
    return specFile('test.zig.hbs', test, view, { checks });
  },
  walker(walk, context) {
    const view = walkerViewOf(walk, context, RULES);
    const types = view.types.map((type) => ({
      ...type,
      members: type.members.map((member) => ({ ...member, holds: holdsOf(member.shape.type) })),
    }));
    return specFile('walker.zig.hbs', walk.test, view, { types });
  },
  support: (contents, environment) => projectFiles(contents, environment.runtime),
  native,
  detect,
};
