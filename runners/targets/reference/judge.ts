/** Runs the selected tests on the reference interpreter, in this process. */
import { setImmediate } from 'node:timers/promises';
import type { Verdict, Verdicts } from '../../../aggregate/results/result.js';
import type { Test } from '../../../kst/plan.js';
import { interpreterOf, type Interpreter } from '../../../kst/reference/interpreter.js';
import { judgeTest } from '../../../kst/reference/judge.js';
import { DEFAULT_LIMITS, type Limits } from '../../../kst/reference/limits.js';
import { invalidVerdict } from '../../engine/entries.js';
import { evidenceOf, isConclusive, verdictOf, withFailure } from '../../engine/reference-verdict.js';
import type { JudgeRequest } from '../../target.js';

function run(test: Test, interpreter: Interpreter, limits: Partial<Limits>): Verdict {
  const outcome = judgeTest(test, interpreter, { limits });
  const verdict = verdictOf(test, outcome);
  if (outcome.kind === 'passed' || outcome.kind === 'broken-format' || !isConclusive(outcome)) return verdict;
  return withFailure(verdict, evidenceOf(test, outcome.check, interpreter, limits));
}

export async function judge({ suite, selected, host }: JudgeRequest): Promise<Verdicts> {
  const interpreter = interpreterOf(suite);
  // The values are kept in kstest's own heap, so a limit meant for child processes can only lower the default.
  const limits = { memoryMib: Math.min(host.memoryLimitMib, DEFAULT_LIMITS.memoryMib) };
  const wanted = new Set(selected);
  const verdicts: Verdicts = new Map();
  for (const test of suite.tests.filter(({ name }) => wanted.has(name))) {
    const started = performance.now();
    const verdict = test.kind === 'invalid' ? invalidVerdict(test.problems) : run(test, interpreter, limits);
    verdicts.set(test.name, { ...verdict, elapsed: Math.round(performance.now() - started) / 1000, is_kst: true });
    // The other jobs of the run are supervised from this thread too.
    await setImmediate();
  }
  return verdicts;
}
