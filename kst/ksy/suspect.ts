/** Finds the expression behind a compiler error that came with no place, as those in `valid` and `switch-on` do. */
import type { Problem } from '../../support/errors.js';
import type { YamlPath } from '../../support/yaml.js';
import { ExpressionError } from '../expression/ast.js';
import { typeOfExpression } from '../expression/checker.js';
import { elementOf } from '../expression/methods.js';
import { parseExpression } from '../expression/parser.js';
import { INT } from '../expression/types.js';
import { isMapping, textOf, typesWithin, type Member } from './declarations.js';
import { BrokenFormat, type Model } from './model.js';

/** A path within the member's keys, and an expression that has a type error exactly when the value at that path has. */
type Probe = [YamlPath, string];

function probe(path: YamlPath, value: unknown, wrap = (source: string) => source): Probe[] {
  const source = textOf(value);
  return source === undefined ? [] : [[path, wrap(source)]];
}

function probesOfValid(valid: unknown): Probe[] {
  const compared = (source: string): string => `_ == (${source})`;
  if (!isMapping(valid)) return probe(['valid'], valid, compared);
  const options: unknown[] = Array.isArray(valid['any-of']) ? valid['any-of'] : [];
  return [
    ...['eq', 'min', 'max'].flatMap((key) => probe(['valid', key], valid[key], compared)),
    ...options.flatMap((option, index) => probe(['valid', 'any-of', index], option, compared)),
    ...probe(['valid', 'expr'], valid.expr),
  ];
}

function probesOfArguments(path: YamlPath, type: unknown): Probe[] {
  const list = /\(([^]*)\)\s*$/.exec(textOf(type) ?? '')?.[1];
  return probe(path, list, (items) => `[${items}].as<any[]>`);
}

function probesOf({ keys }: Member): Probe[] {
  const { type } = keys;
  const cases = Object.entries(isMapping(type) && isMapping(type.cases) ? type.cases : {});
  return [
    ...['value', 'if', 'size', 'pos', 'io', 'repeat-expr', 'repeat-until'].flatMap((key) => probe([key], keys[key])),
    ...(isMapping(type) ? probe(['type', 'switch-on'], type['switch-on']) : probesOfArguments(['type'], type)),
    ...cases.flatMap(([label, name]) => probesOfArguments(['type', 'cases', label], name)),
    ...probesOfValid(keys.valid),
  ];
}

function faultOf(model: Model, member: Member): Problem | undefined {
  const { owner, location, repeated, keys } = member;
  const at = (path: YamlPath, message: string): Problem => ({
    ...model.placeOf(owner.path[0] ?? '', [...location, ...path]),
    message,
  });
  const { type } = model.typedField(member);
  const item = (repeated && elementOf(type)) || type;
  const scope = { model, type: owner, locals: new Map(Object.entries({ _: item, _index: INT })) };
  for (const [path, source] of probesOf(member)) {
    try {
      typeOfExpression(parseExpression(source), scope);
    } catch (error) {
      if (error instanceof ExpressionError) return at(path, error.message);
      throw error;
    }
  }
  const lacksEnum = isMapping(keys.valid) && 'in-enum' in keys.valid && item.kind !== 'enum';
  return lacksEnum ? at(['valid', 'in-enum'], '`in-enum` needs a field with an `enum`.') : undefined;
}

/** The first type error in the format's expressions. It helps to place the compiler's error, and never replaces it. */
export function suspectIn(model: Model, id: string): Problem | undefined {
  const root = model.rootOf(id);
  try {
    for (const member of (root ? typesWithin(root) : []).flatMap((type) => [...type.members.values()])) {
      const fault = faultOf(model, member);
      if (fault) return fault;
    }
    return undefined;
  } catch (error) {
    if (error instanceof BrokenFormat) return error.problem;
    throw error;
  }
}
