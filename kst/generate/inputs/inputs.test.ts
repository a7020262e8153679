import { expect, it, vi } from 'vitest';
import { scratch } from '../../../test/scratch.js';
import { Interpreter } from '../../reference/interpreter.js';
import { loadSuite } from '../../suite/suite.js';
import { generateInputs, toolsFor } from './inputs.js';
import { repaired } from './repair.js';

const BOX = `meta: {id: box, endian: be, encoding: UTF-8}
seq:
  - {id: magic, contents: BOX}
  - {id: spare, type: b3}
  - {id: level, type: b5}
  - {id: extra, type: u2le, if: level > 20, valid: {min: 300}}
  - {id: chunks, type: chunk, repeat: until, repeat-until: _.tag == "END"}
types:
  chunk:
    seq:
      - {id: len, type: u4}
      - {id: tag, type: str, size: 3}
      - {id: body, size: len, type: {switch-on: tag, cases: {'"TXT"': note, '"NUM"': number}}}
  note: {seq: [{id: text, type: strz}]}
  number:
    seq:
      - {id: kind, type: u1, enum: kind}
      - {id: value, type: {switch-on: kind, cases: {'kind::short': u2, 'kind::real': f8}}}
      - {id: never, type: u1, if: false}
enums:
  kind: {7: short, 9: real}
`;
const SAMPLE = Buffer.from('BOX\0\0\0\0\0END', 'latin1');

function generate(samples: Uint8Array[], count = 100, seed = 1) {
  const interpreter = new Interpreter(loadSuite(scratch({ 'box.ksy': BOX })).formats);
  const result = generateInputs({ interpreter, id: 'box', params: [], samples, seed, count });
  return { ...result, read: (bytes: Uint8Array) => interpreter.read('box', bytes) };
}

it.each([
  ['a sample', [SAMPLE]],
  ['nothing', []],
])('reaches every branch and case that can be reached, from %s', (_, samples) => {
  const { inputs, parts, read } = generate(samples);
  expect(parts.filter(({ reachedBy }) => !reachedBy).map(({ key }) => key)).toEqual(['box::number.never']);
  const valid = inputs.filter(({ kind }) => kind === 'valid');
  expect(valid.map(({ bytes }) => read(bytes).error)).toEqual(valid.map(() => undefined));
  expect(valid.length).toBeGreaterThan(2);
});

it('cuts inside each field, and changes a bit field without touching its neighbour', () => {
  const { inputs, read } = generate([SAMPLE]);
  const named = (label: string) => read(inputs.find((input) => input.label === label)!.bytes);
  expect(named('chunk.len-inside').error?.message).toMatch(
    /chunk\.len.* 4 bytes are needed, but the stream has 3 left/,
  );
  expect(['spare', 'level'].map((name) => named('level-top-bit').root.get(name))).toEqual([0, 16]);
  expect(named('chunk.tag-all-ff').error?.kind).toBe('DecodingError');
});

it('gives the same files for a seed, and no more faulty ones than were asked for', () => {
  const { inputs } = generate([SAMPLE], 3);
  expect(inputs).toEqual(generate([SAMPLE], 3).inputs);
  expect(inputs.flatMap(({ kind }) => (kind === 'valid' ? [] : kind))).toEqual([
    'cut',
    'cut',
    'cut',
    'altered',
    'altered',
    'altered',
  ]);
});

it('does not feed more and more bytes to a loop that never ends, and counts that loop as work', () => {
  const ksy = `meta: {id: endless}
seq:
  - {id: items, type: {switch-on: 0, cases: {1: u1}}, repeat: eos}
  - {id: last, type: u1}`;
  const interpreter = new Interpreter(loadSuite(scratch({ 'endless.ksy': ksy })).formats);
  const read = vi.spyOn(interpreter, 'read');
  const tools = toolsFor(interpreter, 'endless', []);
  expect(repaired(tools.reader.read(new Uint8Array()), tools, Infinity).error?.kind).toBe('EndOfStreamError');
  expect(Math.max(...read.mock.calls.map(([, bytes]) => bytes.length))).toBe(1);
  expect(tools.reader.work).toBeGreaterThan(20_000);
});
