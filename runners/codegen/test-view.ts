/** A test with every part spelled in one language: what a target's template receives. */
import type { Check, ExpectedException, KsType, Test } from '../../kst/plan.js';
import { upperCamel } from '../../support/names.js';
import { checkLabel, checkMark, parseLabel } from './assertion-message.js';
import type { TranslateContext } from '../target.js';
import { spell, type Dialect } from './spelling.js';

export interface ViewRules {
  /** Picks the entry of `messages`. */
  language: string;
  dialect: Dialect;
  /** Spells a label or a path, where that differs from a string in an expression. */
  text?(value: string): string;
  /** The class, or whatever else the target's assertions take for it. */
  exception(expected: ExpectedException): string;
}

/** `label`, `name` and `message` are string literals. */
export interface ExceptionView {
  label: string;
  name: string;
  type: string;
  /** Null when the test gives none for this language. */
  message: string | null;
}

/** `mark` is a string literal, for the journal's `check` line: see `aggregate/reports/journal.ts`. */
export type CheckView = { label: string; mark: string; actual: string; source: Check } & (
  { kind: 'equal'; expected: string; as: KsType } | { kind: 'null' } | { kind: 'throws'; exception: ExceptionView }
);

export interface TestView {
  /** Safe in a comment of any language. */
  origin: string;
  identifier: string;
  /** The identifier in UpperCamelCase. */
  className: string;
  format: string;
  formatClass: string;
  /** String literals. */
  name: string;
  dataPath: string;
  /** The constructor does not parse. */
  debug: boolean;
  params: string[];
  exception: ExceptionView | null;
  checks: CheckView[];
}

export function viewOf(test: Test, context: TranslateContext, rules: ViewRules): TestView {
  const { dialect } = rules;
  const text = (value: string): string =>
    rules.text?.(value) ??
    dialect.constant({ kind: 'constant', type: { kind: 'string' }, value: { kind: 'string', value } });
  const exceptionView = (label: string, expected: ExpectedException): ExceptionView => {
    const message = expected.messages[rules.language];
    const type = rules.exception(expected);
    return { label, name: text(expected.name), type, message: message === undefined ? null : text(message) };
  };
  const checkView = (check: Check): CheckView => {
    const common = {
      label: text(checkLabel(test, check)),
      mark: text(checkMark(test, check)),
      actual: spell(check.actual, dialect),
      source: check,
    };
    if (check.kind === 'null') return { ...common, kind: 'null' };
    if (check.kind === 'equal')
      return { ...common, kind: 'equal', expected: spell(check.expected, dialect), as: check.as };
    return { ...common, kind: 'throws', exception: exceptionView(common.label, check.exception) };
  };
  return {
    origin: test.file.replace(/[^\w./ -]/g, '_'),
    identifier: test.identifier,
    className: upperCamel(test.identifier),
    format: test.format,
    formatClass: upperCamel(test.format),
    name: text(test.name),
    dataPath: text(context.dataPath),
    debug: context.suite.formats.get(test.format)?.debug ?? false,
    params: test.params.map((param) => spell(param, dialect)),
    exception: test.exception ? exceptionView(text(parseLabel(test)), test.exception) : null,
    checks: test.checks.map(checkView),
  };
}
