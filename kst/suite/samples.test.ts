import { expect, it } from 'vitest';
import { scratch } from '../../test/scratch.js';
import type { Test } from '../plan.js';
import { suitePath } from './discovery.js';
import { loadSuite } from './suite.js';

/** Each test as its name, its data file and its snapshot. */
function testsOf(keys: string, files: string[]): string[] {
  const samples = Object.fromEntries(files.map((file) => [file, '']));
  const root = scratch({ 'png.ksy': 'meta: {id: png}', 'png.kst': `id: png\n${keys}`, ...samples });
  return (loadSuite(root).tests as Test[]).map(({ name, data, matches }) =>
    [name, ...[data, matches].flatMap((file) => (file && 'path' in file ? suitePath(root, file.path) : []))].join(' '),
  );
}

it.each([
  ['s/*.png', ['s/logo.png', 's/x-2.png', 's/a.gif', 's/d/e.png'], ['Png.Logo s/logo.png', 'Png.X2 s/x-2.png']],
  ['s/**/*.png', ['s/a.png', 's/old/a.png'], ['Png.A s/a.png', 'Png.OldA s/old/a.png']],
  ['s/*.{png,gif}', ['s/a.png', 's/a.gif'], ['Png.AGif s/a.gif', 'Png.APng s/a.png']],
  ['*.tar.gz', ['a-b.tar.gz', 'a_b.tar.gz'], ['Png.a-b a-b.tar.gz', 'Png.a_b a_b.tar.gz']],
  ['*.png', ['read_write_roundtrip.png'], ['Png.read_write_roundtrip read_write_roundtrip.png']],
  ['**', ['a', '.hidden', 'node_modules/b', 'out/.kstest-output', 'out/data/a'], ['Png.A a']],
  ['logo[1].png', ['logo[1].png', 'logo1.png'], ['Png logo[1].png']],
  ['logo[1].png', ['logo1.png'], ['Png.Logo1 logo1.png']],
  ['set [1]/*.png', ['set [1]/a.png', 'set 1/b.png'], ['Png.A set [1]/a.png']],
])('makes a test of each file that %s matches', (glob, files, tests) => {
  expect(testsOf(`data: '${glob}'`, files)).toEqual(tests);
});

it('names a sample after its case too', () => {
  expect(testsOf("data: '*.png'\ncases: [{name: cut}]", ['a.png'])).toEqual(['Png.Cut.A a.png']);
});

it('gives each sample its own snapshot, and takes no snapshot for a sample', () => {
  expect(testsOf('data: s/*\nmatches: s/*.txt', ['s/a.png', 's/a.png.txt', 's/$&.png'])).toEqual([
    'Png.$&Png s/$&.png s/$&.png.txt',
    'Png.APng s/a.png s/a.png.txt',
  ]);
});
