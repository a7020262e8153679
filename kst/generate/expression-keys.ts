/** Where the keys of a member hold expressions. */
import { isMapping, textOf, type Mapping } from '../ksy/declarations.js';

/** The keys whose whole value is one expression. */
export const EXPRESSION_KEYS = ['value', 'if', 'size', 'pos', 'io', 'parent', 'repeat-expr', 'repeat-until'];

/** The arguments in `name(first, second)`, as the expression `[first, second]`. */
function argumentsOf(call: unknown): string[] {
  const list = /\(([^]*)\)\s*$/.exec(textOf(call) ?? '')?.[1];
  return list === undefined ? [] : [`[${list}]`];
}

/** `switch-on` and the labels, as one list, and then the arguments of each case. */
export function expressionsOfSwitch(source: unknown): string[] {
  if (!isMapping(source) || !isMapping(source.cases)) return [];
  const labels = Object.keys(source.cases).filter((label) => label !== '_');
  return [
    `[${[textOf(source['switch-on']), ...labels].join(', ')}]`,
    ...Object.values(source.cases).flatMap(argumentsOf),
  ];
}

/** The source of every expression in a member. */
export function expressionsOf(keys: Mapping): string[] {
  const valid = isMapping(keys.valid) ? Object.values(keys.valid).flat() : [keys.valid];
  return [
    ...[...EXPRESSION_KEYS.map((key) => keys[key]), ...valid].flatMap((source) => textOf(source) ?? []),
    ...expressionsOfSwitch(keys.type),
    ...argumentsOf(keys.type),
    ...argumentsOf(keys.process),
  ];
}

/** Every word of an expression that can be a name. */
export function wordsOf(source: string): string[] {
  return source.replace(/"(\\.|[^"\\])*"|'[^']*'/g, '').match(/\b[a-z_]\w*/g) ?? [];
}
