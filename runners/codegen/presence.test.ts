import { expect, it } from 'vitest';
import type { Test } from '../../kst/plan.js';
import { loadSuite } from '../../kst/suite/suite.js';
import { scratch } from '../../test/scratch.js';
import { goDialect } from '../targets/go/dialect.js';
import { requiringPresence } from './presence.js';
import { spell } from './spelling.js';

const FORMAT = `
meta: {id: sample}
seq:
  - {id: flag, type: b1}
  - {id: maybe, type: u1, if: flag}
  - {id: tail, type: u1, if: not _io.eof}
  - {id: boxes, type: box, repeat: eos, if: flag}
types:
  box: {seq: [{id: open, type: b1}, {id: item, type: u1, if: open}]}
`;

/** The conditions that are checked after this assertion. */
function guards(actual: string, expected: unknown): string[] {
  const kst = JSON.stringify({ id: 'sample', data: { hex: '00' }, asserts: [{ actual, expected }] });
  const suite = loadSuite(scratch({ 'sample.ksy': FORMAT, 'sample.kst': kst }));
  const { checks } = requiringPresence(suite.tests[0] as Test, suite, () => true);
  return checks.slice(1).map((check) => (check.actual.kind === 'call' ? spell(check.actual.args[0]!, goDialect) : ''));
}

it("checks the `if` of a field whose zero could pass, on the field's own object", () => {
  expect(guards('maybe', 0)).toEqual(['root.Flag']);
  expect(guards('maybe + 1', 1)).toEqual(['root.Flag']);
  expect(guards('boxes.size', 0)).toEqual(['root.Flag']);
  expect(guards('boxes[1].item', 0)).toEqual(['kst.At(root.Boxes, 1).Open']);
});

it('checks the `if` of a field that is expected to be absent, since an empty array looks the same', () => {
  expect(guards('boxes', 'null')).toEqual(['root.Flag']);
});

it('adds nothing where the value proves presence, or where the field may rightly be absent', () => {
  expect(guards('maybe', 5)).toEqual([]);
  expect(guards('flag ? maybe : 0', 0)).toEqual([]);
});

it('does not ask a stream again, which has moved since', () => {
  expect(guards('tail', 0)).toEqual([]);
});
