/** Loads a suite through the cache. When no `.ksy` or `.kst` has changed, nothing is parsed. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { JobDetails } from '../../aggregate/results/result.js';
import { importsOf } from '../../kst/ksy/imports.js';
import { everyFormat } from '../../kst/suite/format-sets.js';
import { findSuiteFiles } from '../../kst/suite/discovery.js';
import type { Format, Suite } from '../../kst/plan.js';
import { DataFiles } from '../../runners/engine/workspace.js';
import type { Cache } from '../../runners/host/cache.js';
import { InputTracker } from '../../runners/host/input-tracker.js';
import { ownCode } from '../../runners/host/own-code.js';
import { MESSAGE_LANGUAGES } from '../../runners/targets/index.js';
import { digest } from '../../support/digest.js';
import { MAX_TEXT_BYTES } from '../../support/text.js';

export interface LoadedSuite {
  suite: Suite;
  coverage?: JobDetails['coverage'];
}

/** Never throws. The loader reports a file that cannot be read. */
function contentOf(file: string): string | Buffer {
  try {
    const stats = statSync(file);
    return stats.isFile() && stats.size <= MAX_TEXT_BYTES ? readFileSync(file) : 'refused';
  } catch {
    return 'unreadable';
  }
}

function lacksAnImport({ document, imports }: Format): boolean {
  return importsOf(document).length > imports.length;
}

async function globsAreUnchanged({ dataGlobs = [] }: Suite): Promise<boolean> {
  if (dataGlobs.length === 0) return true;
  const { filesMatching } = await import('../../kst/suite/data-glob.js');
  return dataGlobs.every((glob) => !existsSync(glob.written) && isDeepStrictEqual(filesMatching(glob), glob.files));
}

/** Checks what the cache key leaves out: that each data file exists, and that no import is missing or lies outside `listed`. */
function isStillValid(suite: Suite, listed: ReadonlySet<string>): boolean {
  const { root, tests } = suite;
  const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  const isWhole = (test: Suite['tests'][number]): boolean =>
    test.kind === 'test' && !test.untyped && (test.data.kind === 'inline' || isFile(test.data.path));
  const isListed = (format: Format): boolean => listed.has(resolve(root, format.file)) && !lacksAnImport(format);
  return tests.every(isWhole) && everyFormat(suite).every(isListed);
}

export async function loadThroughCache(root: string, importPaths: string[], cache: Cache): Promise<LoadedSuite> {
  const { layout, files } = findSuiteFiles(root, { importPaths });
  const inputs = new InputTracker();
  for (const file of files) inputs.track(file);
  const base = digest(ownCode('kst', 'support'), MESSAGE_LANGUAGES.join(), root, layout, ...importPaths);
  const contents = digest(...files.map((file) => digest(file, contentOf(file))));
  const known = cache.read(digest('suite', base)) as (LoadedSuite & { contents: string }) | undefined;
  if (
    known?.contents === contents &&
    isStillValid(known.suite, new Set(files)) &&
    (await globsAreUnchanged(known.suite))
  )
    return known;

  const [{ loadSuite }, { coverageOf }] = await Promise.all([
    import('./load-suite.js'),
    import('../../kst/suite/coverage.js'),
  ]);
  const earlier = cache.read(digest('suite parts', base)) as Map<string, unknown> | undefined;
  const parts = new Map<string, unknown>();
  const memo = <T>(key: string[], compute: () => T): T => {
    const id = digest(...key);
    if (!parts.has(id)) parts.set(id, earlier?.has(id) ? earlier.get(id) : compute());
    return parts.get(id) as T;
  };
  const suite = loadSuite(root, { importPaths, memo });
  const loaded = { suite, coverage: coverageOf(suite) };
  // A file that was saved while it was being read must not be remembered under its older content.
  if (inputs.changed() === undefined) {
    cache.write(digest('suite', base), { ...loaded, contents });
  }
  cache.write(digest('suite parts', base), parts);
  return loaded;
}

/** A digest of the formats, tests and data. It does not depend on the suite's folder, on encodings or on line ends. */
export function suiteDigest(suite: Suite): string {
  const data = new DataFiles();
  const formats = everyFormat(suite).map(({ id, text }) => digest(id, text));
  const sources = [...suite.testSources].map(([file, text]) => digest(file, text));
  const inputs = suite.tests.map((test) => (test.kind === 'test' ? data.digestOf(test) : ''));
  return digest(...formats.sort(), ...sources.sort(), ...inputs);
}
