/** What is particular to the Rust target. The tests that every language must pass are beside this file. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeEach, expect, it } from 'vitest';
import { rust } from '../../runners/targets/rust/index.js';
import { packagePath } from '../../support/package-path.js';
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

const STAND_IN = packagePath('test/targets/stand-ins/rust');

async function run(files: Files, runtime = runtimeOrStandIn('rust')) {
  return (await runFiles(files, ['rust'], { runtimes: { rust: runtime } }))[0]!;
}

beforeEach((context) => ['rustc', 'cargo'].forEach((tool) => needTool(context, tool)));

it('writes tests that rustc can parse', async () => {
  // A module that is configured out is only parsed.
  const modules = translateAll(rust).map(({ content }) => `#[cfg(any())] mod test {\n${content}}\n`);
  const cwd = scratch({ 'all.rs': modules.join('') });
  const args = ['--edition', '2018', '--crate-type', 'lib', '--emit', 'metadata', 'all.rs'];
  expect(modules.length).toBeGreaterThan(50);
  expect(await execa('rustc', args, { cwd, reject: false })).toMatchObject({ stderr: '', exitCode: 0 });
});

it('gives each test its own verdict, whatever its neighbours do', async () => {
  const results = await run({
    ...oneByte('sound'),
    ...oneByte('wrong', 8),
    ...oneByte('member'),
    ...SHAPES_SUITE,
    ...ASSERTION_ERROR_SUITE,
    ...MISSING_IMPORT_SUITE,
    'packed.ksy': 'meta: {id: packed}\nseq: [{id: body, size: 1, process: refuse}]',
    'packed.kst': "id: packed\ndata: {hex: '07'}\nexception: DecodingError\ncases: [{name: any, exception: AnyError}]",
    ...under('native/rust', {
      'refuse.rs': `pub struct Refuse;
        impl Refuse {
          pub fn new() -> Self { Refuse }
          pub fn decode(&self, _: &[u8]) -> Result<Vec<u8>, String> { Err("no".into()) }
        }`,
      'test_aborts.rs': '#[test] fn test_aborts() { std::process::abort() }',
      'test_empty.rs': '',
      'test_ignored.rs': '#[test] #[ignore] fn test_ignored() {}',
      'test_mistyped.rs': '#[test] fn test_mistyped() { let _: u8 = ""; fs::read("no use of std::fs"); }',
      'test_panics.rs': '#[test] #[should_panic] fn test_panics() { debug_assert!(false) }',
      'test_second_fails.rs': '#[test] fn first() {}\n#[test] fn second() { assert_eq!(1, 2) }',
      'test_uses_format.rs': '#[test] fn test() { assert_eq!(*rust::formats::sound::Sound::default().value(), 0) }',
    }),
  });
  expect(notPassed(results), results.verdicts.get('Shapes')?.failure?.message).toEqual({
    ...ASSERTION_ERROR_FAILURES,
    Aborts: 'failed crashed',
    Caster: 'format_build_failed build_error',
    Empty: 'failed not_run',
    Ignored: 'skipped',
    Mistyped: 'spec_build_failed build_error',
    Packed: 'failed assertion',
    SecondFails: 'failed assertion',
    Wrong: 'failed assertion',
    WrongCast: 'failed exception',
  });
  expect(results.verdicts.size).toBe(19);
  expect(results.verdicts.get('WrongCast')?.failure?.message).toMatch(/either\.as<shapes::other>\.item\ncannot cast/);
  expect(readdirSync(STAND_IN).sort()).toEqual(['Cargo.toml', 'src']);
});

it('keeps the debug assertions of a hand-written processor', async () => {
  const results = await run({
    'checked.ksy': 'meta: {id: checked}\nseq: [{id: body, size: 1, process: strict}]',
    'checked.kst': "id: checked\ndata: {hex: '07'}\nasserts: [{actual: body.length, expected: 0}]",
    'native/rust/strict.rs': `pub struct Strict;
      impl Strict {
        pub fn new() -> Self { Strict }
        pub fn decode(&self, bytes: &[u8]) -> Result<Vec<u8>, String> { debug_assert!(bytes.is_empty()); Ok(vec![]) }
      }`,
  });
  expect(results.verdicts.get('Checked')?.failure?.message).toContain('bytes.is_empty()');
});

it.for([
  ['use serde::Serialize;', /test_needy\.rs needs the crate `serde`/],
  ['#[link(name = "absent")] extern "C" {}', /the C library or header `absent` was not found/],
] as const)('fails the job when a hand-written spec needs what is not installed: %s', async ([source, cause]) => {
  const results = await run({ ...oneByte('sound'), 'native/rust/test_needy.rs': source });
  expect(results.meta.error).toMatch(cause);
});

const manifest = { 'Cargo.toml': readFileSync(join(STAND_IN, 'Cargo.toml')) };

it.for([
  [{}, /has no Cargo\.toml/],
  [{ ...manifest, 'src/lib.rs': 'not Rust' }, /could not build the Rust runtime/],
  [{ ...manifest, 'src/lib.rs': '' }, /runtime or the toolchain is broken/],
] as const)('fails the job once on a broken runtime folder (%#)', async ([runtime, cause]) => {
  expect((await run(oneByte('sound'), scratch(runtime))).meta.error).toMatch(cause);
});
