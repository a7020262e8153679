/** Lists what a job has to give verdicts for: the suite's tests, and the hand-written specs that replace or join them. */
import { failedVerdict, type Verdict } from '../../aggregate/results/result.js';
import type { Format, InvalidTest, Suite, Test } from '../../kst/plan.js';
import { nameOfFormat } from '../../kst/suite/format-sets.js';
import { formatProblem, type Problem } from '../../support/errors.js';
import { upperCamel } from '../../support/names.js';
import type { LanguageTarget } from '../target.js';
import { buildTest } from './build-tests.js';
import type { NativeFile } from './native.js';
import type { Selectable } from './selection.js';

interface EntryBase extends Selectable {
  /** The file in the suite that it comes from. */
  file: string;
}

/** A test whose verdict is known without running it. */
export interface SettledEntry extends EntryBase {
  kind: 'settled';
  format?: string;
  verdict: Verdict;
}

export interface RunnableEntry extends EntryBase {
  kind: 'runnable';
  identifier: string;
  source: Test | NativeFile;
  /** Ids of the formats that it cannot run without, its own first. */
  needs: string[];
  /** Ids of formats that a hand-written spec seems to use. They are built with it when they can be. */
  mentions: string[];
}

export type Entry = SettledEntry | RunnableEntry;

export function isTest(source: Test | NativeFile): source is Test {
  return 'kind' in source;
}

export function invalidVerdict(problems: readonly Problem[]): Verdict {
  const [first] = problems;
  return failedVerdict('spec_build_failed', 'invalid_test', {
    message: problems.map(formatProblem).join('\n'),
    file_name: first?.file,
    line_num: first?.line?.toString(),
  });
}

function entryOf(test: Test | InvalidTest, mode: LanguageTarget['mode']): Entry {
  const { file, format } = test;
  const name = mode === 'roundtrip' ? `${test.name}.ReadWriteRoundtrip` : test.name;
  if (test.kind === 'invalid') return { kind: 'settled', name, file, format, verdict: invalidVerdict(test.problems) };
  if (mode === 'roundtrip' && (test.exception || test.checks.some(({ kind }) => kind === 'throws'))) {
    const failure = { message: 'the test expects a parse error, so there is nothing to write' };
    return { kind: 'settled', name, file, format, verdict: { status: 'skipped', elapsed: 0, is_kst: true, failure } };
  }
  // Other formats are named by assertions, which only `parse` checks, and by parameters.
  const source = mode === 'parse' || test.params.length > 0 ? test : { ...test, uses: [] };
  return {
    kind: 'runnable',
    name,
    file,
    identifier: test.identifier,
    source,
    needs: [test.format, ...source.uses],
    mentions: [],
  };
}

/** For a target that only looks at generated code, and so needs no data. */
function testWithoutData(format: Format, name: string, identifier: string): Test {
  const identity = { name, identifier, file: format.file, line: 1, format: format.id };
  const data = { kind: 'inline', bytes: new Uint8Array() } as const;
  return { kind: 'test', ...identity, uses: [], data, params: [], checks: [] };
}

/** Returns a function that finds the formats whose name, in either spelling, is a word of a hand-written file. */
export function mentionFinder(suite: Suite): (content: Buffer) => string[] {
  const ids = new Map([...suite.formats.keys()].flatMap((id) => [id, upperCamel(id), `${id}_t`].map((w) => [w, id])));
  return (content) => [
    ...new Set(
      content
        .toString()
        .match(/\w+/g)
        ?.flatMap((word) => ids.get(word) ?? []),
    ),
  ];
}

/** A `<Format>.Builds` for each of the suite's own formats. If that name is taken, the format's file is added to it. */
function buildEntries(suite: Suite, { mode }: LanguageTarget, freeIdentifier: (name: string) => string): Entry[] {
  const taken = new Set(suite.tests.map(({ name }) => name.toLowerCase()));
  return [...suite.formats.values()]
    .filter(({ own }) => own)
    .map((format) => {
      const wanted = `${nameOfFormat(format)}.Builds`;
      const name = taken.has(wanted.toLowerCase()) ? `${wanted} (${format.file})` : wanted;
      taken.add(name.toLowerCase());
      const identifier = freeIdentifier(`${format.id.slice(0, 50)}_builds`);
      const source = (mode === 'render' ? testWithoutData : buildTest)(format, name, identifier);
      const needs = [...new Set([format.id, source.format])];
      return { kind: 'runnable', name, file: format.file, identifier, source, needs, mentions: [] };
    });
}

export function listEntries(suite: Suite, target: LanguageTarget, natives: readonly NativeFile[]): Entry[] {
  const specs = natives.flatMap((file) => (file.name === undefined ? [] : [{ file, name: file.name }]));
  const replaced = new Set(specs.map(({ name }) => name));
  const isWanted = (test: Test | InvalidTest): boolean =>
    target.mode !== 'roundtrip' || test.kind === 'invalid' || test.roundtrip !== false;
  const tests = suite.tests.filter((test) => isWanted(test) && !replaced.has(test.name.replace(/\..*/s, '')));

  const taken = new Set(tests.map((test) => (test.kind === 'test' ? test.identifier.replaceAll('_', '') : '')));
  const freeIdentifier = (name: string): string => {
    const words = name.replace(/(?<=.)(?=[A-Z])/g, '_').toLowerCase();
    const base = words.replace(/[^a-z0-9]+/g, '_').replace(/^(?![a-z])/, 'spec');
    let identifier = base;
    for (let count = 2; taken.has(identifier.replaceAll('_', '')); count++) identifier = `${base}_${count}`;
    taken.add(identifier.replaceAll('_', ''));
    return identifier;
  };

  if (target.mode === 'render') {
    const names = new Set(tests.map(({ name }) => name.replace(/\..*/s, '')));
    const untested = [...suite.formats.values()].filter((format) => format.own && !names.has(nameOfFormat(format)));
    tests.push(...untested.map((format) => testWithoutData(format, nameOfFormat(format), freeIdentifier(format.id))));
  }
  const builds = suite.allFormats ? buildEntries(suite, target, freeIdentifier) : [];

  const mentionsIn = mentionFinder(suite);
  const formatsByName = new Map([...suite.formats.keys()].map((id) => [upperCamel(id), id]));
  const handWritten = specs.map(({ file, name }): Entry => {
    const mentions = mentionsIn(file.content);
    const needs = mentions.filter((id) => id === formatsByName.get(name));
    const split = target.mode === 'roundtrip';
    const identifier = freeIdentifier(name);
    return { kind: 'runnable', name, file: file.origin, split, identifier, source: file, needs, mentions };
  });
  return [...tests.map((test) => entryOf(test, target.mode)), ...handWritten, ...builds];
}
