/** Which compiler a job gets: a published version, the one of Kaitai's umbrella checkout, or a compiled folder. */
import { readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../ci/api.js';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles, type Files } from './scratch.js';
import { byteTest, run, shellScript } from './small-suite.js';

const EMBEDDED = readFileSync(createRequire(import.meta.url).resolve('kaitai-struct-compiler'), 'utf8');
/** A compiler whose JavaScript reads two bytes where it should read one. */
const CHANGED = `${EMBEDDED}
const real = module.exports;
module.exports = { version: '0.12-SNAPSHOT', languages: ['javascript'], compile: async (...args) => Object.fromEntries(
  Object.entries(await real.compile(...args)).map(([name, code]) => [name, name === 'Good.js' ? code.replace('readU1', 'readU2le') : code])) };`;

const inUpstreamLayout = (files: Files): Files =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`tests/${name.endsWith('y') ? 'formats' : 'spec/ks'}/${name}`, text]),
  );

describe('a published compiler', () => {
  it('runs beside the default one with its own runtime, and rejects what came after it', async (context) => {
    needTool(context, 'python3');
    const suite = scratch({
      ...byteTest('old'),
      ...byteTest('recent'),
      'recent.ksy':
        'meta: {id: recent}\nseq: [{id: one, type: u1}, {id: e, type: u1, if: false, enum: e, valid: {in-enum: true}}]\nenums: {e: {1: a}}',
      'kstest.yaml': 'jobs: {python@0.10: {compiler: 0.10.0}, javascript@0.10: {compiler: "0.10"}}',
    });
    const { jobs } = await run({ suite, targets: ['python', 'python@0.10', 'javascript@0.10'] });
    const rows = jobs.map(({ results: { meta, verdicts } }) => [
      meta.tools?.compiler,
      meta.tools?.runtime,
      ...[...verdicts].sort().map(([, { status }]) => status),
    ]);
    expect(rows).toEqual([
      ['0.11 (embedded)', 'kaitaistruct 0.11', 'passed', 'passed'],
      ['0.10 (npm)', 'kaitaistruct 0.10', 'passed', 'format_build_failed'],
      ['0.10 (npm)', 'kaitai-struct 0.10.0', 'passed', 'format_build_failed'],
    ]);
  });

  it('runs on a second Python, which the job names', async (context) => {
    const suite = scratch({ ...byteTest('good'), 'kstest.yaml': 'jobs: {python@pypy: {tools: {python: pypy3}}}' });
    for (const tool of ['python3', 'pypy3']) needTool(context, tool);
    const { jobs } = await run({ suite, targets: ['python', 'python@pypy'], compiler: '0.10.0' });
    const [first, second] = jobs.map(({ results }) => results);
    expect([first, second].map((results) => results!.verdicts.get('Good')?.status)).toEqual(['passed', 'passed']);
    expect(second!.meta.tools?.python).not.toBe(first!.meta.tools?.python);
  });

  it('is the version that npm tags as next, and a clear error where npm has none', async (context) => {
    const cwd = scratch({ ...byteTest('good'), 'kstest.yaml': 'jobs: {python: {tools: {npm: ./npm}}}' });
    const compile = (choice: string) => kstest(['compile', '-t', 'python', '--compiler', choice], { cwd });
    shellScript(context, join(cwd, 'npm'), `[ "$1" = view ] && echo 0.10.0 || exec "${needTool(context, 'npm')}" "$@"`);
    expect((await compile('next')).exitCode).toBe(0);
    expect(readFileSync(join(cwd, 'test_out/compiled/python/kstest-compiled.json'), 'utf8')).toContain('"0.10 (npm)"');

    shellScript(context, join(cwd, 'npm'), '[ "$1" = --version ] || { echo npm error code ETARGET; exit 1; }');
    for (const choice of ['next', '0.3.7']) {
      const all = expect.stringContaining(`has no version \`${choice}\` of the Kaitai compiler`);
      expect(await compile(choice)).toMatchObject({ exitCode: 2, all });
    }
  });
});

describe("the umbrella checkout's compiler", () => {
  it('is used once it is built, and the notes say which compiler it was', async () => {
    const top = scratch({ ...inUpstreamLayout(byteTest('good')), 'compiler/build.sbt': '' });
    const outcome = async (compiler?: string) => {
      const { statuses, meta } = await run({ suite: join(top, 'tests'), targets: ['javascript'], compiler });
      return [statuses.Good, meta?.notes?.join()];
    };
    expect(await outcome()).toEqual(['passed', expect.stringMatching(/is not built, so the released compiler/)]);
    writeFiles(top, { 'compiler/js/npm/kaitai-struct-compiler.js': CHANGED });
    expect(await outcome()).toEqual(['failed', 'the compiler in ../compiler is used.']);
    writeFiles(top, { 'compiler/shared/src/main/A.scala': '' });
    utimesSync(join(top, 'compiler/js/npm/kaitai-struct-compiler.js'), 1, 1);
    expect(await outcome()).toEqual(['failed', expect.stringContaining('built before shared/src/main/A.scala')]);
    expect(await outcome('embedded')).toEqual(['passed', undefined]);

    const { stdout } = await kstest(['targets', '--json', '-t', 'javascript,graphviz'], { cwd: join(top, 'tests') });
    const [, graphviz] = JSON.parse(stdout);
    expect(graphviz).toMatchObject({
      ready: false,
      missing: expect.arrayContaining([expect.stringMatching(/cannot generate graphviz/)]),
    });
  });
});

it('caches nothing from a compiler that was replaced during the run', async () => {
  const compiler = join(scratch({ 'ksc.js': `${EMBEDDED}\n// ${Math.random()}` }), 'ksc.js');
  const sound = readFileSync(compiler);
  const options = { suite: scratch(byteTest('good')), targets: ['javascript'], compiler };
  const first = await run({
    ...options,
    onEvent: (event) => event.kind === 'job-planned' && writeFileSync(compiler, CHANGED),
  });
  expect(first.meta?.notes).toEqual([expect.stringMatching(/ksc\.js changed during the run/)]);
  expect((await run(options)).statuses).toEqual({ Good: 'failed' });
  writeFileSync(compiler, sound);
  expect((await run(options)).statuses).toEqual({ Good: 'passed' });
});

describe('--compiled', () => {
  it("takes upstream's folder, which has no manifest and lacks the formats that were rejected", async (context) => {
    needTool(context, 'python3');
    const suite = scratch({ ...byteTest('good'), ...byteTest('lost'), ...byteTest('wrong') });
    const made = scratch();
    await kstest(['compile', suite, '-t', 'python', '-o', made]);
    const code = (id: string) => readFileSync(join(made, `python/${id}.py`), 'utf8');
    const compiled = scratch({
      'python/testformats/__init__.py': '',
      'python/testformats/good.py': code('good'),
      'python/testformats/wrong.py': code('wrong').replace('read_u1()', 'read_u1() + 1'),
    });
    const options = { suite, compiled, targets: ['python'] };
    expect((await run(options)).statuses).toEqual({ Good: 'passed', Lost: 'format_build_failed', Wrong: 'failed' });
    expect((await run({ ...options, filters: ['wrong'], force: true })).statuses).toEqual({ Wrong: 'failed' });
    expect((await run({ ...options, targets: ['javascript'] })).meta?.error).toMatch(/holds no compiled formats/);

    rmSync(join(made, 'python/good.py'));
    for (const [folder, message] of [
      [scratch(), /holds no compiled formats/],
      [join(made, 'python'), /Name the folder above it/],
      [made, /good\.py: this file is missing/],
    ] as const) {
      const error = await run({ ...options, compiled: folder }).catch((thrown) => thrown);
      expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
    }
  });
});
