/** Says whose fault a language's failure is: the test's if the reference interpreter fails it too, else the language's. */
import type { Failure, Verdict } from '../../aggregate/results/result.js';
import { BrokenFormat } from '../../kst/ksy/model.js';
import type { Check, Suite, Test } from '../../kst/plan.js';
import { needsHandWrittenCode } from '../../kst/reference/hand-written.js';
import { interpreterOf, type Interpreter } from '../../kst/reference/interpreter.js';
import { judgeTest } from '../../kst/reference/judge.js';
import type { Limits } from '../../kst/reference/limits.js';
import type { LanguageTarget } from '../target.js';
import { bytesAtPath, judgeMatches } from './reference-matches.js';
import { evidenceOf, expressionOf, isConclusive } from './reference-verdict.js';

export interface FailedTest {
  test: Test;
  /** False for a test that only builds its format. */
  readsData: boolean;
  verdict: Verdict;
  target: Pick<LanguageTarget, 'mode' | 'language'>;
}

type Finding = Pick<Failure, 'fault' | 'decision' | 'bytes'>;

function loads(test: Test, interpreter: Interpreter): boolean {
  try {
    interpreter.load(test.format);
    return !test.untyped;
  } catch (error) {
    if (error instanceof BrokenFormat) return false;
    throw error;
  }
}

function failedCheck({ test, verdict: { failure } }: FailedTest): Check | undefined {
  return test.checks.find(
    (check) => String(check.line) === failure?.line_num && expressionOf(check) === failure.expression,
  );
}

/** Why a pass of the interpreter may not mean that the test and its format are sound. */
function isBeyondInterpreter(failed: FailedTest, interpreter: Interpreter): boolean {
  const { test, verdict, target } = failed;
  // The compiler checks more rules than the interpreter does. Its complaint about a line is no crash of one language.
  if (verdict.reason === 'compiler_error') return Boolean(verdict.failure?.line_num);
  if (verdict.status !== 'failed' && verdict.status !== 'leak')
    return needsHandWrittenCode(interpreter.model, test.format);
  const check = failedCheck(failed);
  const exception = check?.kind === 'throws' ? check.exception : test.exception;
  return exception?.messages[target.language] !== undefined;
}

/** Finds nothing for a failure that the interpreter cannot judge. */
export function whoseFault(failed: FailedTest, suite: Suite, limits: Partial<Limits>): Finding {
  const interpreter = interpreterOf(suite);
  const { verdict, target, readsData } = failed;
  // Where the compiler accepts a format that the interpreter does not, the interpreter may be the one that is wrong.
  if (!loads(failed.test, interpreter)) return verdict.reason === 'compiler_error' ? { fault: 'test' } : {};
  // A round trip parses and writes, and looks at no assertion.
  const test = target.mode === 'parse' ? failed.test : { ...failed.test, checks: [], matches: undefined };
  const outcome = readsData ? judgeTest(test, interpreter, { limits }) : ({ kind: 'passed' } as const);
  if (!isConclusive(outcome) || (outcome.kind === 'passed' && isBeyondInterpreter(failed, interpreter))) return {};
  const snapshot =
    outcome.kind === 'passed' && test.matches?.kind === 'snapshot' ? judgeMatches(test, suite) : undefined;
  if (snapshot?.status === 'skipped') return {};
  const fault = outcome.kind === 'passed' && !snapshot ? 'language' : 'test';
  if (verdict.status !== 'failed' || !readsData) return { fault };
  const check = failedCheck({ ...failed, test });
  if (!check && test.matches && verdict.failure?.expression)
    return { fault, ...bytesAtPath(test, verdict, suite, limits) };
  return { fault, ...evidenceOf(test, check, interpreter, limits) };
}
