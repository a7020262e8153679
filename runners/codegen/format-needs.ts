/** What a test must load beside its format, in a language that loads code by name while it runs. */
import { nodesOf } from '../../kst/expression/nodes.js';
import { closureOf } from '../../kst/suite/formats.js';
import type { Expr, Format, Suite, Test, Value } from '../../kst/plan.js';

/** The format and all that it reaches through imports and opaque types. */
export function reachedFormats(id: string, suite: Suite): Format[] {
  const format = suite.formats.get(id);
  return format ? closureOf(format, suite.formats) : [];
}

function enumOwners(value: Value): string[] {
  if (value.kind === 'array') return value.items.flatMap(enumOwners);
  return value.kind === 'enum' ? value.path.slice(0, 1) : [];
}

function namedFormats(node: Expr): string[] {
  return nodesOf(node).flatMap((each) => (each.kind === 'constant' ? enumOwners(each.value) : []));
}

/**
 * The test's format first. One that it imports is left for the generated code to load, so that a missing import
 * fails, unless an `actual` names one of its enums: that much can be done without the format ever using it.
 */
export function formatsToLoad(test: Test, suite: Suite): string[] {
  const reached = new Set(reachedFormats(test.format, suite).map(({ id }) => id));
  const named = test.checks.flatMap((check) => namedFormats(check.actual));
  return [...new Set([test.format, ...test.uses.filter((id) => !reached.has(id)), ...named])];
}

const BUILT_IN_PROCESSORS = new Set(['xor', 'rol', 'ror', 'zlib']);

function processorsIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, value]: [string, unknown]) => {
    if (key !== 'process' || typeof value !== 'string') return processorsIn(value);
    const name = /^[a-z][a-z0-9_.]*/.exec(value.trim())?.[0];
    return name === undefined || BUILT_IN_PROCESSORS.has(name) ? [] : [name];
  });
}

/** The dotted names of the custom processors that these formats call. */
export function customProcessors(formats: Format[]): string[] {
  return [...new Set(formats.flatMap((format) => processorsIn(format.document)))];
}
