/** `switch-on` and `cases`, for a type or for a byte order. */
import { ExpressionError } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import { parseExpression } from '../expression/parser.js';
import { isMapping, type Mapping } from '../ksy/declarations.js';
import type { Scope } from '../ksy/model.js';
import { checkedExpression, parseKey } from './definition.js';
import { compileExpression, literalValue } from './expressions.js';
import { equals } from './operators.js';
import { EnumValue, type Evaluate, type Value } from './values.js';

export interface Choice<Outcome> {
  label: string;
  outcome: Outcome;
}

function lookupKey(value: Value | undefined): unknown {
  return value instanceof EnumValue ? value.value : value;
}

/** Returns a function that finds the first case that equals the value of `switch-on`, or else the case `_`. */
export function chooser<Outcome>(
  source: Mapping,
  scope: Scope,
  outcomeOf: (written: unknown) => Outcome,
): Evaluate<Choice<Outcome> | undefined> {
  if (!isMapping(source.cases)) throw new ExpressionError('a switch needs `cases`.');
  const subject = parseKey(source['switch-on'], 'switch-on');
  const on = checkedExpression(subject, scope);
  const choices = Object.entries(source.cases).map(([label, written]) => ({ label, outcome: outcomeOf(written) }));
  const fallback = choices.find(({ label }) => label === '_');
  const cases = choices.flatMap((choice) => {
    if (choice === fallback) return [];
    const node = parseExpression(choice.label);
    typeOfExpression({ kind: 'binary', operator: '==', left: subject, right: node }, scope);
    return { choice, key: lookupKey(literalValue(node, scope)), value: compileExpression(node, scope) };
  });
  // Most switches are on plain literals, and a table finds their case in one step.
  const isPlain = cases.every(({ key }) => key !== undefined && typeof key !== 'object');
  const table = isPlain ? new Map(cases.toReversed().map(({ key, choice }) => [key, choice])) : undefined;
  return (self, index) => {
    const value = on(self, index, null);
    const key = lookupKey(value);
    if (table && typeof key !== 'object') return table.get(key) ?? fallback;
    const { decisions } = self.io.state;
    return cases.find((one) => equals(value, one.value(self, index, null), decisions))?.choice ?? fallback;
  };
}
