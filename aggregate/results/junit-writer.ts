/** A job's results as JUnit XML, for the CI services that show it. */
import { byCodeUnit } from '../../support/names.js';
import { showControls } from './printable.js';
import type { JobResults, Verdict } from './result.js';

/** The `name` of the root element, by which the JUnit parser knows that test names and statuses are exact. */
export const OWN_JUNIT_NAME = 'kstest';

type Outcome = 'failure' | 'error' | 'skipped';
type Attributes = Record<string, string | number | null | undefined>;

function escape(text: string, marks: RegExp): string {
  return showControls(text).replace(marks, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** `content` is XML already. */
function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== null)
    // A parser turns a literal tab or line end in an attribute into a space.
    .map(([key, value]) => ` ${key}="${escape(String(value), /[&<>"\t\r\n]/g)}"`)
    .join('');
  return content === '' ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

/** A known failure is a skip, as in other frameworks, so that a CI service agrees with the exit status. */
function outcomeOf({ status, reason, known }: Verdict): Outcome | undefined {
  if (status === 'passed') return known === undefined ? undefined : 'failure';
  if (status === 'skipped' || known !== undefined) return 'skipped';
  return reason === 'assertion' || reason === undefined ? 'failure' : 'error';
}

function messageOf({ status, failure, known }: Verdict): string {
  if (known === undefined) return failure?.message ?? status;
  return status === 'passed' ? `passes, but is listed as a known failure: ${known}` : `known failure: ${known}`;
}

function testCase(job: string, name: string, verdict: Verdict): string {
  const { failure, status, elapsed } = verdict;
  const outcome = outcomeOf(verdict);
  const body = [failure?.message, failure?.trace, failure?.log].filter(Boolean).join('\n\n');
  const content = outcome && element(outcome, { message: messageOf(verdict), type: status }, escape(body, /[&<>\r]/g));
  const place = { file: failure?.file_name, line: failure?.line_num };
  return element('testcase', { name, classname: job, time: elapsed.toFixed(3), ...place }, content);
}

export function renderJunit({ meta, verdicts }: JobResults): string {
  const job = meta.job ?? meta.lang;
  const tests = [...verdicts].sort(([left], [right]) => byCodeUnit(left, right));
  // A report with no test reads as a success.
  if (meta.error !== undefined) {
    tests.push([job, { status: 'failed', elapsed: 0, reason: 'not_run', failure: { message: meta.error } }]);
  }
  const count = (outcome: Outcome): number => tests.filter(([, verdict]) => outcomeOf(verdict) === outcome).length;
  const time = tests.reduce((sum, [, verdict]) => sum + verdict.elapsed, 0).toFixed(3);
  const totals = { tests: tests.length, failures: count('failure'), errors: count('error'), time };
  const cases = tests.map(([name, verdict]) => `\n    ${testCase(job, name, verdict)}`).join('');
  const suiteAttributes = { name: job, ...totals, skipped: count('skipped'), timestamp: meta.timestamp };
  const suite = element('testsuite', suiteAttributes, `${cases}\n  `);
  const root = element('testsuites', { name: OWN_JUNIT_NAME, ...totals }, `\n  ${suite}\n`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}
