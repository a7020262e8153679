/** Reads one `.ksy` or `.kst`, so that a bad file becomes a problem and not an exception. */
import { InputError, type Problem } from '../../support/errors.js';
import { readText } from '../../support/text.js';

/** The YAML library needs up to 600 bytes of memory for each byte that it reads. */
export const MAX_SOURCE_BYTES = 2 * 1024 * 1024;

/** The most problems reported for one test. Further ones usually have the same cause. */
export const MAX_PROBLEMS = 50;

/** Returns the earlier result for the same key, or else calls `compute`. Results are plain data. */
export type Memo = <Result>(key: string[], compute: () => Result) => Result;

export const noMemo: Memo = (_key, compute) => compute();

export function orProblem<Result>(file: string, compute: () => Result): Result | { problem: Problem } {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return { problem: { line: 1, ...error.toProblem({ file }) } };
    throw error;
  }
}

export function readSource(path: string, file: string): { text: string; problem?: Problem } {
  return { text: '', ...orProblem(file, () => ({ text: readText(path, file, MAX_SOURCE_BYTES) })) };
}
