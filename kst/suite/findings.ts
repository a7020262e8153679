/** What is wrong with a suite, or worth a look, as far as its files show without running anything. */
import { formatProblem, type Problem } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { kindOfPath, suitePath } from './discovery.js';
import { closureOf } from './formats.js';
import type { Model } from '../ksy/model.js';
import { surprisesIn } from '../ksy/surprises.js';
import { suspectIn } from '../ksy/suspect.js';
import type { Format, InvalidTest, Suite, Test } from '../plan.js';

export interface Finding extends Problem {
  kind: 'invalid-test' | 'rejected-format' | 'warning';
}

/** `path` leads through the YAML, and is empty when the compiler did not say where. */
export type CompilerError = Problem & { path: string[] };

function faultsOfTest(test: Test | InvalidTest, suite: Suite, rejected: ReadonlyMap<string, unknown>): Problem[] {
  if (test.kind === 'invalid') return test.problems;
  if (!test.untyped) return [];
  // The compiler words a format's faults better.
  const named = [test.format, ...test.uses].flatMap((id) => suite.formats.get(id) ?? []);
  const needed = named.flatMap((format) => closureOf(format, suite.formats));
  return needed.some(({ id }) => rejected.has(id)) ? [] : [test.untyped];
}

/** A format counts as tested when one that is tested imports it. */
function untestedFormats({ formats, tests }: Suite): Format[] {
  const named = new Set(tests.flatMap((test) => formats.get(test.format ?? '') ?? []));
  const tested = new Set([...named].flatMap((format) => closureOf(format, formats)));
  return [...formats.values()].filter((format) => format.own && !tested.has(format));
}

function missingSnapshots({ root, tests }: Suite): Problem[] {
  return tests.flatMap((test) => {
    if (test.kind !== 'test' || test.matches?.kind !== 'snapshot' || kindOfPath(test.matches.path)) return [];
    const snapshot = suitePath(root, test.matches.path);
    const message = `the snapshot ${snapshot} does not exist. \`kstest run --update-snapshots\` writes it.`;
    return { file: test.file, line: test.matches.line, column: 1, message };
  });
}

/** An error that the compiler gave no place for stands at the top of the file that it was compiling. */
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

/** Each finding once, in the order of the files. `rejected` has the compiler's errors, by format id. */
export function findingsOf(suite: Suite, model: Model, rejected: ReadonlyMap<string, CompilerError[]>): Finding[] {
  const as = (kind: Finding['kind'], problems: Problem[]): Finding[] =>
    problems.map(({ file, line, column, message }) => ({ kind, file, line, column, message }));
  const errors = [...rejected].flatMap(([id, problems]) => problems.map((problem) => placed(problem, id, model)));
  const faults = suite.tests.flatMap((test) => faultsOfTest(test, suite, rejected));
  const own = [...suite.formats.values()].filter((format) => format.own);
  // The compiler does not type `valid: expr`, nor the `if` of a value instance.
  const overlooked = own.flatMap(({ id }) => (rejected.has(id) ? [] : (suspectIn(model, id) ?? [])));
  const untested = untestedFormats(suite).map(({ id }) => ({
    line: 1,
    column: 1,
    ...model.placeOf(id, ['meta', 'id']),
    message: `no .kst tests the format \`${id}\`.`,
  }));
  const findings = [
    ...as('rejected-format', errors),
    ...as('invalid-test', faults),
    ...as('warning', [...own.flatMap(surprisesIn), ...overlooked, ...untested, ...missingSnapshots(suite)]),
  ];
  // Of two that say the same, the last one into the map stays, and that should be the graver.
  return [...new Map(findings.reverse().map((finding) => [formatProblem(finding), finding])).values()].sort(byPlace);
}
