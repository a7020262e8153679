/** The tests that `--all-formats` adds, under the names that they have in every language. */
import type { Format, Suite } from '../../../kst/plan.js';
import { nameOfFormat } from '../../../kst/suite/format-sets.js';

export function buildTestsOf(suite: Suite): Map<string, Format> {
  const taken = new Set(suite.tests.map(({ name }) => name.toLowerCase()));
  const tests = new Map<string, Format>();
  for (const format of suite.allFormats ? suite.formats.values() : []) {
    if (!format.own) continue;
    const wanted = `${nameOfFormat(format)}.Builds`;
    const name = taken.has(wanted.toLowerCase()) ? `${wanted} (${format.file})` : wanted;
    taken.add(name.toLowerCase());
    tests.set(name, format);
  }
  return tests;
}
