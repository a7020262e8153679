import { expect, it } from 'vitest';
import { formatProblem } from '../../support/errors.js';
import { scratch, type Files } from '../../test/scratch.js';
import { coverageOf } from './coverage.js';
import { splitSuite } from './format-sets.js';
import { loadSuite } from './suite.js';

const ksy = (id: string, field: string, meta = '', type = 'u1') =>
  `meta: {id: ${id}, ${meta}}\nseq: [{id: ${field}, type: ${type}}]`;
const kst = (id: string, actual: string, expected = '1') =>
  `id: ${id}\ndata: {hex: 01}\nasserts: [{actual: '${actual}', expected: '${expected}'}]`;

/** For each test, the files of its format and of those that it uses, or else what is wrong with it. */
function filesOf(files: Files): Record<string, string> {
  const entries = splitSuite(loadSuite(scratch(files))).flatMap(({ tests, formats }) =>
    tests.map((test) => {
      if (test.kind === 'invalid') return [test.name, formatProblem(test.problems[0]!)];
      if (test.untyped) return [test.name, formatProblem(test.untyped)];
      return [test.name, [test.format, ...test.uses].map((id) => formats.get(id)!.file).join(' ')];
    }),
  );
  return Object.fromEntries(entries);
}

it.each([
  ['v2/t.kst', 'v1/msg.ksy', 'v2/msg.ksy'],
  ['v2/tests/t.kst', 'msg.ksy', 'v2/src/deep/msg.ksy'],
  ['t.kst', 'old/msg.ksy', 'z.ksy'],
  ['tests/v2/t.kst', 'formats/v1/msg.ksy', 'formats/v2/msg.ksy'],
  ['t.kst', 'a.ksy', 't.ksy'],
])('gives %s the nearer of %s and %s', (test, far, near) => {
  expect(filesOf({ [far]: ksy('msg', 'x'), [near]: ksy('msg', 'y'), [test]: kst('msg', 'y') })).toEqual({ T: near });
});

it('refuses to choose between two formats that are equally near', () => {
  expect(filesOf({ 'a/m.ksy': ksy('msg', 'x'), 'b/m.ksy': ksy('msg', 'y'), 't.kst': kst('msg', 'x') }).T).toMatch(
    /^t.kst:1:5: a\/m.ksy and b\/m.ksy both have the id `msg`, and are equally near/,
  );
});

it('takes copies as one format, unless what they import differs', () => {
  const outer = ksy('outer', 'in', 'imports: inner', 'inner');
  const files = { 'a/outer.ksy': outer, 'b/outer.ksy': outer, 'a/inner.ksy': ksy('inner', 'x') };
  const copies = loadSuite(scratch({ ...files, 'b/inner.ksy': ksy('inner', 'x'), 't.kst': kst('outer', 'in.x') }));
  expect([copies.moreFormats, copies.tests[0]!.kind]).toEqual([undefined, 'test']);
  const tests = { 'a/outer.kst': kst('outer', 'in.x'), 'b/outer.kst': kst('outer', 'in.y') };
  expect(filesOf({ ...files, ...tests, 'b/inner.ksy': ksy('inner', 'y') })).toEqual({
    AOuter: 'a/outer.ksy a/inner.ksy',
    BOuter: 'b/outer.ksy b/inner.ksy',
  });
});

it('follows an import by its path, and takes the nearest format for an opaque type or a name in a test', () => {
  const version = (field: string, value: number) => `${ksy('msg', field)}\nenums: {kind: {${value}: one}}`;
  expect(
    filesOf({
      'a/msg.ksy': version('x', 5),
      'b/msg.ksy': version('y', 1),
      'a/far.ksy': ksy('far', 'm', 'imports: ../b/msg', 'msg'),
      'a/far.kst': kst('far', 'm.y'),
      'b/opaque.ksy': ksy('opaque', 'm', 'ks-opaque-types: true', 'msg'),
      'opaque.kst': kst('opaque', 'm.y'),
      'plain.ksy': ksy('plain', 'z'),
      'b/named.kst': kst('plain', 'z', 'msg::kind::one.to_i').replace('asserts', 'imports: [msg]\nasserts'),
    }),
  ).toEqual({ Far: 'a/far.ksy b/msg.ksy', Opaque: 'b/opaque.ksy b/msg.ksy', Named: 'plain.ksy b/msg.ksy' });
});

it('blames a format that imports both versions, and no other', () => {
  const suite = loadSuite(
    scratch({
      'a/msg.ksy': ksy('msg', 'x'),
      'b/msg.ksy': ksy('msg', 'y'),
      'both.ksy': ksy('both', 'z', 'imports: [a/msg, b/msg]'),
    }),
  );
  const problems = splitSuite(suite).flatMap(({ formats }) =>
    [...formats.values()].flatMap(({ problem }) => problem ?? []),
  );
  expect(problems.map(formatProblem)).toEqual([
    'both.ksy:1:28: this format needs both a/msg.ksy and b/msg.ksy, which have the same id `msg`. Give one of them another id.',
  ]);
});

it('measures coverage for each version, and counts the tests of every set for a format that they share', () => {
  const files = {
    'shared.ksy': 'meta: {id: shared}\nseq: [{id: p, type: u1}, {id: q, type: u1}, {id: r, type: u1}]',
    'a/msg.ksy': ksy('msg', 'x', 'imports: ../shared', 'shared'),
    'b/msg.ksy': ksy('msg', 'y', 'imports: ../shared', 'shared'),
    'a/msg.kst': kst('msg', 'x.p'),
    'b/msg.kst': kst('msg', 'y.q'),
  };
  expect(coverageOf(loadSuite(scratch(files)))).toEqual({
    'a/msg.ksy': { total: 1, unreached: [] },
    'b/msg.ksy': { total: 1, unreached: [] },
    shared: { total: 3, unreached: [{ kind: 'field', path: 'r' }] },
  });
});
