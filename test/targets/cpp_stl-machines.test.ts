/** C++ with other settings than the default ones: the sanitizers, another processor, and toolchains that do not work. */
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { runSuite } from '../../ci/api.js';
import { needTool } from '../prerequisites.js';
import { scratch, type Files } from '../scratch.js';
import { faultTwice, handWritten, native, soundTest } from './cpp_stl-suites.js';
import { needJob, runFresh } from './languages.js';

const JOB = 'cpp_stl_98@other';
const CROSS_COMPILER = 's390x-linux-gnu-g++';

function jobOn(settings: object, files: Files = soundTest('plain')) {
  return { targets: [JOB], suite: scratch({ ...files, 'kstest.yaml': JSON.stringify({ jobs: { [JOB]: settings } }) }) };
}

async function errorOf(settings: object): Promise<string | undefined> {
  const { jobs } = await runSuite({ ...jobOn(settings), out: scratch(), dashboard: false });
  return jobs[0]!.results.meta.error;
}

it('puts each finding of the sanitizers on its test alone, with file, line and stack', async (context) => {
  await needJob(context, 'cpp_stl_98');
  const files = {
    ...faultTwice('overflow', 'char* block = new char[4]; block[4] = 1; delete[] block;'),
    ...faultTwice('leak', 'char* lost = new char[77]; lost[0] = 1;'),
    ...faultTwice('undefined', 'int top = 2147483647; top += bytes[0]; bytes[0] = top;'),
    ...faultTwice('crash', 'volatile int* nowhere = reinterpret_cast<int*>(16); *nowhere = 1;'),
    ...native({ 'startup.cpp': 'static bool lost_before_any_test = new int != 0;' }),
    ...handWritten('own_leak', 'BOOST_AUTO_TEST_CASE(own) { BOOST_CHECK(new int); }'),
    ...soundTest('a_sound'),
    ...soundTest('m_sound'),
    ...soundTest('z_sound'),
  };
  const { verdicts } = await runFresh(jobOn({ options: { memcheck: 'sanitizers' } }, files));

  for (const [name, status, reason, message] of [
    ['Overflow', 'failed', 'memory_error', /^AddressSanitizer: heap-buffer-overflow$/],
    ['Leak', 'leak', 'memory_error', /^Direct leak of 77 byte/],
    ['Undefined', 'failed', 'memory_error', /^signed integer overflow/],
    ['Crash', 'failed', 'crashed', /^AddressSanitizer: SEGV/],
  ] as const) {
    const id = name.toLowerCase();
    const failure = {
      file_name: `native/${id}_fx.cpp`,
      line_num: '4',
      message: expect.stringMatching(message),
      trace: expect.stringContaining(`${id}_t::_read()`),
    };
    for (const each of ['First', 'Second']) {
      expect.soft(verdicts.get(`${name}.${each}`), name).toMatchObject({ status, reason, failure });
    }
  }
  const others = ['OwnLeak', 'ASound', 'MSound', 'ZSound'].map((name) => verdicts.get(name)?.status);
  expect(others).toEqual(['leak', 'passed', 'passed', 'passed']);
});

it('runs big-endian behind a launcher, and never fails a test for a library that the machine lacks', async (context) => {
  await needJob(context, 'cpp_stl_98');
  const settings = {
    tools: { cxx: needTool(context, CROSS_COMPILER) },
    launcher: [needTool(context, 'qemu-s390x'), '-L', '/usr/s390x-linux-gnu'],
  };
  const test = (id: string, keys: string, hex: string, expected: string) => ({
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: body, ${keys}}]`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: '${hex}'}\nasserts: [{actual: body, expected: ${expected}}]`,
  });
  const files = {
    ...test('number', 'type: f4le', '00 00 c0 3f', '1.5'),
    ...test('wrong', 'type: u2le', '01 02', '0x0102'),
    ...test('packed', 'size-eos: true, process: zlib', '78 9c 63 07 00 00 08 00 08', '[7]'),
    ...test('kana', 'type: str, size-eos: true, encoding: Shift_JIS', '82 a0', `'"あ"'`),
    ...handWritten(
      'order',
      'BOOST_AUTO_TEST_CASE(big) { int one = 1; BOOST_CHECK(*reinterpret_cast<char*>(&one) == 0); }',
    ),
  };
  const { verdicts, jobs } = await runFresh(jobOn(settings, files));

  expect(['Number', 'Order', 'Wrong'].map((name) => verdicts.get(name)?.status)).toEqual([
    'passed',
    'passed',
    'failed',
  ]);
  const notes = jobs[0]!.results.meta.notes!.join('\n');
  expect(notes).toContain('Memory was not checked');
  // Debian's cross compiler comes with neither library, but this machine may have them.
  for (const [name, debianPackage] of [
    ['Packed', 'zlib1g-dev:s390x'],
    ['Kana', 'libc6:s390x'],
  ] as const) {
    const skipped = { status: 'skipped', failure: { message: expect.stringContaining(debianPackage) } };
    expect(verdicts.get(name)).toMatchObject(notes.includes(debianPackage) ? skipped : { status: 'passed' });
  }
});

it('is not ready with a cross compiler whose programs do not run', async (context) => {
  await needJob(context, 'cpp_stl_98');
  const error = await errorOf({ tools: { cxx: needTool(context, CROSS_COMPILER) } });
  expect(error).toMatch(/does not run.*`launcher`/);
});

it('names the package that -m32 needs', async (context) => {
  await needJob(context, 'cpp_stl_98');
  const cwd = scratch({ 'main.cpp': 'int main() {}' });
  const { failed } = await execa(needTool(context, 'g++'), ['-m32', 'main.cpp'], { cwd, reject: false });
  const advice = expect.stringContaining('apt-get install g++-multilib');
  expect(await errorOf({ flags: ['-m32'] })).toEqual(failed ? advice : undefined);
});

it('shows what the linker said when no program builds', async (context) => {
  await needJob(context, 'cpp_stl_98');
  expect(await errorOf({ flags: ['-lno_such_library'] })).toMatch(
    /cannot build even a tiny program[^]*no_such_library/,
  );
});
