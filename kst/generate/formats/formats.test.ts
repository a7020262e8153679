import { expect, it } from 'vitest';
import { scratch } from '../../../test/scratch.js';
import { Model } from '../../ksy/model.js';
import type { Test } from '../../plan.js';
import { Interpreter } from '../../reference/interpreter.js';
import { judgeTest } from '../../reference/judge.js';
import { loadSuite } from '../../suite/suite.js';
import { CONSTRUCTS, constructsOf, membersOf } from '../constructs.js';
import { generateSuite } from './suite-files.js';

function constructsIn(files: Map<string, string>): Set<string> {
  const model = new Model(loadSuite(scratch(Object.fromEntries(files))).formats);
  return new Set(membersOf(model).flatMap((member) => constructsOf(member, model)));
}

it('writes a suite that loads, passes on the reference, and combines most pairs of constructs', () => {
  const { files, tests, pairs } = generateSuite(7, 100);
  const suite = loadSuite(scratch(Object.fromEntries(files)));
  const interpreter = new Interpreter(suite.formats);
  expect(suite.tests).toHaveLength(tests);
  expect(suite.tests.filter((test) => test.kind !== 'test' || test.untyped)).toEqual([]);
  expect((suite.tests as Test[]).filter((test) => judgeTest(test, interpreter).kind !== 'passed')).toEqual([]);
  expect([...constructsIn(files)].sort()).toEqual([...CONSTRUCTS].sort());
  expect(pairs.filter(({ formats }) => formats > 0).length).toBeGreaterThan(0.85 * pairs.length);
});

it('keeps the samples that use zlib out of the round trip, and most others in it', () => {
  const tests = loadSuite(scratch(Object.fromEntries(generateSuite(1, 100).files))).tests as Test[];
  const valid = tests.filter(({ name }) => name.includes('.Sample'));
  const hasZlibHeader = ({ data }: Test) =>
    data.kind === 'inline' && Buffer.from(data.bytes).includes('780101', 0, 'hex');
  expect(valid.filter(hasZlibHeader).length).toBeGreaterThan(0);
  expect(valid.filter((test) => hasZlibHeader(test) && test.roundtrip !== false)).toEqual([]);
  expect(valid.filter((test) => test.roundtrip !== false).length).toBeGreaterThan(0.75 * valid.length);
});

it('gives the same formats for a seed, however many are asked for, and others for another seed', () => {
  const text = (seed: number, count: number) =>
    generateSuite(seed, count).files.get('gen0003.kst')!.replace(/^#.*/, '');
  expect(text(1, 3)).toBe(text(1, 5));
  expect(text(1, 3)).not.toBe(text(2, 3));
});

it('leaves out what is turned off, even what another construct would bring along', () => {
  const without = ['bytes', 'params', 'if', 'errors'] as const;
  const { files } = generateSuite(1, 40, new Set(without));
  const used = constructsIn(files);
  expect(without.filter((feature) => used.has(feature))).toEqual([]);
  expect([...files.values()].join()).not.toContain('exception:');
  expect(used).toContain('switch');
});
