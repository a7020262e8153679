/** Writes the Nim source of a test, and of a walker. */
import type { Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { formatsNamedBy } from '../../codegen/named-formats.js';
import { viewOf } from '../../codegen/test-view.js';
import { walkerViewOf, type WalkerRules } from '../../codegen/walker-view.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import { argument, dialect, spellMember, spellValue } from './dialect.js';
import { moduleAlias, text, typeName } from './names.js';
import { ASSETS, FORMAT_FOLDER, importPath, testPath } from './program.js';

const RULES: WalkerRules = {
  language: 'nim',
  dialect,
  text,
  typeName,
  access: spellMember,
  exception: ({ name }) => name,
};

function specFile(template: string, test: Test, view: object): SourceFile {
  const content = render(`${ASSETS}/${template}`, {
    ...view,
    modules: formatsNamedBy(test).map((id) => ({
      path: importPath(`../${FORMAT_FOLDER}/${id}`),
      alias: moduleAlias(id),
    })),
    module: moduleAlias(test.format),
    type: typeName([test.format]),
    params: test.params.map(argument),
  });
  return { path: testPath(test.identifier), content };
}

export function translate(test: Test, context: TranslateContext): SourceFile {
  const view = viewOf(test, context, RULES);
  const checks = view.checks.map(({ source, ...check }) => ({
    ...check,
    actual: spellValue(source.actual),
    expected: source.kind === 'equal' ? spellValue(source.expected) : null,
  }));
  return specFile('test.nim.hbs', test, { ...view, checks });
}

export function walker(walk: Walk, context: TranslateContext): SourceFile {
  return specFile('walker.nim.hbs', walk.test, walkerViewOf(walk, context, RULES));
}
