/** Writes one test, or one walker, as an NUnit fixture. */
import type { Test } from '../../../kst/plan.js';
import { render } from '../../assets.js';
import { requiringPresence } from '../../codegen/presence.js';
import { spell } from '../../codegen/spelling.js';
import { viewOf, type TestView } from '../../codegen/test-view.js';
import { walkerViewOf, type WalkerRules } from '../../codegen/walker-view.js';
import type { SourceFile, TranslateContext, Walk } from '../../target.js';
import { argument, className, csharpDialect, exceptionClass } from './dialect.js';
import { ASSETS } from './toolchain.js';

const RULES: WalkerRules = {
  language: 'csharp',
  dialect: csharpDialect,
  exception: exceptionClass,
  typeName: className,
  access(source) {
    const read = spell(source, csharpDialect);
    return source.field.conditional && source.type.kind === 'enum' ? `Walker.OptionalEnum(${read})` : read;
  },
};

function fixture(template: string, test: Test, view: TestView): SourceFile {
  const content = render(`${ASSETS}/${template}`, { ...view, params: test.params.map(argument) });
  return { path: `tests/Spec${view.className}.cs`, content };
}

export function translateTest(test: Test, context: TranslateContext): SourceFile {
  // The compiler makes an optional number nullable, but not an optional enum.
  const guarded = requiringPresence(test, context.suite, ({ kind }) => kind === 'enum');
  return fixture('test.cs.hbs', test, viewOf(guarded, context, RULES));
}

export function translateWalk(walk: Walk, context: TranslateContext): SourceFile {
  return fixture('walker.cs.hbs', walk.test, walkerViewOf(walk, context, RULES));
}
