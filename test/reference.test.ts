/** The `reference` column, and what the interpreter adds to the verdicts of other languages. */
import { describe, expect, it } from 'vitest';
import type { Verdicts } from '../aggregate/results/result.js';
import { loadSuite } from '../ci/api.js';
import { doubtAboutAbsence } from '../kst/reference/absence.js';
import { interpreterOf } from '../kst/reference/interpreter.js';
import { needShared } from './prerequisites.js';
import { scratch } from './scratch.js';
import { needJob, runFresh } from './targets/languages.js';
import { PROBE_SUITE } from './targets/probe-suite.js';

const targets = ['reference'];
const CUSTOM_PROCESSOR = expect.stringMatching(/^skipped: .*is a custom processor/);

function notPassed(verdicts: Verdicts) {
  const others = [...verdicts].filter(([, { status }]) => status !== 'passed');
  return Object.fromEntries(others.map(([name, { status, failure }]) => [name, `${status}: ${failure?.message}`]));
}

describe('the reference column', () => {
  it('passes the built-in suite, but for its custom processor', async () => {
    const { verdicts } = await runFresh({ builtin: true, targets });
    const others = notPassed(verdicts);
    expect(verdicts.size).toBeGreaterThan(200);
    expect(Object.keys(others).filter((name) => !name.startsWith('AmiraMesh.'))).toEqual([]);
    expect(others['AmiraMesh.Header']).toEqual(CUSTOM_PROCESSOR);
  });

  it("passes Kaitai's suite, but for its custom processors and one outline", async (context) => {
    const { verdicts } = await runFresh({ suite: needShared(context, 'kaitai-suite'), targets });
    expect(verdicts.size).toBe(317);
    expect(notPassed(verdicts)).toEqual({
      // It asserts on what is left after an error, and does not say that it expects the error.
      DebugArrayUserEofException: expect.stringMatching(/^failed: EndOfStreamError/),
      ProcessCustom: CUSTOM_PROCESSOR,
      ProcessCustomNoArgs: CUSTOM_PROCESSOR,
      ProcessRepeatUsertypeDynargCustom: CUSTOM_PROCESSOR,
      ProcessTermStruct: CUSTOM_PROCESSOR,
    });
  });

  it('fails each test whose expected value is changed, and passes the sound ones', async () => {
    const { verdicts } = await runFresh({ suite: scratch(PROBE_SUITE), targets });
    const changed = [...verdicts.keys()].filter((name) => name.startsWith('Changed'));
    expect(changed.length).toBeGreaterThan(30);
    expect(Object.keys(notPassed(verdicts))).toEqual(changed);
    for (const name of changed) expect(verdicts.get(name)?.status, name).toBe('failed');
  });

  it('checks snapshots, loads every format, and passes nothing that it could not read', async () => {
    const suite = scratch({
      'one.ksy': 'meta: {id: one}\nseq: [{id: a, type: u1}, {id: b, type: u1}]',
      'one.kst':
        'id: one\ndata: {hex: 01 02}\ncases: [{name: same, matches: same.txt}, {name: other, matches: other.txt}]',
      'same.txt': 'a = 1\nb = 2\n',
      'other.txt': 'a = 1\nb = 3\n',
      'opaque.ksy': 'meta: {id: opaque, ks-opaque-types: true}\nseq: [{id: a, type: mine}]',
      'opaque.kst': 'id: opaque\ndata: {hex: 01}\nexception: AnyError',
      'deep.ksy': 'meta: {id: deep}\nseq: [{id: a, type: deep}]',
      'deep.kst': 'id: deep\ndata: {hex: 01}\nexception: AnyError',
      'broken.ksy': 'meta: {id: broken}\nseq: [{id: a, type: u2}]',
    });
    const { verdicts } = await runFresh({ suite, targets, allFormats: true });
    expect(notPassed(verdicts)).toEqual({
      'Broken.Builds': expect.stringMatching(/^format_build_failed: broken.ksy:2:.*needs a byte order/),
      Deep: expect.stringMatching(/^failed: .*deeper than the limit/),
      'One.Other': expect.stringMatching(/^failed: other.txt:2: b/),
      Opaque: expect.stringMatching(/^skipped: .*opaque type/),
    });
    expect(verdicts.get('One.Other')?.failure?.bytes).toMatchObject({ start: 1, end: 2 });
  });
});

it('says whose fault each failure of a language is, also from the cache', async (context) => {
  const suite = scratch({
    'shift.ksy': 'meta: {id: shift}\nseq: [{id: pad, size: 40}, {id: a, type: s1}]\ninstances: {half: {value: a >> 1}}',
    'shift.kst': `id: shift
data: {hex: ${'00'.repeat(40)}f8}
cases:
  - {name: wrong_test, asserts: [{actual: a, expected: 8}]}
  - {name: wrong_language, asserts: [{actual: a, expected: -8}, {actual: half, expected: -4}]}
  - {name: wrong_message, data: {hex: 00}, exception: {type: EndOfStreamError, messages: {javascript: other}}}`,
    'custom.ksy': 'meta: {id: custom}\nseq: [{id: a, size: 1, process: mine}]',
    'custom.kst': 'id: custom\ndata: {hex: 00}',
    'broken.ksy': 'meta: {id: broken}\nseq: [{id: a, type: u2}]',
    'broken.kst': 'id: broken\ndata: {hex: 00}',
  });
  const options = { ...(await needJob(context, 'javascript')), suite };
  for (const force of [true, false]) {
    const { verdicts } = await runFresh({ ...options, force });
    const failures = Array.from(verdicts, ([name, { failure }]) => [name, failure && (failure.fault ?? 'unknown')]);
    expect(Object.fromEntries(failures)).toEqual({
      Broken: 'test',
      Custom: 'unknown',
      'Shift.WrongLanguage': 'language',
      'Shift.WrongMessage': 'unknown',
      'Shift.WrongTest': 'test',
    });
    expect(verdicts.get('Shift.WrongLanguage')?.failure?.decision).toMatch(/two's complement/);
    expect(verdicts.get('Shift.WrongTest')?.failure).not.toHaveProperty('decision');
    expect(verdicts.get('Shift.WrongTest')?.failure?.bytes).toEqual({
      start: 40,
      end: 41,
      offset: 16,
      hex: `${'00'.repeat(24)}f8`,
    });
  }
});

describe('absent values', () => {
  const ksy = `meta: {id: gaps}
seq:
  - {id: kinds, type: u1, repeat: expr, repeat-expr: 2}
  - id: items
    type: {switch-on: 'kinds[_index]', cases: {1: u1}}
    repeat: expr
    repeat-expr: 2
  - {id: by_stream, type: {switch-on: _io.pos, cases: {9: u1}}}
  - {id: last, type: u1, if: not _io.eof}
  - {id: list, type: u1, repeat: eos, if: not _io.eof}
instances:
  alias: {value: last}
  next: {value: last + 1}`;
  const CASES = {
    field: ['last', '0'],
    item: ['items[1]', '0'],
    switch: ['by_stream', '0'],
    size: ['list.size', '0'],
    sum: ['last + 1', '1'],
    alias: ['alias', '0'],
    computed: ['next', '1'],
    null_on_zero: ['items[0]', 'null'],
    sound_zero: ['items[0]', '0'],
  };
  const cases = Object.entries(CASES).map(([name, [actual, expected]]) => ({ name, asserts: [{ actual, expected }] }));
  const files = { 'gaps.ksy': ksy, 'gaps.kst': JSON.stringify({ id: 'gaps', data: { hex: '01 02 00' }, cases }) };

  it('are found behind an assertion, and a value that the interpreter cannot read is in doubt', () => {
    const suite = loadSuite(
      scratch({
        ...files,
        'hidden.ksy': `meta: {id: hidden}\nseq: [{id: a, type: u1, if: true}, {id: b, size: 1, process: mine, type: t}]
types: {t: {seq: [{id: c, type: u1, if: true}]}}`,
        'sized.ksy': 'meta: {id: sized}\nseq: [{id: len, type: u1, if: false}, {id: a, size: len}, {id: b, type: u1}]',
        'sized.kst': 'id: sized\ndata: {hex: 07}\nasserts: [{actual: b, expected: 7}]',
        'hidden.kst': `id: hidden\ndata: {hex: 00 00}\ncases:
  - {name: sound_outside, asserts: [{actual: a, expected: 0}]}
  - {name: sound_not_zero, asserts: [{actual: b.c, expected: 5}]}
  - {name: inside, asserts: [{actual: b.c, expected: 0}]}`,
      }),
    );
    expect(suite.tests).toHaveLength(13);
    for (const test of suite.tests) {
      const doubt = test.kind === 'test' ? doubtAboutAbsence(test, interpreterOf(suite))?.isAboutAbsence : 'invalid';
      expect(doubt, test.name).toBe(test.name.includes('.Sound') ? undefined : test.name !== 'Hidden.Inside');
    }
  });

  it('pass no test in Go, which reads them as zero', async (context) => {
    const { verdicts } = await runFresh({ ...(await needJob(context, 'go')), suite: scratch(files) });
    expect(verdicts.size).toBe(9);
    for (const [name, { status, failure }] of verdicts) {
      expect([status, failure?.fault], `${name}: ${failure?.message}`).toEqual(
        name === 'Gaps.SoundZero' ? ['passed', undefined] : ['failed', 'test'],
      );
    }
    expect(verdicts.get('Gaps.Field')?.failure).toMatchObject({ expression: 'last', expected: '0', actual: 'null' });
  });
});
