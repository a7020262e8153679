import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';
import { byteTest, pythonRuntime, run } from './small-suite.js';
import { needJob } from './targets/languages.js';

const REJECTED = {
  'bad.ksy': 'meta: {id: bad}\nseq:\n  - {id: one, type: nothing}',
  'bad.kst': 'id: bad\ndata: {hex: 07}',
};

it('runs what `compile` wrote with no compiler, and refuses it once a format has changed', async () => {
  const suite = scratch({ ...byteTest('good'), ...REJECTED });
  const { exitCode, all } = await kstest(['compile', '-t', 'javascript', '-o', 'made'], { cwd: suite });
  expect([exitCode, all]).toEqual([
    1,
    expect.stringMatching(/bad\.ksy:3:\d+: .*nothing[^]*1 format in made.javascript, 1 rejected/),
  ]);
  const generated = join(suite, 'made/javascript/Good.js');
  writeFiles(suite, { 'made/javascript/Good.js': readFileSync(generated, 'utf8').replace('readU1()', 'readU1() + 1') });

  const options = { suite, targets: ['javascript'], compiled: join(suite, 'made') };
  expect((await run(options)).statuses).toEqual({ Good: 'failed', Bad: 'format_build_failed' });
  writeFiles(suite, { 'good.ksy': 'meta: {id: good}\nseq: [{id: one, type: s1}]' });
  expect((await run(options)).meta?.error).toMatch(/not compiled from today's good\.ksy/);
});

it("writes tests that the language's own command runs, and removes only its own stale files", async (context) => {
  const cwd = scratch({ ...byteTest('right'), ...byteTest('wrong', 8) });
  const env = { PYTHONPATH: await pythonRuntime(context) };
  const folder = join(cwd, 'test_out/translated/python');
  const translateAndTest = async () => {
    const { stdout } = await kstest(['translate', '-t', 'python'], { cwd });
    const [, ...args] = stdout.replace(/.*Run there: /s, '').split(' ');
    return execa(needTool(context, 'python3'), args, { cwd: folder, env, reject: false });
  };
  expect(await translateAndTest()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringMatching(/wrong\.kst:4: one[^]*Ran 2 tests/),
  });
  writeFiles(folder, { 'mine.txt': '' });
  rmSync(join(cwd, 'wrong.kst'));
  expect(await translateAndTest()).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('Ran 1 test') });
  expect(existsSync(join(folder, 'mine.txt'))).toBe(true);
});

describe('the JVM compiler', () => {
  const saved = (text: string) => Buffer.from(`\uFEFF\n# é\n${text}`.replaceAll('\n', '\r\n'), 'utf16le');

  it('takes files however they were saved, in any locale, and a rejected one costs only its importers', async (context) => {
    await needJob(context, 'python-write');
    const cwd = scratch({
      'dé jà/outer.ksy': saved(
        'meta: {id: outer, imports: [../lib/inner, /common/far]}\nseq: [{id: a, type: inner}, {id: b, type: far}]',
      ),
      'dé jà/outer.kst': saved(
        'id: outer\ndata: {text: é!}\nasserts: [{actual: a.word, expected: \'"é"\'}, {actual: b.one, expected: 33}]',
      ),
      'lib/inner.ksy': saved(
        'meta: {id: inner}\nseq: [{id: word, type: str, size: 2, encoding: UTF-8, valid: \'"é"\'}]',
      ),
      ...REJECTED,
    });
    const far = scratch({ 'common/far.ksy': 'meta: {id: far}\nseq: [{id: one, type: u1}]' });
    const { stdout } = await kstest(['run', '-t', 'python', '--compiler', 'jvm', '-I', far, '--force'], {
      cwd,
      env: { LC_ALL: 'C' },
    });
    expect(stdout).toMatch(/\n {4}bad\.ksy:3:\d+: .*nothing[^]*python: 1 passed, 1 failed/);
  });
});

describe("a user's launcher", () => {
  /** It answers as the JVM build does, with fixed code, and dies when it is given `fatal.ksy`. */
  const launcher = `#!${process.execPath}
const fs = require('fs'), args = process.argv.slice(2), out = args[args.indexOf('--outdir') + 1];
if (args[0] === '--version') console.log('kaitai-struct-compiler 0.12-SNAPSHOT'), process.exit(0);
if (args.includes('./fatal.ksy')) console.error('StackOverflowError'), process.exit(1);
fs.mkdirSync(out);
console.log(JSON.stringify(Object.fromEntries(args.filter((arg) => arg.endsWith('.ksy')).map((file) => {
  const id = file.slice(2, -4), name = id.replace(/(?:^|_)(.)/g, (_, c) => c.toUpperCase());
  fs.writeFileSync(out + '/' + name + '.js', 'exports.' + name + ' = function (io) { this.one = io.readU1(); };');
  return [file, { firstSpecName: id, output: { javascript: { [id]: { files: [{ fileName: name + '.js' }] } } } }];
}))));`;

  it('is halved down to the format that kills it, and is never cached', async (context) => {
    if (process.platform === 'win32') context.skip('the stand-in for a launcher is a script');
    const compiler = join(scratch({ ksc: launcher }), 'ksc');
    await execa('chmod', ['+x', compiler]);
    const options = {
      suite: scratch({ ...byteTest('a'), ...byteTest('fatal'), ...byteTest('z') }),
      targets: ['javascript'],
      compiler,
    };
    const { statuses, verdicts, meta } = await run(options);
    expect(statuses).toEqual({ A: 'passed', Fatal: 'format_build_failed', Z: 'passed' });
    expect(verdicts.get('Fatal')?.failure?.message).toMatch(/exit status 1\nStackOverflowError/);
    expect(meta?.tools?.compiler).toBe('0.12-SNAPSHOT (own launcher)');

    writeFiles(join(compiler, '..'), { ksc: launcher.replace("args.includes('./fatal.ksy')", 'true') });
    expect(await run(options)).toMatchObject({
      exitStatus: 3,
      meta: { error: expect.stringMatching(/Kaitai compiler .* exit status 1/) },
    });
  });
});
