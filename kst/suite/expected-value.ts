/** Fits an expected value to the type of what it is compared with: `[1, 2]` may be bytes or an array, `7` an enum. */
import { ExpressionError } from '../expression/ast.js';
import { bytesOf } from '../expression/evaluator.js';
import { printValue } from '../expression/printer.js';
import { inRange, type Range } from '../expression/types.js';
import type { Model } from '../ksy/model.js';
import type { KsType, Value } from '../plan.js';

function itemsOf(value: Value): Value[] | undefined {
  if (value.kind === 'bytes') return Array.from(value.value, (byte) => ({ kind: 'int', value: BigInt(byte) }));
  return value.kind === 'array' ? value.items : undefined;
}

/** Undefined when the value cannot be converted to the type. */
export function fitValue(model: Model, value: Value, type: KsType): Value | undefined {
  if (type.kind === 'array') {
    const items = itemsOf(value)?.map((item) => fitValue(model, item, type.element));
    return items?.every((item) => item !== undefined) ? { kind: 'array', items } : undefined;
  }
  if (type.kind === 'bytes' && value.kind === 'array') return bytesOf(value.items);
  if (type.kind === 'float' && value.kind === 'int') return { kind: 'float', value: Number(value.value) };
  if (type.kind === 'enum' && value.kind === 'int') {
    const member = model.enumAt(type.path)?.names.get(value.value);
    return { kind: 'enum', path: type.path, ...(member !== undefined && { member }), value: value.value };
  }
  if (type.kind === 'enum' && value.kind === 'enum') return type.path.join() === value.path.join() ? value : undefined;
  return type.kind === value.kind || type.kind === 'any' ? value : undefined;
}

/** The value, or its items at any depth. */
export function leavesOf(value: Value): Value[] {
  return value.kind === 'array' ? value.items.flatMap(leavesOf) : [value];
}

export function firstOutside(value: Value, range: Range): Value | undefined {
  return leavesOf(value).find((leaf) => (leaf.kind === 'int' || leaf.kind === 'enum') && !inRange(leaf.value, range));
}

export function checkRange(value: Value, range: Range, subject: string): void {
  const outside = firstOutside(value, range);
  if (!outside) return;
  throw new ExpressionError(`${subject} holds ${range.min} to ${range.max}, so it cannot be ${printValue(outside)}.`);
}

export function checkSinglePrecision(value: Value, subject: string): void {
  const outside = leavesOf(value).find((leaf) => leaf.kind === 'float' && !Number.isFinite(Math.fround(leaf.value)));
  if (outside) throw new ExpressionError(`${subject} is an \`f4\`, which cannot hold ${printValue(outside)}.`);
}
