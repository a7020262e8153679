import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatProblem } from '../../support/errors.js';
import { scratch, writeFiles } from '../../test/scratch.js';
import { printValue } from '../expression/printer.js';
import type { Test } from '../plan.js';
import { MAX_SOURCE_BYTES } from './source-file.js';
import { loadSuite } from './suite.js';

const KSY = `meta: {id: sample, endian: le, encoding: UTF-8}
seq:
  - {id: byte, type: u1}
  - {id: signed, type: s1}
  - {id: big, type: u8}
  - {id: bits, type: b3}
  - {id: flag, type: b1}
  - {id: ratio, type: f4}
  - {id: name, type: strz}
  - {id: raw, size: 2}
  - {id: words, type: u2, repeat: eos}
  - {id: names, type: strz, repeat: eos}
  - {id: color, type: u1, enum: color}
  - {id: maybe, type: u1, if: flag}
  - {id: head, type: head, size: 4}
  - {id: number, type: {switch-on: byte, cases: {1: u1, 2: s1}}}
  - {id: body, size: 4, type: {switch-on: byte, cases: {1: head}}}
instances:
  alias: {value: big}
  sum: {value: byte + 1}
  either: {value: 'flag ? byte : signed'}
types:
  head:
    seq: [{id: width, type: u2}, {id: kids, type: head, repeat: eos}]
enums:
  color: {1: red, 2: green}
  shape: {1: round}
`;
const WITH_PARAMS = `meta: {id: tuned}
params: [{id: count, type: u1}, {id: label, type: str}, {id: list, type: 'u2[]'}]
`;
const HEAD = 'id: sample\ndata: {hex: 00}\n';

const load = (kst: string | Uint8Array, ksy: string | Uint8Array = KSY) =>
  loadSuite(scratch({ 'sample.ksy': ksy, 'tuned.ksy': WITH_PARAMS, 'logo.bin': '', 'a.kst': kst }), {
    languages: ['python', 'ruby'],
  }).tests;
const asserting = (actual: string, expected: string) =>
  `${HEAD}asserts:\n  - actual: ${actual}\n    expected: ${expected}\n`;

function valid(kst: string): Test {
  const [test] = load(kst);
  expect(test).not.toHaveProperty('problems');
  expect(test).not.toHaveProperty('untyped');
  return test as Test;
}

function faultOf(kst: string | Uint8Array): string {
  const tests = load(kst);
  expect(tests).toHaveLength(1);
  return tests[0]!.kind === 'invalid' ? tests[0]!.problems.map(formatProblem).join('\n') : 'valid';
}

describe('an expected value', () => {
  it.each([
    ['big', '18446744073709551615', 'int 18446744073709551615'],
    ['big', '0x20_0000_0000_0001', 'int 9007199254740993'],
    ['bits', '0b1_01', 'int 5'],
    ['ratio', '1e3', 'float 1000.0'],
    ['ratio', '2', 'float 2.0'],
    ['byte', '2.5', 'float 2.5'],
    ['name', `'"null"'`, 'string "null"'],
    ['name', `'"no"'`, 'string "no"'],
    ['raw', '[0 + 1, 0xff]', 'bytes [0x01, 0xff]'],
    ['words', '[1, 2]', 'array [1, 2]'],
    ['words', '[]', 'array []'],
    ['names', `["byte", 'b']`, 'array ["byte", "b"]'],
    ['color', '2', 'enum sample::color::green'],
    ['color', '7', 'enum 7'],
    ['color', 'color::red', 'enum sample::color::red'],
    ['body', '[1]', 'bytes [0x01]'],
    ['_raw_head', '[1]', 'bytes [0x01]'],
    ['head.kids.last._root._io.size', '1 + 2', 'int 3'],
  ])('of %s written as %s is the %s', (actual, expected, value) => {
    const [check] = valid(asserting(actual, expected)).checks;
    if (check?.kind !== 'equal' || check.expected.kind !== 'constant') throw new Error('not folded');
    expect(`${check.expected.value.kind} ${printValue(check.expected.value)}`).toBe(value);
  });

  it.each(['null', "'null'"])('of %s means an absent field', (expected) => {
    expect(valid(asserting('maybe', expected)).checks).toMatchObject([{ kind: 'null', line: 4, text: 'maybe' }]);
  });

  it('may read fields', () => {
    const [check] = valid(asserting('ratio', 'words.size')).checks;
    expect(check).toMatchObject({ expected: { operation: 'int.to_f' }, as: { kind: 'float' } });
  });

  it('is not narrowed when it is a wider field', () => {
    expect(valid(asserting('byte', 'words[0]')).checks).toMatchObject([{ as: { form: 'calculated' } }]);
  });

  it.each(['number', 'either'])("is not narrowed to the compiler's type of %s, which cannot hold it", (actual) => {
    expect(valid(asserting(actual, '-1')).checks).toMatchObject([{ as: { form: 'calculated' } }]);
  });

  it.each([
    ['byte', '256', '5:15: `byte` holds 0 to 255, so it cannot be 256.'],
    ['signed', '255', 'holds -128 to 127'],
    ['big', '-1', 'cannot be -1'],
    ['alias', '-1', 'cannot be -1'],
    ['ratio', '1e39', 'cannot hold 1.0e+39'],
    ['bits', '8', 'holds 0 to 7'],
    ['sum', '1 << 64', 'cannot be 18446744073709551616'],
    ['words', '[1, 0x10001]', 'cannot be 65537'],
    ['words[0]', '0x10001', 'cannot be 65537'],
    ['raw.first', '257', 'cannot be 257'],
    ['raw', '[1, 256]', 'from 0 to 255'],
    ['color', '257', 'cannot be 257'],
    ['number', '256', 'holds -128 to 255'],
    ['byte', 'null', '`byte` is never absent'],
    ['words[0]', 'null', 'is never absent'],
    ['name', 'null', `For the text, write '"null"'.`],
    ['maybe', '~', 'write `null`'],
    ['byte', '', '5:5: `expected` is empty.'],
    ['byte', '010', 'cannot start with 0'],
    ['flag', 'no', 'Write `true` or `false`.'],
    ['flag', '1', '`flag` is a boolean, but this is an integer.'],
    ['name', '"hello"', `A string needs quotes inside YAML's own: '"hello"'.`],
    ['name', '"12"', 'is a string, but this is an integer'],
    ['name', '"name"', 'compares `name` with itself'],
    ['name', `'"\\ud83d"'`, 'half of a surrogate pair'],
    ['color', 'shape::round', 'but this is a member of `sample::shape`'],
    ['color', 'color::gren', 'has no member `gren`. Did you mean `green`?'],
    ['color', 'colour::red', 'there is no enum `colour`. Did you mean `sample::color`?'],
    ['head.widht', '1', '4:18: `head` has no field `widht`. Did you mean `width`?'],
    ["'head.widht'", '1', '4:19: `head` has no field'],
    ['body.width', '1', 'Say which: `body.as<TYPE>.width`.'],
    ['body.as<haed>.width', '1', 'Did you mean `sample::head`?'],
    ['head', '1', 'cannot be compared'],
    ['words', '\n      - 1', 'Write a list in brackets'],
    [`head${'.kids.last'.repeat(40)}.width`, '1', 'too many uses of `last`'],
  ])('is refused for %s when it is %s', (actual, expected, message) => {
    expect(faultOf(asserting(actual, expected))).toContain(message);
  });
});

describe('the keys', () => {
  it.each([
    ['{hex: 0010}', [0x00, 0x10]],
    ['{hex: 1e10}', [0x1e, 0x10]],
    ['\n  hex: |\n    89 50\n    4E', [0x89, 0x50, 0x4e]],
    ["{hex: ''}", []],
    ['{base64: /wA=}', [0xff, 0x00]],
    ['{text: no}', [0x6e, 0x6f]],
    ['{text: 1.0}', [0x31, 0x2e, 0x30]],
    ['{text: "é\\0"}', [0xc3, 0xa9, 0x00]],
  ])('read the data %j as written', (data, bytes) => {
    expect(valid(`id: sample\ndata: ${data}`).data).toEqual({ kind: 'inline', bytes: Uint8Array.from(bytes) });
  });

  it('give each parameter its declared type', () => {
    expect(valid(`id: tuned\ndata: logo.bin\nparams: [5, '"x"', [1, 2]]`).params).toMatchObject([
      { type: { size: 1 }, value: { value: 5n } },
      { value: { value: 'x' } },
      { type: { element: { size: 2 } }, value: { items: [{ value: 1n }, { value: 2n }] } },
    ]);
  });

  it('describe an exception with its type and its messages', () => {
    const { exception } = valid(
      `${HEAD}exception: {type: ValidationExprError<s2>, message: 1.0, messages: {ruby: no}}`,
    );
    const argument = { kind: 'int', form: 'bytes', signed: true, size: 2 };
    expect(exception).toEqual({
      name: 'ValidationExprError',
      argument,
      messages: { python: '1.0', ruby: 'no' },
      line: 3,
    });
  });

  it('pass `roundtrip` down to cases, but not `matches`', () => {
    const cases = '[{name: a}, {name: b, roundtrip: true, matches: new/b.txt, asserts: [{actual: byte, expected: 0}]}]';
    const tests = load(`${HEAD}roundtrip: false\nmatches: reference\ncases: ${cases}`) as Test[];
    expect(tests.map(({ roundtrip, matches, checks }) => [roundtrip, matches, checks.length])).toEqual([
      [false, { kind: 'reference', line: 4 }, 0],
      [false, undefined, 0],
      [undefined, { kind: 'snapshot', line: 5, path: expect.stringMatching(/kstest é \w+.new.b\.txt$/) }, 1],
    ]);
  });

  it('pass data down to cases, of which a bad one costs itself alone', () => {
    const cases = '\n  - name: own\n    data: {hex: 07}\n  - name: shared\n  - name: wrong\n    exception: Oops\n';
    expect(load(`${HEAD}exception: EndOfStreamError\ncases:${cases}`)).toMatchObject([
      { name: 'A', exception: { name: 'EndOfStreamError' } },
      { name: 'A.Own', line: 5, data: { bytes: Uint8Array.of(7) } },
      { name: 'A.Shared', data: { bytes: Uint8Array.of(0) } },
      { name: 'A.Wrong', kind: 'invalid' },
    ]);
  });

  it.each([
    ['', '1:1: the file must be a mapping'],
    ['data: logo.bin', '`id` is missing'],
    ['id: sampel\ndata: logo.bin', '1:5: no format has the `meta/id` `sampel`. Did you mean `sample`?'],
    ['id: sample', '`data` is missing'],
    ['id: sample\ndata: log.bin', '2:7: the data file `log.bin` does not exist. Did you mean `logo.bin`?'],
    ['id: sample\ndata: .', 'is a folder'],
    ['id: sample\ndata: "a\\0b"', 'does not exist'],
    ['id: sample\ndata: {}', 'exactly one of'],
    ['id: sample\ndata: {hex: 00, text: a}', 'exactly one of'],
    ['id: sample\ndata: {hex: }', 'is empty'],
    ['id: sample\ndata: {hex: 1 2}', 'pairs of hex digits'],
    ['id: sample\ndata: {hex: 0x12}', 'pairs of hex digits'],
    ['id: sample\ndata: {base64: a$b}', 'not valid Base64'],
    [`${HEAD}assert: []`, '3:1: unknown key `assert`. Did you mean `asserts`?'],
    [`${HEAD}Asserts: []`, 'keys are case-sensitive'],
    [`${HEAD}asserts:`, '`asserts` must be a list, but it is empty'],
    [`${HEAD}asserts: []`, '`asserts` is empty'],
    [`${HEAD}asserts:\n  -`, 'it is empty'],
    [`${HEAD}cases: []`, '`cases` is empty'],
    [`${HEAD}cases: [{name: a, aserts: []}]`, 'Did you mean `asserts`?'],
    [`${HEAD}cases: [{data: logo.bin}]`, '`cases[0].name` is missing'],
    [`${HEAD}asserts: [{actual: byte}]`, 'exactly one of `expected` and `exception`'],
    [`${HEAD}asserts: [{actual: byte, expect: 1}]`, 'Did you mean `expected`?'],
    [`${HEAD}asserts: [{expected: 1}]`, '`asserts[0].actual` is missing'],
    [`${HEAD}exception:`, 'it is empty'],
    [`${HEAD}exception: EndOfStream`, 'Did you mean `EndOfStreamError`?'],
    [`${HEAD}exception: EndOfStreamError<u1>`, 'takes no type'],
    [`${HEAD}exception: ValidationExprError<u3>`, '3:32: there is no type `u3`'],
    [`${HEAD}exception: {type: EndOfStreamError, message: }`, 'it is empty'],
    [`${HEAD}exception: {type: EndOfStreamError, messages: {rubby: x}}`, 'Did you mean `ruby`?'],
    [`${asserting('byte', '1')}exception: EndOfStreamError`, '`asserts` would never run'],
    [`${asserting('byte', '1')}asserts: []`, '6:1: duplicate key `asserts`; it is also on line 3'],
    [`${HEAD}matches: reference\nexception: AnyError`, '4:1: when parsing must fail, `matches` has no values'],
    [`${HEAD}matches:`, '`matches` must be text, but it is empty'],
    [`${HEAD}matches: true`, '`matches` takes `reference`, or the path of a snapshot'],
    [`${HEAD}matches: .`, 'is a folder, not a snapshot'],
    [`${HEAD}matches: sample.ksy`, 'would overwrite `sample.ksy`'],
    [`${HEAD}matches: '*.txt'`, '3:11: a `*` in `matches` needs a glob in `data`'],
    ['id: sample\ndata: logo.bin\nmatches: ./logo.bin', 'would overwrite `./logo.bin`'],
    ['id: sample\nmatches: reference\ncases: [{name: a, data: logo.bin}]', '2:1: cases do not inherit `matches`'],
    ["id: sample\ndata: '*.png'", '2:8: no data file matches `*.png`'],
    ["id: sample\ndata: '*.bin'\nmatches: all.txt", '3:10: each file that `data` matches needs its own snapshot'],
    ["id: sample\ndata: '*.bin'\nmatches: '*.bin'", 'the snapshots would overwrite the data files'],
    [`${HEAD}roundtrip: never`, '`roundtrip` must be `true` or `false`'],
    [`${HEAD}imports: [tunde]`, 'Did you mean `tuned`?'],
    [`${HEAD}params: [1]`, 'takes no parameters'],
    ['id: tuned\ndata: logo.bin', 'takes the parameters (count, label, list), but `params` gives 0'],
    [`id: tuned\ndata: logo.bin\nparams: [256, '""', []]`, 'the parameter `count` holds 0 to 255'],
  ])('refuse %j', (kst, message) => {
    expect(faultOf(kst)).toContain(message);
  });
});

describe('a file as people save it', () => {
  const kst = asserting('name', `|\n      "é😀"`);
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

  it.each<[string, (text: string) => string | Buffer]>([
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['UTF-16LE and CRLF', (text) => utf16(text.replaceAll('\n', '\r\n'))],
    ['UTF-16BE', (text) => utf16(text).swap16()],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a closing document marker', (text) => `${text}...\n`],
  ])('gives the same test with %s', (_, save) => {
    expect(load(save(kst), save(KSY))).toEqual([valid(kst)]);
  });

  it('keeps its lines right below comments and blank lines', () => {
    const [check] = valid(kst).checks;
    expect(valid(`# about\n\n---\n${kst}`).checks).toEqual([{ ...check, line: check!.line + 3 }]);
  });

  it.each<[string, string | Buffer, string]>([
    ['a legacy code page', Buffer.from(`${HEAD}# é`, 'latin1'), 'a.kst:3: this line is not UTF-8'],
    ['a tab', `${HEAD}asserts:\n\t- actual: byte`, 'a.kst:4:1: this line is indented with a tab'],
    ['too many bytes', '#'.repeat(MAX_SOURCE_BYTES + 1), 'larger than the limit of 2 MiB'],
  ])('is refused with %s', (_, content, message) => {
    expect(faultOf(content)).toContain(message);
  });
});

it('gives a plan or a placed problem for seeded damage to either file, and spares the test beside them', () => {
  const pairs = [
    'alias == either',
    'body.as<head>.kids[0]._parent._io.eof',
    'head._sizeof > sum',
    'color == color::red',
  ];
  const kst = `${HEAD}cases:\n  - name: x\n    asserts:\n${pairs.map((actual) => `      - actual: ${actual}\n        expected: true\n`).join('')}`;
  const root = scratch({ 'good.ksy': 'meta: {id: good}', 'good.kst': 'id: good\ndata: {text: x}' });
  const junk = fc.constantFrom(
    '',
    '\n',
    ' ',
    ': ',
    '- ',
    '[]',
    '{}',
    '~',
    '*a',
    '&a ',
    '"',
    '\t',
    '\0',
    '0',
    '__proto__',
    '::',
    '(',
  );
  const damage = (text: string) =>
    fc.oneof(
      fc.nat(text.length).map((at) => text.slice(0, at)),
      fc
        .tuple(fc.nat(text.length), fc.nat(6), junk)
        .map(([at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut)),
      fc.tuple(fc.nat(text.split(/\b/).length - 1), junk).map(([at, put]) => text.split(/\b/).with(at, put).join('')),
    );
  const files = fc.oneof(fc.tuple(damage(KSY), fc.constant(kst)), fc.tuple(fc.constant(KSY), damage(kst)));
  const holds = ([format, test]: [string, string]) => {
    writeFiles(root, { 'sample.ksy': format, 'a.kst': test });
    const [damaged, good] = loadSuite(root).tests;
    expect(good).toMatchObject({ kind: 'test', name: 'Good' });
    const problems =
      damaged!.kind === 'invalid' ? damaged!.problems : damaged!.untyped ? [damaged!.untyped] : undefined;
    if (problems) expect(formatProblem(problems[0]!)).toMatch(/^(a\.kst|sample\.ksy):\d+/);
  };
  fc.assert(fc.property(files, holds), { seed: 3, numRuns: Number(process.env.KSTEST_PROPERTY_RUNS ?? 300) });
});
