/** Explains one failure in lines of plain text, for the terminal and for the step summary. */
import { casesOf } from '../../aggregate/results/cases.js';
import { contrastOf, type Excerpt } from '../../aggregate/results/contrast.js';
import { describeRange, hexLines } from '../../aggregate/results/hex-view.js';
import { clip, counted, oneLine, visible } from '../../aggregate/results/printable.js';
import { faultRemarks, pinRemark } from '../../aggregate/results/remarks.js';
import { isFailure, type Failure, type Verdict } from '../../aggregate/results/result.js';

const MAX_MESSAGE_LINES = 12;
const MAX_CASES = 20;
const MAX_LINE_LENGTH = 400;
/** Characters on each side of the first difference of two values. */
const CONTEXT = 40;

/** The first lines of what a tool printed, safe for a terminal. */
export function firstLines(text: string, maxLines: number): string[] {
  const lines = visible(text)
    .trimEnd()
    .split(/\r\n?|\n/);
  const rest = lines.length > maxLines ? [`… ${counted(lines.length - maxLines, 'more line')}`] : [];
  return [...lines.slice(0, maxLines), ...rest].map((line) => clip(line, MAX_LINE_LENGTH));
}

/** The message, in which long or look-alike values are cut down to their first difference, with a mark below it. */
function messageLines(failure: Failure): string[] {
  const { message, file_name, line_num } = failure;
  const place = [file_name, line_num].filter(Boolean).join(':');
  const text = place && !message.includes(place) ? `${place}: ${message}` : message;
  const contrast = contrastOf(failure, CONTEXT);
  if (!contrast) return firstLines(text, MAX_MESSAGE_LINES);
  const joined = ({ before, differing, after }: Excerpt): string => before + differing + after;
  const indent = ' '.repeat('  expected: '.length + [...contrast.actual.before].length);
  return [
    ...firstLines(text.replace(/\n {2}(expected|actual): [^\n]*/g, ''), MAX_MESSAGE_LINES),
    `  expected: ${joined(contrast.expected)}`,
    `  actual:   ${joined(contrast.actual)}`,
    `${indent}^ ${contrast.remark}`,
  ];
}

function caseLines(verdict: Verdict): string[] {
  const cases = [...casesOf(verdict)];
  const failing = cases.filter(([, { status }]) => isFailure(status));
  if (failing.length === 0 || cases.length === 1) return [];
  const lines = failing.map(
    ([name, { status, failure }]) => `  ${oneLine(name)}: ${oneLine(failure?.message ?? status)}`,
  );
  return firstLines([`Failing cases (${failing.length} of ${cases.length}):`, ...lines].join('\n'), MAX_CASES + 1);
}

export function failureLines(job: string, verdict: Verdict): string[] {
  const { failure, pinned } = verdict;
  const remarks = [...faultRemarks(job, failure), ...(pinned === undefined ? [] : [pinRemark(pinned)])];
  return [
    ...(failure ? messageLines(failure) : []),
    ...caseLines(verdict),
    ...(failure?.bytes
      ? [`${describeRange(failure.bytes)}:`, ...hexLines(failure.bytes).map((line) => `  ${line}`)]
      : []),
    ...remarks.map((remark) => oneLine(remark, MAX_LINE_LENGTH)),
  ];
}
