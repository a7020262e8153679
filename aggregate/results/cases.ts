/** The cases behind one verdict. A native report may have many for one class, which is one test in `ci.json`. */
import { byCodeUnit } from '../../support/names.js';
import { isFailure, type Verdict, type Verdicts } from './result.js';

/** Sorted by name. A case is a known failure when its test is. */
export function casesOf({ cases = {}, known }: Verdict): Verdicts {
  const entries = Object.entries(cases).sort(([left], [right]) => byCodeUnit(left, right));
  return new Map(
    entries.map(([name, result]) => [
      name,
      { ...result, elapsed: 0, ...(isFailure(result.status) && known !== undefined && { known }) },
    ]),
  );
}

export function failingCases(verdict: Verdict): string[] {
  return [...casesOf(verdict)].filter(([, { status }]) => isFailure(status)).map(([name]) => name);
}
