/** The text of a run: each job's failures, and the closing table. Reporters decide when and where it is shown. */
import { relative } from 'node:path';
import colors from 'picocolors';
import { renderComparisonText } from '../../aggregate/compare/render.js';
import { unexpectedVerdicts, type KnownFailuresUpdate } from '../../aggregate/known-failures/known-failures.js';
import { counted, oneLine, showControls } from '../../aggregate/results/printable.js';
import { failureLines, firstLines } from './failure-text.js';
import { rerunCommand } from '../../aggregate/results/rerun-command.js';
import { isFailure, type Meta, type Verdict } from '../../aggregate/results/result.js';
import { STAGES } from '../../runners/engine/job.js';
import { EXIT } from '../../support/errors.js';
import type { JobSummary, RunSummary } from '../../ci/pipeline/events.js';
import { table } from '../../support/table.js';

const MAX_TRACE_LINES = 5;
const MAX_LOG_LINES = 40;

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

function verdictText(job: string, meta: Meta, [name, verdict]: [string, Verdict]): string {
  const { status, reason, failure, known } = verdict;
  const title = `${job} ${colors.bold(oneLine(name))}`;
  if (status === 'passed') {
    const listed = `It passes, but known-failures.yaml lists it: ${oneLine(known ?? '', 400)}`;
    const advice = indented([listed, 'Remove it, or run with --update-known-failures.']);
    return [`${colors.yellow('FIXED')} ${title}`, ...advice].join('\n');
  }
  const context = reason === 'assertion' ? undefined : (failure?.trace ?? failure?.log);
  return [
    `${colors.red('FAIL')} ${title} ${colors.dim(`(${[status, reason].filter(Boolean).join(', ')})`)}`,
    ...indented(failureLines(job, verdict)),
    ...(context ? indented(firstLines(context, MAX_TRACE_LINES)).map(colors.dim) : []),
    colors.dim(`    rerun: ${showControls(rerunCommand(meta, job, name))}`),
  ].join('\n');
}

function countsOf({ results }: JobSummary): Record<'passed' | 'failed' | 'known' | 'skipped', number> {
  const verdicts = [...results.verdicts.values()];
  const failures = verdicts.filter(({ status }) => isFailure(status));
  const known = failures.filter((verdict) => verdict.known !== undefined).length;
  const passed = verdicts.filter(({ status }) => status === 'passed').length;
  return { passed, failed: failures.length - known, known, skipped: verdicts.length - passed - failures.length };
}

export function leftOutText(job: string, reason: string): string {
  return colors.dim(`${job} is left out: ${reason}`);
}

export function jobText(summary: JobSummary): string {
  const { job, results, log, seconds } = summary;
  if (results.meta.error !== undefined) {
    const title = `${colors.red(`${job} cannot run:`)} ${showControls(results.meta.error)}`;
    return [title, ...(log ? indented(firstLines(log, MAX_LOG_LINES)) : [])].join('\n');
  }
  const failures = unexpectedVerdicts(results.verdicts).map((entry) => `${verdictText(job, results.meta, entry)}\n`);
  const counts = Object.entries(countsOf(summary)).filter(([kind, count]) => count > 0 || kind === 'passed');
  const outcome = counts.map(([kind, count]) => `${count} ${kind === 'known' ? 'known to fail' : kind}`).join(', ');
  return [...failures, `${job}: ${outcome} in ${seconds.total.toFixed(1)} s`].join('\n');
}

function jobRow(summary: JobSummary): string[] {
  const { job, results, cached, seconds } = summary;
  if (results.meta.error !== undefined) return [job, colors.red('could not run')];
  const { passed, failed, known, skipped } = countsOf(summary);
  const result = unexpectedVerdicts(results.verdicts).length > 0 ? colors.red('unexpected') : colors.green('ok');
  const counts = [results.verdicts.size, passed, failed, known, skipped, cached].map(String);
  return [job, result, ...counts, ...[...STAGES, 'total' as const].map((stage) => seconds[stage].toFixed(1))];
}

function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? path : short;
}

function updateText({ file, added, removed, pinned, changed }: KnownFailuresUpdate): string {
  return [
    `${shortPath(file)}: ${added} added, ${removed} removed`,
    pinned > 0 && `${pinned} pinned`,
    changed > 0 && `${changed} failing in another way (check that the reasons still hold)`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** A note that several jobs have is printed once, after all their names. */
function noteLines(jobs: readonly JobSummary[]): string[] {
  const jobsByNote = new Map<string, string[]>();
  for (const { job, results } of jobs) {
    for (const note of new Set(results.meta.notes)) jobsByNote.set(note, [...(jobsByNote.get(note) ?? []), job]);
  }
  return [...jobsByNote].map(([note, names]) => `${names.join(', ')}: ${showControls(note)}`);
}

function snapshotsText(paths: readonly string[]): string {
  if (paths.length === 0) return 'No snapshot changed.';
  return [`Wrote ${counted(paths.length, 'snapshot')}:`, ...indented(paths.map(shortPath))].join('\n');
}

export function closingText(summary: RunSummary): string {
  const { jobs, comparison, knownFailures, snapshots, dashboard, exitStatus, seconds } = summary;
  const header = ['job', 'result', 'tests', 'passed', 'failed', 'known', 'skipped', 'cached', ...STAGES, 'seconds'];
  const lines = [
    jobs.length > 0 && `\n${table([header.map(colors.bold), ...jobs.map(jobRow)], (column) => column > 1)}\n`,
    jobs.length === 0 && exitStatus === EXIT.ok && 'Nothing was unexpected in the last run.',
    ...noteLines(jobs).map(colors.yellow),
    comparison && `Against the baseline:\n${renderComparisonText(comparison)}`,
    snapshots && snapshotsText(snapshots),
    knownFailures && updateText(knownFailures),
    exitStatus === EXIT.interrupted && colors.yellow('Interrupted. The verdicts that were finished are kept.'),
    dashboard && `Dashboard: ${shortPath(dashboard)} ${colors.dim(`(${seconds.toFixed(1)} s in all)`)}`,
  ];
  return lines.filter(Boolean).join('\n');
}
