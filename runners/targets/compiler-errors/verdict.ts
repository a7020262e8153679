/** Compares the compiler's messages for a file with those in its header comment. */
import { posix } from 'node:path';
import { failedVerdict, type Verdict } from '../../../aggregate/results/result.js';
import type { Compiled, CompilerProblem } from '../../compiler/compiler.js';
import type { Diagnostic, ExpectedDiagnostic } from './header.js';

/** The ways a header may spell a problem. Its paths are relative to its own folder, the compiler's to the suite's. */
function asInHeader(problem: CompilerProblem, file: string): Diagnostic[] {
  const folder = posix.dirname(file);
  const name = posix.relative(`/${folder}`, `/${problem.file}`);
  const text = problem.message.replaceAll(`${posix.dirname(`./${file}`)}/`, '').trim();
  const byPath = { place: `${name}: /${problem.path.join('/')}`, text };
  const byLine = { place: `${name}:${problem.line}:${problem.column}`, text };
  return problem.path.length === 0 && problem.line !== undefined ? [byPath, byLine] : [byPath];
}

function matches(expected: Diagnostic, actual: Diagnostic): boolean {
  const text = expected.text.includes('$KS_VERSION')
    ? actual.text.replace(/(?<=but you have )\S+/, () => '$KS_VERSION')
    : actual.text;
  return expected.place === actual.place && expected.text === text;
}

function describe(isRejected: boolean, diagnostics: readonly Diagnostic[]): string {
  const said = diagnostics.map(({ place, text }) => `${place}: ${text}`).join(' | ');
  return isRejected ? `rejected: ${said}` : said ? `accepted with warnings: ${said}` : 'accepted without a word';
}

/** Diagnostics may come in any order, but each must come exactly once. */
export function judgeDiagnostics(file: string, expected: readonly ExpectedDiagnostic[], compiled: Compiled): Verdict {
  const place = { file_name: file, line_num: '1' };
  if (compiled.kind === 'rejected' && compiled.transient) {
    return failedVerdict('failed', 'crashed', { ...place, message: compiled.message });
  }
  const isRejected = compiled.kind === 'rejected';
  const said = (isRejected ? compiled.problems : compiled.warnings).map((problem) => asInHeader(problem, file));
  const actual = describe(
    isRejected,
    said.flatMap((spellings) => spellings.slice(0, 1)),
  );
  if (expected.length === 0 && said.length > 0) {
    const message = `${file}:1: the header comment does not say what to expect. The file was ${actual}`;
    return { status: 'skipped', elapsed: 0, failure: { ...place, message } };
  }

  const mustBeRejected = expected.length === 0 || expected.some(({ severity }) => severity === 'error');
  const allCame = expected.every((wanted) => {
    const index = said.findIndex((spellings) => spellings.some((each) => matches(wanted, each)));
    return index >= 0 && said.splice(index, 1).length > 0;
  });
  if (allCame && said.length === 0 && isRejected === mustBeRejected) return { status: 'passed', elapsed: 0 };

  const wanted = expected.length === 0 ? 'any error or warning' : describe(mustBeRejected, expected);
  const expression = 'what the compiler says';
  const message = `${file}:1: ${expression}\n  expected: ${wanted}\n  actual:   ${actual}`;
  return failedVerdict('failed', 'assertion', { ...place, message, expression, expected: wanted, actual });
}
