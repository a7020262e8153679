/** Writes the Rust source of a test, and of a walker. */
import type { Suite, Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { customProcessors, reachedFormats } from '../../codegen/format-needs.js';
import { formatsNamedBy } from '../../codegen/named-formats.js';
import { viewOf } from '../../codegen/test-view.js';
import { walkerViewOf, type MemberView, type ShapeView, type WalkerRules } from '../../codegen/walker-view.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import { ASSETS } from './crate.js';
import { argument, dialect, spellActual } from './dialect.js';
import { identifier, text, typeName } from './names.js';

function hasProcessThatCanFail({ format }: Test, suite: Suite): boolean {
  const formats = reachedFormats(format, suite);
  const usesZlib = formats.some(({ document }) => JSON.stringify(document ?? null).includes('"process":"zlib"'));
  return usesZlib || customProcessors(formats).length > 0;
}

function rulesFor(test: Test, suite: Suite): WalkerRules {
  return {
    language: 'rust',
    dialect,
    text,
    typeName,
    access: spellActual,
    exception({ name }) {
      const isAmbiguous = name === 'DecodingError' && hasProcessThatCanFail(test, suite);
      return `ks::Exception::${isAmbiguous ? 'DecodingErrorOfAssertion' : name}`;
    },
  };
}

function specFile(template: string, test: Test, view: object): SourceFile {
  const modules = formatsNamedBy(test).map(identifier);
  const params = test.params.map(({ value }) => argument(value)).join(', ');
  const content = render(`${ASSETS}/${template}`, { ...view, modules, params });
  return { path: `tests/test_${test.identifier}.rs`, content };
}

export function translate(test: Test, context: TranslateContext): SourceFile {
  const view = viewOf(test, context, rulesFor(test, context.suite));
  const checks = view.checks.map((check) => ({ ...check, actual: spellActual(check.source.actual) }));
  return specFile('test.rs.hbs', test, { ...view, checks });
}

/** A switched field may be absent even where all its cases have one type, so it is always walked as a switch. */
function shapeInRust({ source: { field }, shape }: MemberView): ShapeView {
  const isPlain = !field.switched || field.repeated || shape.kind === 'switch';
  return isPlain ? shape : { ...shape, kind: 'switch', cases: [shape] };
}

/** `kw::other` writes the cases that are not objects. It would write an integer in a float switch as an integer. */
function withNeededCases(shape: ShapeView): ShapeView {
  const cases = shape.cases.filter(({ kind }) => kind === 'object' || (kind === 'float' && shape.cases.length === 1));
  return { ...shape, cases, item: shape.item && withNeededCases(shape.item) };
}

export function walker(walk: Walk, context: TranslateContext): SourceFile {
  const view = walkerViewOf(walk, context, rulesFor(walk.test, context.suite));
  const types = view.types.map((type) => ({
    ...type,
    members: type.members.map((member) => ({ ...member, shape: withNeededCases(shapeInRust(member)) })),
  }));
  return specFile('walker.rs.hbs', walk.test, { ...view, types });
}
