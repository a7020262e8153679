/** A job's results as JUnit XML, for the CI services that show it. */
import { XMLBuilder } from 'fast-xml-parser';
import { byCodeUnit } from '../../support/names.js';
import { showControls, visible } from './printable.js';
import type { JobResults, Verdict } from './result.js';

/** The `name` of the root element, by which the JUnit parser knows that test names and statuses are exact. */
export const OWN_JUNIT_NAME = 'kstest';

type Outcome = 'failure' | 'error' | 'skipped';
type XmlNode = Record<string, unknown>;

/** The builder's own escaping leaves tabs and line ends in attributes, which a parser then turns into spaces. */
function escape(value: unknown, marks: RegExp): string {
  return showControls(String(value)).replace(marks, (mark) => `&#${mark.charCodeAt(0)};`);
}

const builder = new XMLBuilder({
  format: true,
  ignoreAttributes: false,
  attributesGroupName: 'attributes',
  attributeNamePrefix: '',
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
  processEntities: false,
  attributeValueProcessor: (_, value) => escape(value, /[&<>"'\t\r\n]/g),
  tagValueProcessor: (_, value) => escape(value, /[&<>\r]/g),
});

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

function testCase(job: string, name: string, verdict: Verdict): XmlNode {
  const { failure, status, elapsed } = verdict;
  const place = {
    ...(failure?.file_name && { file: failure.file_name }),
    ...(failure?.line_num && { line: failure.line_num }),
  };
  const attributes = { name, classname: job, time: elapsed.toFixed(3), ...place };
  const outcome = outcomeOf(verdict);
  if (!outcome) return { attributes };
  const body = [failure?.message, failure?.trace, failure?.log].filter(Boolean).join('\n\n');
  return {
    attributes,
    [outcome]: { attributes: { message: visible(messageOf(verdict)), type: status }, '#text': visible(body) },
  };
}

export function renderJunit({ meta, verdicts }: JobResults): string {
  const job = meta.job ?? meta.lang;
  const tests = [...verdicts].sort(([left], [right]) => byCodeUnit(left, right));
  // A CI service takes missing tests for a success, so one failing test stands for them.
  const message = meta.error ?? meta.incomplete;
  if (message !== undefined) {
    tests.push([job, { status: 'failed', elapsed: 0, reason: 'not_run', failure: { message } }]);
  }
  const count = (outcome: Outcome): number => tests.filter(([, verdict]) => outcomeOf(verdict) === outcome).length;
  const time = tests.reduce((sum, [, verdict]) => sum + verdict.elapsed, 0).toFixed(3);
  const totals = { tests: tests.length, failures: count('failure'), errors: count('error'), time };
  const testsuite = {
    attributes: { name: job, ...totals, skipped: count('skipped'), timestamp: meta.timestamp },
    testcase: tests.map(([name, verdict]) => testCase(job, name, verdict)),
  };
  return builder.build({
    '?xml': { attributes: { version: '1.0', encoding: 'UTF-8' } },
    testsuites: { attributes: { name: OWN_JUNIT_NAME, ...totals }, testsuite },
  });
}
