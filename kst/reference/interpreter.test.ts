/** What Kaitai's own suite does not show: offsets, decisions, limits and broken formats. Values are model-labelled. */
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../support/package-path.js';
import { scratch, type Files } from '../../test/scratch.js';
import { loadSuite } from '../suite/suite.js';
import { DECISIONS, type Decision } from './decisions.js';
import { Interpreter, type ReadOptions } from './interpreter.js';
import { spell } from './spelling.js';
import { entriesOf } from './tree.js';
import type { List, Struct } from './values.js';

function read(body: string, data: string | Uint8Array, options?: ReadOptions, others: Files = {}) {
  const { formats } = loadSuite(scratch({ 'f.ksy': `meta: {id: f, endian: le, encoding: UTF-8}\n${body}`, ...others }));
  const bytes = typeof data === 'string' ? Buffer.from(data.replaceAll(' ', ''), 'hex') : data;
  return new Interpreter(formats).read('f', bytes, options);
}

/** A line for each value, such as `a[0] = 5 @0-1`. */
function listing(root: Struct) {
  return Array.from(entriesOf(root), (entry) => {
    const what = entry.kind === 'error' ? entry.error.kind : entry.kind === 'value' ? spell(entry.value) : entry.kind;
    return `${entry.path} = ${what}${entry.span ? ` @${entry.span.start}-${entry.span.end}` : ''}`;
  });
}

const value = (expression: string) => `instances: {v: {value: '${expression}'}}`;

describe('offsets', () => {
  it('count from the start of the file through substreams, and are absent behind `process`', () => {
    const { root } = read(
      `seq:
  - {id: name, type: strz}
  - {id: inner, type: box, size: 3}
  - {id: hidden, type: box, size: 2, process: xor(1)}
  - {id: never, type: u1, if: false}
  - {id: rest, type: u2, repeat: eos}
types: {box: {seq: [{id: a, type: u1}], instances: {b: {pos: 1, type: u1}, sum: {value: a + b}}}}`,
      '6100 010203 0203 0100 0200',
    );
    expect(listing(root)).toEqual([
      'name = "a" @0-2',
      'inner = object @2-5',
      'inner.a = 1 @2-3',
      'inner.b = 2 @3-4',
      'inner.sum = 3',
      'hidden = object @5-7',
      'hidden.a = 3',
      'hidden.b = 2',
      'hidden.sum = 5',
      'never = null',
      'rest = array @7-11',
      'rest[0] = 1 @7-9',
      'rest[1] = 2 @9-11',
    ]);
  });

  it.each([undefined, {}])('cover each byte that a bit field touches, with the observer %o', (observer) => {
    const body = `seq:
  - {id: a, type: b4}
  - {id: b, type: b3, repeat: expr, repeat-expr: 3}
  - {id: c, type: nibble}
  - {id: d, type: u1}
types: {nibble: {seq: [{id: n, type: b2}]}}`;
    expect(listing(read(body, '12 9e 07', { observer }).root)).toEqual([
      'a = 1 @0-1',
      'b = array @0-2',
      'b[0] = 1 @0-1',
      'b[1] = 2 @0-2',
      'b[2] = 3 @1-2',
      'c = object @1-2',
      'c.n = 3 @1-2',
      'd = 7 @2-3',
    ]);
  });

  it('come with an error, which keeps what was read before it', () => {
    const body = `seq: [{id: items, type: item, repeat: eos}]\ntypes:\n  item:\n    seq:\n      - {id: a, type: u1}\n      - {id: b, type: u2}`;
    const { root, error } = read(body, '01 0200 03 04');
    expect(error?.describe()).toBe(
      'EndOfStreamError: f.ksy:7: `item.b` at byte 4: 2 bytes are needed, but the stream has 1 left.',
    );
    expect(error?.span).toEqual({ start: 4, end: 5 });
    expect(listing(root).slice(-3)).toEqual(['items[0].b = 2 @1-3', 'items[1] = object @3-4', 'items[1].a = 3 @3-4']);
  });
});

const text = (encoding: string) => `seq: [{id: v, type: str, size-eos: true, encoding: ${encoding}}]`;
const nibbles = (second: string) => `seq: [{id: a, type: b4}, ${second}]`;

/** The format, its data, and what `v` is. */
const DECIDED: Record<Decision, [body: string, hex: string, v: string][]> = {
  'wide-integers': [
    [`seq: [{id: a, type: u8}]\n${value('a * a')}`, 'ff'.repeat(8), String((2n ** 64n - 1n) ** 2n)],
    [value('9007199254740991 + 2'), '', '9007199254740993'],
  ],
  'negative-division': [[value('-5 / 2'), '', '-3']],
  'negative-divisor': [[value('5 % -3'), '', '-1']],
  'negative-bits': [[value('-8 >> 1'), '', '-4']],
  'float-division-by-zero': [[value('-1.0 / 0'), '', '-Infinity']],
  'narrowing-cast': [[value('300.as<u1>'), '', '300']],
  'absent-operand': [
    [`seq: [{id: a, type: u1, if: false}]\n${value('a == 0')}`, '', 'false'],
    [`seq: [{id: a, type: u1, if: false}]\n${value('a + 1')}`, '', 'AnyError'],
  ],
  'undefined-operation': ['1 / 0', '[1, 2][2]', '[1, 2][-1]', '"ab".substring(1, 3)', '1 << -1'].map((expression) => [
    value(expression),
    '',
    'AnyError',
  ]),
  'code-points': [[value('"a😀".reverse.substring(0, 1)'), '', '"😀"']],
  'strict-to-i': [[value('"12 ".to_i'), '', 'ConversionError']],
  'invalid-text': [
    ['instances: {v: {pos: 0, type: str, size: 1}}', 'ff', 'DecodingError'],
    ['instances: {v: {pos: 0, type: str, size: 1, encoding: ASCII}}', '80', 'DecodingError'],
    ['instances: {v: {pos: 0, type: str, size: 2, encoding: UTF-16BE}}', 'd800', 'DecodingError'],
    ['instances: {v: {pos: 0, type: str, size: 1, encoding: SJIS}}', '82', 'DecodingError'],
  ],
  'byte-order-mark': [
    [text('UTF-8'), 'efbbbf61', '"\\ufeffa"'],
    [text('UTF-16'), '6100', '"a"'],
  ],
  'bits-across-types': [
    [`${nibbles('{id: b, type: t}')}\ntypes: {t: {seq: [{id: c, type: b4}]}}\n${value('b.c')}`, '1234', '2'],
  ],
  'bits-around-instance': [
    [`${nibbles('{id: v, type: b4, if: i != 0}')}\ninstances: {i: {pos: 1, type: u1}}`, '1234', '2'],
  ],
  'mixed-bit-order': [[nibbles('{id: v, type: b4le}'), '1234', '4']],
  'unmatched-item': [
    ['seq: [{id: v, type: {switch-on: _index, cases: {1: u1}}, repeat: expr, repeat-expr: 3}]', '07', '[7]'],
  ],
  'unmatched-bytes': [
    ['seq: [{id: v, size: 2, terminator: 0, type: {switch-on: 0, cases: {1: f}}}]', '0100', '[0x01, 0x00]'],
  ],
  'negative-count': [['seq: [{id: v, type: u1, repeat: expr, repeat-expr: -1}]', '00', '[]']],
  'position-past-end': [['instances: {v: {pos: 9, size-eos: true}}', '00', '[]']],
  'failed-instance': [['instances: {v: {pos: 0, type: u1, valid: 1}}', '02', 'ValidationNotEqualError']],
};

function spellingOfV(root: Struct) {
  try {
    return spell(root.get('v'));
  } catch (error) {
    return (error as { kind: string }).kind;
  }
}

describe('decisions', () => {
  it('are each in the manual', () => {
    const manual = readFileSync(packagePath('docs/reference-interpreter.md'), 'utf8').replace(/\s+/g, ' ');
    expect(Object.values(DECISIONS).filter((text) => !manual.includes(text))).toEqual([]);
  });

  it.each(Object.keys(DECISIONS) as Decision[])('follows and reports %s', (decision) => {
    for (const [body, hex, expected] of DECIDED[decision]) {
      const { root, decisions } = read(body, hex);
      expect([spellingOfV(root), spellingOfV(root)], body).toEqual([expected, expected]);
      expect(decisions, body).toContain(decision);
    }
  });

  it.each([
    [value('-5 % 3'), '', '1'],
    [value('-6 / 2'), '', '-3'],
    [value('(true ? 1 : 2.5) / 2'), '', '0.5'],
    [value('0 * -1'), '', '0'],
    [text('UTF-16'), 'feff0061', '"a"'],
    [text('UTF-8'), 'efbfbd', '"\ufffd"'],
    ['seq: [{id: v, type: b64le}]', '01000000000000ff', '18374686479671623681'],
    ['seq: [{id: v, type: s8}]', 'ffffffffffffdfff', '-9007199254740993'],
  ])('reports none for %s', (body, hex, expected) => {
    const { root, decisions } = read(body, hex);
    expect([spellingOfV(root), [...decisions]]).toEqual([expected, []]);
  });
});

describe('hostile data', () => {
  const limits = { count: 1000, memoryMib: 8 };
  const counted = (item: string) =>
    `seq: [{id: n, type: u4}, {id: a, ${item}, repeat: expr, repeat-expr: n}]\ntypes: {none: {}}`;

  it.each([
    ['a huge count of numbers', counted('type: u4'), 'ffffffff 01000000', /EndOfStreamError.*at byte 8/],
    ['a huge size', 'seq: [{id: n, type: u8}, {id: a, size: n}]', 'ff'.repeat(8), /EndOfStreamError/],
    ['a huge count of empty objects', counted('type: none'), 'ffffffff', /more values than the limit/],
    ['a loop that reads nothing', 'seq: [{id: a, size: 0, repeat: eos}]', '00', /more values than the limit/],
    [
      'a switch that never matches',
      'seq: [{id: a, type: {switch-on: 0, cases: {1: u1}}, repeat: eos}]',
      '00',
      /more values/,
    ],
    ['a type that contains itself', 'seq: [{id: a, type: f}]', '', /deeper than the limit of 500/],
    ['a huge shift', 'seq: [{id: n, type: u4}, {id: a, size: 1 << n}]', 'ffffffff', /wider than the limit/],
    ['a zlib bomb', 'seq: [{id: a, size-eos: true, process: zlib}]', deflateSync(Buffer.alloc(2e7)), /limit of 8 MiB/],
    ['bad zlib data', 'seq: [{id: a, size-eos: true, process: zlib}]', '0102', /not valid zlib data/],
  ])('ends in a clear error: %s', (_, body, data, message) => {
    expect(read(body, data, { limits }).error?.describe()).toMatch(message);
  });

  it('turns a full stack and a slow reading into limits', () => {
    expect(read('seq: [{id: a, type: f}]', '', { limits: { depth: 1e6 } }).error?.kind).toBe('limit');
    expect(read(counted('type: none'), 'ffffffff', { limits: { seconds: 0 } }).error?.message).toMatch(/longer than/);
  });

  it('stops at instances that lead in a circle, and at those that lead on for ever', () => {
    const circle = read('seq: [{id: a, type: u1}]\ninstances: {next: {io: _root._io, pos: 0, size: 1, type: f}}', '01');
    expect(listing(circle.root)).toEqual(['a = 1 @0-1', 'next = cycle @0-1']);
    const endless = `seq: [{id: a, type: t(0)}]\ntypes: {t: {params: [{id: n, type: u4}], instances: {next: {type: t(n + 1)}}}}`;
    expect(listing(read(endless, '', { limits: { depth: 3 } }).root).at(-1)).toBe('a.next.next.next = limit @0-0');
  });

  it('keeps the values and offsets of a long array whose items differ in size', () => {
    const words = Array.from({ length: 9000 }, (_, index) => String(index));
    const list = read('seq: [{id: a, type: strz, repeat: eos}]', Buffer.from(`${words.join('\0')}\0`)).root.get(
      'a',
    ) as List;
    expect(list.toArray()).toEqual(words);
    expect(list.spanOf(8999)).toEqual({ start: 43885, end: 43890 });
  });

  /** 25,000 times a 2, and then a count in two bytes. */
  const ITEMS = Buffer.from(Array.from({ length: 25_000 }, (_, index) => [2, index & 0xff, index >> 8]).flat());
  const items = (
    extra: string,
    after = '',
  ) => `seq: [{id: key, type: u1}, {id: a, type: t, repeat: expr, repeat-expr: 24999}${after}]
types: {t: {seq: [{id: n, type: u2}, {id: len, type: u1}, {id: none, size: len - 2}, ${extra}]}}`;

  it.each([
    ['only their own bytes', '{id: flag, size: 0, if: n > 5}', '', true],
    ['an earlier field', '{id: flag, size: _root.key - 2}', '', true],
    ['the length of the array so far', '{id: flag, size: 0, if: _parent.a.size == n}', '', false],
    ['a later field', '{id: flag, size: 0, if: _root.later != 0x2f}', ', {id: later, type: u1}', false],
    ['the position of the stream', '{id: flag, size: 0, if: _io.pos > 9}', '', false],
  ])('gives the same values of a long array whose items use %s, and drops them if it can', (_, extra, after, drops) => {
    // With an observer, every item is kept.
    const [usual, kept] = [{}, { observer: {} }].map((options) => read(items(extra, after), ITEMS, options).root);
    expect(listing(usual!).join() === listing(kept!).join()).toBe(true);
    expect(usual!.io.state.budget.memory < kept!.io.state.budget.memory / 2).toBe(drops);
  });

  it.each(['u8', 'f4', 'b3', 'pair'])('holds ten million items of %s within a memory limit of 1 MiB', (type) => {
    const body = `seq: [{id: a, type: ${type}, repeat: expr, repeat-expr: 10000000}]
types: {pair: {seq: [{id: x, type: u1}, {id: y, type: u1}]}}`;
    const { root, error } = read(body, Buffer.alloc(8e7), { limits: { memoryMib: 1 } });
    expect([error, (root.get('a') as List).length]).toEqual([undefined, 1e7]);
  });
});

describe('formats that it cannot read', () => {
  it.each([
    ['seq: [{id: a, size: b}]', /no field `b`/],
    ['seq: [{id: a, type: u1, if: 1}]', /a boolean is needed/],
    ['instances: {a: {value: true, enum: e}}\nenums: {e: {0: no_value}}', /an integer is needed/],
    ['seq: [{id: a}]', /needs `size`/],
    ['seq: [{id: a, type: t(1)}]\ntypes: {t: {}}', /takes 0 arguments/],
    ['seq: [{id: a, type: other}]', /`other` is not imported/],
    ['instances: {unused: {value: 1 +}}', /a value/],
  ])('names the line of %s', (body, message) => {
    const problem = { file: 'f.ksy', line: 2, message: expect.stringMatching(message) };
    expect(() => read(body, '00', {}, { 'other.ksy': 'meta: {id: other}' })).toThrow(
      expect.objectContaining({ problem: expect.objectContaining(problem) }),
    );
  });

  it('stops at a custom processor, or steps over it when asked, and never gives its value', () => {
    const body = 'seq: [{id: a, size: 1, process: mine(1)}, {id: b, type: u1}]';
    expect(read(body, '0102').error?.kind).toBe('unsupported');
    expect(listing(read(body, '0102', { skipsCustomProcessors: true }).root)).toEqual([
      'a = unsupported @0-1',
      'b = 2 @1-2',
    ]);
  });
});
