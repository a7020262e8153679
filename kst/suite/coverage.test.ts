import { expect, it } from 'vitest';
import { scratch } from '../../test/scratch.js';
import { coverageOf } from './coverage.js';
import { loadSuite } from './suite.js';

const KSY = `
meta: {id: box, endian: le}
params: [{id: scale, type: u1}]
seq:
  - contents: BX
  - {id: version, type: u1}
  - {id: chunks, type: chunk, repeat: eos}
instances:
  doubled: {value: version * 2}
types:
  chunk:
    seq:
      - {id: tag, type: u1, enum: tag}
      - id: body
        type: {switch-on: tag, cases: {'tag::a': text, 'tag::b': text, 'tag::c': blob, _: u2}}
  text: {seq: [{id: size, type: u1}]}
  blob: {seq: [{id: size, type: u1}]}
enums:
  tag: {1: a, 2: b, 3: c}
`;

function coverageWith(asserts: Record<string, string>) {
  const list = Object.entries(asserts).map(([actual, expected]) => ({ actual, expected }));
  const kst = JSON.stringify({ id: 'box', data: { hex: '' }, params: [1], asserts: list });
  const suite = loadSuite(scratch({ 'box.ksy': KSY, 'box.kst': kst }));
  expect(suite.tests).toMatchObject([{ kind: 'test' }]);
  return coverageOf(suite).box!;
}

const unreachedCases = (asserts: Record<string, string>) =>
  coverageWith(asserts).unreached.flatMap(({ kind, path }) =>
    kind === 'case' ? path.replace('chunk.body: ', '') : [],
  );

it('lists the fields, cases and instances that no assertion names', () => {
  expect(coverageWith({ 'chunks[0].body.as<blob>.size': '1', version: '1' })).toEqual({
    total: 11,
    unreached: [
      { kind: 'instance', path: 'doubled' },
      { kind: 'field', path: 'chunk.tag' },
      { kind: 'case', path: 'chunk.body: tag::a' },
      { kind: 'case', path: 'chunk.body: tag::b' },
      { kind: 'case', path: 'chunk.body: _' },
      { kind: 'field', path: 'text.size' },
    ],
  });
});

it('tells two cases of one type apart by the asserted value of switch-on, on the same item only', () => {
  const body = { 'chunks[1].body.as<text>.size': '1' };
  expect(unreachedCases({ ...body, 'chunks[1].tag': 'tag::b' })).toEqual(['tag::a', 'tag::c', '_']);
  expect(unreachedCases({ ...body, 'chunks[0].tag': 'tag::b' })).toEqual(['tag::a', 'tag::b', 'tag::c', '_']);
});

it('counts the default case for a value that no label has', () => {
  expect(unreachedCases({ 'chunks[0].tag': '9', 'chunks[0].body': '5' })).toEqual(['tag::a', 'tag::b', 'tag::c']);
});
