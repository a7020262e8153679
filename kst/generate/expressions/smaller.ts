/** The steps by which a failing term shrinks. Each step lessens `sizeOf`, so shrinking ends. */
import { printValue } from '../../expression/printer.js';
import type { Value } from '../../plan.js';
import { valueOf } from './meaning.js';
import { fits, integers, onFields, ORDINARY } from './operands.js';
import { spell } from './operators.js';
import { applicationsOf, leavesOf, mapLeaves, type Leaf, type Term } from './term.js';

const EDGES = [7n, 8n, 15n, 16n, 31n, 32n, 53n].flatMap((power) => [(1n << power) - 1n, 1n << power]);
const MAGNITUDES = [0n, 1n, 2n, 3n, ...EDGES];
const SIMPLE_INTEGERS = integers(...new Set(MAGNITUDES.flatMap((magnitude) => [magnitude, -magnitude])));

function weightOf(value: Value): number {
  if (value.kind === 'int') return Math.log2(1 + Math.abs(Number(value.value))) + (value.value < 0n ? 0.5 : 0);
  const rank = ORDINARY[value.kind].findIndex((other) => printValue(other) === printValue(value));
  return rank < 0 ? ORDINARY[value.kind].length : rank;
}

/** Operators count first, then fields, then the values. */
export function sizeOf(term: Term): number {
  const leaves = leavesOf(term).map(({ value, field }) => (field ? 1e3 : 0) + weightOf(value));
  return 1e5 * applicationsOf(term).length + leaves.reduce((sum, size) => sum + size, 0);
}

/** Each term that differs in one node, which `change` replaces. */
function rewrites(term: Term, change: (node: Term) => Term[]): Term[] {
  if ('value' in term) return change(term);
  const inside = term.args.flatMap((arg, slot) =>
    rewrites(arg, change).map((other) => ({
      ...term,
      args: term.args.map((each, index) => (index === slot ? other : each)),
    })),
  );
  return [...change(term), ...inside];
}

function usable(term: Term, candidates: Term[]): Term[] {
  return candidates
    .filter((candidate) => sizeOf(candidate) < sizeOf(term) && valueOf(candidate))
    .sort((left, right) => sizeOf(left) - sizeOf(right));
}

/** With fewer operators or fields: a part alone, a part replaced by its value, or fields as literals. Smallest first. */
export function smallerShapes(term: Term): Term[] {
  const folded = rewrites(term, (node) => {
    const value = valueOf(node);
    if (!value) return [];
    return leavesOf(node).some(({ field }) => field) ? [{ value }, onFields({ value })] : [{ value }];
  });
  const parts = [...applicationsOf(term), ...leavesOf(term)];
  return usable(term, [...parts, ...folded, mapLeaves(term, ({ value }) => ({ value }))]);
}

/** A number never turns negative, since that would find the bugs of negative numbers in place of the one at hand. */
function simplerLeaves({ value, field }: Leaf): Leaf[] {
  const isNegative = (each: Value): boolean => (each.kind === 'int' || each.kind === 'float') && each.value < 0;
  return (value.kind === 'int' ? SIMPLE_INTEGERS : ORDINARY[value.kind])
    .filter((other) => isNegative(value) || !isNegative(other))
    .filter((other) => other.kind !== 'int' || field?.type === undefined || fits(other.value, field.type))
    .map((other) => ({ value: other, field }));
}

/** With one value simpler. Smallest first. */
export function smallerValues(term: Term): Term[] {
  return usable(
    term,
    rewrites(term, (node) => ('value' in node ? simplerLeaves(node) : [])),
  );
}

/** Terms of one shape have the same operators, and operands of the same type, sign and rough size. */
export function shapeOf(term: Term): string {
  if (!('value' in term)) return `(${spell(term.operator, term.args.map(shapeOf))})`;
  const { value, field } = term;
  const size = value.kind === 'int' && [value.value < 0n, ['s4', 'u4'].find((type) => fits(value.value, type))];
  return JSON.stringify([value.kind, field, size]);
}
