/** What is particular to the Zig target. But for the last test, it runs without a Kaitai compiler that has Zig. */
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, it, type TestContext } from 'vitest';
import { runSuite, type RunOptions } from '../../ci/api.js';
import { packagePath } from '../../support/package-path.js';
import { needTool } from '../prerequisites.js';
import { scratch, type Files } from '../scratch.js';
import { needJob, runFresh } from './languages.js';
import { zig } from './languages/zig.js';
import { PROBE_SUITE } from './probe-suite.js';
import { notPassed, oneByte, PARAMS_OF_EACH_TYPE, under } from './typed-suite.js';
import { BYTE, compiledByHand, PROBE_PARSERS, type Parser } from './zig-formats.js';

const STAND_IN = packagePath('test/targets/stand-ins/zig');

async function run(context: TestContext, files: Files, parsers: Record<string, Parser>, options: RunOptions = {}) {
  needTool(context, 'python3');
  const suite = scratch(files);
  const fixed = { suite, targets: ['zig'], out: scratch(), force: true, dashboard: false, timeoutSeconds: 120 };
  const compiled = await compiledByHand(suite, parsers);
  return (await runSuite({ ...fixed, compiled, runtimes: { zig: STAND_IN }, ...options })).jobs[0]!.results;
}

function spec(...bodies: string[]): string {
  return `const std = @import("std");\n${bodies.map((body, index) => `test "case ${index}" { ${body} }\n`).join('')}`;
}

it('passes each sound test of the probe suite and a walk of its values, and fails each changed one', async (context) => {
  const { data } = JSON.parse(PROBE_SUITE['value.kst'] as string);
  const walked = { 'walked.kst': JSON.stringify({ id: 'probe', data, matches: 'reference' }) };
  const { verdicts, meta } = await run(context, { ...PROBE_SUITE, ...walked }, PROBE_PARSERS);
  expect(verdicts.size, meta.error).toBeGreaterThan(70);
  for (const [name, { status, failure }] of verdicts) {
    expect.soft(status, `${name}: ${failure?.message}`).toBe(name.startsWith('Changed') ? 'failed' : 'passed');
  }
  expect(verdicts.get('ChangedValue.String0')?.failure).toMatchObject({ expected: '"hello"', actual: '"h\\u00e9llo"' });
  expect(verdicts.get('ChangedSmallFloats.Sign')?.failure).toMatchObject({ expected: '-1e-7', actual: '1e-7' });
});

it('gives each test its own verdict, whatever its neighbours do', async (context) => {
  const withInstance = (body: string): Parser => ({
    fields: { value: BYTE },
    declarations: `pub fn later(self: *@This()) !u8 { _ = &self; ${body} }`,
  });
  const readsLater = (id: string, expectation: string) => ({
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: value, type: u1}]\ninstances: {later: {value: 1}}`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: '07'}\nasserts:\n- {actual: value, expected: 7}\n- {actual: later, ${expectation}}`,
  });
  const parsers = {
    unused_error: withInstance('return "text";'),
    misuses_library: withInstance('return std.mem.min([]const u8, &.{"a"})[0];'),
    misuses_helper: withInstance('return @import("twice.zig").twice(self);'),
    uses_helper: withInstance('return @import("twice.zig").twice(self.value);'),
    overflows: withInstance('return self.value - 8;'),
    no_memory: withInstance('return error.OutOfMemory;'),
  };
  const files = {
    ...oneByte('sound'),
    ...oneByte('unused_error'),
    ...oneByte('misuses_library'),
    ...oneByte('misuses_helper'),
    ...readsLater('uses_helper', 'expected: 14'),
    ...readsLater('overflows', 'exception: AnyError'),
    ...readsLater('no_memory', 'exception: AnyError'),
    ...under('native/zig', {
      'twice.zig': 'pub fn twice(number: anytype) u8 { return number * 2; }',
      'empty_test.zig': '',
      'exits_test.zig': spec('', 'std.process.exit(0);'),
      'leaks_test.zig': spec('_ = try std.testing.allocator.alloc(u8, 1);', ''),
      'logs_test.zig': spec('std.log.err("on purpose", .{});'),
      'mistyped_test.zig': spec('const number: u8 = ""; _ = number;'),
      'second_fails_test.zig': spec('', 'try std.testing.expectEqual(1, 2);'),
      'segfault_test.zig': spec('@as(*volatile u8, @ptrFromInt(8)).* = 1;'),
      'skips_test.zig': spec('return error.SkipZigTest;'),
      'uses_format_test.zig': spec('try std.testing.expect(@hasField(@import("../formats/sound.zig").Sound, "one"));'),
    }),
  };
  const results = await run(context, files, parsers);
  expect(notPassed(results)).toEqual({
    Empty: 'failed not_run',
    Exits: 'failed crashed',
    Leaks: 'leak memory_error',
    Logs: 'failed exception',
    Mistyped: 'spec_build_failed build_error',
    MisusesHelper: 'format_build_failed build_error',
    MisusesLibrary: 'format_build_failed build_error',
    NoMemory: 'failed out_of_memory',
    Overflows: 'failed crashed',
    SecondFails: 'failed assertion',
    Segfault: 'failed crashed',
    Skips: 'skipped',
    UnusedError: 'format_build_failed build_error',
  });
  expect(results.verdicts.size).toBe(16);
  const failureOf = (name: string) => results.verdicts.get(name)?.failure;
  expect(failureOf('Overflows')?.message).toBe('overflows.kst:5: later\npanic: integer overflow');
  expect(failureOf('SecondFails')?.message).toContain('expected 1, found 2');
  expect(failureOf('MisusesLibrary')?.message).toMatch(/reached from formats\/misuses_library\.zig:\d+$/);
  expect(failureOf('MisusesHelper')?.file_name).toBe('formats/misuses_helper.zig');
});

it("runs the hand-written specs of upstream's layout from the folder that they expect", async (context) => {
  const files = {
    'formats/sound.ksy': oneByte('sound')['sound.ksy']!,
    'spec/ks/sound.kst': 'id: sound\ndata: seven.bin\nasserts: [{actual: value, expected: 7}]',
    'src/seven.bin': '\x07',
    'spec/zig/test_runner.zig': 'not Zig',
    'spec/zig/extra.zig': 'pub const number = 7;',
    'spec/zig/tests/by_hand_test.zig': spec(`var buffer: [1]u8 = undefined;
      const data = try std.fs.cwd().readFile("../../src/seven.bin", &buffer);
      try std.testing.expectEqual(@import("../formats/extra.zig").number, data[0]);`),
  };
  const results = await run(context, files, {});
  expect(notPassed(results)).toEqual({});
  expect([...results.verdicts.keys()].sort()).toEqual(['ByHand', 'Sound']);
});

it.for([
  [{}, /is not Kaitai's Zig runtime/],
  [
    { 'src/root.zig': 'pub const KaitaiStream = struct { pub fn size() u8 { return ""; } };' },
    /cannot compile the runtime/,
  ],
] as const)('fails the job once on a broken runtime folder (%#)', async ([runtime, cause], context) => {
  const { meta } = await run(context, oneByte('sound'), {}, { runtimes: { zig: scratch(runtime) } });
  expect(meta.error).toMatch(cause);
});

it.skipIf(process.platform === 'win32')(
  'passes over another version on the PATH, and refuses it in `tools`',
  async (context) => {
    const folder = scratch({ zig: '#!/bin/sh\necho 0.13.0\n' });
    chmodSync(join(folder, 'zig'), 0o755);
    const runWith = (job: object) =>
      run(context, { ...oneByte('sound'), 'kstest.yaml': JSON.stringify({ jobs: { zig: job } }) }, {});

    const onPath = await runWith({ env: { PATH: folder + delimiter + process.env.PATH } });
    expect(notPassed(onPath)).toEqual({});
    expect(onPath.meta.notes).toEqual([expect.stringMatching(/is Zig 0\.13\.0, so Zig 0\.15\.2 from pip is used/)]);
    expect((await runWith({ tools: { zig: join(folder, 'zig') } })).meta.error).toMatch(
      /0\.13\.0, and 0\.15 is needed/,
    );
  },
);

const SHAPES = `
meta: {id: shapes, endian: be}
${PARAMS_OF_EACH_TYPE}
seq:
  - type: u1
  - {id: code, type: u1}
  - {id: shades, type: u1, enum: colour, repeat: expr, repeat-expr: 2}
  - {id: boxed, type: box, size: 2}
  - {id: either, type: {switch-on: code, cases: {1: box, 2: other}}}
  - {id: number, type: {switch-on: code, cases: {1: s1, 2: s4}}}
  - {id: several, type: {switch-on: code, cases: {1: box, 2: other}}, repeat: expr, repeat-expr: 2}
  - {id: raw, size: 1, type: {switch-on: code, cases: {2: box}}}
  - {id: neither, type: {switch-on: code, cases: {3: box, 4: other}}}
  - {id: never, type: box, if: code == 2}
instances:
  first_again: {pos: 0, type: box}
types:
  box: {seq: [{id: item, type: u1}]}
  other: {seq: [{id: item, type: u2}]}
enums:
  colour: {1: dark_red, 3: blue}
`;

/** The expected values are model-labelled. */
const SHAPES_TEST = `
id: shapes
params: [-3, 0xfffffffffffffffe, 1.5, shapes::colour::dark_red, [1, 65535], [0xff, 0], '"é"']
data: {hex: 09 01 03 02 0506 08 fe 0a 0b 0c}
asserts:
  - {actual: single, expected: 1.5}
  - {actual: shade, expected: 'shapes::colour::dark_red'}
  - {actual: widths, expected: [1, 65535]}
  - {actual: magic, expected: [0xff, 0]}
  - {actual: title, expected: '"é"'}
  - {actual: _unnamed0, expected: 9}
  - {actual: 'shades[1]', expected: 2}
  - {actual: huge / small, expected: -6148914691236517205}
  - {actual: huge * 100000 % 997, expected: 564}
  - {actual: small >> 1, expected: -2}
  - {actual: huge.to_s.to_i, expected: 0xfffffffffffffffe}
  - {actual: huge * 1.0 > 1.8e19, expected: true}
  - {actual: '[small, huge].min', expected: -3}
  - {actual: 'either.as<shapes::box>.item', expected: 8}
  - {actual: either._io.size, expected: 11}
  - {actual: number, expected: -2}
  - {actual: 'several[1].as<shapes::box>.item', expected: 11}
  - {actual: raw, expected: [12]}
  - {actual: neither, expected: 'null'}
  - {actual: '(small < 0 ? boxed : never).item', expected: 5}
  - {actual: 'small < 0 ? never : boxed', expected: 'null'}
  - {actual: '[boxed, first_again][1].item', expected: 9}
  - {actual: title.to_i, exception: ConversionError}
  - {actual: 'magic.to_s("ascii")', exception: DecodingError}
`;

it('reads parameters, switches, casts and integers beyond 64 bits in generated code', async (context) => {
  const suite = scratch({
    'shapes.ksy': SHAPES,
    'shapes.kst': SHAPES_TEST,
    'wrong_cast.kst': SHAPES_TEST.replace('either.as<shapes::box>', 'either.as<shapes::other>'),
  });
  const { verdicts } = await runFresh({ ...(await needJob(context, 'zig', zig)), suite });
  expect(verdicts.get('Shapes')?.status, verdicts.get('Shapes')?.failure?.message).toBe('passed');
  expect(verdicts.get('WrongCast')?.failure?.message).toMatch(/expected an object of .*Other, and got .*Box/);
});
