import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { runSuite } from '../../ci/api.js';
import { kstest } from '../cli.js';
import { needTool } from '../prerequisites.js';
import { scratch } from '../scratch.js';
import { faultTwice, handWritten, native, soundTest } from './cpp_stl-suites.js';
import { needJob, runFresh } from './languages.js';

const JOB = 'cpp_stl_11';

it('puts each finding of Valgrind on its test, with file, line and stack', async (context) => {
  needTool(context, 'valgrind');
  const suite = scratch({
    ...faultTwice('deep_leak', 'descend(100);', 'static void descend(int n) { if (n) descend(n - 1); else new int; }'),
    ...faultTwice('overrun', 'char* block = new char[4]; block[4] = 1; delete[] block;'),
    ...faultTwice('crash', 'volatile int* nowhere = 0; *nowhere = 1;'),
    ...native({ 'startup.cpp': 'static bool lost_before_any_test = new int != 0;' }),
    ...soundTest('a_sound'),
    ...soundTest('z_sound'),
  });
  const out = scratch();
  const { verdicts } = await runFresh({ ...(await needJob(context, JOB)), suite, out });

  const finding = (file: string, line: number, message: RegExp, trace: string) => ({
    file_name: `native/${file}_fx.cpp`,
    line_num: String(line),
    message: expect.stringMatching(message),
    trace: expect.stringContaining(trace),
  });
  for (const each of ['First', 'Second']) {
    expect(verdicts.get(`DeepLeak.${each}`)).toMatchObject({
      status: 'leak',
      failure: finding('deep_leak', 2, /^4 bytes in 1 blocks are definitely lost$/, 'descend'),
    });
    expect(verdicts.get(`Overrun.${each}`)).toMatchObject({
      status: 'failed',
      reason: 'memory_error',
      failure: finding('overrun', 4, /Invalid write/, 'overrun_t::_read()'),
    });
    expect(verdicts.get(`Crash.${each}`)).toMatchObject({
      status: 'failed',
      reason: 'crashed',
      failure: finding('crash', 4, /SIGSEGV/, 'crash_t::_read()'),
    });
  }
  expect([verdicts.get('ASound')?.status, verdicts.get('ZSound')?.status]).toEqual(['passed', 'passed']);
  const reports = readdirSync(join(out, JOB, 'reports'), { recursive: true }).join('\n');
  expect(reports).toMatch(/boost\.xml/);
  expect(reports).toMatch(/valgrind\.xml/);
});

it('runs hand-written specs beside generated tests, and never passes one that did not run in full', async (context) => {
  const inSuite = (name: string, check: string) =>
    `BOOST_AUTO_TEST_SUITE(shared) BOOST_AUTO_TEST_CASE(${name}) { ${check}; } BOOST_AUTO_TEST_SUITE_END()`;
  const suite = scratch({
    ...soundTest('plain'),
    ...handWritten(
      'second_fails',
      'BOOST_AUTO_TEST_CASE(one) {}\nBOOST_AUTO_TEST_CASE(two) { BOOST_CHECK_EQUAL(1, 2); }',
    ),
    ...handWritten('angled', '#include <plain.h>\nBOOST_AUTO_TEST_CASE(angled) { BOOST_CHECK(sizeof(plain_t)); }'),
    ...handWritten('empty', ''),
    ...handWritten('disabled', 'BOOST_AUTO_TEST_CASE(off, *boost::unit_test::disabled()) {}'),
    ...handWritten('split_a', `${inSuite('a', '')}\nBOOST_AUTO_TEST_CASE(late_a) { BOOST_FAIL("late a"); }`),
    ...handWritten('split_b', `${inSuite('b', '')}\nBOOST_AUTO_TEST_CASE(late_b) { BOOST_FAIL("late b"); }`),
    'kstest.yaml': `jobs: {${JOB}@quick: {options: {valgrind: 'off'}}}`,
  });
  await needJob(context, JOB);
  const { verdicts, jobs } = await runFresh({ targets: [`${JOB}@quick`], suite });

  expect(Object.fromEntries(verdicts)).toMatchObject({
    Plain: { status: 'passed' },
    SecondFails: { status: 'failed', failure: { file_name: 'native/test_second_fails.cpp', line_num: '3' } },
    Angled: { status: 'passed' },
    Empty: { status: 'failed', reason: 'not_run' },
    Disabled: { status: 'skipped' },
    SplitA: { status: 'failed', failure: { message: 'late a' } },
    SplitB: { status: 'failed', failure: { message: 'late b' } },
  });
  expect(jobs[0]!.results.meta.tools).toMatchObject({ runtime: expect.stringContaining('bundled') });
  expect(jobs[0]!.results.meta.notes).toEqual([
    expect.stringContaining('bundled'),
    expect.stringContaining('not checked'),
  ]);
});

it('reads switches, casts and absent fields as Kaitai means them, in C++98', async (context) => {
  const check = (name: string, actual: string, expected: string) => ({ name, asserts: [{ actual, expected }] });
  const suite = scratch({
    // A format called `string` must not hide the system's string.h.
    ...soundTest('string'),
    'shapes.ksy': `
      meta: {id: shapes, encoding: UTF-8}
      params: [{id: limits, type: 'u1[]'}]
      seq:
        - {id: known, size: 1, type: {switch-on: 1, cases: {1: left, 2: right}}}
        - {id: unknown, size: 1, type: {switch-on: 3, cases: {1: left, 2: right}}}
        - {id: absent, type: strz, if: 'false'}
        - {id: top, type: u8be}
        - {id: kinds, type: u4be, enum: kind, repeat: eos}
      enums: {kind: {1: plain}}
      types:
        left: {seq: [{id: one, type: u1}]}
        right: {seq: [{id: one, type: u1}]}`,
    'shapes.kst': JSON.stringify({
      id: 'shapes',
      data: { hex: '07 08 ff ff ff ff ff ff ff ff  00 00 00 01  ff ff ff fe' },
      params: ['[3, 4]'],
      cases: [
        check('right_cast', 'known.as<shapes::left>.one', '7'),
        check('right_bytes', 'unknown', '[8]'),
        check('right_parameter', 'limits[1]', '4'),
        check('right_wide', 'top / -2 + top % 10', '-9223372036854775803'),
        check('right_unlisted', 'kinds[1]', '0xffff_fffe'),
        check('right_choice', '(top > 0 ? kinds[0] : kinds[1]) == kind::plain', 'true'),
        check('right_members', '[kinds[0], kind::plain]', '[kind::plain, kind::plain]'),
        check('wrong_unlisted', 'kinds[1]', '0xffff_fffd'),
        check('wrong_cast', 'known.as<shapes::right>.one', '7'),
        check('wrong_bytes', 'known', '[7]'),
        check('wrong_absent', 'absent', '""'),
        check('wrong_absent_length', 'absent.length', '0'),
      ],
    }),
  });
  const { verdicts } = await runFresh({ ...(await needJob(context, 'cpp_stl_98')), suite });
  expect(verdicts.size).toBe(13);
  for (const [name, { status, failure }] of verdicts) {
    expect.soft(status, `${name}: ${failure?.message}`).toBe(name.includes('Wrong') ? 'failed' : 'passed');
  }
});

it('reads an instance before the raw bytes of its switch, and takes no absent or matched switch for bytes', async (context) => {
  const check = (name: string, actual: string, expected: string) => ({ name, asserts: [{ actual, expected }] });
  const sized = (on: number) => `size: 1, type: {switch-on: ${on}, cases: {1: leaf}}`;
  const suite = scratch({
    'late.ksy': `
      meta: {id: late}
      seq: [{id: absent, ${sized(2)}, if: 'false'}]
      instances:
        single: {pos: 1, ${sized(2)}}
        several: {pos: 0, ${sized(2)}, repeat: eos}
        matched: {pos: 0, ${sized(1)}, repeat: eos}
        beyond: {pos: 2, type: u1}
      types:
        leaf: {seq: [{id: one, type: u1}]}`,
    'late.kst': JSON.stringify({
      id: 'late',
      data: { hex: '07 08' },
      cases: [
        check('right_single', 'single', '[8]'),
        check('right_cast', 'single.as<bytes>.length', '1'),
        check('right_item', 'several[1]', '[8]'),
        { name: 'right_error', asserts: [{ actual: 'beyond + 1', exception: 'AnyError' }] },
        check('wrong_empty', 'single', '[].as<bytes>'),
        check('wrong_absent', 'absent', '[].as<bytes>'),
        check('wrong_matched', 'matched[1]', '[8]'),
        { name: 'wrong_error', asserts: [{ actual: 'matched[2]', exception: 'AnyError' }] },
      ],
    }),
  });
  const { verdicts } = await runFresh({ ...(await needJob(context, 'cpp_stl_98')), suite });
  expect(verdicts.size).toBe(8);
  for (const [name, { status, reason, failure }] of verdicts) {
    const outcome = name.includes('Wrong') ? /^failed (assertion|exception)$/ : /^passed/;
    expect.soft(`${status} ${reason}`, `${name}: ${failure?.message}`).toMatch(outcome);
  }
});

it.for([
  ['before their getters, as 0.11 does', false, 'failed'],
  ['after their getters, as later compilers do', true, 'passed'],
] as const)(
  'aligns to bytes by itself only for new code: the header declares variables %s',
  async ([, gettersFirst, status], context) => {
    const declarations = ['int m_last; nibbles_t* m__root;', 'int last() const; nibbles_t* _root() const;'];
    const compiled = scratch({
      'cpp_stl_98/nibbles.h': `#include "kaitai/kaitaistruct.h"
        struct nibbles_t { nibbles_t(kaitai::kstream* io); ${(gettersFirst ? declarations.toReversed() : declarations).join(' ')} };`,
      'cpp_stl_98/nibbles.cpp': `#include "nibbles.h"
        nibbles_t::nibbles_t(kaitai::kstream* io) { io->read_bits_int_be(4); io->read_u1(); m_last = io->read_bits_int_be(4); }
        int nibbles_t::last() const { return m_last; }`,
    });
    const suite = scratch({
      'nibbles.ksy': 'meta: {id: nibbles}\nseq: [{type: b4}, {type: u1}, {id: last, type: b4}]',
      'nibbles.kst': 'id: nibbles\ndata: {hex: 12 34 56}\nasserts: [{actual: last, expected: 5}]',
    });
    const { verdicts } = await runFresh({ ...(await needJob(context, 'cpp_stl_98')), suite, compiled });
    expect(verdicts.get('Nibbles')?.status, verdicts.get('Nibbles')?.failure?.message).toBe(status);
  },
);

it.for([
  ['is no runtime', { 'README.md': '' }, /has no kaitai\/kaitaistruct\.h/],
  ['does not compile', { 'kaitai/kaitaistruct.h': '#error broken' }, /could not build the C\+\+ runtime/],
] as const)('fails the job once when the runtime folder %s', async ([, files, cause], context) => {
  const options = { ...(await needJob(context, JOB)), runtimes: { cpp_stl: scratch(files) }, dashboard: false };
  const { jobs } = await runSuite({ ...options, suite: scratch(soundTest('plain')), out: scratch() });
  expect(jobs[0]!.results.meta.error).toMatch(cause);
  expect(jobs[0]!.results.verdicts.size).toBe(0);
});

it('writes tests that `make test` runs', async (context) => {
  await needJob(context, 'cpp_stl_98');
  const make = needTool(context, 'make');
  const out = scratch();
  const translated = await kstest(['translate', scratch(soundTest('plain')), '-t', 'cpp_stl_98', '-o', out]);
  expect(translated.exitCode, translated.all).toBe(0);
  const { all, exitCode } = await execa(make, ['test'], { cwd: join(out, 'cpp_stl_98'), all: true, reject: false });
  expect(all).toMatch(/Running 1 test case[^]*No errors detected/);
  expect(exitCode).toBe(0);
});
