/** A test's `matches` as the reference interpreter sees it. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Failure, Verdict } from '../../aggregate/results/result.js';
import type { Suite, Test } from '../../kst/plan.js';
import { spanAtPath } from '../../kst/reference/evidence.js';
import { interpreterOf } from '../../kst/reference/interpreter.js';
import { bytesOfTest } from '../../kst/reference/judge.js';
import type { Limits } from '../../kst/reference/limits.js';
import { Expectations } from './matches.js';
import { excerptOf } from './reference-verdict.js';

/** Nothing when `matches` holds. */
export function judgeMatches(test: Test, suite: Suite): Verdict | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'kstest-'));
  try {
    return new Expectations(suite, folder, interpreterOf(suite)).judgeReference(test);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `Failure.bytes` for a failure of `matches`, whose `expression` is the path of the value. */
export function bytesAtPath(
  test: Test,
  { failure }: Verdict,
  suite: Suite,
  limits: Partial<Limits>,
): Pick<Failure, 'bytes'> {
  const span = failure?.expression ? spanAtPath(test, failure.expression, interpreterOf(suite), limits) : undefined;
  const bytes = span && excerptOf(bytesOfTest(test), span);
  return bytes ? { bytes } : {};
}
