/** `kstest coverage`: which parts of the formats the samples reach when the reference interpreter reads them. */
import { isAbsolute, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { counted, visible } from '../../aggregate/results/printable.js';
import { openSubject, readSample } from '../../authoring/record/subject.js';
import { suiteRoot } from '../../ci/pipeline/project.js';
import { loadSettings } from '../../ci/pipeline/settings.js';
import type { Suite } from '../../kst/plan.js';
import { Coverage, readEverything, type CoveredPart } from '../../kst/reference/coverage.js';
import { interpreterOf, type ReadOptions } from '../../kst/reference/interpreter.js';
import { readTest } from '../../kst/reference/judge.js';
import { lcovRecord } from '../../kst/reference/lcov.js';
import { kindOfPath } from '../../kst/suite/discovery.js';
import { splitSuite } from '../../kst/suite/format-sets.js';
import { loadSuite } from '../../kst/suite/suite.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { EXIT, formatProblem, InputError } from '../../support/errors.js';
import { outputFile } from '../../support/paths.js';
import { addLimitFlags, addSubjectFlags, describeWithRemedy, limitsOf } from '../sample-flags.js';
import type { LimitFlags, SubjectFlags } from '../sample-flags.js';

interface Flags extends SubjectFlags, LimitFlags {
  builtin?: boolean;
  lcov?: string;
}

/** The samples of formats whose ids are unique. */
interface Samples {
  suite: Suite;
  /** Each reads one sample, and says what kept it from being read whole. */
  readers: { name: string; read(options: ReadOptions): string | undefined }[];
}

async function samplesOfSuite(folder: string | undefined, flags: Flags): Promise<Samples[]> {
  if (flags.param) throw new InputError('--param goes with a .ksy and its samples. A test has its own `params`.');
  const root = suiteRoot({ suite: folder, builtin: flags.builtin });
  const importPaths = [...(flags.importPath ?? []), ...(await loadSettings(root)).importPaths];
  const whole = loadSuite(root, { importPaths });
  if (whole.tests.length === 0)
    throw new InputError(`there is no test in ${root}. Name a .ksy and its samples instead.`);
  return splitSuite(whole).map(samplesOfTests);
}

function samplesOfTests(suite: Suite): Samples {
  const readers = suite.tests.map((test) => ({
    name: test.name,
    read(options: ReadOptions): string | undefined {
      if (test.kind === 'invalid') return test.problems.map(formatProblem)[0];
      const reading = readTest(test, interpreterOf(suite), options);
      if ('problem' in reading) return formatProblem(reading.problem);
      const error = 'kind' in reading ? reading.error : readEverything(reading);
      return error && describeWithRemedy(error);
    },
  }));
  return { suite, readers };
}

async function samplesOfFormat(ksy: string, files: string[], flags: Flags): Promise<Samples> {
  if (files.length === 0) throw new InputError('name the samples after the .ksy, or name a suite in its place.');
  const subject = await openSubject(ksy, flags.importPath);
  subject.requireReadable();
  const params = subject.params(flags.param);
  const readers = files.map((name) => ({
    name,
    read(options: ReadOptions): string | undefined {
      const reading = subject.interpreter.read(subject.format.id, readSample(name), { ...options, params });
      const error = readEverything(reading) ?? reading.error;
      return error && describeWithRemedy(error);
    },
  }));
  return { suite: subject.suite, readers };
}

function unreached({ kind, owner, label }: CoveredPart): string {
  if (kind === 'branch') return `the \`if\` of \`${owner}\` is never ${label}.`;
  if (kind === 'enum member') return `no sample holds \`${owner}::${label}\`.`;
  return `no sample reaches the ${kind} ${kind === 'case' ? `\`${label}\` of ` : ''}\`${owner}\`.`;
}

function summary(parts: CoveredPart[], samples: number): string {
  const nouns = {
    field: 'fields',
    instance: 'instances',
    case: 'cases',
    branch: 'branches',
    'enum member': 'enum members',
  };
  const shares = Object.entries(nouns).flatMap(([kind, noun]) => {
    const all = parts.filter((part) => part.kind === kind);
    return all.length > 0 ? [`${all.filter(({ hits }) => hits > 0).length} of ${all.length} ${noun}`] : [];
  });
  return `Reached with ${counted(samples, 'sample')}: ${shares.join(', ') || 'nothing, as the formats have no fields'}.`;
}

/** The path from the working directory if the file is below it, so that a terminal or an editor can open it. */
function nearPath(path: string): string {
  const near = relative('.', path);
  return near.startsWith('..') || isAbsolute(near) ? path : near;
}

function measure({ suite, readers }: Samples, flags: Flags): { path: string; parts: CoveredPart[] }[] {
  const observer = new Coverage(interpreterOf(suite).model);
  for (const { name, read } of readers) {
    const cause = read({ observer, limits: limitsOf(flags), skipsCustomProcessors: true });
    if (cause !== undefined) console.error(visible(`${name} was not read whole: ${cause}`));
  }
  return [...suite.formats.values()]
    .filter(({ own, problem }) => own && !problem)
    .map(({ id, file }) => ({ path: nearPath(resolve(suite.root, file)), parts: observer.partsOf(id) }));
}

async function coverage(target: string | undefined, files: string[], flags: Flags): Promise<void> {
  if (flags.lcov !== undefined) outputFile(flags.lcov, '--lcov');
  const isFormat =
    target !== undefined && (files.length > 0 || (/\.ksy$/i.test(target) && kindOfPath(target) !== 'folder'));
  const sets = isFormat ? [await samplesOfFormat(target, files, flags)] : await samplesOfSuite(target, flags);
  const formats = sets.flatMap((set) => measure(set, flags));
  const readers = sets.flatMap((set) => set.readers);
  const missed = formats.flatMap(({ path, parts }) =>
    parts.filter(({ hits }) => hits === 0).map((part) => visible(`${path}:${part.line}: ${unreached(part)}`)),
  );
  console.log(
    [
      ...missed,
      summary(
        formats.flatMap(({ parts }) => parts),
        readers.length,
      ),
    ].join('\n'),
  );
  if (flags.lcov !== undefined)
    writeAtomically(flags.lcov, formats.map(({ path, parts }) => lcovRecord(path, parts)).join(''));
  if (sets.some(({ suite }) => suite.tests.some(({ kind }) => kind === 'invalid'))) process.exitCode = EXIT.badInput;
}

export function define(command: Command): void {
  command
    .argument('[suite|ksy]', 'a folder of .ksy and .kst files (default: the current one), or one format')
    .argument('[data...]', 'the samples of that format')
    .option('--builtin', 'take the suite that ships with kstest')
    .option('--lcov <file>', 'also write the counts as an LCOV tracefile');
  addLimitFlags(addSubjectFlags(command)).action(coverage);
}
