/** What is particular to the Nim target. The tests that every language must pass are beside this file. */
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { execa } from 'execa';
import { beforeEach, expect, it } from 'vitest';
import type { RunOptions } from '../../ci/api.js';
import { nim } from '../../runners/targets/nim/index.js';
import { needTool, runtimeOrStandIn } from '../prerequisites.js';
import { scratch, type Files } from '../scratch.js';
import {
  ASSERTION_ERROR_FAILURES,
  ASSERTION_ERROR_SUITE,
  MISSING_IMPORT_SUITE,
  SHAPES_SUITE,
  translateAll,
} from './batched-suite.js';
import { notPassed, oneByte, runFiles, under } from './typed-suite.js';

async function run(files: Files, options: RunOptions = {}) {
  return (await runFiles(files, ['nim'], { runtimes: { nim: runtimeOrStandIn('nim') }, ...options }))[0]!;
}

beforeEach((context) => void needTool(context, 'nim'));

it('writes tests that Nim can parse', async () => {
  const tests = translateAll(nim).map(({ content }) => content);
  const cwd = scratch({
    'tests.txt': tests.join('\n'),
    'parse.nim': 'import std/macros\nstatic: echo parseStmt(staticRead("tests.txt")).len > 200\n',
  });
  const { all } = await execa('nim', ['c', '--compileOnly', '--hints:off', '--nimcache:cache', 'parse.nim'], {
    cwd,
    reject: false,
    all: true,
  });
  expect(all).toBe('true');
});

it('gives each test its own verdict, whatever its neighbours do', async () => {
  const files = {
    ...oneByte('sound'),
    ...oneByte('wrong', 8),
    ...SHAPES_SUITE,
    ...ASSERTION_ERROR_SUITE,
    ...MISSING_IMPORT_SUITE,
    // The runtime has no `processZlib`, and Nim finds that out only where `read` is called.
    'generic.ksy': 'meta: {id: generic}\nparams: [{id: unused, type: u1}]\nseq: [{id: value, size: 2, process: zlib}]',
    'generic.kst': "id: generic\nparams: [1]\ndata: {hex: '0000'}",
    // Generated code imports the standard library's `options`, and this format must not take its place.
    ...oneByte('options'),
    ...under('native/nim', {
      'test_crashes.nim': 'import std/unittest\ntest "crashes": cast[ptr int](8)[] = 1',
      'test_script.nim': 'import ../compiled/nim/sound\nassert Sound().value == 0',
      'test_second_fails.nim': 'import std/unittest\ntest "first": check true\ntest "second": check 1 == 2',
    }),
  };
  const out = scratch();
  const results = await run(files, { out });
  expect(notPassed(results), results.verdicts.get('Shapes')?.failure?.message).toEqual({
    ...ASSERTION_ERROR_FAILURES,
    Caster: 'format_build_failed build_error',
    Crashes: 'failed crashed',
    Generic: 'format_build_failed build_error',
    Options: 'format_build_failed build_error',
    SecondFails: 'failed assertion',
    Wrong: 'failed assertion',
    WrongCast: 'failed exception',
  });
  expect(results.verdicts.size).toBe(14);

  // A merged file that does not compile would only make the build slow, which no verdict shows.
  const objects = readdirSync(out, { recursive: true, encoding: 'utf8' }).filter((path) => path.endsWith('.o'));
  expect(objects.map((path) => basename(path))).toContain('kstest_merged.c.o');
  expect(objects.filter((path) => path.includes('shapes'))).toEqual([]);
});

it.for([
  ['import zippy', /test_needy\.nim needs the module `zippy`/],
  ['proc use() {.importc, dynlib: "libabsent.so".}\nuse()', /the C library or header `libabsent\.so` was not found/],
] as const)('fails the job when a hand-written spec needs what is not installed (%#)', async ([source, cause]) => {
  expect((await run({ 'native/nim/test_needy.nim': source, ...oneByte('needy') })).meta.error).toMatch(cause);
});

it.for([
  [{}, /has no kaitai_struct_nim_runtime\.nim/],
  [{ 'kaitai_struct_nim_runtime.nim': 'not Nim' }, /Nim runtime in .* does not compile/],
] as const)('fails the job once on a broken runtime folder (%#)', async ([runtime, cause]) => {
  expect((await run(oneByte('sound'), { runtimes: { nim: scratch(runtime) } })).meta.error).toMatch(cause);
});
