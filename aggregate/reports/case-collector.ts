/** Gathers the cases of a report into a verdict for each test, and keeps each case's own result beside it. */
import { looseName } from '../../support/names.js';
import { addVerdict, type CaseResult, type Verdict, type Verdicts } from '../results/result.js';
import { methodOf } from './test-names.js';

/** By test, then by the report's name for the case. */
export type Cases = Map<string, Verdicts>;

export function addCase(cases: Cases, test: string, name: string, verdict: Verdict): void {
  const ofTest = cases.get(test) ?? new Map();
  addVerdict(ofTest, name, verdict);
  cases.set(test, ofTest);
}

function resultOf({ status, reason, failure }: Verdict): CaseResult {
  return { status, ...(reason && { reason }), ...(failure && { failure }) };
}

/** A test whose only case has the test's own name, as `test_png` of `Png`, gets no `cases`: they would repeat it. */
export function attachCases(verdicts: Verdicts, cases: Cases): void {
  for (const [test, ofTest] of cases) {
    const verdict = verdicts.get(test);
    const [first = ''] = ofTest.keys();
    const isTestItself = ofTest.size === 1 && looseName(test).endsWith(looseName(methodOf(first) ?? first));
    if (!verdict || isTestItself) continue;
    verdicts.set(test, {
      ...verdict,
      cases: Object.fromEntries([...ofTest].map(([name, each]) => [name, resultOf(each)])),
    });
  }
}
