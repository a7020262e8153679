/** Pairs of operators, one as an operand of the other, on operands that show a wrong grouping. */
import type { Value } from '../../plan.js';
import { applyOperator, valuesOf } from './meaning.js';
import { ORDINARY } from './operands.js';
import { OPERATORS, type Operator } from './operators.js';
import type { Random } from '../random.js';
import { differs, regroupedValue } from './regrouping.js';
import { applicationsOf, type Application, type Term } from './term.js';

export interface Pairing {
  outer: Operator;
  /** Which operand of `outer` is `inner`. */
  slot: number;
  inner: Operator;
}

/** Missing parentheses around a method show only under an operator that binds tightly, so only these are tried. */
const TIGHT = new Set(['int_mul', 'int_neg', 'float_mul', 'string_add', 'string_lt', 'bool_not', 'bool_eq']);

function isWanted({ outer, slot, inner }: Pairing): boolean {
  // The condition of a ternary is translated in the same way whatever its arms are.
  if (outer.name.endsWith('_ternary') && slot === 0) return outer.gives === 'int' && inner.isPrimary;
  if (inner.isPrimary) return true;
  return outer.isPrimary ? TIGHT.has(outer.name) : inner.gives === 'string';
}

export const PAIRINGS: readonly Pairing[] = OPERATORS.flatMap((outer) =>
  outer.takes.flatMap((kind, slot) =>
    OPERATORS.filter(({ gives }) => gives === kind).map((inner) => ({ outer, slot, inner })),
  ),
).filter(isWanted);

export function drawOperands(operator: Operator, random: Random): Application {
  return { operator, args: operator.takes.map((kind) => ({ value: random.pick(ORDINARY[kind]) })) };
}

/** Many targets divide and shift negative numbers wrongly. That has its own tests, and would mask a pair's verdict. */
export function roundsNoNegative(term: Term): boolean {
  return applicationsOf(term)
    .filter(({ operator }) => /^int_(div|mod|shr)$/.test(operator.name))
    .every(({ args }) => valuesOf(args)?.every((value) => value.kind === 'int' && value.value >= 0n));
}

/** Some pairs, such as `(a + b) + c`, never reach the best score. */
const DEFINED_DRAWS = 150;
/** Other pairs cannot be regrouped at all. Fewer draws are enough to see that. */
const REGROUPING_DRAWS = 25;
const MAX_DRAWS = 5000;

const SCORES = { showsGrouping: 4, innerMatters: 2, roundsNoNegative: 1 };

function innerMatters({ outer, slot, inner }: Pairing, operands: readonly Value[], value: Value): boolean {
  return ORDINARY[inner.gives].some((other) => {
    const changed = operands.map((operand, index) => (index === slot ? other : operand));
    return differs(value, applyOperator(outer, changed));
  });
}

/** Undefined if no ordinary operands give the pair a value. */
export function drawPair(pairing: Pairing, random: Random): Application | undefined {
  let best: { term?: Application; score: number } = { score: -1 };
  let canRegroup = false;
  for (let draws = 0, defined = 0; draws < MAX_DRAWS && defined < DEFINED_DRAWS; draws++) {
    const term = drawOperands(pairing.outer, random);
    term.args[pairing.slot] = drawOperands(pairing.inner, random);
    const operands = valuesOf(term.args);
    const value = operands && applyOperator(pairing.outer, operands);
    if (!value) continue;
    defined++;
    const regrouped = regroupedValue(term, pairing.slot);
    canRegroup ||= regrouped !== undefined;
    let score = differs(value, regrouped) ? SCORES.showsGrouping : 0;
    if (roundsNoNegative(term)) score += SCORES.roundsNoNegative;
    if (score + SCORES.innerMatters > best.score && innerMatters(pairing, operands, value))
      score += SCORES.innerMatters;
    if (score > best.score) best = { term, score };
    const mayShowGrouping = canRegroup || defined < REGROUPING_DRAWS;
    const bestPossible = (mayShowGrouping ? SCORES.showsGrouping : 0) + SCORES.innerMatters + SCORES.roundsNoNegative;
    if (best.score === bestPossible) break;
  }
  return best.term;
}
