/** A comparison as text, Markdown or JSON. */
import type { Change, ChangeKind, Comparison } from './comparison.js';
import { codeCell, table } from '../results/markdown.js';
import { counted, oneLine } from '../results/printable.js';
import type { Verdict } from '../results/result.js';

const TITLES: Record<ChangeKind, string> = {
  broken: 'Broken',
  fixed: 'Fixed',
  changed: 'Changed',
  added: 'Added',
  removed: 'Removed',
};

/** GitHub drops a step summary above 1 MiB. */
const MAX_MARKDOWN_ROWS = 50;

function sections(comparison: Comparison): [title: string, changes: Change[]][] {
  return (Object.keys(TITLES) as ChangeKind[])
    .filter((kind) => comparison[kind].length > 0)
    .map((kind) => [TITLES[kind], comparison[kind]]);
}

function headline(comparison: Comparison): string {
  const counts = sections(comparison).map(([title, changes]) => `${changes.length} ${title.toLowerCase()}`);
  const verdict = comparison.regressions === 0 ? 'No regression' : counted(comparison.regressions, 'regression');
  return `${verdict}: ${[...counts, `${comparison.unchanged} unchanged`].join(', ')}.`;
}

function statusOf(verdict: Verdict | undefined): string[] {
  return verdict ? [verdict.known === undefined ? verdict.status : `${verdict.status} (known)`] : [];
}

function nameOf(change: Change): string {
  return change.case === undefined ? change.test : `${change.test}: ${change.case}`;
}

function transition(change: Change): string {
  const statuses = [...statusOf(change.old), ...statusOf(change.new)].join(' → ');
  // From a pass to a failure is a regression on its face.
  return change.regression && change.old?.status !== 'passed' ? `${statuses} (regression)` : statuses;
}

/** What fails now, and for a failure that changed, what failed before. */
function messagesOf(change: Change): { now: string; was: string } {
  const now = change.new?.failure?.message ?? '';
  return { now, was: now === '' ? '' : (change.old?.failure?.message ?? '') };
}

function jobRemarks({ brokenJobs, onlyOld, onlyNew }: Comparison, quote: (text: string) => string): string[] {
  const list = (label: string, jobs: string[]): string[] =>
    jobs.length > 0 ? [`Not compared, ${label}: ${jobs.map((job) => quote(job)).join(', ')}`] : [];
  return [
    ...brokenJobs.map(({ job, error }) => `${quote(job)} no longer runs: ${quote(error)}`),
    ...list('only in the old results', onlyOld),
    ...list('only in the new results', onlyNew),
  ];
}

function textEntry(change: Change): string[] {
  const { now, was } = messagesOf(change);
  return [
    `  ${change.job}  ${oneLine(nameOf(change))}  ${transition(change)}`,
    ...(was ? [`      was: ${oneLine(was)}`] : []),
    ...(now ? [`      now: ${oneLine(now)}`] : []),
  ];
}

export function renderComparisonText(comparison: Comparison): string {
  const lists = sections(comparison).map(([title, changes]) =>
    [`${title} (${changes.length})`, ...changes.flatMap(textEntry)].join('\n'),
  );
  return `${[...lists, [...jobRemarks(comparison, oneLine), headline(comparison)].join('\n')].join('\n\n')}\n`;
}

function markdownRow(change: Change): string[] {
  const { now, was } = messagesOf(change);
  const message = was ? `${codeCell(now)}<br>was: ${codeCell(was)}` : codeCell(now);
  return [codeCell(change.job), codeCell(nameOf(change)), transition(change), message];
}

export function renderComparisonMarkdown(comparison: Comparison): string {
  const tables = sections(comparison).flatMap(([title, changes]) => [
    `#### ${title} (${changes.length})`,
    table(['Job', 'Test', 'Status', 'Message'], changes.slice(0, MAX_MARKDOWN_ROWS).map(markdownRow)),
    ...(changes.length > MAX_MARKDOWN_ROWS ? [`And ${changes.length - MAX_MARKDOWN_ROWS} more.`] : []),
  ]);
  return `${[`**${headline(comparison)}**`, ...jobRemarks(comparison, codeCell), ...tables].join('\n\n')}\n`;
}

export function renderComparisonJson(comparison: Comparison): string {
  // On GitHub Actions, `##[` would be taken for a command, or else be altered by the guard against that.
  return `${JSON.stringify(comparison, undefined, 2).replaceAll('##[', '##\\u005b')}\n`;
}

const RENDERERS = { text: renderComparisonText, markdown: renderComparisonMarkdown, json: renderComparisonJson };

export type ComparisonFormat = keyof typeof RENDERERS;

export function renderComparison(comparison: Comparison, format: ComparisonFormat): string {
  return RENDERERS[format](comparison);
}
