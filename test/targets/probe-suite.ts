/** A suite of sound tests, and of the same tests with one expected value changed. Its values are model-labelled. */
import type { Files } from '../scratch.js';

const FORMAT = `
meta: {id: probe, endian: le, encoding: UTF-8}
seq:
  - {id: small, type: u1}
  - {id: negative, type: s2}
  - {id: wide, type: u4}
  - {id: huge, type: u8}
  - {id: single, type: f4}
  - {id: precise, type: f8}
  - {id: word, type: strz}
  - {id: digits, type: strz}
  - {id: blank, type: strz}
  - {id: blob, size: 3}
  - {id: letters, size: 2}
  - {id: pet, type: u1, enum: animal}
  - {id: numbers, type: u2, repeat: expr, repeat-expr: 3}
  - {id: words, type: strz, repeat: expr, repeat-expr: 2}
  - {id: zero, type: u1, if: small == 7}
  - {id: absent, type: u1, if: small == 8}
  - {id: child, type: leaf}
  - {id: orphan, type: leaf, if: small == 8}
  - {id: on_bit, type: b1}
  - {id: off_bit, type: b1}
types:
  leaf:
    seq: [{id: size_code, type: u1}]
enums:
  animal: {1: cat, 2: dog}
`;

const DATA = `07 ec ff  00 28 6b ee  00 00 00 00 00 01 00 00  00 00 c0 3f  00 00 00 00 00 00 06 c0
  68 c3 a9 6c 6c 6f 00  31 32 00  00  00 80 ff  68 69  02  0a 00 2c 01 05 00  62 00 61 00  00  09  80`;

/** The `f4` nearest to a third, then 1e-7 twice and 0 as `f8`. */
const SMALL_FLOATS = '3eaaaaab 3e7ad7f29abcaf48 3e7ad7f29abcaf48 0000000000000000';

/** `actual`, the right value, then wrong ones. */
type Row = [actual: string, right: string, ...wrong: string[]];

const VALUES: Record<string, Row[]> = {
  integer: [
    ['small', '7', '8'],
    ['negative', '-20', '20'],
    ['wide', '4000000000', '4000000001'],
    ['huge', '0x100_0000_0000', '0x100_0000_0001', '0'],
    ['small + 1', '8', '0x1_0000_0008'],
  ],
  float: [
    ['single', '1.5', '1.50001', '1'],
    ['precise', '-2.7500001', '-2.750002', '2.75'],
  ],
  string: [
    ['word', '"héllo"', '"hello"', '"héll"', '"héllo\\u0000"'],
    ['digits', '"12"', '"12.0"'],
    ['blank', '""', '"0"'],
  ],
  bytes: [['blob', '[0, 0x80, 0xff]', '[0, 0x80, 0xfe]', '[0, 0x80]', '[0, 0x80, 0xff, 0]', '[]']],
  boolean: [
    ['on_bit', 'true', 'false'],
    ['off_bit', 'false', 'true'],
  ],
  enum: [['pet', 'animal::dog', 'animal::cat', '9']],
  array: [
    ['numbers', '[10, 300, 5]', '[10, 300, 6]', '[10, 300]', '[10, 300, 5, 0]'],
    ['words', '["b", "a"]', '["a", "b"]'],
  ],
  null: [
    ['absent', 'null', '0'],
    ['zero', '0', 'null'],
    ['orphan', 'null'],
  ],
};

/** Each operand is parsed, so that nothing is folded before it reaches the target. */
const OPERATIONS: Record<string, Row[]> = {
  arithmetic: [
    ['small + negative', '-13'],
    ['small - negative', '27'],
    ['small * negative', '-140'],
    ['wide + wide', '8000000000'],
    ['negative / small', '-3'],
    ['small / negative', '-1'],
    ['negative % small', '1'],
    ['small % negative', '-13'],
    ['-small', '-7'],
  ],
  bits: [
    ['small & 12', '4'],
    ['small | 12', '15'],
    ['small ^ 12', '11'],
    ['small << 33', '60129542144'],
    ['huge >> small', '8589934592'],
    ['wide & 0xf000_0000', '0xe000_0000'],
    ['~small', '-8'],
  ],
  floats: [
    ['single + precise', '-1.25'],
    ['single - precise', '4.25'],
    ['single * small', '10.5'],
    ['small / single / 2', '2.3333333'],
    ['-precise', '2.75'],
    ['precise.to_i', '-2'],
  ],
  comparisons: [
    ['small == 7', 'true'],
    ['small != 7', 'false'],
    ['negative < small', 'true'],
    ['negative < wide', 'true'],
    ['small <= 7', 'true'],
    ['single > precise', 'true'],
    ['single >= small', 'false'],
  ],
  logic: [
    ['on_bit and off_bit', 'false'],
    ['on_bit or off_bit', 'true'],
    ['not off_bit', 'true'],
    ['on_bit == off_bit', 'false'],
    ['on_bit.to_i', '1'],
    ['off_bit ? 123 : 456', '456'],
    ['on_bit ? word : digits', '"héllo"'],
  ],
  strings: [
    ['word + digits', '"héllo12"'],
    ['digits < word', 'true'],
    ['digits == "12.0"', 'false'],
    ['word.length', '5'],
    ['word.reverse', '"olléh"'],
    ['word.substring(1, 3)', '"él"'],
    ['digits.to_i', '12'],
    ['digits.to_i(16)', '18'],
    ['negative.to_s', '"-20"'],
    ['f"{digits}/{small}"', '"12/7"'],
  ],
  byte_arrays: [
    ['blob < letters', 'true'],
    ['blob > [0, 0x7f]', 'true'],
    ['blob.length', '3'],
    ['blob[1]', '128'],
    ['blob.last', '255'],
    ['blob.min', '0'],
    ['blob.max', '255'],
    ['letters.to_s("ASCII")', '"hi"'],
  ],
  arrays: [
    ['numbers.size', '3'],
    ['numbers[small - 6]', '300'],
    ['numbers.first', '10'],
    ['numbers.min', '5'],
    ['numbers.max', '300'],
    ['words.min', '"a"'],
    ['[small, 300, negative][2]', '-20'],
  ],
  objects: [
    ['pet == animal::dog', 'true'],
    ['pet.to_i', '2'],
    ['child.size_code', '9'],
    ['child._parent.small', '7'],
    ['child._root.small', '7'],
  ],
  streams: [
    ['_io.size', '57'],
    ['_io.pos', '57'],
    ['_io.eof', 'false'],
  ],
};

/** What a shell, a string literal or a comment of some language reads specially. */
export const AWKWARD_TEXT = `"q" 'r' $x \${y} @z #{w} \`v\` */ /* ??/ \\u000a \\ %s {0} {{a}} ]] --[[ é € 😀 \0 \t.`;
const AWKWARD_NAME = `a "b" 'c' $d #{e} \`f\` */ ??/ \\u000a 😀`;
const AWKWARD_FILE = process.platform === 'win32' ? `a 'b' $c #{d} é😀.bin` : `a "b" 'c' $d #{e} \`f\` ??' é😀.bin`;

function kaitaiString(text: string): string {
  // eslint-disable-next-line no-control-regex
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\0-\x1f]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
}

const assertion = (actual: string, expected: string) => ({ actual, expected: expected === 'null' ? null : expected });

const kst = (id: string, fields: object): string => JSON.stringify({ id, ...fields }, undefined, 1);

const soundCases = (groups: Record<string, Row[]>) =>
  Object.entries(groups).map(([name, rows]) => ({
    name,
    asserts: rows.map(([actual, right]) => assertion(actual, right)),
  }));

const changedCases = Object.entries(VALUES).flatMap(([kind, rows]) =>
  rows
    .flatMap(([actual, , ...wrong]) => wrong.map((value) => assertion(actual, value)))
    .map((wrong, index) => ({ name: `${kind}_${index}`, asserts: [assertion('small', '7'), wrong] })),
);

const guarded = (name: string, hex: string, expectation: object) => ({ name, data: { hex }, ...expectation });
const lazily = (exception: string) => ({ asserts: [{ actual: 'far', exception }] });

/** Every test whose name starts with `Changed` must fail, and every other one must pass. */
export const PROBE_SUITE: Files = {
  'probe.ksy': FORMAT,
  'value.kst': kst('probe', { data: { hex: DATA }, cases: soundCases(VALUES) }),
  'operation.kst': kst('probe', { data: { hex: DATA }, cases: soundCases(OPERATIONS) }),
  'changed_value.kst': kst('probe', { data: { hex: DATA }, cases: changedCases }),

  'guarded.ksy':
    'meta: {id: guarded}\nseq: [{id: level, type: u1, valid: {min: 2, max: 4}}]\ninstances: {far: {pos: 1, type: u1}}',
  'error.kst': kst('guarded', {
    cases: [
      guarded('below', '01', { exception: 'ValidationLessThanError<u1>' }),
      guarded('ended', '', { exception: 'EndOfStreamError' }),
      guarded('lazy', '03', lazily('EndOfStreamError')),
      guarded('any_validation', '01', { exception: 'AnyError' }),
      guarded('any_end', '', { exception: 'AnyError' }),
      guarded('any_lazy', '03', lazily('AnyError')),
    ],
  }),
  'changed_error.kst': kst('guarded', {
    cases: [
      guarded('sibling', '01', { exception: 'ValidationGreaterThanError<u1>' }),
      guarded('not_the_end', '01', { exception: 'EndOfStreamError' }),
      guarded('not_a_validation', '', { exception: 'ValidationLessThanError<u1>' }),
      guarded('not_a_conversion', '', { exception: 'ConversionError' }),
      guarded('none', '03', { exception: 'ValidationLessThanError<u1>' }),
      guarded('not_a_decoding', '', { exception: 'DecodingError' }),
      guarded('any_none', '03', { exception: 'AnyError' }),
      guarded('any_lazy_none', '03 00', lazily('AnyError')),
      guarded('lazy_other', '03', lazily('ValidationLessThanError<u1>')),
      guarded('lazy_none', '03 00', lazily('EndOfStreamError')),
      guarded('lazy_but_early', '', lazily('EndOfStreamError')),
    ],
  }),

  'small_floats.ksy':
    'meta: {id: small_floats, endian: be}\nseq: [{id: third, type: f4}, {id: tiny, type: f8}, {id: pair, type: f8, repeat: eos}]',
  'small_floats.kst': kst('small_floats', {
    data: { hex: SMALL_FLOATS },
    asserts: [assertion('third', '0.333333'), assertion('tiny', '1.0e-7'), assertion('pair', '[1.0e-7, 0.0]')],
  }),
  'changed_small_floats.kst': kst('small_floats', {
    data: { hex: SMALL_FLOATS },
    cases: [
      { name: 'sign', asserts: [assertion('tiny', '-1.0e-7')] },
      { name: 'zero', asserts: [assertion('tiny', '0.0')] },
      { name: 'digit', asserts: [assertion('tiny', '1.001e-7')] },
      { name: 'item', asserts: [assertion('pair', '[2.0e-7, 0.0]')] },
    ],
  }),

  'wide_enum.ksy': 'meta: {id: wide_enum}\nseq: [{id: pet, type: u8be, enum: animal}]\nenums: {animal: {2: dog}}',
  'changed_wide_enum.kst': kst('wide_enum', {
    data: { hex: '00000000 00000002' },
    asserts: [assertion('pet', 'animal::dog'), assertion('pet', '0x1_0000_0002')],
  }),

  'sized.ksy':
    'meta: {id: sized}\nparams: [{id: len_body, type: u1}, {id: has_tail, type: bool}]\nseq: [{id: body, size: len_body}, {id: tail, type: u1, if: has_tail}]',
  'parameters.kst': kst('sized', {
    data: { hex: '01 02 03' },
    params: [2, true],
    asserts: [assertion('body', '[1, 2]'), assertion('tail', '3')],
  }),

  'whole_text.ksy': 'meta: {id: whole_text}\nseq: [{id: body, type: str, size-eos: true, encoding: UTF-8}]',
  [AWKWARD_FILE]: AWKWARD_TEXT,
  'text.kst': kst('whole_text', {
    data: AWKWARD_FILE,
    cases: [
      { name: AWKWARD_NAME, asserts: [assertion('body', kaitaiString(AWKWARD_TEXT))] },
      { name: 'in_actual', asserts: [assertion(`body == ${kaitaiString(AWKWARD_TEXT)}`, 'true')] },
    ],
  }),
  'changed_text.kst': kst('whole_text', {
    data: AWKWARD_FILE,
    asserts: [
      assertion(`body + ${kaitaiString(AWKWARD_TEXT)}`, kaitaiString(AWKWARD_TEXT + AWKWARD_TEXT.replace(/\.$/, '!'))),
    ],
  }),
};
