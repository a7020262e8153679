import { expect, it } from 'vitest';
import { scratch } from '../../../test/scratch.js';
import { loadSuite } from '../../suite/suite.js';
import { zlibStored } from '../formats/processes.js';
import { exampleOf, filesOf, open, type Example } from './example.js';
import { smallerExamples } from './smaller-examples.js';

const FILES = {
  'archive.ksy': `meta: {id: archive, title: An archive, endian: le, imports: lib/record}
seq:
  - {id: magic, contents: AR}
  - {id: count, type: u2, doc: How many.}
  - {id: len, type: u4}
  - {id: packed, size: len, process: zlib, type: records}
types:
  records:
    seq: [{id: items, type: 'record(_parent.count + _index)', repeat: expr, repeat-expr: _parent.count}]
`,
  'lib/record.ksy': `meta: {id: record}
params: [{id: number, type: u2}]
seq:
  - {id: tag, type: u1}
  - {id: body, type: {switch-on: tag, cases: {1: name, 2: point}}, if: number > 0}
types:
  name: {seq: [{id: text, type: strz, encoding: ASCII}]}
  point: {seq: [{id: left, type: u1}, {id: top, type: s2be}]}
`,
};

it('reduces a format with imports, parameters and compressed data to the one field that matters', () => {
  const packed = zlibStored(Uint8Array.of(1, 0x41, 0, 2, 9, 0xff, 0xfe));
  const { formats } = loadSuite(scratch(FILES));
  const data = Buffer.concat([Buffer.from('AR'), Uint8Array.of(2, 0, packed.length, 0, 0, 0), packed]);
  const readsMinusTwo = (example: Example) =>
    open(example)!
      .reader.read(example.data)
      .slots.some(({ value }) => value === -2);
  let smallest = exampleOf(formats.get('archive')!, formats, data, []);
  for (
    let next: Example | undefined = smallest;
    next;
    next = [...smallerExamples(smallest, true)].find(readsMinusTwo)
  ) {
    smallest = next;
  }
  expect(Object.fromEntries(filesOf(smallest, 'tiny'))).toEqual({
    'tiny.ksy': expect.stringMatching(/^meta: \{id: tiny\}\nseq:\n {2}- \{id: \w+, type: s2be\}\n$/),
    'tiny.kst': expect.stringMatching(
      /^id: tiny\ndata: \{hex: ff fe\}\nasserts:\n {2}- \{actual: \w+, expected: -2\}\n$/,
    ),
  });
});
