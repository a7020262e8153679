/**
 * The tests of `--all-formats`. `Png.Builds` must build or load a parser without running it, since there is no data and
 * no argument to give it. So it is a test of the canary format that lists `png` under `uses`.
 */
import type { Format, Suite, Test } from '../../kst/plan.js';
import { CANARY_FORMAT, CANARY_TEST } from '../compiler/canary.js';

/** Adds the canary format, when the suite has `Builds` tests. */
export function withBuildCarrier(suite: Suite): Suite {
  if (!suite.allFormats) return suite;
  return { ...suite, formats: new Map([...suite.formats, [CANARY_FORMAT.id, { ...CANARY_FORMAT, own: false }]]) };
}

export function buildTest({ id, file }: Format, name: string, identifier: string): Test {
  return { ...CANARY_TEST, name, identifier, file, uses: [id], checks: [] };
}
