/** The changes that the benchmark makes to its copy of a suite. */
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Suite, Test } from '../kst/plan.js';
import { writeFiles } from '../runners/host/write-files.js';
import { InputError } from '../support/errors.js';
import { packagePath } from '../support/package-path.js';

function validTests(suite: Suite): Test[] {
  return suite.tests.filter((test) => test.kind === 'test');
}

/** A passing test from the middle of the suite, whose format is block YAML that can take another key. */
export function testToEdit(suite: Suite, passes: (name: string) => boolean): Test {
  const imported = new Set([...suite.formats.values()].flatMap(({ imports }) => imports.map(({ id }) => id)));
  const candidates = validTests(suite).filter(({ name, format, checks }) => {
    const text = suite.formats.get(format)?.text ?? '';
    return (
      passes(name) && checks.length > 0 && !imported.has(format) && /^meta:/m.test(text) && !/^instances:/m.test(text)
    );
  });
  const chosen = candidates[candidates.length >> 1];
  if (!chosen) throw new InputError('the suite has no passing test that the benchmark can edit.');
  return chosen;
}

let edits = 0;

/** Adds an instance, so that the generated code changes. */
export function editFormat(suite: Suite, { format }: Test): void {
  const { file = '', text = '' } = suite.formats.get(format) ?? {};
  writeFileSync(join(suite.root, file), `${text}\ninstances:\n  bench_edit:\n    value: ${++edits}\n`);
}

/** Moves each assertion down, so that the generated test changes. */
export function editTest(suite: Suite, { file }: Test): void {
  writeFileSync(join(suite.root, file), `${'#\n'.repeat(++edits)}${suite.testSources.get(file)}`);
}

export function editRuntime(file: string): void {
  appendFileSync(file, `\n# edit ${++edits}\n`);
}

/** Adds copies of every format and test under new names, until the suite is `times` its size. */
export function multiply(suite: Suite, times: number): void {
  const formats = [...suite.formats.values()].filter(({ file }) => !file.startsWith('../'));
  const ids = new Set(formats.map(({ id }) => id));
  for (let copy = 2; copy <= times; copy++) {
    const suffix = `_copy${copy}`;
    const rename = (text: string): string =>
      text.replace(/^ *(?:- )?data:.*|\w+/gm, (word) => (ids.has(word) ? word + suffix : word));
    const sources = [...formats.map(({ file, text }) => [file, text] as const), ...suite.testSources];
    writeFiles(
      suite.root,
      sources.map(([file, text]) => ({ path: file.replace(/(?=\.ks[yt]$)/, suffix), content: rename(text) })),
    );
  }
}

/** Where the processor that crashes goes, in upstream's layout and side by side. */
export const CRASHERS: Record<string, { file: string; upstream: string; native: string } | undefined> = {
  python: { file: 'bench_crash.py', upstream: 'spec/python/extra', native: 'native/python' },
  cpp_stl_11: { file: 'bench_crash.h', upstream: 'spec/cpp_stl_11/prereq', native: 'native/cpp_stl' },
};

/** Adds tests that end their process, spread evenly through the order in which tests run. */
export function addCrashes(suite: Suite, job: string, count: number): void {
  const { file = '', upstream, native } = CRASHERS[job] ?? {};
  const tests = validTests(suite);
  const crashes = Array.from({ length: count }, (_, index) => {
    const neighbour = tests[Math.floor((index * tests.length) / count)] as Test;
    const id = `${neighbour.identifier}_crash${index}`;
    const folder = dirname(neighbour.file);
    const formatFolder = suite.layout === 'upstream' ? 'formats' : folder;
    return [
      {
        path: `${formatFolder}/${id}.ksy`,
        content: `meta: {id: ${id}}\nseq: [{id: a, size: 1, process: bench_crash}]`,
      },
      { path: `${folder}/${id}.kst`, content: `id: ${id}\ndata: {hex: 07}` },
    ];
  });
  const path = `${suite.layout === 'upstream' ? upstream : native}/${file}`;
  writeFiles(suite.root, [...crashes.flat(), { path, content: readFileSync(packagePath('bench/assets', file)) }]);
}
