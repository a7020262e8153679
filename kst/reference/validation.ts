/** `contents` and `valid`. They apply to each item of a repeated member, and not to an absent value. */
import { ExpressionError } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import { isMapping } from '../ksy/declarations.js';
import type { ExceptionName } from '../plan.js';
import { parseKey, type Definition } from './definition.js';
import { ReadError } from './errors.js';
import { compileExpression } from './expressions.js';
import { compare, equals } from './operators.js';
import { contentsOf } from './regions.js';
import { spellBriefly } from './spelling.js';
import { EnumValue, type Evaluate } from './values.js';

/** Says what the item should have been, or nothing if it is valid. */
type Rule = Evaluate<string | undefined>;

function operand(source: unknown, key: string, { scope }: Definition): Evaluate {
  const node = parseKey(source, key);
  typeOfExpression({ kind: 'binary', operator: '==', left: { kind: 'name', name: '_' }, right: node }, scope);
  return compileExpression(node, scope);
}

function equalTo(wanted: Evaluate): Rule {
  return (self, index, item) => {
    const value = wanted(self, index, item);
    return equals(item, value, self.io.state.decisions) ? undefined : spellBriefly(value);
  };
}

function bounded(bound: Evaluate, sign: 1 | -1, words: string): Rule {
  return (self, index, item) => {
    const value = bound(self, index, item);
    return compare(item, value, self.io.state.decisions) * sign >= 0 ? undefined : `${words} ${spellBriefly(value)}`;
  };
}

function anyOf(source: unknown, definition: Definition): Rule {
  if (!Array.isArray(source)) throw new ExpressionError('`any-of` must be a list.');
  const options = source.map((option) => operand(option, 'any-of', definition));
  return (self, index, item) =>
    options.some((option) => equals(item, option(self, index, item), self.io.state.decisions))
      ? undefined
      : `one of ${options.map((option) => spellBriefly(option(self, index, item))).join(', ')}`;
}

function inEnum({ itemType }: Definition): Rule {
  if (itemType.kind !== 'enum') throw new ExpressionError('`in-enum` needs a field with an `enum`.');
  const wanted = `a member of \`${itemType.path.join('::')}\``;
  return (_self, _index, item) => (item instanceof EnumValue && item.name !== undefined ? undefined : wanted);
}

function satisfying(source: unknown, definition: Definition): Rule {
  const holds = definition.condition('expr', source);
  return (self, index, item) => (holds(self, index, item) ? undefined : `such that \`${String(source).trim()}\``);
}

function ruleFor(key: string, source: unknown, definition: Definition): [ExceptionName, Rule] {
  switch (key) {
    case 'eq':
      return ['ValidationNotEqualError', equalTo(operand(source, key, definition))];
    case 'min':
      return ['ValidationLessThanError', bounded(operand(source, key, definition), 1, 'at least')];
    case 'max':
      return ['ValidationGreaterThanError', bounded(operand(source, key, definition), -1, 'at most')];
    case 'any-of':
      return ['ValidationNotAnyOfError', anyOf(source, definition)];
    case 'in-enum':
      return ['ValidationNotInEnumError', inEnum(definition)];
    case 'expr':
      return ['ValidationExprError', satisfying(source, definition)];
    default:
      throw new ExpressionError(`\`valid\` has no key \`${key}\`.`);
  }
}

function rulesOf(definition: Definition): [ExceptionName, Rule][] {
  const { contents, valid } = definition.keys;
  if (contents !== undefined) {
    const bytes = contentsOf(contents);
    return [['ValidationNotEqualError', equalTo(() => bytes)]];
  }
  if (valid === undefined) return [];
  const entries = Object.entries(isMapping(valid) ? valid : { eq: valid }).filter(([key]) => !key.startsWith('-'));
  const minFirst = entries.sort(([left], [right]) => Number(right === 'min') - Number(left === 'min'));
  return minFirst.map(([key, source]) => ruleFor(key, source, definition));
}

/** Returns the function that throws for an item that is not valid; nothing if the member has no rule. */
export function validator(definition: Definition): Evaluate<void> | undefined {
  const rules = rulesOf(definition);
  if (rules.length === 0) return undefined;
  return (self, index, item) => {
    if (item === null) return;
    for (const [name, rule] of rules) {
      const wanted = rule(self, index, item);
      if (wanted === undefined) continue;
      const error = new ReadError(name, `it must be ${wanted}, but it is ${spellBriefly(item)}.`);
      error.valueType = definition.itemType;
      throw error;
    }
  };
}
