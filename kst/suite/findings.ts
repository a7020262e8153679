/** The errors and warnings that a suite's files show without running anything. */
import { formatProblem, type Problem } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { kindOfPath, suitePath } from './discovery.js';
import { closureOf } from './formats.js';
import { Model } from '../ksy/model.js';
import { surprisesIn } from '../ksy/surprises.js';
import { suspectIn } from '../ksy/suspect.js';
import type { InvalidTest, Suite, Test } from '../plan.js';

export interface Finding extends Problem {
  kind: 'invalid-test' | 'rejected-format' | 'warning';
}

/** `path` leads through the YAML, and is empty when the compiler did not say where. */
export type CompilerError = Problem & { path: string[] };

function faultsOfTest(test: Test | InvalidTest, suite: Suite, rejected: ReadonlyMap<string, unknown>): Problem[] {
  if (test.kind === 'invalid') return test.problems;
  if (!test.untyped) return [];
  // When the compiler rejects the format too, its message is the better one.
  const named = [test.format, ...test.uses].flatMap((id) => suite.formats.get(id) ?? []);
  const needed = named.flatMap((format) => closureOf(format, suite.formats));
  return needed.some(({ id }) => rejected.has(id)) ? [] : [test.untyped];
}

/** The files of the formats that have a test, or that such a format imports. */
function testedFiles({ formats, tests }: Suite): string[] {
  const named = new Set(tests.flatMap((test) => formats.get(test.format ?? '') ?? []));
  return [...named].flatMap((format) => closureOf(format, formats)).map(({ file }) => file);
}

function missingSnapshots({ root, tests }: Suite): Problem[] {
  return tests.flatMap((test) => {
    if (test.kind !== 'test' || test.matches?.kind !== 'snapshot' || kindOfPath(test.matches.path)) return [];
    const snapshot = suitePath(root, test.matches.path);
    const message = `the snapshot ${snapshot} does not exist. \`kstest run --update-snapshots\` writes it.`;
    return { file: test.file, line: test.matches.line, column: 1, message };
  });
}

/** For an error that the compiler gave no place for, looks for the expression at fault. Failing that, it stays at line 1. */
function placed(problem: CompilerError, id: string, model: Model): Problem {
  const format = model.formats.get(id);
  if (!format || problem.path.length > 0) return problem;
  const closure = closureOf(format, model.formats);
  if (closure.some((each) => each.problem)) return problem;
  const suspect = closure.flatMap((each) => suspectIn(model, each.id) ?? [])[0];
  const [summary] = problem.message.split('\n', 1);
  return suspect ? { ...suspect, message: `${suspect.message} The compiler says: ${summary}` } : problem;
}

function byPlace(a: Problem, b: Problem): number {
  return byCodeUnit(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** One of the suites that `splitSuite` gives, with the compiler's errors by format id. */
export interface CompiledSet {
  suite: Suite;
  rejected: ReadonlyMap<string, CompilerError[]>;
}

function findingsOfSet({ suite, rejected }: CompiledSet, tested: ReadonlySet<string>): Finding[] {
  const model = new Model(suite.formats);
  const as = (kind: Finding['kind'], problems: Problem[]): Finding[] =>
    problems.map(({ file, line, column, message }) => ({ kind, file, line, column, message }));
  const errors = [...rejected].flatMap(([id, problems]) => problems.map((problem) => placed(problem, id, model)));
  const faults = suite.tests.flatMap((test) => faultsOfTest(test, suite, rejected));
  const own = [...suite.formats.values()].filter((format) => format.own);
  // The compiler does not type `valid: expr`, nor the `if` of a value instance.
  const overlooked = own.flatMap(({ id }) => (rejected.has(id) ? [] : (suspectIn(model, id) ?? [])));
  const untested = own
    .filter(({ file }) => !tested.has(file))
    .map(({ id }) => ({
      line: 1,
      column: 1,
      ...model.placeOf(id, ['meta', 'id']),
      message: `no .kst tests the format \`${id}\`.`,
    }));
  return [
    ...as('rejected-format', errors),
    ...as('invalid-test', faults),
    ...as('warning', [...own.flatMap(surprisesIn), ...overlooked, ...untested, ...missingSnapshots(suite)]),
  ];
}

/** Each finding once, in the order of the files. */
export function findingsOf(sets: readonly CompiledSet[]): Finding[] {
  const tested = new Set(sets.flatMap(({ suite }) => testedFiles(suite)));
  const findings = sets.flatMap((set) => findingsOfSet(set, tested));
  // An error and a warning may say the same. The map keeps the last of equal keys, so reversing keeps the error.
  return [...new Map(findings.reverse().map((finding) => [formatProblem(finding), finding])).values()].sort(byPlace);
}
