/** `record` and `--update`. The recorded tests are run on the real Python. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, type TestContext } from 'vitest';
import { renderTest } from '../authoring/record/record.js';
import { takeSample } from '../authoring/record/sample.js';
import { DEFAULT_SAMPLING, type Sampling } from '../authoring/record/sampling.js';
import { openSubject } from '../authoring/record/subject.js';
import { updateTest } from '../authoring/record/update.js';
import { runSuite } from '../ci/api.js';
import { DEFAULT_LIMITS } from '../kst/reference/limits.js';
import { packagePath } from '../support/package-path.js';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { type Files, scratch, writeFiles } from './scratch.js';

const bytes = (hex: string) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
const format = (id: string, body: string) => ({ [`${id}.ksy`]: `meta: {id: ${id}, endian: le}\n${body}` });

function folderWith(files: Files) {
  const folder = scratch(files);
  cpSync(packagePath('test/formats'), folder, { recursive: true });
  return folder;
}

/** Records `ID.bin` into `ID.kst`. */
async function record(folder: string, id: string, sampling: Partial<Sampling> = {}, params: string[] = []) {
  const subject = await openSubject(join(folder, `${id}.ksy`));
  const recorder = { subject, params, sampling: { ...DEFAULT_SAMPLING, ...sampling }, limits: DEFAULT_LIMITS };
  const text = renderTest(recorder, [takeSample(recorder, join(folder, `${id}.bin`))], join(folder, `${id}.kst`));
  writeFiles(folder, { [`${id}.kst`]: text });
  return text;
}

async function expectPasses(context: TestContext, suite: string, count: number) {
  needTool(context, 'python3');
  const { jobs } = await runSuite({
    suite,
    targets: ['python'],
    out: scratch(),
    dashboard: false,
    timeoutSeconds: 120,
  });
  expect([...jobs[0]!.results.verdicts.values()].map(({ status, failure }) => failure?.message ?? status)).toEqual(
    Array(count).fill('passed'),
  );
}

const line = (actual: string, expected: string) => `- actual: ${actual}\n    expected: ${expected}\n`;

function packet(protocol: string) {
  const ip = `4500 001c 00000000 40${protocol} 0000 ${'00'.repeat(8)} 0035 0001 0008 0000`;
  return `0100000000000080 2a000000 2a000000 ${'00'.repeat(12)} 0800 ${ip}`;
}

describe('record', () => {
  it('writes tests that pass, for switches, deep imports, lazy instances and cycles', async (context) => {
    const packets = Array.from({ length: 100 }, (_, index) => packet(index === 57 ? '11' : '06'));
    const folder = folderWith({
      // Its one directory names itself as the following one.
      'tiff.bin': bytes('4d4d002a 00000008 0001 010e0002 00000003 0000001a 00000008 686900'),
      'capture.bin': bytes(`d4c3b2a1 ${'00'.repeat(20)} ${packets.join('')}`),
    });
    const tiff = await record(folder, 'tiff');
    expect(tiff).toContain(line('order', 'tiff::byte_order::motorola'));
    expect(tiff).toContain(line('body.first.entries[0].slot.as<tiff::contents::text_slot>.text', `'"hi"'`));
    expect(tiff).toContain('# body.first.entries[0].owner: the same object as body.first\n');
    expect(tiff).toMatch(/# body\.first\.\w+: the same object as body\.first\n/);

    const capture = await record(folder, 'capture');
    expect(capture).toContain('# packets: 6 of 100 items');
    expect(capture).toContain(line('packets[99].timestamp', '9223372036854775809'));
    expect(capture).toContain(line('packets[57].frame.payload.as<ipv4>.payload.as<udp>.source_port', '53'));

    const bounded = await record(folder, 'capture', { values: 40 });
    expect(bounded.match(/- actual/g)!.length).toBeLessThanOrEqual(40);
    expect(bounded).toContain('packets[99].timestamp');
    writeFiles(folder, { 'whole.kst': capture });
    await expectPasses(context, folder, 3);
  });

  it('spells awkward values and errors, and says what it cannot', async (context) => {
    const folder = scratch({
      ...format(
        'odd',
        `params: [{id: factor, type: u1}]
seq:
  - {id: nan, type: f4}
  - {id: low, type: f4}
  - {id: text, type: str, size: 8, encoding: UTF-8}
  - {id: table, type: u1, repeat: expr, repeat-expr: 100}
  - {id: long_text, type: str, size: 200, encoding: ASCII}
instances:
  middle: {value: 'table[50] * factor'}
  huge: {value: 'table[0] << 70'}
  infinite: {value: 'factor / (table[0] - table[1])'}
  beyond: {pos: 9999, type: u1}`,
      ),
      'odd.bin': Buffer.concat([bytes('0000c07f 000080ff'), Buffer.from('\'"\\\n#é\0'), Buffer.alloc(300, 'a')]),
      ...format('short', 'seq: [{id: a, type: u4}]'),
      'short.bin': 'x',
    });
    const text = await record(folder, 'odd', {}, ['2']);
    expect(text).toContain(line('nan != nan', 'true') + '  ' + line('low < -1.0e308', 'true'));
    expect(text).toContain(line('text', String.raw`'"''\"\\\n#é\u0000"'`));
    expect(text).toContain(line('long_text.length', '200'));
    expect(text).toContain(line('middle', '194'));
    expect(text).toMatch(/# huge: .*\n +# infinite: not recorded: .*division by zero/);
    expect(text).toContain('- actual: beyond\n    exception: EndOfStreamError');
    expect(await record(folder, 'short')).toMatch(/^exception: EndOfStreamError$/m);
    await expectPasses(context, folder, 2);
    await expect(record(folder, 'odd')).rejects.toThrow(/takes the parameters \(factor\).*--param/);
  });

  it('records the fields around a custom processor, and the values of instances in the order of the test', async () => {
    const folder = scratch({
      ...format(
        'mixed',
        `seq: [{id: secret, size: 2, process: my_cipher}, {id: box, type: box}]
instances: {second: {type: u1}}
types: {box: {instances: {first: {type: u1}}}}`,
      ),
      'mixed.bin': bytes('ffff 01 02'),
    });
    const text = await record(folder, 'mixed');
    expect(text).toMatch(/# secret: not recorded: .*`my_cipher` is a custom processor/);
    expect(text).toContain(line('box.first', '1') + '  ' + line('second', '2'));
  });

  it('makes a case of each sample, needs no Python, and takes the flags that chose one', async () => {
    const cwd = scratch({
      ...format('one', 'seq: [{id: a, type: u1}]'),
      'a/Big One.bin': 'x',
      'b/big-one.bin': 'y',
      'empty.bin': '',
    });
    const samples = ['a/Big One.bin', 'b/big-one.bin', 'empty.bin'];
    const flags = ['--inline', '-t', 'python', '--compiler', 'embedded', '-j', '1', '--cache-dir', 'cache'];
    const recorded = await kstest(['record', 'one.ksy', ...samples, ...flags], { cwd, env: { PATH: '' } });
    expect(recorded.all).toMatch(/with 3 cases and 2 assertions.\nIt expects empty.bin to fail: EndOfStreamError/);
    const { jobs } = await runSuite({ suite: cwd, targets: ['reference'], out: scratch(), dashboard: false });
    expect(Array.from(jobs[0]!.results.verdicts, ([name, { status }]) => `${name} ${status}`)).toEqual([
      'One.BigOne passed',
      'One.BigOne2 passed',
      'One.Empty passed',
    ]);
  });

  it('says why it cannot record a format that is wrong or endless', async () => {
    const cwd = scratch({
      ...format('wrong', 'seq: [{id: a, size: missing}]'),
      ...format('endless', 'seq: [{id: a, size: 0, repeat: eos}]'),
      'x.bin': 'x',
    });
    expect(await kstest(['record', 'wrong.ksy', 'x.bin'], { cwd })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/wrong\.ksy:2:.*no field `missing`/),
    });
    expect(await kstest(['record', 'endless.ksy', 'x.bin', '--count-limit', '99'], { cwd })).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/x\.bin: endless\.ksy:2: `a`.*raise --count-limit/),
    });
  });

  it('overwrites nothing unasked', async () => {
    const cwd = scratch({ ...format('one', 'seq: [{id: a, type: u1}]'), 'one.bin': 'x', 'one.kst': 'mine' });
    const refused = await kstest(['record', 'one.ksy', 'one.bin'], { cwd });
    expect([refused.exitCode, readFileSync(join(cwd, 'one.kst'), 'utf8')]).toEqual([2, 'mine']);
    expect(await kstest(['record', 'one.ksy', 'one.bin', '--force', '--inline'], { cwd })).toMatchObject({
      exitCode: 0,
    });
    expect(readFileSync(join(cwd, 'one.kst'), 'utf8')).toContain(`data: {hex: 78}\nasserts:\n  ${line('a', '120')}`);
  });
});

describe('record --update', () => {
  const before = `# Mine.
id: pair
data: other.bin
asserts: [{actual: a, expected: 9}]
cases:
  - name: kept
    data: pair.bin
    asserts:
      - actual: a
        expected: 0x01  # still right
      # Changed.
      - actual: a + b
        expected: 7  # was checked
      - {actual: name, expected: 5}
      - actual: b
        expected: a + 1
      - actual: far
        expected: >-
          3
      - actual: gone
        expected: 4
      - actual: b * 2
        expected: &shared 0
`;

  it('rewrites only the values that changed, and lists what it left', async () => {
    const fields = '[{id: a, type: u1}, {id: b, type: u1}, {id: name, type: str, size-eos: true, encoding: ASCII}]';
    const folder = scratch({
      ...format('pair', `seq: ${fields}\ninstances: {far: {pos: 99, type: u1}}`),
      'pair.bin': '\x01\x02a, b',
      'third.bin': '',
      'pair.kst': before.replaceAll('\n', '\r\n'),
    });
    const opened = await openSubject(join(folder, 'pair.ksy'));
    const update = (data: string) => updateTest(opened, [join(folder, data)], join(folder, 'pair.kst'), DEFAULT_LIMITS);
    const { text, stale } = update('pair.bin');
    const after = before
      .replace('7  #', '3  #')
      .replace('expected: 5', `expected: '"a, b"'`)
      .replace(/expected: >-\s+3/, 'exception: EndOfStreamError');
    expect(text).toBe(after.replaceAll('\n', '\r\n'));
    expect(stale.map(({ line, message }) => `${line}: ${message}`)).toEqual([
      expect.stringMatching(/^20: .*no field `gone`/),
      expect.stringMatching(/^22: .*anchor/),
    ]);
    expect(() => update('third.bin')).toThrow(/no test in this file has/);
  });
});
