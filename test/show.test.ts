/** `kstest show` and `kstest coverage`, as a user runs them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { kstest } from './cli.js';
import { scratch } from './scratch.js';

const FILES = {
  'lib/tag.ksy': 'meta: {id: tag}\nseq: [{id: text, type: strz, encoding: ASCII}]',
  'own/box.ksy': `meta: {id: box, imports: [/tag]}
params: [{id: count, type: u1}]
seq:
  - {id: items, type: item, repeat: expr, repeat-expr: count}
  - id: rest
    size-eos: true
    if: not _io.eof
types:
  item:
    seq:
      - {id: kind, type: u1, enum: kind}
      - id: body
        type:
          switch-on: kind
          cases:
            kind::word: tag
            kind::number: u2be
    instances:
      twice: {value: kind.to_i * 2}
enums:
  kind:
    0x01: word
    0x02: number
`,
  'good.bin': '\x01a\x1b\0',
  'short.bin': '\x02\x01',
  'long.bin': `\x01\0${'x'.repeat(70_000)}`,
};

const run = (cwd: string, command: string, ...args: string[]) =>
  kstest([command, 'own/box.ksy', ...args, '-I', 'lib', '--param', '1'], { cwd });

describe('show', () => {
  it('prints a tree with offsets', async () => {
    const { stdout, exitCode } = await run(scratch(FILES), 'show', 'good.bin');
    expect([exitCode, ...stdout.split('\n')]).toEqual([
      0,
      '0 4  items: 1 item',
      '0 4    [0]: box::item',
      '0 1      kind = box::kind::word',
      '1 4      body: tag',
      '1 4        text = "a\\e"',
      '         twice = 2',
      '     rest = null',
    ]);
  });

  it('prints each value whole as a line of JSON', async () => {
    const { stdout } = await run(scratch(FILES), 'show', 'long.bin', '--format', 'json');
    expect(stdout.split('\n').map((line) => JSON.parse(line))).toEqual([
      { path: 'items[0].kind', value: 'box::kind::word', start: 0, end: 1 },
      { path: 'items[0].body.text', value: '""', start: 1, end: 2 },
      { path: 'items[0].twice', value: '2' },
      { path: 'rest', value: `[${Array(70_000).fill('0x78').join(', ')}]`, start: 2, end: 70_002 },
    ]);
  });

  it('prints what it read before an error, and exits 1', async () => {
    const { stdout, stderr, exitCode } = await run(scratch(FILES), 'show', 'short.bin');
    expect([exitCode, stdout.split('\n').at(-1)]).toEqual([1, '0 1      kind = box::kind::number']);
    expect(stderr).toMatch(/^short\.bin: EndOfStreamError: box\.ksy:12: `item\.body` at byte 1: 2 bytes are needed/);
  });
});

describe('coverage', () => {
  it('lists by line what no sample reaches, and writes LCOV', async () => {
    const cwd = scratch(FILES);
    const { stdout } = await run(cwd, 'coverage', 'good.bin', '--lcov', 'lcov.info');
    expect(stdout.split('\n')).toEqual([
      'own/box.ksy:5: no sample reaches the field `rest`.',
      'own/box.ksy:7: the `if` of `rest` is never true.',
      'own/box.ksy:17: no sample reaches the case `kind::number` of `item.body`.',
      'own/box.ksy:23: no sample holds `kind::number`.',
      'Reached with 1 sample: 3 of 4 fields, 1 of 1 instances, 1 of 2 cases, 1 of 2 branches, 1 of 2 enum members.',
    ]);
    expect(readFileSync(join(cwd, 'lcov.info'), 'utf8').replaceAll('\n', ' ')).toBe(
      'TN: SF:own/box.ksy BRDA:7,0,0,0 BRDA:7,0,1,1 BRDA:16,1,0,1 BRDA:17,1,1,0 BRF:4 BRH:2 ' +
        'DA:4,1 DA:5,0 DA:7,1 DA:11,1 DA:12,1 DA:16,1 DA:17,0 DA:19,1 DA:22,1 DA:23,0 LF:10 LH:7 end_of_record ',
    );
  });

  it('takes the data of every test of a suite', async () => {
    const cases = '[{name: a, data: ../long.bin}, {name: b, data: {hex: 02 00 01}}]';
    const cwd = scratch({ ...FILES, 'own/box.kst': `id: box\nparams: [1]\ncases: ${cases}` });
    expect((await kstest(['coverage', 'own', '-I', 'lib'], { cwd })).all).toBe(
      'Reached with 2 samples: 4 of 4 fields, 1 of 1 instances, 2 of 2 cases, 2 of 2 branches, 2 of 2 enum members.',
    );
  });
});
