/** `kstest diff --save`: the disagreements on one sample, as a `.kst` with the reference's values. */
import { stringify } from 'yaml';
import { oneLine } from '../../aggregate/results/printable.js';
import { expectationOf } from '../../kst/reference/walk/compare.js';
import type { Diff } from './diff.js';
import { groupsOf, type Group } from './report.js';
import type { Sample } from './samples.js';

function assertionFor({ example: { difference, member } }: Group, diff: Diff): object[] {
  if (!difference || !member) return [];
  const { expression: actual, expectedLine } = difference;
  if (expectedLine.startsWith('!')) return [{ actual, exception: expectedLine.split(' ')[1] }];
  const expected = expectationOf(difference, diff.outline);
  return expected === undefined ? [] : [{ actual, expected }];
}

/** Of the first sample that has a disagreement. `headFor` gives the keys that name the format and the data. */
export function reproduction(
  diff: Diff,
  headFor: (sample: Sample) => object,
): { sample: Sample; text: string } | undefined {
  const all = groupsOf(diff);
  const sample = all[0]?.example.sample;
  if (!sample) return undefined;
  const groups = all.filter(({ example }) => example.sample === sample);
  const asserts = groups.map((group) => assertionFor(group, diff));
  const body = sample.error
    ? { exception: sample.error.kind }
    : {
        asserts: asserts.flat().length > 0 ? asserts.flat() : undefined,
        // No assertion can state the type of an object, or where a crash is.
        matches: asserts.some((each) => each.length === 0) ? 'reference' : undefined,
      };
  const comments = [
    "The languages disagree on this. The expectations are the reference interpreter's.",
    ...groups.flatMap(({ example, sides }) => sides.map(({ job, actual }) => `${example.path} in ${job}: ${actual}`)),
  ];
  // Under the failsafe schema all is text, so `5` and `null` need no quotes.
  const keys = stringify({ ...headFor(sample), ...body }, { schema: 'failsafe', lineWidth: 0, singleQuote: true });
  return { sample, text: `${comments.map((line) => `# ${oneLine(line, 300)}\n`).join('')}${keys}` };
}
