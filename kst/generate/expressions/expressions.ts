/** Chooses the expressions of a generated suite. Read `generateExpressions`; `files.ts` writes them down. */
import { valueOf } from './meaning.js';
import { integers, LIMITS, onFields, ORDINARY } from './operands.js';
import { OPERATORS, type Kind, type Operator } from './operators.js';
import { drawOperands, drawPair, PAIRINGS, roundsNoNegative, type Pairing } from './pairs.js';
import { Random } from '../random.js';
import { applicationsOf, leavesOf, type Term } from './term.js';

export const FAMILIES = ['single', 'limit', 'width', 'pair', 'nested'] as const;

export interface Generated {
  family: (typeof FAMILIES)[number];
  /** The id of its format. It starts with the family. */
  id: string;
  term: Term;
}

export interface GenerateOptions {
  seed: number;
  /** Writes each grouping of a pair twice, on literals and on fields. Otherwise it gets one of the two. */
  exhaustive?: boolean;
}

/** Each expression has its own random numbers, so that adding an operator changes no other expression. */
type RandomFor = (name: string) => Random;

const MAX_DRAWS = 500;
const NESTED_COUNT = 20;
const MAX_NESTED_LEAVES = 8;

function firstDefined(draw: () => Term, isFit: (term: Term) => boolean = () => true): Term | undefined {
  for (let draws = 0; draws < MAX_DRAWS; draws++) {
    const term = draw();
    if (valueOf(term) && isFit(term)) return term;
  }
  return undefined;
}

/** On literals, then on fields. */
function variants(family: Generated['family'], name: string, term: Term | undefined): Generated[] {
  if (!term) return [];
  return [
    { family, id: `${family}_${name}_literals`, term },
    { family, id: `${family}_${name}_fields`, term: onFields(term) },
  ];
}

function singles(randomFor: RandomFor): Generated[] {
  return OPERATORS.flatMap((operator) => {
    const random = randomFor(operator.name);
    const term = firstDefined(() => drawOperands(operator, random), roundsNoNegative);
    return variants('single', operator.name, term);
  });
}

/** Of the comparisons only `==` and `<` are tried at the limits. The others would show the same bugs. */
function hasLimits({ name }: Operator): boolean {
  return !/_(ne|le|gt|ge)$/.test(name) && !name.startsWith('mixed_');
}

function limits(randomFor: RandomFor): Generated[] {
  return Object.entries(LIMITS).flatMap(([limit, { kind, first, others }]) =>
    OPERATORS.filter(hasLimits).flatMap((operator) => {
      const firstSlot = operator.takes.indexOf(kind);
      const needsOthers = limit === 'by_negative';
      if (firstSlot < 0 || (needsOthers && operator.takes.lastIndexOf(kind) === firstSlot)) return [];
      const name = `${operator.name}_${limit}`;
      const random = randomFor(name);
      const operand = (wanted: Kind, slot: number): Term => {
        // The condition of a ternary, which must pick the arm at the limit.
        if (wanted === 'bool') return { value: { kind: 'bool', value: !needsOthers } };
        return { value: random.pick(slot === firstSlot ? first : wanted === kind ? others : ORDINARY[wanted]) };
      };
      const term = firstDefined(() => ({ operator, args: operator.takes.map(operand) }));
      return variants('limit', name, term);
    }),
  );
}

/** Values that another integer type of the same size would not hold, and whose sums leave the type. */
const BY_WIDTH = {
  u1: integers(200, 255),
  s1: integers(-100, -128),
  u2: integers(40000, 65535),
  s2: integers(-20000, -32768),
  u4: integers(3, 456),
  s4: integers(-3, -456),
  s8: integers(-3, 456),
};
type Width = keyof typeof BY_WIDTH;

const WIDTH_PAIRS: [Width, Width][] = [
  ['u1', 'u1'],
  ['s1', 's1'],
  ['u1', 's1'],
  ['s2', 'u2'],
  ['u1', 'u4'],
  ['u4', 'u4'],
  ['s4', 'u4'],
  ['u4', 's8'],
];

function widths(randomFor: RandomFor): Generated[] {
  const operators = OPERATORS.filter(({ name }) => /^int_(add|sub|mul|or|eq|lt|ternary)$/.test(name));
  return operators.flatMap((operator) =>
    WIDTH_PAIRS.map((types): Generated => {
      const id = `width_${operator.name}_${types.join('_')}_fields`;
      const random = randomFor(id);
      const args: Term[] = types.map((type) => ({ value: random.pick(BY_WIDTH[type]), field: { type } }));
      if (operator.takes.length > args.length) args.unshift({ value: random.pick(ORDINARY.bool), field: {} });
      return { family: 'width', id, term: { operator, args } };
    }),
  );
}

const SLOT_NAMES = [['of'], ['left', 'right'], ['first', 'second', 'third']];

function pairName({ outer, slot, inner }: Pairing): string {
  return `${outer.name}_${SLOT_NAMES[outer.takes.length - 1]?.[slot]}_${inner.name}`;
}

function pairs(randomFor: RandomFor, exhaustive: boolean): Generated[] {
  return PAIRINGS.flatMap((pairing) => {
    const both = variants('pair', pairName(pairing), drawPair(pairing, randomFor(pairName(pairing))));
    // If the left grouping of two operators is on literals, then the right one is on fields.
    const turn = (randomFor(`${pairing.outer.name} ${pairing.inner.name}`).below(2) + pairing.slot) % 2;
    return exhaustive ? both : both.slice(turn, turn + 1);
  });
}

function drawTree(kind: Kind, depth: number, random: Random): Term {
  const operators = OPERATORS.filter(({ gives }) => gives === kind);
  if (depth === 0 || operators.length === 0 || random.below(5) === 0) return { value: random.pick(ORDINARY[kind]) };
  const operator = random.pick(operators);
  return { operator, args: operator.takes.map((each) => drawTree(each, depth - 1, random)) };
}

function nested(randomFor: RandomFor): Generated[] {
  const isFit = (term: Term): boolean =>
    applicationsOf(term).length >= 3 && leavesOf(term).length <= MAX_NESTED_LEAVES && roundsNoNegative(term);
  return Array.from({ length: NESTED_COUNT }, (_, index) => {
    const random = randomFor(`nested ${index}`);
    const kind = random.pick(['int', 'int', 'float', 'bool', 'string'] as const);
    const term = firstDefined(() => drawTree(kind, 3, random), isFit);
    return variants('nested', `${kind}${String(index).padStart(2, '0')}`, term);
  }).flat();
}

export function generateExpressions({ seed, exhaustive = false }: GenerateOptions): Generated[] {
  const randomFor: RandomFor = (name) => new Random(`${seed} ${name}`);
  return [singles, limits, widths, pairs, nested].flatMap((family) => family(randomFor, exhaustive));
}
