/** In every language: `diff` compares every kind of value. */
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { diffSamples } from '../../authoring/diff/diff.js';
import { renderDiff } from '../../authoring/diff/report.js';
import { openProject } from '../../ci/pipeline/project.js';
import { U1 } from '../../kst/expression/types.js';
import { scratch } from '../scratch.js';
import { LANGUAGES, needJob } from './languages.js';

const FORMAT = `
meta: {id: crate, endian: le, encoding: UTF-8, imports: [label]}
params: [{id: num_items, type: u1}]
seq:
  - {id: small, type: u1}
  - {id: negative, type: s8}
  - {id: huge, type: u8}
  - {id: single, type: f4}
  - {id: doubles, type: f8, repeat: expr, repeat-expr: 3}
  - {id: word, type: strz}
  - {id: blob, size: 2}
  - {id: pets, type: u1, enum: animal, repeat: expr, repeat-expr: 2}
  - {id: none, type: u1, repeat: expr, repeat-expr: small - 7}
  - {id: absent, type: u2, if: small == 8}
  - {id: orphan, type: leaf, if: small == 8}
  - {id: on_bit, type: b1}
  - {id: rest_bits, type: b7}
  - {id: items, type: item, repeat: expr, repeat-expr: 3}
  - {id: mixed, size: 1, repeat: expr, repeat-expr: 2, type: {switch-on: _index, cases: {0: leaf}}}
  - {id: tag, type: label}
  - {id: first, type: node}
instances:
  doubled: {value: small * 2}
  half: {value: single * 0.5}
  given: {value: num_items}
  past_end: {pos: 0, size: 1000}
  last: {pos: 0, type: u1}
  alias: {value: first}
types:
  leaf:
    seq: [{id: code, type: u1}]
  pair:
    seq: [{id: left, type: s1}, {id: right, type: leaf}]
  item:
    seq:
      - {id: kind, type: u1}
      - {id: number, type: {switch-on: kind, cases: {1: u1, 2: u2, 3: u1}}}
      - {id: body, type: {switch-on: kind, cases: {1: leaf, 2: pair}}}
      - {id: sized, size: 1, type: {switch-on: kind, cases: {1: leaf}}}
  node:
    seq: [{id: ofs_next, type: u1}]
    instances:
      following: {pos: ofs_next, type: node}
enums:
  animal: {1: cat, 2: dog}
`;

/** It ends with two nodes that point to each other. */
const DATA = Buffer.from(
  `07 ecffffffffffffff 00f8ffffffffffff cdcccc3d 9a9999999999b93f 000000000000f0ff 000000000000f87f
   68c3a9f09f988000 00ff 0209 85  01 05 06 07  02 0501 fe 08 09  03 0a 0b  0c 0d  6869  4c 4b`.replace(/\s/g, ''),
  'hex',
);

describe.each(LANGUAGES.flatMap((language) => language.jobs.map((job) => ({ job, language }))))(
  '$job',
  ({ job, language }) => {
    it('lists the values that the reference reads, of sound and of cut-off files', async (context) => {
      const suite = scratch({
        'crate.ksy': (language.walkerFormatEdits ?? []).reduce((text, [from, to]) => text.replace(from, to), FORMAT),
        'label.ksy': 'meta: {id: label}\nseq: [{id: text, type: str, size: 2, encoding: ASCII}]',
        'a.bin': DATA,
        'cut.bin': DATA.subarray(0, 20),
        'b.bin': DATA,
      });
      const project = await openProject({ ...(await needJob(context, job, language)), suite });
      const count = { kind: 'constant', type: U1, value: { kind: 'int', value: 3n } } as const;
      const files = ['a.bin', 'cut.bin', 'b.bin'].map((file) => join(suite, file));
      const diff = await diffSamples({ project, format: 'crate', params: [count], files });

      const report = `${renderDiff(diff)}\n${diff.leftOut.map(({ error }) => `${error.message}\n${error.log}`)}`;
      const [found] = diff.jobs;
      expect(found?.buildFailure, report).toBeUndefined();
      expect([...found!.disagreements.keys()], report).toEqual(Object.keys(language.walkerDifferences ?? {}));
      const gaps = [...found!.gaps.values()].flatMap((counts) => [...counts]);
      expect(
        gaps.filter(([gap]) => gap === 'notShown' || gap === 'deep'),
        report,
      ).toEqual([]);
      // Each of the two sound files has 39 values, and one instance that leads in a circle.
      expect(found!.compared + gaps.reduce((sum, [, count]) => sum + count, 0), report).toBe(2 * 40);
      expect(found!.sameErrors, report).toBe(1);
    });
  },
);
