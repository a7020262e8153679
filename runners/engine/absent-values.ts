/** Takes back the pass of a language that reads an absent value as zero, unless the reference interpreter confirms it. */
import type { Verdict } from '../../aggregate/results/result.js';
import type { Suite, Test } from '../../kst/plan.js';
import { doubtAboutAbsence } from '../../kst/reference/absence.js';
import { interpreterOf } from '../../kst/reference/interpreter.js';
import type { Limits } from '../../kst/reference/limits.js';
import { checkLabel } from '../codegen/assertion-message.js';
import { placeOfCheck, verdictOf, withFailure } from './reference-verdict.js';

const ABSENT = 'This language cannot tell an absent value from zero, so the reference interpreter read it.';
const UNKNOWN =
  'This passes here, but the language cannot tell an absent value from zero, and the reference interpreter cannot ' +
  'confirm the value:';

export function confirmedPass(test: Test, passed: Verdict, suite: Suite, limits: Partial<Limits>): Verdict {
  const doubt = doubtAboutAbsence(test, interpreterOf(suite), limits);
  if (!doubt) return passed;
  const { check, outcome, isAboutAbsence } = doubt;
  const found = verdictOf(test, outcome);
  const said = found.failure?.message ?? '';
  if (isAboutAbsence || !check)
    return { ...withFailure(found, { message: `${said}\n${ABSENT}` }), elapsed: passed.elapsed };
  const message = `${checkLabel(test, check)}\n${UNKNOWN}\n${said.replace(`${checkLabel(test, check)}\n`, '')}`;
  return { status: 'skipped', elapsed: passed.elapsed, failure: { message, ...placeOfCheck(test, check) } };
}
