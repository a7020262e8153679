import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratch, writeFiles } from '../../../test/scratch.js';
import { BINARY_LEVELS } from '../../expression/ast.js';
import { printValue } from '../../expression/printer.js';
import { loadSuite } from '../../suite/suite.js';
import { generateExpressions } from './expressions.js';
import { describeTerm, filesOf, writeSuite } from './files.js';
import { applyOperator, valueOf } from './meaning.js';
import { integers, onFields } from './operands.js';
import { OPERATORS } from './operators.js';
import { drawPair, PAIRINGS } from './pairs.js';
import { Random } from '../random.js';
import { regroupedValue } from './regrouping.js';
import { applicationsOf, leavesOf, printTerm, type Application, type Term } from './term.js';

const generated = generateExpressions({ seed: 1 });
const pairs = generated.filter(({ family }) => family === 'pair');

const operator = (name: string) => OPERATORS.find((each) => each.name === name)!;
const apply = (name: string, ...args: (Term | number)[]): Application => ({
  operator: operator(name),
  args: args.map((arg) => (typeof arg === 'number' ? { value: integers(arg)[0]! } : arg)),
});
const slotOf = (term: Term) => (term as Application).args.findIndex((arg) => 'operator' in arg);

describe('the generated expressions', () => {
  it('number over a thousand, with names that stay distinct in every spelling', () => {
    expect(generated.length).toBeGreaterThan(1000);
    expect(new Set(generated.map(({ id }) => id.replaceAll('_', ''))).size).toBe(generated.length);
  });

  it('are the same for the same seed', () => {
    expect(generateExpressions({ seed: 1 })).toEqual(generated);
  });

  it('have other operands for another seed', () => {
    const drawn = (seed: string) => PAIRINGS.slice(0, 5).map((each) => printTerm(drawPair(each, new Random(seed))!));
    expect(drawn('2')).not.toEqual(drawn('1'));
  });

  it('group each two integer operators left and right, on literals and on fields', () => {
    const names = OPERATORS.filter(({ takes, gives }) => [...takes, gives].join() === 'int,int,int').map((o) => o.name);
    expect(names).toHaveLength(10);
    for (const outer of names) {
      for (const inner of names) {
        const ids = pairs.flatMap(
          ({ id }) => new RegExp(`^pair_${outer}_(left|right)_${inner}_(.*)`).exec(id)?.slice(1) ?? [],
        );
        expect(ids.sort(), `${outer} and ${inner}`).toEqual(['fields', 'left', 'literals', 'right']);
      }
    }
  });

  it('leave out no pair, and no operator of the grammar', () => {
    expect(pairs).toHaveLength(PAIRINGS.length);
    const patterns = new Set(OPERATORS.map(({ pattern }) => pattern));
    expect(BINARY_LEVELS.flat().filter((symbol) => !patterns.has(`$0 ${symbol} $1`))).toEqual([]);
    expect(generated.filter(({ family }) => family === 'single')).toHaveLength(2 * OPERATORS.length);
  });

  it('give another value when integer operators are grouped wrongly, unless the groupings are equal by law', () => {
    const blind = pairs.flatMap(({ id, term }) => {
      const names = /^pair_int_(\w+?)_(left|right)_int_([a-z]+)_/.exec(id);
      const isArithmetic = applicationsOf(term).every((each) => each.operator.takes.join() === 'int,int');
      if (!names || !isArithmetic || valueOf(term)!.kind !== 'int') return [];
      const regrouped = regroupedValue(term as Application, slotOf(term));
      if (regrouped && printValue(regrouped) !== printValue(valueOf(term)!)) return [];
      return [names[2] === 'left' ? `${names[3]} ${names[1]}` : `${names[1]} ${names[3]}`];
    });
    expect([...new Set(blind)].sort()).toEqual([
      'add add',
      'add sub',
      'and and',
      'mul mul',
      'mul shl',
      'or or',
      'xor xor',
    ]);
  });

  it('divide negatives inexactly, and reach 2^31, 2^32 and 2^53', () => {
    const numbers = (term: Term) => leavesOf(term).flatMap(({ value }) => (value.kind === 'int' ? [value.value] : []));
    const [dividend, divisor] = numbers(generated.find(({ id }) => id === 'limit_int_div_negative_fields')!.term);
    expect(dividend! % divisor!).toBeLessThan(0n);
    const all = generated.flatMap(({ term }) => numbers(term));
    for (const power of [31n, 32n, 53n]) expect(all).toEqual(expect.arrayContaining([2n ** power - 1n, 2n ** power]));
  });
});

describe('the meaning of a term', () => {
  it.each([
    ['int_div', 1, 0],
    ['int_mod', 7, -2],
    ['int_shl', -1, 2],
    ['int_shr', 1, -1],
    ['int_shr', 1, 64],
    ['int_mul', 2 ** 53, 2 ** 10],
    ['cast_u1', 256, 0],
  ])('is undefined for %s of %d and %d', (name, left, right) => {
    expect(applyOperator(operator(name), integers(left, right))).toBeUndefined();
  });

  it('is regrouped as C would read it, with a boolean as an integer', () => {
    const term = apply('int_eq', apply('int_and', 6, 4), 4);
    expect(printTerm(term)).toBe('6 & 4 == 4');
    expect(regroupedValue(term, 0)).toEqual({ kind: 'int', value: 0n });
  });
});

describe('a generated suite', () => {
  it('has a format that reads the operands, and a test with the bytes and the value', () => {
    const term = onFields(apply('int_div', -7, apply('int_sub', 3, 1)));
    expect(describeTerm(term)).toBe('a / (b - c), where a = -7, b = 3, c = 1');
    const { ksy, kst } = filesOf('x', term);
    expect(ksy).toContain('- {id: a, type: s4be}');
    expect(kst).toContain("hex: 'fffffff90000000300000001'");
    expect(kst).toContain("{actual: outcome, expected: '-4'}");
  });

  it('loads with one valid test and one format for each expression', () => {
    const folder = scratch();
    writeSuite(folder, generated, 1);
    const { tests, formats } = loadSuite(folder);
    expect(tests.filter((test) => test.kind === 'invalid' || test.untyped)).toEqual([]);
    expect([tests.length, formats.size]).toEqual([generated.length, generated.length]);
  });

  it('replaces what an earlier call wrote, and keeps all else', () => {
    const folder = scratch({ 'single/mine.ksy': 'meta: {id: mine}' });
    writeSuite(folder, generated.slice(0, 2), 1);
    writeSuite(folder, generated.slice(1, 3), 1);
    const present = ['mine', ...generated.slice(0, 3).map(({ id }) => id)].map((id) =>
      existsSync(join(folder, 'single', `${id}.ksy`)),
    );
    expect(present).toEqual([true, false, true, true]);
  });

  it("refuses to overwrite a file of the user's", () => {
    const folder = scratch();
    const file = `single/${generated[1]!.id}.kst`;
    writeFiles(folder, { [file]: 'id: mine' });
    expect(() => writeSuite(folder, generated.slice(0, 2), 1)).toThrow(/did not write this file/);
    expect(readFileSync(join(folder, file), 'utf8')).toBe('id: mine');
  });
});
