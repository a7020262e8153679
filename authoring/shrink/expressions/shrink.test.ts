import { describe, expect, it } from 'vitest';
import { failedVerdict, type Verdict } from '../../../aggregate/results/result.js';
import { describeTerm } from '../../../kst/generate/expressions/files.js';
import { valueOf } from '../../../kst/generate/expressions/meaning.js';
import { integers, onFields } from '../../../kst/generate/expressions/operands.js';
import { OPERATORS } from '../../../kst/generate/expressions/operators.js';
import { applicationsOf, leavesOf, type Term } from '../../../kst/generate/expressions/term.js';
import { shrinkFailures } from './shrink.js';

const apply = (name: string, ...args: (Term | number)[]): Term => ({
  operator: OPERATORS.find((operator) => operator.name === name)!,
  args: args.map((arg) => (typeof arg === 'number' ? { value: integers(arg)[0]! } : arg)),
});
const numberOf = (term: Term) => (valueOf(term) as { value: bigint }).value;

const PASSED: Verdict = { status: 'passed', elapsed: 0 };
const WRONG = failedVerdict('failed', 'assertion', { message: 'wrong' });
const BROKEN = failedVerdict('format_build_failed', 'build_error', { message: 'broken' });

const truncates = (term: Term) =>
  applicationsOf(term).some(
    ({ operator, args }) => operator.name === 'int_div' && numberOf(args[0]!) % numberOf(args[1]!) < 0n,
  );

async function shrink(terms: Record<string, Term>, verdictOf: (term: Term) => Verdict) {
  const rounds: Term[][] = [];
  const findings = await shrinkFailures(new Map(Object.entries(terms)), (batch) => {
    rounds.push([...batch]);
    return Promise.resolve(batch.map(verdictOf));
  });
  return { rounds, forms: findings.map(({ term, tests }) => [describeTerm(term), tests]) };
}

describe('shrinking', () => {
  it('leads the failures of one bug to one smallest form', async () => {
    const terms = {
      Deep: onFields(apply('int_mul', 3, apply('int_div', apply('int_sub', 2, 9), 4))),
      Flat: apply('int_div', -457, 5),
      Sound: apply('int_div', 457, 5),
    };
    const { forms } = await shrink(terms, (term) => (truncates(term) ? WRONG : PASSED));
    expect(forms).toEqual([['-1 / 2', ['Deep', 'Flat']]]);
  });

  it('keeps the field that a bug needs, and finds the edge of its range', async () => {
    const overflows = (term: Term) => leavesOf(term).some((leaf) => leaf.field && numberOf(leaf) >= 2n ** 31n);
    const terms = { Big: onFields(apply('int_add', 2 ** 32 - 5, 77)) };
    const { forms } = await shrink(terms, (term) => (overflows(term) ? WRONG : PASSED));
    expect(forms).toEqual([['a, where a = 2147483648', ['Big']]]);
  });

  it('does not trade a wrong value for a build error', async () => {
    const verdictOf = (term: Term) => ('value' in term ? BROKEN : truncates(term) ? WRONG : PASSED);
    expect((await shrink({ Flat: apply('int_div', -7, 2) }, verdictOf)).forms).toEqual([['-1 / 2', ['Flat']]]);
  });

  it('runs no term twice', async () => {
    const terms = { A: apply('int_div', -7, 2), B: apply('int_neg', apply('int_div', -7, 2)) };
    const { rounds } = await shrink(terms, (term) => (truncates(term) ? WRONG : PASSED));
    const texts = rounds.flat().map(describeTerm);
    expect(new Set(texts).size).toBe(texts.length);
  });
});
