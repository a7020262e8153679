/** Loads a folder into a `Suite`. A bad file costs its own tests and no others. Start at `loadSuite`. */
import { dirname, join } from 'node:path';
import type { Problem } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { findSuiteFiles, suitePath, type DiscoveryOptions } from './discovery.js';
import { FormatLoader } from './formats.js';
import { placeIn, readKstFile, type KstFile, type TestDraft } from './kst-file.js';
import { Model } from '../ksy/model.js';
import type { DataGlob, Format, InvalidTest, Suite, Test } from '../plan.js';
import { globOf, samplesOf, type KstLocation } from './samples.js';
import { noMemo, orProblem, readSource, type Memo } from './source-file.js';
import { Identifiers, nameOfCase, nameOfFile, RESERVED_CASE_NAME, stemOf } from './test-names.js';
import { findFormat, planTest, type PlanContext } from './test-plan.js';

export interface LoadOptions extends DiscoveryOptions {
  /** Keeps the parsed form of each file between loads. */
  memo?: Memo;
}

interface FileContext extends PlanContext, KstLocation {
  /** Collects the globs of all files. */
  dataGlobs: DataGlob[];
}

/** A test whose `identifier` is still the words to make one from. */
type Loaded = Test | InvalidTest;

/** One test, or one for each file that a glob in `data` matches. */
function testsOfDraft(draft: TestDraft, format: Format, context: FileContext): Loaded[] {
  const { file } = context;
  const { caseName, line } = draft;
  const name = caseName ? `${nameOfFile(file)}.${nameOfCase(caseName.text)}` : nameOfFile(file);
  const identifier = `${stemOf(file)} ${caseName?.text ?? ''}`;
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
    { kind: 'invalid', name: nameOfFile(file), file, line: 1, ...(kst.id && { format: kst.id.text }), problems },
  ];
  if ('problems' in kst) return invalid(kst.problems);
  const found = orProblem(file, () => ({ format: findFormat(kst.id, context) }));
  if ('problem' in found) return invalid([found.problem]);
  return kst.drafts.flatMap((draft) => testsOfDraft(draft, found.format, context));
}

/** Results are keyed by name, and some file systems ignore case, so a later test of the same name is invalid. */
function withUniqueNames(tests: Loaded[]): Loaded[] {
  const owners = new Map<string, Loaded>();
  return tests.map((test, index) => {
    const { file, line, format } = test;
    const first = owners.get(test.name.toLowerCase());
    let name = first ? `${test.name} (${file}:${line})` : test.name;
    while (owners.has(name.toLowerCase())) name += ` (${index})`;
    owners.set(name.toLowerCase(), test);
    if (!first) return test;
    const message = `the test at ${first.file}:${first.line} is named \`${first.name}\` too. Rename one of them.`;
    return { kind: 'invalid', name, file, line, format, problems: [{ file, line, column: 1, message }] };
  });
}

/** Throws an `InputError` only when a folder is missing or cannot be listed. */
export function loadSuite(folder: string, options: LoadOptions = {}): Suite {
  const { memo = noMemo } = options;
  const found = findSuiteFiles(folder, options);
  const { root, layout, importPaths } = found;
  const loader = new FormatLoader(found, memo);
  const model = new Model(loader.formats);
  const testSources = new Map<string, string>();
  const dataGlobs: DataGlob[] = [];

  const loaded = found.tests.flatMap((path) => {
    const file = suitePath(root, path);
    const { text, problem } = readSource(path, file);
    testSources.set(file, text);
    const kst = problem ? { problems: [problem] } : memo(['kst', file, text], () => readKstFile(text, file));
    const dataFolder = layout === 'upstream' ? join(root, 'src') : dirname(path);
    return testsOf(kst, { root, file, dataFolder, loader, model, dataGlobs });
  });

  const tests = withUniqueNames(loaded).sort((a, b) => byCodeUnit(a.name, b.name));
  const identifiers = new Identifiers();
  // Whole files choose first, so that their identifiers are their own names.
  for (const isCase of [false, true]) {
    for (const test of tests) {
      if (test.kind === 'test' && test.name.includes('.') === isCase)
        test.identifier = identifiers.take(test.identifier);
    }
  }
  const formats = new Map([...loader.formats].sort(([a], [b]) => byCodeUnit(a, b)));
  return {
    root,
    layout,
    importPaths,
    formats,
    tests,
    compilerErrorCases: loader.compilerErrorCases,
    testSources,
    dataGlobs,
  };
}
