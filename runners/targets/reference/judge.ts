/** Runs the selected tests on the reference interpreter, in this process. */
import { setImmediate } from 'node:timers/promises';
import type { Verdict, Verdicts } from '../../../aggregate/results/result.js';
import { BrokenFormat } from '../../../kst/ksy/model.js';
import type { Format, InvalidTest, Suite, Test } from '../../../kst/plan.js';
import { interpreterOf } from '../../../kst/reference/interpreter.js';
import { judgeTest } from '../../../kst/reference/judge.js';
import { DEFAULT_LIMITS, type Limits } from '../../../kst/reference/limits.js';
import { invalidVerdict } from '../../engine/entries.js';
import { bytesAtPath, judgeMatches } from '../../engine/reference-matches.js';
import {
  brokenFormatVerdict,
  evidenceOf,
  isConclusive,
  verdictOf,
  withFailure,
} from '../../engine/reference-verdict.js';
import type { JudgeRequest } from '../../target.js';
import { buildTestsOf } from './build-tests.js';

function runTest(test: Test | InvalidTest, suite: Suite, limits: Partial<Limits>): Verdict {
  if (test.kind === 'invalid') return invalidVerdict(test.problems);
  const interpreter = interpreterOf(suite);
  const outcome = judgeTest(test, interpreter, { limits });
  const unmatched = outcome.kind === 'passed' && test.matches && judgeMatches(test, suite);
  if (unmatched) return withFailure(unmatched, bytesAtPath(test, unmatched, suite, limits));
  const verdict = verdictOf(test, outcome);
  if (outcome.kind === 'passed' || outcome.kind === 'broken-format' || !isConclusive(outcome)) return verdict;
  return withFailure(verdict, evidenceOf(test, outcome.check, interpreter, limits));
}

function loadFormat({ id }: Format, suite: Suite): Verdict {
  try {
    interpreterOf(suite).load(id);
    return { status: 'passed', elapsed: 0 };
  } catch (error) {
    if (error instanceof BrokenFormat) return brokenFormatVerdict(error.problem);
    throw error;
  }
}

export async function judge({ suite, selected, host, timeoutSeconds = Infinity }: JudgeRequest): Promise<Verdicts> {
  // The values are kept in kstest's own heap, so a limit that is meant for child processes can only lower the default.
  const limits = { memoryMib: Math.min(host.memoryLimitMib, DEFAULT_LIMITS.memoryMib), seconds: timeoutSeconds };
  const runs = new Map<string, () => Verdict>([
    ...suite.tests.map((test) => [test.name, () => ({ ...runTest(test, suite, limits), is_kst: true })] as const),
    ...Array.from(buildTestsOf(suite), ([name, format]) => [name, () => loadFormat(format, suite)] as const),
  ]);
  const verdicts: Verdicts = new Map();
  for (const name of selected) {
    const started = performance.now();
    const verdict = runs.get(name)?.();
    if (verdict) verdicts.set(name, { ...verdict, elapsed: Math.round(performance.now() - started) / 1000 });
    // The other jobs of the run are supervised from this thread too.
    await setImmediate();
  }
  return verdicts;
}
