/** Loads a folder into a `Suite`. A bad file fails its own tests and no others. Start at `loadSuite`. */
import { dirname, join } from 'node:path';
import type { Problem } from '../../support/errors.js';
import { byCodeUnit, upperCamel } from '../../support/names.js';
import { findSuiteFiles, suitePath, type DiscoveryOptions } from './discovery.js';
import { findClash } from './format-graph.js';
import { FormatLoader } from './formats.js';
import { placeIn, readKstFile, type KstFile, type TestDraft } from './kst-file.js';
import { Models } from './models.js';
import type { DataGlob, Format, InvalidTest, Suite, Test } from '../plan.js';
import { globOf, samplesOf, type KstLocation } from './samples.js';
import { noMemo, orProblem, readSource, type Memo } from './source-file.js';
import { Identifiers, nameOfCase, nameOfFile, namesByFolder, RESERVED_CASE_NAME, stemOf } from './test-names.js';
import { findFormat, planTest, type PlanContext } from './test-plan.js';

export interface LoadOptions extends DiscoveryOptions {
  /** Keeps the parsed form of each file between loads. */
  memo?: Memo;
  /** The keys that `messages` may have. Without them, any key is accepted. */
  languages?: readonly string[];
}

interface FileContext extends PlanContext, KstLocation {
  /** What the names of the file's tests start with. */
  name: string;
  /** Collects the globs of all files. */
  dataGlobs: DataGlob[];
}

/** Until `giveIdentifiers` has run, a test's `identifier` only holds the words to make one from. */
type Loaded = Test | InvalidTest;

/** One test, or one for each file that a glob in `data` matches. */
function testsOfDraft(draft: TestDraft, format: Format, context: FileContext): Loaded[] {
  const { file } = context;
  const { caseName, line } = draft;
  const name = caseName ? `${context.name}.${nameOfCase(caseName.text)}` : context.name;
  const identifier = `${context.name === nameOfFile(file) ? stemOf(file) : context.name} ${caseName?.text ?? ''}`;
  const invalid = (name: string, problems: Problem[]): Loaded => ({
    kind: 'invalid',
    name,
    file,
    line,
    format: format.id,
    problems,
  });
  const planned = (draft: TestDraft, name: string, identifier: string): Loaded => {
    const body = planTest(draft, format, context);
    return 'problems' in body ? invalid(name, body.problems) : { kind: 'test', name, identifier, file, line, ...body };
  };
  if (caseName && nameOfCase(caseName.text).toLowerCase() === RESERVED_CASE_NAME.toLowerCase()) {
    const message = `the name \`${RESERVED_CASE_NAME}\` belongs to the format's round trip. Rename the case.`;
    return [invalid(`${name} (${file}:${line})`, [{ ...placeIn(file, caseName), message }])];
  }
  const found = orProblem(file, () => {
    const glob = globOf(draft, context);
    if (glob) context.dataGlobs.push(glob);
    return { samples: glob && samplesOf(draft, glob, context) };
  });
  if ('problem' in found) return [invalid(name, [found.problem])];
  if (!found.samples) return [planned(draft, name, identifier)];
  return found.samples.map((sample) => planned(sample.draft, `${name}.${sample.name}`, `${identifier} ${sample.name}`));
}

function testsOf(kst: KstFile, context: FileContext): Loaded[] {
  const { file } = context;
  const invalid = (problems: Problem[]): Loaded[] => [
    { kind: 'invalid', name: context.name, file, line: 1, ...(kst.id && { format: kst.id.text }), problems },
  ];
  if ('problems' in kst) return invalid(kst.problems);
  const found = orProblem(file, () => ({ format: findFormat(kst.id, context) }));
  if ('problem' in found) return invalid([found.problem]);
  return kst.drafts.flatMap((draft) => testsOfDraft(draft, found.format, context));
}

function withFormatSet(test: Loaded, { loader, model }: FileContext): Loaded {
  if (loader.sets.length === 1) return test;
  const ids = [test.format ?? '', ...(test.kind === 'test' ? test.uses : [])];
  const formatSet = loader.place(ids.flatMap((id) => model.formats.get(id) ?? []));
  return formatSet === 0 ? test : { ...test, formatSet };
}

/** Results are keyed by name, and some file systems ignore case, so a later test of the same name is invalid. */
function withUniqueNames(tests: Loaded[]): Loaded[] {
  const owners = new Map<string, Loaded>();
  return tests.map((test, index) => {
    const { file, line, format, formatSet } = test;
    const first = owners.get(test.name.toLowerCase());
    let name = first ? `${test.name} (${file}:${line})` : test.name;
    while (owners.has(name.toLowerCase())) name += ` (${index})`;
    owners.set(name.toLowerCase(), test);
    if (!first) return test;
    const message = `the test at ${first.file}:${first.line} is named \`${first.name}\` too. Rename one of them.`;
    return { kind: 'invalid', name, file, line, format, formatSet, problems: [{ file, line, column: 1, message }] };
  });
}

/** A `.kst` that has been read, and not yet joined with its format. */
interface TestFile {
  path: string;
  file: string;
  kst: KstFile;
}

/**
 * The name of each file's tests. `v1/msg.kst` and `v2/msg.kst` would share one. When each tests its own version of a
 * format, their folders tell them apart: `V1Msg` and `V2Msg`.
 */
function namesOfFiles(files: readonly TestFile[], loader: FormatLoader): Map<string, string> {
  const names = new Map(files.map(({ file }) => [file, nameOfFile(file)]));
  const byName = new Map<string, TestFile[]>();
  for (const each of files) {
    const key = nameOfFile(each.file).toLowerCase();
    byName.set(key, [...(byName.get(key) ?? []), each]);
  }
  for (const group of [...byName.values()].filter(({ length }) => length > 1)) {
    const formats = group.flatMap(({ file, kst }) => (kst.id ? loader.candidates(kst.id.text, file).slice(0, 1) : []));
    if (!findClash(formats)) continue;
    const longer = namesByFolder(group.map(({ file }) => file));
    group.forEach(({ file }, index) => names.set(file, longer[index] ?? file));
  }
  return names;
}

function nameSharedFormats({ graph }: FormatLoader): void {
  const taken = new Set([...graph.byId.keys()].map(upperCamel));
  for (const id of graph.byId.keys()) {
    const versions = graph.versionsOf(id).filter(({ own }) => own);
    if (versions.length < 2) continue;
    const names = namesByFolder(versions.map(({ file }) => file));
    taken.delete(upperCamel(id));
    for (const [index, format] of versions.entries()) {
      const name = names[index] ?? id;
      format.name = taken.has(name) ? `${name} (${format.file})` : name;
      taken.add(name);
    }
  }
}

function giveIdentifiers(tests: readonly Loaded[]): void {
  const identifiers = new Identifiers();
  // Tests that are not cases choose first, so that their identifiers are the names of their files.
  for (const isCase of [false, true]) {
    for (const test of tests) {
      if (test.kind === 'test' && test.name.includes('.') === isCase)
        test.identifier = identifiers.take(test.identifier);
    }
  }
}

/** Throws an `InputError` only when a folder is missing or cannot be listed. */
export function loadSuite(folder: string, options: LoadOptions = {}): Suite {
  return loadTests(new FormatLoader(findSuiteFiles(folder, options), options.memo ?? noMemo), options);
}

/** The second half of `loadSuite`, for a caller that has a use for the formats before the tests are read. */
export function loadTests(loader: FormatLoader, options: LoadOptions): Suite {
  const { memo = noMemo, languages } = options;
  const { found } = loader;
  const { root, layout, importPaths } = found;
  const testSources = new Map<string, string>();
  const files = found.tests.map((path): TestFile => {
    const file = suitePath(root, path);
    const { text, problem } = readSource(path, file);
    testSources.set(file, text);
    const read = (): KstFile => readKstFile(text, file, languages);
    return { path, file, kst: problem ? { problems: [problem] } : memo(['kst', file, text, String(languages)], read) };
  });

  const names = namesOfFiles(files, loader);
  const models = new Models(loader);
  const dataGlobs: DataGlob[] = [];
  const loaded = files.flatMap(({ path, file, kst }) => {
    const dataFolder = layout === 'upstream' ? join(root, 'src') : dirname(path);
    const model = models.forTests(file, kst);
    const context = { root, file, name: names.get(file) ?? file, dataFolder, loader, model, dataGlobs };
    return testsOf(kst, context).map((test) => withFormatSet(test, context));
  });
  const tests = withUniqueNames(loaded).sort((a, b) => byCodeUnit(a.name, b.name));
  giveIdentifiers(tests);
  nameSharedFormats(loader);

  const sorted = (set: Map<string, Format>): Map<string, Format> =>
    new Map([...set].sort(([a], [b]) => byCodeUnit(a, b)));
  const moreFormats = loader.sets.slice(1).map(sorted);
  const formats = { formats: sorted(loader.formats), ...(moreFormats.length > 0 && { moreFormats }) };
  const { compilerErrorCases } = loader;
  return { root, layout, importPaths, ...formats, tests, compilerErrorCases, testSources, dataGlobs };
}
