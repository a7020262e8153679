/** Ruby, PHP, Lua and Perl on their real interpreters and frameworks, with stand-ins for Kaitai's runtimes. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it, type TestContext } from 'vitest';
import { runSuite } from '../../ci/pipeline/run-suite.js';
import { loadSuite } from '../../kst/suite/suite.js';
import { PLAIN_ENVIRONMENT } from '../../runners/host/host.js';
import type { LanguageTarget } from '../../runners/target.js';
import { TARGETS } from '../../runners/targets/index.js';
import { packagePath } from '../../support/package-path.js';
import { kstest } from '../cli.js';
import { needTool } from '../prerequisites.js';
import { scratch, writeFiles, type Files } from '../scratch.js';
import { BYTES, STAND_INS } from './interpreted-stand-ins.js';
import { WIDE_INTEGER_SUITE } from './wide-integer-suite.js';

const TOOLS = { ruby: ['ruby', 'rspec'], php: ['php', 'phpunit'], lua: ['lua5.3'], perl: ['perl', 'prove'] };
const LANGUAGES = ['ruby', 'php', 'lua', 'perl'] as const;
const FORMAT = { 'one_byte.ksy': 'meta: {id: one_byte}\nseq: [{id: value, type: u1}]\n' };

function needTools(context: TestContext, language: keyof typeof TOOLS) {
  for (const tool of TOOLS[language]) needTool(context, tool);
}

function kst(byte: number, expected = 7) {
  const hex = byte.toString(16).padStart(2, '0');
  return `id: one_byte\ndata: {hex: '${hex}'}\nasserts:\n  - {actual: value, expected: ${expected}}\n`;
}

function anyError(byte: number) {
  return `id: one_byte\ndata: {hex: '${byte.toString(16)}'}\nexception: AnyError\n`;
}

function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

/** Runs the jobs of this `kstest.yaml`, in the C locale. */
async function run(files: Files, jobs: Record<string, { env?: Record<string, string>; runtime?: string }>) {
  const inC = Object.entries(jobs).map(([name, job]) => [name, { ...job, env: { LC_ALL: 'C', ...job.env } }]);
  const suite = scratch({ ...FORMAT, ...files, 'kstest.yaml': JSON.stringify({ jobs: Object.fromEntries(inC) }) });
  const options = { suite, targets: Object.keys(jobs), out: scratch(), cacheDir: scratch(), dashboard: false };
  return (await runSuite(options)).jobs.map(({ results }) => results);
}

describe.each(LANGUAGES)('%s', (language) => {
  const standIn = STAND_INS[language];

  it('gives each test its own verdict, with and without fork', async (context) => {
    needTools(context, language);
    const runtime = scratch(standIn.runtime);
    const files = {
      'a_first.kst': kst(7),
      'a_second.kst': kst(7),
      'b_differs.kst': kst(8),
      'c_exits.kst': kst(BYTES.exits),
      'd_killed.kst': kst(BYTES.killed),
      'e_raises.kst': kst(BYTES.raises),
      'f_text.kst': kst(BYTES.text),
      'g_absent.kst': kst(BYTES.absent, 0),
      'g_any_error.kst': anyError(BYTES.raises),
      'g_any_exit.kst': anyError(BYTES.killed),
      'g_any_missing_code.kst': anyError(BYTES.lacksCode),
      'h_last.kst': kst(7),
      ...under(`native/${language}`, standIn.specs),
    };
    const noFork = language === 'lua' ? {} : { [`${language}@no-fork`]: { runtime, env: { KSTEST_NO_FORK: '1' } } };

    for (const { meta, verdicts } of await run(files, { [language]: { runtime }, ...noFork })) {
      expect(meta.error).toBeUndefined();
      const outcomes = [...verdicts].map(([name, { status, reason }]) => [name, [status, reason].join(' ').trim()]);
      expect(Object.fromEntries(outcomes), meta.job).toEqual({
        AFirst: 'passed',
        ASecond: 'passed',
        BDiffers: 'failed assertion',
        CExits: expect.stringMatching(/^failed (crashed|not_run)$/),
        DKilled: 'failed crashed',
        ERaises: 'failed exception',
        FText: 'failed assertion',
        GAbsent: 'failed assertion',
        GAnyError: 'passed',
        GAnyExit: 'failed crashed',
        GAnyMissingCode: 'failed assertion',
        HLast: 'passed',
        Sound: 'passed',
        Wrong: 'failed assertion',
        Skipped: 'skipped',
        Empty: expect.stringMatching(/^failed (not_run|exception)$/),
        Unparsable: 'spec_build_failed build_error',
      });
      expect(verdicts.get('BDiffers')?.failure).toMatchObject({ line_num: '4', expected: '7', actual: '8' });
      expect(verdicts.get('FText')?.failure?.actual).toBe('"7"');
      expect(verdicts.get('GAbsent')?.failure?.actual).toBe('null');
      expect(verdicts.get('GAnyMissingCode')?.failure?.actual).toContain('NoSuchClass');
      expect(verdicts.get('ERaises')?.failure?.message).toContain('on purpose');
    }
  });

  it('does integer operations exactly over all 64 bits, signed and unsigned', async (context) => {
    needTools(context, language);
    const [results] = await run(WIDE_INTEGER_SUITE, { [language]: { runtime: scratch(standIn.runtime) } });
    const verdicts = [...results!.verdicts.values()];

    expect(verdicts.length).toBeGreaterThan(10);
    expect(verdicts.filter(({ status }) => status !== 'passed')).toEqual([]);
  });

  it('writes each built-in test in valid syntax', async (context) => {
    needTools(context, language);
    const target = (await TARGETS[language]!()) as LanguageTarget;
    const suite = loadSuite(packagePath('specs'));
    const specs = suite.tests
      .filter((test) => test.kind === 'test')
      .map((test) => target.translate(test, { suite, environment: PLAIN_ENVIRONMENT, dataPath: 'data/a.bin' }));
    const support = target.support({ formats: [], helpers: [], specs: [] }, PLAIN_ENVIRONMENT);
    const cwd = scratch(Object.fromEntries([...specs, ...support].map(({ path, content }) => [path, content])));
    writeFiles(cwd, { damaged: `${String(specs[0]!.content)} )` });
    const [program, ...args] = standIn.syntaxCheck;
    const check = (paths: string[]) => execa(program, args, { cwd, input: paths.join('\n'), reject: false, all: true });

    expect(specs.length).toBeGreaterThan(30);
    expect(await check(specs.map(({ path }) => path))).toMatchObject({ all: '', exitCode: 0 });
    expect((await check(['damaged'])).exitCode).not.toBe(0);
  });

  it('fails the job once when the runtime folder lacks the runtime, or it does not load', async (context) => {
    needTools(context, language);
    const damaged = Object.fromEntries(Object.keys(standIn.runtime).map((path) => [path, '<?php )']));
    const jobs = { [language]: { runtime: scratch() }, [`${language}@damaged`]: { runtime: scratch(damaged) } };
    const [empty, broken] = await run({ 'a.kst': kst(7) }, jobs);

    expect(empty?.meta.error).toMatch(/the runtime folder .* has neither/);
    expect(broken?.meta.error).toMatch(/runtime or the toolchain is broken/);
  });
});

it('fails a format that lacks an import, though an earlier spec loaded what it lacks', async (context) => {
  // PHP has no imports: it loads each class when it is named.
  const outerFiles = { ruby: 'outer.rb', lua: 'outer.lua', perl: 'Outer.pm' };
  const targets = ['ruby', 'lua', 'perl'] as const;
  for (const language of targets) needTools(context, language);
  const suite = scratch({
    ...FORMAT,
    'outer.ksy': 'meta: {id: outer, imports: [one_byte]}\nseq: [{id: inner, type: one_byte}]',
    'a_inner.kst': kst(7),
    'b_outer.kst': "id: outer\nimports: [one_byte]\ndata: {hex: '07'}\nasserts: [{actual: inner.value, expected: 7}]",
  });
  const compiled = scratch();
  expect((await kstest(['compile', suite, '-t', targets.join(), '-o', compiled])).exitCode).toBe(0);
  for (const language of targets) {
    const file = join(compiled, language, outerFiles[language]);
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^(require|use).*one_?byte.*/im, ''));
  }
  const runtimes = Object.fromEntries(targets.map((language) => [language, scratch(STAND_INS[language].runtime)]));
  const options = { suite, compiled, runtimes, out: scratch(), cacheDir: scratch(), dashboard: false };
  const { jobs } = await runSuite({ ...options, targets: [...targets] });

  expect(jobs).toHaveLength(targets.length);
  for (const { job, results } of jobs) {
    expect(results.verdicts.get('AInner')?.status, job).toBe('passed');
    expect(results.verdicts.get('BOuter')?.status, job).toBe('failed');
    expect(results.verdicts.get('BOuter')?.failure?.message, job).toContain('OneByte');
  }
});

it('finds a Ruby processor that a hand-written spec defines, without running that spec again', async (context) => {
  needTools(context, 'ruby');
  const files = {
    'flipped.ksy': 'meta: {id: flipped}\nseq: [{id: body, size: 2, process: flip_fx}]',
    'flipped.kst': 'id: flipped\ndata: {hex: 01 02}\nasserts: [{actual: body, expected: [2, 1]}]',
    'native/ruby/other_spec.rb': `class FlipFx
      def decode(bytes)
        bytes.reverse
      end
    end
    describe('a') { it('fails') { expect(1).to eq 2 } }`,
  };
  const [results] = await run(files, { ruby: { runtime: scratch(STAND_INS.ruby.runtime) } });

  expect(results?.verdicts.get('Flipped')).toMatchObject({ status: 'passed' });
  expect(results?.verdicts.get('Other')).toMatchObject({ status: 'failed', reason: 'assertion' });
});

it('fails a Perl format that lacks `use Encode`, though the driver loads that ahead for speed', async (context) => {
  needTools(context, 'perl');
  const suite = scratch({
    ...FORMAT,
    'word.ksy': 'meta: {id: word}\nseq: [{id: text, type: str, size: 1, encoding: UTF-8}]',
    'word.kst': 'id: word\ndata: {hex: 41}',
    'a.kst': kst(7),
  });
  const compiled = scratch();
  expect((await kstest(['compile', suite, '-t', 'perl', '-o', compiled])).exitCode).toBe(0);
  const file = join(compiled, 'perl', 'Word.pm');
  writeFileSync(file, readFileSync(file, 'utf8').replace('use Encode;', ''));
  const runtimes = { perl: scratch(STAND_INS.perl.runtime) };
  const { jobs } = await runSuite({ suite, compiled, runtimes, targets: ['perl'], out: scratch(), dashboard: false });

  expect(jobs[0]?.results.verdicts.get('A')?.status).toBe('passed');
  expect(jobs[0]?.results.verdicts.get('Word')?.failure?.message).toContain('Undefined subroutine &Encode::decode');
});
