import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { formatProblem } from '../../support/errors.js';
import { scratch, type Files } from '../../test/scratch.js';
import { findSuiteFiles } from './discovery.js';
import type { Suite, Test } from '../plan.js';
import type { Memo } from './source-file.js';
import { loadSuite } from './suite.js';

const ksy = (id: string, meta = '', rest = 'seq: [{id: one, type: u1}]') => `meta:\n  id: ${id}\n${meta}${rest}\n`;
const kst = (id: string, rest = 'asserts: [{actual: one, expected: 1}]') => `id: ${id}\ndata: {hex: 01}\n${rest}\n`;
const load = (files: Files) => loadSuite(scratch(files));
const names = (suite: Suite) => suite.tests.map(({ name }) => name);
const problems = (suite: Suite) =>
  suite.tests.flatMap((test) => (test.kind === 'invalid' ? test.problems : [])).map(formatProblem);

describe('side by side', () => {
  it('pairs a test with its format by id at any depth, and finds data beside the test', () => {
    const root = scratch({
      'formats/other-name.ksy': ksy('tiny'),
      'tests/deep/tiny_one.kst': 'id: tiny\ndata: ../in put.bin\n',
      'tests/in put.bin': 'x',
    });
    expect(loadSuite(root).tests).toEqual([
      {
        ...{ kind: 'test', name: 'TinyOne', identifier: 'tiny_one', file: 'tests/deep/tiny_one.kst', line: 1 },
        ...{
          format: 'tiny',
          uses: [],
          params: [],
          checks: [],
          data: { kind: 'file', path: join(root, 'tests/in put.bin') },
        },
      },
    ]);
  });

  it('leaves out dependencies, hidden files, native code, output and excluded folders', () => {
    const skipped = ['node_modules/x/a.kst', '.git/b.kst', '._c.kst', 'native/d.kst', 'out/e.kst', 'cache/f.kst'];
    const root = scratch(
      Object.fromEntries([...skipped, 'out/.kstest-output', 'kept/g.KST'].map((file) => [file, ''])),
    );
    expect(findSuiteFiles(root, { exclude: [join(root, 'cache')] }).files).toEqual([join(root, 'kept/g.KST')]);
  });

  it('follows a link once, and reports one that leads nowhere', () => {
    const root = scratch({ 'real/a.ksy': ksy('a'), 'real/a.kst': kst('a') });
    symlinkSync(root, join(root, 'real/loop'), 'junction');
    symlinkSync(join(root, 'real'), join(root, 'alias'), 'junction');
    symlinkSync(join(root, 'gone'), join(root, 'b.kst'));
    const suite = loadSuite(root);
    expect(suite.tests.map(({ file }) => file)).toEqual(['real/a.kst', 'b.kst']);
    expect(problems(suite)).toEqual(['b.kst:1: cannot be read: there is no such file.']);
  });

  it('takes a format whose header is a complaint as a compiler-error case', () => {
    const suite = load({
      'bad_size.ksy': `# bad_size.ksy: /seq/0/size:\n# \terror: invalid type\n#\n${ksy('bad_size')}`,
      'fine.ksy': `# On error: see fine.ksy\n${ksy('fine')}`,
    });
    expect(suite.compilerErrorCases).toEqual([{ name: 'BadSize', file: 'bad_size.ksy' }]);
    expect([...suite.formats.keys()]).toEqual(['fine']);
  });

  it('says so when the suite or an import path is not a folder', () => {
    const root = scratch({ 'a.kst': '' });
    expect(() => loadSuite(join(root, 'a.kst'))).toThrow('a suite is a folder');
    expect(() => loadSuite(join(root, 'gone'))).toThrow('gone: there is no such folder');
    expect(() => loadSuite(root, { importPaths: [join(root, 'lost')] })).toThrow('lost: there is no such folder');
  });
});

it("reads upstream's layout, with imports from ks_path and from the sibling repository", () => {
  const root = scratch({
    'tests/formats/main.ksy': ksy('main', '  imports: [sub/near, /on_path, /common/far]\n'),
    'tests/formats/sub/near.ksy': ksy('near'),
    'tests/formats/sub/unused.ksy': ksy('unused'),
    'tests/formats/ks_path/on_path.ksy': ksy('on_path'),
    'formats/common/far.ksy': ksy('far'),
    'tests/formats_err/faulty.ksy': '# faulty.ksy: /seq:\n',
    'tests/formats_err/imported.ksy': ksy('imported'),
    'tests/spec/ks/main.kst': 'id: main\ndata: main.bin\n',
    'tests/src/main.bin': 'x',
  });
  const suite = loadSuite(join(root, 'tests'));
  expect([...suite.formats.values()].map(({ file, own }) => [file, own])).toEqual([
    ['../formats/common/far.ksy', false],
    ['formats/main.ksy', true],
    ['formats/sub/near.ksy', false],
    ['formats/ks_path/on_path.ksy', false],
  ]);
  expect(suite.tests).toMatchObject([{ data: { path: join(root, 'tests/src/main.bin') } }]);
  expect(suite.compilerErrorCases).toEqual([{ name: 'Faulty', file: 'formats_err/faulty.ksy' }]);
});

describe('formats', () => {
  it('types across a cycle of imports and through an opaque type, and lists what the test uses', () => {
    const suite = load({
      'a.ksy': ksy('a', '  imports: [b]\n  ks-opaque-types: true\n', 'seq: [{id: b, type: b}, {id: c, type: c}]'),
      'b.ksy': ksy('b', '  imports: [a]\n', 'seq: [{id: a, type: a, if: false}]'),
      'c.ksy': ksy('c'),
      'a.kst': kst('a', 'asserts: [{actual: b.a.c.one, expected: 1}]'),
    });
    expect(suite.formats.get('a')).toMatchObject({ imports: [{ path: 'b', id: 'b' }], opaqueTypes: ['c'] });
    expect(suite.tests).toMatchObject([{ kind: 'test', uses: ['b', 'c'] }]);
  });

  it('lets a test name a format on an import path', () => {
    const library = scratch({ 'image/tiny.ksy': ksy('tiny'), 'other.ksy': ksy('other') });
    const suite = loadSuite(scratch({ 'a.kst': kst('tiny') }), { importPaths: [library] });
    expect([...suite.formats.keys()]).toEqual(['tiny']);
    expect(problems(suite)).toEqual([]);
  });

  it.each([
    ['one path in place of a list', ksy('a', '  imports: sub/b\n', 'seq: [{id: b, type: b}]')],
    ['a list in a nested type', ksy('a', '', 'seq: [{id: b, type: b}]\ntypes: {t: {meta: {imports: [sub/b]}}}')],
    ['one path in a nested type', ksy('a', '', 'seq: [{id: b, type: b}]\ntypes: {t: {meta: {imports: sub/b}}}')],
  ])('follows an import that is %s', (_, text) => {
    const suite = load({
      'a.ksy': text,
      'sub/b.ksy': ksy('b'),
      'a.kst': kst('a', 'asserts: [{actual: b.one, expected: 1}]'),
    });
    expect(suite.formats.get('a')!.imports).toEqual([{ path: 'sub/b', id: 'b' }]);
    expect(suite.tests).toMatchObject([{ uses: ['b'], checks: [{ text: 'b.one' }] }]);
  });

  it('looks in every import path for the relative import of a file that came from one', () => {
    const importPaths = [scratch({ 'lib/b.ksy': ksy('b', '  imports: c\n') }), scratch({ 'lib/c.ksy': ksy('c') })];
    const suite = loadSuite(scratch({ 'a.ksy': ksy('a', '  imports: /lib/b\n') }), { importPaths });
    expect([...suite.formats.keys()]).toEqual(['a', 'b', 'c']);
  });

  it('goes up from the folder that a link leads to, as the system does', () => {
    const outside = scratch({ 'image/a.ksy': ksy('a', '  imports: ../b\n'), 'b.ksy': ksy('b') });
    const root = scratch();
    symlinkSync(join(outside, 'image'), join(root, 'linked'), 'junction');
    expect([...loadSuite(root).formats.keys()]).toEqual(['a', 'b']);
  });

  it('takes a parameter with no id, and a negative byte in `contents`, as the compiler does', () => {
    const text = ksy('a', '', 'params: [{type: u1}, {type: u1}]\nseq: [{id: one, contents: [-1, A]}]');
    const asserts = 'params: [1, 2]\nasserts: [{actual: one._sizeof, expected: 2}, {actual: _unnamed1, expected: 2}]';
    const [test] = load({ 'a.ksy': text, 'a.kst': kst('a', asserts) }).tests as Test[];
    expect(test!.checks).toMatchObject([{ actual: { value: { value: 2n } } }, { text: '_unnamed1' }]);
  });

  it('points a test whose format is not found to a file that could not be read', () => {
    const suite = load({ 'other.ksy': Buffer.from(ksy('a', '  title: é\n'), 'latin1'), 'a.kst': kst('a') });
    expect(problems(suite)[0]).toContain('other.ksy:3: this line is not UTF-8');
  });

  it('never takes a path for an id', () => {
    expect([...load({ 'a.ksy': ksy('../../out') }).formats.keys()]).toEqual(['a']);
  });

  const chain = Array.from({ length: 5000 }, (_, index) => `  v${index}: {value: v${index + 1}}\n`).join('');
  it.each([
    ['is not YAML', 'seq: [', 'f.ksy:4:1: this is not valid YAML'],
    ['has a misspelt key', 'sqe: [{id: one, type: u1}]', 'f.ksy:3:1: unknown key `sqe`'],
    ['lacks an import', '  imports: [gone]', 'f.ksy:3:13: the import `gone` was not found'],
    ['lacks its only import', '  imports: gone', 'f.ksy:3:3: the import `gone` was not found'],
    ['names no type', 'seq: [{id: one, type: gone}]', 'f.ksy:3:7: there is no type `gone`'],
    ['has a cycle of values', 'instances: {one: {value: two}, two: {value: one}}', '`one` depends on itself'],
    ['has an endless chain of values', `instances:\n  one: {value: v0}\n${chain}`, 'a chain of more than'],
  ])('blames a format that %s, and not its test', (_, body, message) => {
    const [test] = load({ 'f.ksy': ksy('a', '', body), 'a.kst': kst('a') }).tests as Test[];
    expect(test).toMatchObject({ kind: 'test', checks: [] });
    expect(formatProblem(test!.untyped!)).toContain(message);
  });
});

describe('names', () => {
  const cases = (...list: string[]) => kst('a', `cases: ${JSON.stringify(list.map((name) => ({ name })))}`);

  it('spells a snake_case name in UpperCamelCase and keeps any other, with identifiers that are safe and distinct', () => {
    const suite = load({
      'a.ksy': ksy('a'),
      'a.kst': cases('cut_off', '../"$x" é', '😀', '?'),
      '3-d.kst': kst('a'),
      'acut_off.kst': kst('a'),
    });
    expect((suite.tests as Test[]).map(({ name, identifier }) => [name, identifier])).toEqual([
      ['3D', 'case_3_d'],
      ['A.../"$x" é', 'a_x_e'],
      ['A.?', 'a'],
      ['A.CutOff', 'a_cut_off_2'],
      ['A.😀', 'a_2'],
      ['AcutOff', 'acut_off'],
    ]);
  });

  it('gives a second test of one name a verdict of its own', () => {
    const suite = load({
      'a.ksy': ksy('a'),
      'x/ab.kst': kst('a'),
      'y/a_b.kst': kst('a'),
      'a.kst': cases('read_write_roundtrip'),
    });
    expect(names(suite)).toEqual(['A.ReadWriteRoundtrip (a.kst:3)', 'AB (y/a_b.kst:1)', 'Ab']);
    expect(problems(suite)[1]).toBe('y/a_b.kst:1:1: the test at x/ab.kst:1 is named `Ab` too. Rename one of them.');
  });
});

it('gives the same suite from remembered work, and redoes only the file that changed', () => {
  const store = new Map<string, Buffer>();
  const memo: Memo = (key, compute) => {
    if (!store.has(key.join())) store.set(key.join(), serialize(compute()));
    return deserialize(store.get(key.join())!);
  };
  const files = { 'a.ksy': ksy('a'), 'a.kst': kst('a'), 'b.kst': 'id: a\ndat: x' };
  const root = scratch(files);
  loadSuite(root, { memo });
  expect(loadSuite(root, { memo })).toEqual(loadSuite(root));
  const changed = loadSuite(scratch({ ...files, 'a.ksy': ksy('a', '', 'seq: [{id: once, type: u1}]') }), { memo });
  expect(store.size).toBe(4);
  expect(problems(changed)[0]).toContain('has no field `one`. Did you mean `once`?');
});
