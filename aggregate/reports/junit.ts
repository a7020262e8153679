/** JUnit XML. It has no standard, so this follows what each framework writes. */
import { OWN_JUNIT_NAME } from '../results/junit-writer.js';
import { addVerdict, isFailure, STATUSES, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { addCase, type Cases } from './case-collector.js';
import { messageInTrace } from '../results/trace-message.js';
import { CUT_OFF, type Outcome, type ReportParser, seconds, verdictFrom } from './parser.js';
import { subjectOf, testName } from './test-names.js';
import { ancestor, child, childText, rootName, scanXml, type XmlElement } from './xml.js';

/** Surefire's `flakyFailure` and PHPUnit's `warning` belong to tests that passed. TestNG writes `ignored`. */
const FAULTS = ['error', 'failure'];
const SKIPS = ['skipped', 'ignored'];

function messageOf({ attributes: { message, type }, text }: XmlElement): string | undefined {
  // go-junit-report says only `Failed`, and LuaUnit has the message in `type`.
  if (message?.trim() && !/^(failed|failure|error)$/i.test(message)) return message;
  return (type?.includes(' ') ? type : messageInTrace(text)) || message || type;
}

function faultOf(fault: XmlElement): Outcome {
  const { type = '' } = fault.attributes;
  const message = messageOf(fault);
  // Mocha and pytest call every exception a failure.
  const thrown = /^([\w.$]+(?:Error|Exception))\b/m.exec(`${type}\n${message}\n${fault.text}`)?.[1];
  const isAssertion = fault.name === 'failure' && (!thrown || /Assert|Expectation|Comparison/.test(thrown));
  return { status: 'failed', reason: isAssertion ? 'assertion' : 'exception', message, trace: fault.text };
}

function outcomeOf(testCase: XmlElement): Outcome {
  const fault = child(testCase, ...FAULTS);
  if (fault) return faultOf(fault);
  const skip = child(testCase, ...SKIPS);
  if (skip) return { status: 'skipped', message: skip.attributes.message ?? skip.text };
  // GoogleTest, CTest and Ginkgo may give the outcome in an attribute alone.
  const said = `${testCase.attributes.status} ${testCase.attributes.result}`;
  if (/fail|error|panic|abort|timedout|interrupt/i.test(said))
    return { status: 'failed', message: said.replace(/ ?undefined ?/, '') };
  return { status: /notrun|skip|disabled|suppressed|pending|ignored/i.test(said) ? 'skipped' : 'passed' };
}

function isOwn(testCase: XmlElement): boolean {
  return ancestor(testCase, 'testsuites')?.attributes.name === OWN_JUNIT_NAME;
}

function ownOutcome(testCase: XmlElement): Outcome {
  const type = child(testCase, ...FAULTS, ...SKIPS)?.attributes.type;
  const outcome = outcomeOf(testCase);
  return { ...outcome, status: STATUSES.find((status) => status === type) ?? outcome.status };
}

/** A script can die outside its test cases, or the file end before the one that failed. Its suite then says so. */
function suiteFault(suite: XmlElement): Outcome | undefined {
  const fault = child(suite, ...FAULTS);
  if (fault) return faultOf(fault);
  const { failures, errors, name } = suite.attributes;
  if (!(Number(failures) > 0 || Number(errors) > 0)) return undefined;
  const message = `The suite \`${name}\` counts a failure that none of its test cases shows.`;
  return { status: 'failed', message, trace: childText(suite, 'system-err') };
}

export const junit: ReportParser = {
  format: 'JUnit XML',
  recognizes: (head) => /^testsuites?$/.test(rootName(head) ?? ''),
  parse(file, naming) {
    const verdicts: Verdicts = new Map();
    const cases: Cases = new Map();
    const explained = new WeakSet<XmlElement>();
    const add = (element: XmlElement, name: string, outcome: Outcome): void => {
      addVerdict(verdicts, name, verdictFrom(outcome));
      if (isFailure(outcome.status)) for (let up = element.parent; up; up = up.parent) explained.add(up);
    };
    const addTestCase = (testCase: XmlElement, outcome: Outcome): void => {
      const { name = '', classname, time, file: source, line } = testCase.attributes;
      const group = classname || testCase.attributes.class || ancestor(testCase, 'testsuite')?.attributes.name;
      const test = isOwn(testCase) ? name : testName({ group, name }, naming);
      const placed = { ...outcome, elapsed: seconds(time), file: source, line };
      add(testCase, test, placed);
      addCase(cases, test, name, verdictFrom(placed));
    };
    const addSuite = (suite: XmlElement, isWhole: boolean): void => {
      const fault = explained.has(suite) ? undefined : suiteFault(suite);
      const test = subjectOf(suite.attributes.name, naming) ?? (isWhole ? OUTSIDE_TESTS : undefined);
      if (fault && test !== undefined) add(suite, test, fault);
    };
    const open = scanXml(file, (element) => {
      if (element.name === 'testcase') addTestCase(element, isOwn(element) ? ownOutcome(element) : outcomeOf(element));
      else if (element.name === 'testsuite') addSuite(element, true);
      return [...FAULTS, ...SKIPS, 'system-err'].includes(element.name) ? 'keep' : 'drop';
    });
    for (const element of open) {
      if (element.name === 'testcase') addTestCase(element, child(element, ...FAULTS) ? outcomeOf(element) : CUT_OFF);
      else if (element.name === 'testsuite') addSuite(element, false);
    }
    return { verdicts, cases, cutOff: open.length > 0 };
  },
};
