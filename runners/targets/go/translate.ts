/** Writes the Go source of a test, and of a walker. */
import type { Check, Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { viewOf } from '../../codegen/test-view.js';
import { walkerViewOf, type WalkerRules } from '../../codegen/walker-view.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import { argument, goDialect, typeName } from './dialect.js';
import { ASSETS, SPEC_FOLDER } from './module.js';

const RULES: WalkerRules = { language: 'go', dialect: goDialect, typeName, exception: ({ name }) => name };
/** From the folder in which `go test` runs the specs. */
const WORKSPACE = '../../';

function specFile(template: string, test: Test, view: object): SourceFile {
  const content = render(`${ASSETS}/${template}`, { ...view, params: test.params.map(argument).join(', ') });
  // `_kst` keeps a name that ends in `_windows` or `_arm` from being a build constraint.
  return { path: `${SPEC_FOLDER}/${test.identifier}_kst_test.go`, content };
}

/** An empty array is a nil slice too, so nil counts as absent only in a field that can be absent. */
function isAlwaysPresent({ actual }: Check): boolean {
  return actual.kind === 'field' && actual.field.repeated && !actual.field.conditional;
}

export function translate(test: Test, context: TranslateContext): SourceFile {
  const view = viewOf(test, { ...context, dataPath: WORKSPACE + context.dataPath }, RULES);
  const checks = view.checks.map((check) =>
    check.kind === 'null' && isAlwaysPresent(check.source)
      ? { ...check, actual: `kst.Present(${check.actual})` }
      : check,
  );
  return specFile('test.go.hbs', test, { ...view, checks });
}

export function walker(walk: Walk, context: TranslateContext): SourceFile {
  return specFile('walker.go.hbs', walk.test, { ...walkerViewOf(walk, context, RULES), workspace: WORKSPACE });
}
