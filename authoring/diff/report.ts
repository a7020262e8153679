/** The outcome of `kstest diff` as text. */
import { oneLine } from '../../aggregate/results/printable.js';
import { GAPS } from '../../kst/reference/walk/compare.js';
import { nameOfMember } from '../../kst/reference/walk/outline.js';
import { decisionAt } from '../../kst/reference/walk/value-file.js';
import { table } from '../../support/table.js';
import type { Diff } from './diff.js';
import type { Example, JobComparison } from './job-comparison.js';

const MAX_GROUPS = 40;
const MAX_LISTED = 6;
const MAX_NAMED_WITH_REFERENCE = 4;

/** The jobs whose first disagreement on one field is on the same value. */
export interface Group {
  field: string;
  example: Example;
  sides: { job: string; actual: string; count: number }[];
}

function amount(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

function indented(text: string): string {
  return text.replace(/^/gm, '  ');
}

function listed(names: readonly string[]): string {
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return `${names.slice(0, MAX_LISTED).join(', ')}${more}`;
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

/** In the order of the samples, and of the values in each. */
export function groupsOf({ jobs }: Diff): Group[] {
  const groups = new Map<string, Group>();
  for (const { job, disagreements } of jobs) {
    for (const [field, { count, first }] of disagreements) {
      const key = `${field} ${first.sample.index} ${first.path}`;
      const group = groups.get(key) ?? { field, example: first, sides: [] };
      group.sides.push({ job, actual: first.actual, count });
      groups.set(key, group);
    }
  }
  return [...groups.values()].sort(
    ({ example: a }, { example: b }) => a.sample.index - b.sample.index || a.position - b.position || 0,
  );
}

function agreesOn({ field, example }: Group, job: JobComparison): boolean {
  return !job.buildFailure && !job.disagreements.has(field) && !job.gaps.has(field) && !job.partial.has(example.sample);
}

function renderGroup(group: Group, { jobs, outline }: Diff): string {
  const { field, example, sides } = group;
  const { sample, path, member, difference } = example;
  const { start, end } = difference?.place ?? {};
  const agreeing = jobs.filter((job) => agreesOn(group, job)).map(({ job }) => job);
  const withReference =
    agreeing.length > MAX_NAMED_WITH_REFERENCE
      ? `reference and ${agreeing.length} others`
      : ['reference', ...agreeing].join(', ');
  const rows = groupBy(sides, ({ actual, count }) => `${count} ${actual}`).flatMap(([, same]) => {
    const { actual = '', count = 0 } = same[0] ?? {};
    const times = count > 1 ? `  (the first of ${amount(count, member ? 'value' : 'file')})` : '';
    return [[same.map(({ job }) => job).join(', '), `${oneLine(actual, 300)}${times}`]];
  });
  const declared = member && outline.model.placeOf(member.owner.path[0] ?? '', member.location);
  const decision = difference && decisionAt(difference.place);
  const lines = [
    table([[withReference, oneLine(example.expected, 300)], ...rows]),
    ...(declared ? [`the field is ${field}, in ${declared.file}:${declared.line}`] : []),
    ...(decision ? [`Kaitai's guide leaves this open, and the reference decides: ${decision}`] : []),
  ];
  const bytes = start === undefined || end === undefined ? '' : `, ${amount(end - start, 'byte')} at offset ${start}`;
  return `${oneLine(sample.file, 1000)}: ${path}${bytes}\n${indented(lines.join('\n'))}`;
}

function summaryRow({ job, buildFailure, compared, disagreements, sameErrors, partial }: JobComparison): string[] {
  if (buildFailure?.of === 'format') return [job, `does not build: ${buildFailure.message}`];
  if (buildFailure) return [job, `not compared, since kstest's walker does not build: ${buildFailure.message}`];
  const count = [...disagreements.values()].reduce((sum, each) => sum + each.count, 0);
  const parts = [
    `${amount(compared, 'value')} compared`,
    ...(count > 0 ? [amount(count, 'disagreement')] : compared > 0 ? ['all the same'] : []),
    ...(sameErrors > 0 ? [`parsing fails on ${amount(sameErrors, 'file')} as it should`] : []),
    ...(partial.size > 0 ? [`parts of ${amount(partial.size, 'file')} not reached`] : []),
  ];
  return [job, parts.join(', ')];
}

function notCompared({ jobs, outline, unreadable, samples }: Diff): string[] {
  const gaps = jobs.flatMap(({ job, gaps: byField }) =>
    groupBy(
      [...byField].flatMap(([field, counts]) => [...counts].map(([gap, count]) => ({ field, gap, count }))),
      ({ gap }) => GAPS[gap],
    ).map(([cause, all]) => {
      const count = all.reduce((sum, each) => sum + each.count, 0);
      return { job, text: `${amount(count, 'value')} of ${listed(all.map(({ field }) => field))}: ${cause}` };
    }),
  );
  const failing = samples.filter(({ error }) => error);
  return [
    ...groupBy(unreadable, ({ cause }) => cause).map(
      ([cause, all]) => `${listed(all.map(({ file }) => file))}: the reference cannot read it: ${cause}`,
    ),
    ...(failing[0]
      ? [`the values of ${listed(failing.map(({ file }) => file))}: parsing fails (${failing[0].error?.describe()})`]
      : []),
    ...groupBy(gaps, ({ text }) => text).map(([text, all]) => `in ${all.map(({ job }) => job).join(', ')}, ${text}`),
    ...groupBy(outline.leftOut, ({ cause }) => cause).map(
      ([cause, all]) => `${listed(all.map(({ member }) => nameOfMember(member)))}: ${cause}`,
    ),
  ].map((line) => oneLine(line, 1000));
}

export function renderDiff(diff: Diff): string {
  const { jobs, samples } = diff;
  const groups = groupsOf(diff);
  const hidden = groups.slice(MAX_GROUPS).map(({ field }) => field);
  const gaps = notCompared(diff);
  const summary = `${amount(samples.length, 'file')}, against the reference:\n${indented(table(jobs.map(summaryRow)))}`;
  return [
    ...groups.slice(0, MAX_GROUPS).map((group) => renderGroup(group, diff)),
    ...(hidden.length > 0 ? [`There are disagreements on ${listed([...new Set(hidden)])} too.`] : []),
    ...(gaps.length > 0 ? [`Not compared:\n${indented(gaps.join('\n'))}`] : []),
    ...(jobs.length > 0 ? [summary] : []),
    ...(jobs.some(({ compared }) => compared > 0) ? [] : ['No value was compared.']),
  ].join('\n\n');
}
