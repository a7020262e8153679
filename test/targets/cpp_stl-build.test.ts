/** The C++ build on sources written for it, since no `.ksy` makes the compiler leave out a chosen `#include`. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { expect, it, type TestContext } from 'vitest';
import type { Format, Test } from '../../kst/plan.js';
import { Cache, defaultCacheFolder } from '../../runners/host/cache.js';
import { createHost } from '../../runners/host/host.js';
import type { FormatUnit, Spec } from '../../runners/target.js';
import { cppStl11 } from '../../runners/targets/cpp_stl/index.js';
import { scratch } from '../scratch.js';
import { needJob } from './languages.js';

function format(id: string, { includes = '', member = '', sourceIncludes = '', body = '' } = {}): FormatUnit {
  const files = [
    { path: `compiled/${id}.h`, content: `#pragma once\n${includes}\nstruct ${id}_t { void read(); ${member} };\n` },
    {
      path: `compiled/${id}.cpp`,
      content: `#include "${id}.h"\n${sourceIncludes}\nvoid ${id}_t::read() { ${body} }\n`,
    },
  ];
  return { key: id, files, needs: [], format: { id } as Format };
}

/** As kstest generates it. Its header includes <vector>. */
function generatedTest({ key }: FormatUnit): Spec {
  const path = `spec/test_${key}.cpp`;
  const files = [{ path, content: `#include "${key}.h"\n#include <vector>\n` }];
  return { key: path, identifier: key, name: key, path, files, needs: [key], wants: [], test: {} as Test };
}

const sound = (prefix: string, count: number) => Array.from({ length: count }, (_, at) => format(`${prefix}${at}`));

/** Drops what is blamed until the rest builds, as the engine does. */
async function buildAll(context: TestContext, all: FormatUnit[], hasTests = false) {
  await needJob(context, 'cpp_stl_11');
  const host = createHost({ cache: new Cache(defaultCacheFolder()), limiter: pLimit(1), memoryLimitMib: 2048 });
  const toolchain = await (await cppStl11.detect(host)).open();
  const units = [...all, ...all.map(generatedTest)];
  const workspace = scratch(Object.fromEntries(units.flatMap(({ files }) => files.map((f) => [f.path, f.content]))));
  const buildFolder = join(workspace, 'build');
  mkdirSync(buildFolder);
  const blamed: Record<string, string> = {};
  let log = '';
  for (let formats = all; ;) {
    const specs = hasTests ? formats.map(generatedTest) : [];
    const result = await toolchain.build({ formats, helpers: [], specs, workspace, buildFolder, isolate: false });
    log += `${result.log}\n`;
    if (result.kind === 'built') return { blamed, compilerRuns: log.match(/^build\/\d+\.o: compiled/gm)!.length };
    expect(result.blamed, result.log).not.toEqual([]);
    for (const { path, line, message } of result.blamed) blamed[`${path}:${line}`] = message;
    formats = formats.filter(
      ({ files }) => !files.some((file) => result.blamed.some(({ path }) => path === file.path)),
    );
  }
}

it('fails a format that lacks an #include, beside neighbours that have it', async (context) => {
  const [vector, member] = ['#include <vector>', 'std::vector<int> items;'];
  const { blamed } = await buildAll(context, [
    format('has_it', { includes: vector, member }),
    format('lacks_it', { member }),
    format('needs_it_late', { sourceIncludes: vector }),
    format('has_it_too_late', { member, sourceIncludes: vector }),
    // The precompiled header has <memory>.
    format('lacks_memory', {
      includes: '#include "kaitai/kaitaistruct.h"\n#include <stdint.h>',
      member: 'std::unique_ptr<int> p;',
    }),
    format('imported'),
    format('imports', { includes: '#include "imported.h"', member: 'imported_t inner;' }),
    format('lacks_import', { body: 'imported_t inner;' }),
  ]);
  expect(blamed).toEqual({
    'compiled/lacks_it.h:3': expect.stringMatching(/error: .*vector/),
    'compiled/has_it_too_late.h:3': expect.stringMatching(/error: .*vector/),
    'compiled/lacks_memory.h:4': expect.stringMatching(/error: .*unique_ptr/),
    'compiled/lacks_import.cpp:3': expect.stringMatching(/error: .*imported_t/),
  });
});

it('compiles a format with its test, which cannot supply an #include that the format lacks', async (context) => {
  expect((await buildAll(context, sound('a', 3), true)).compilerRuns).toBe(1);
  const { blamed } = await buildAll(
    context,
    [...sound('a', 3), format('lacks_it', { body: 'std::vector<int> items;' })],
    true,
  );
  expect(blamed).toEqual({ 'compiled/lacks_it.cpp:3': expect.stringMatching(/error: .*vector/) });
});

it('compiles only the bad files of a group alone', async (context) => {
  const bad = ['bad_a', 'bad_b'].map((id) => format(id, { body: 'undeclared();' }));
  const { blamed, compilerRuns } = await buildAll(context, [...sound('a', 20), ...bad, ...sound('b', 20)]);
  expect(Object.keys(blamed)).toEqual(['compiled/bad_a.cpp:3', 'compiled/bad_b.cpp:3']);
  // The group up to its first error, that file, the rest, the other bad file, and the rest again.
  expect(compilerRuns).toBe(5);
});

it('builds files that clash only when they share a unit', async (context) => {
  const twins = ['a', 'b'].map((id) => format(id, { sourceIncludes: 'static int count;' }));
  expect((await buildAll(context, twins)).blamed).toEqual({});
});

it('blames a link error on the one file of a group that has it', async (context) => {
  const unlinked = format('unlinked', { member: 'void missing();', body: 'missing();' });
  const { blamed, compilerRuns } = await buildAll(context, [...sound('a', 10), unlinked, ...sound('b', 10)]);
  expect(blamed).toEqual({ 'compiled/unlinked.cpp:3': expect.stringContaining('unlinked_t::missing()') });
  expect(compilerRuns).toBe(2);
});
