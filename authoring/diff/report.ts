/** A comparison of targets as text, and as a `.kst` that shows a disagreement again. */
import { counted, oneLine } from '../../aggregate/results/printable.js';
import { table } from '../../support/table.js';
import { type Finding, type Gap, isGap } from '../record/assertions.js';
import type { Comparison, Disagreement, SampleComparison } from './disagreements.js';
import type { KstContent } from '../record/kst-text.js';

const MAX_LISTED_GAPS = 10;
const MAX_NAMED_WITH_PYTHON = 4;

function indented(text: string): string {
  return text.replace(/^/gm, '  ');
}

function renderDisagreement(file: string, { path, sides }: Disagreement): string {
  const rows = sides.map(({ text, jobs }, side) => [
    side === 0 && jobs.length > MAX_NAMED_WITH_PYTHON ? `${jobs[0]} and ${jobs.length - 1} others` : jobs.join(', '),
    oneLine(text, 300),
  ]);
  return `${file}: ${path}\n${indented(table(rows))}\n`;
}

function renderGaps(gaps: readonly Gap[]): string[] {
  const partial = gaps.filter(({ kind }) => kind !== 'bound' && kind !== 'repeat' && kind !== 'absent');
  const unreached = gaps.filter(({ kind }) => kind === 'bound').map(({ path }) => path);
  const lines = partial
    .slice(0, MAX_LISTED_GAPS)
    .map(({ kind, path, text }) => `${kind === 'sampled' ? 'sampled' : 'not compared'}: ${path}, ${oneLine(text)}`);
  if (partial.length > lines.length) lines.push(`sampled or not compared: ${partial.length - lines.length} more`);
  if (unreached.length > 0) {
    const more = unreached.length > 1 ? ` and of ${counted(unreached.length - 1, 'other')}` : '';
    lines.push(`not compared: parts of ${unreached[0]}${more}, which lie beyond --max-values`);
  }
  return lines;
}

function isBeyondDouble(finding: Finding): boolean {
  return 'expected' in finding && /^-?\d+$/.test(finding.expected) && !Number.isSafeInteger(Number(finding.expected));
}

function renderSample({ sample, disagreements, gaps }: SampleComparison, { jobs, blind }: Comparison): string {
  const { file, error, findings } = sample;
  const values = counted(findings.filter((finding) => !isGap(finding) || finding.kind === 'absent').length, 'value');
  const agreed = error
    ? `parsing fails in every target (${oneLine(error.message)})`
    : `${values} compared, all the same`;
  const differed = `${counted(disagreements.length, 'disagreement')}${error ? '' : `, ${values} compared`}`;
  const notes = renderGaps(gaps);
  const absent = gaps.filter(({ kind }) => kind === 'absent').length;
  if (absent > 0 && blind.length > 0) {
    notes.push(
      `not compared in ${blind.join(', ')}: ${counted(absent, 'absent value')}, which would read as zero or empty`,
    );
  }
  if (findings.some(isBeyondDouble) && jobs.some((job) => job.startsWith('javascript'))) {
    notes.push('not compared: the digits beyond 2^53 of integers in JavaScript, which rounds them');
  }
  const summary = [`${file}: ${disagreements.length > 0 ? differed : agreed}`, ...notes.map(indented)];
  return [...disagreements.map((each) => renderDisagreement(file, each)), ...summary].join('\n');
}

export function renderComparison(comparison: Comparison): string {
  const { jobs, samples } = comparison;
  return [...samples.map((sample) => renderSample(sample, comparison)), `Targets: ${jobs.join(', ')}.`].join('\n\n');
}

/** Nothing when a test cannot say what Python did. */
export function reproduction({
  sample,
  disagreements,
}: SampleComparison): Omit<KstContent, 'id' | 'data' | 'params'> | undefined {
  const findings = disagreements.flatMap(({ path, sides, assertion }): Finding[] => {
    const text = sides.map(({ text, jobs }) => `${text} in ${jobs.join(', ')}`).join('; ');
    return [{ path, kind: 'unsupported', text }, ...(assertion ? [assertion] : [])];
  });
  if (disagreements.every(({ path, assertion }) => !assertion && !path.startsWith('('))) return undefined;
  return {
    comment: "The targets disagree on this. The expectations are Python's.",
    findings,
    exception: sample.error?.name,
  };
}
