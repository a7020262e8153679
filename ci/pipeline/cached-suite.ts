/** Loads a suite through the cache. When no `.ksy` or `.kst` has changed, nothing is parsed. */
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { JobDetails } from '../../aggregate/results/result.js';
import { importsOf } from '../../kst/ksy/imports.js';
import { everyFormat } from '../../kst/suite/format-sets.js';
import { findSuiteFiles, type SuiteFiles } from '../../kst/suite/discovery.js';
import type { Format, Suite } from '../../kst/plan.js';
import { DataFiles } from '../../runners/engine/workspace.js';
import type { Cache } from '../../runners/host/cache.js';
import { InputTracker } from '../../runners/host/input-tracker.js';
import { ownCode } from '../../runners/host/own-code.js';
import { MESSAGE_LANGUAGES } from '../../runners/targets/index.js';
import { digest } from '../../support/digest.js';
import { MAX_TEXT_BYTES } from '../../support/text.js';
import type { OnFormats } from './compile-ahead.js';

/** The parsed form of each file, by its name and text. */
type Parts = Map<string, unknown>;

export interface LoadedSuite {
  suite: Suite;
  coverage?: JobDetails['coverage'];
}

/** Never throws. The loader reports a file that cannot be read. */
function digestOf(file: string, inputs: InputTracker): string {
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= MAX_TEXT_BYTES) return inputs.digestFile(file);
  } catch {
    // It is tracked below.
  }
  inputs.track(file);
  return 'unreadable';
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

/** Called before a suite that the cache has nothing of is parsed. */
export type OnColdStart = (found: SuiteFiles) => Promise<OnFormats | undefined>;

/** Parses only the files whose parsed form is not in `earlier`. Returns the parsed forms too, for the next time. */
async function parseSuite(
  found: SuiteFiles,
  earlier: Parts | undefined,
  onFormats: OnFormats | undefined,
): Promise<{ loaded: LoadedSuite; parts: Parts }> {
  const [{ FormatLoader }, { loadTests }, { coverageOf }] = await Promise.all([
    import('../../kst/suite/formats.js'),
    import('../../kst/suite/suite.js'),
    import('../../kst/suite/coverage.js'),
  ]);
  const parts: Parts = new Map();
  const memo = <T>(key: string[], compute: () => T): T => {
    const id = JSON.stringify(key);
    if (!parts.has(id)) parts.set(id, earlier?.has(id) ? earlier.get(id) : compute());
    return parts.get(id) as T;
  };
  const loader = new FormatLoader(found, memo);
  await onFormats?.({ root: found.root, importPaths: found.importPaths, formats: new Map(loader.formats) });
  const suite = loadTests(loader, { memo, languages: MESSAGE_LANGUAGES });
  return { loaded: { suite, coverage: coverageOf(suite) }, parts };
}

export async function loadThroughCache(
  root: string,
  importPaths: string[],
  cache: Cache,
  onColdStart?: OnColdStart,
): Promise<LoadedSuite> {
  const found = findSuiteFiles(root, { importPaths });
  const inputs = new InputTracker();
  const base = digest(ownCode('kst', 'support'), MESSAGE_LANGUAGES.join(), root, found.layout, ...importPaths);
  const contents = digest(found.files.map((file) => `${file}\0${digestOf(file, inputs)}`).join('\0'));
  const known = cache.read(digest('suite', base)) as (LoadedSuite & { contents: string }) | undefined;
  if (
    known?.contents === contents &&
    isStillValid(known.suite, new Set(found.files)) &&
    (await globsAreUnchanged(known.suite))
  )
    return known;

  const earlier = cache.read(digest('suite parts', base)) as Parts | undefined;
  const { loaded, parts } = await parseSuite(found, earlier, earlier ? undefined : await onColdStart?.(found));
  // A file that was saved while it was being read must not be remembered under its older content.
  if (inputs.changed() === undefined) cache.write(digest('suite', base), { ...loaded, contents });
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
