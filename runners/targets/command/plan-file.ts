/** `plan.json`: the selected tests, parsed and typed, so that a user's command need not read `.kst` files itself. */
import { resolve } from 'node:path';
import type { Suite } from '../../../kst/plan.js';

/** Integers and floats that JSON cannot hold are written as text, and bytes as hex. */
function asJson(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) return String(value);
  return value;
}

function withHex(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (Array.isArray(value)) return value.map(withHex);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withHex(item)]));
}

export function renderPlan(suite: Suite, selected: readonly string[]): string {
  const names = new Set(selected);
  const tests = suite.tests.filter((test) => test.kind === 'test' && !test.untyped && names.has(test.name));
  const formats = Object.fromEntries([...suite.formats].map(([id, { file }]) => [id, resolve(suite.root, file)]));
  const plan = { format_version: 1, importPaths: suite.importPaths, formats, tests: withHex(tests) };
  return `${JSON.stringify(plan, asJson, 2)}\n`;
}
