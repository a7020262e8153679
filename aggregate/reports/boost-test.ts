/** Boost.Test's XML: the log (`--log_level=test_suite` or `all`), and the report (`--report_level=detailed`). */
import { addVerdict, type Reason, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { type Outcome, type Report, type ReportFile, type ReportParser, seconds, verdictFrom } from './parser.js';
import { type Naming, testName } from './test-names.js';
import { ancestor, child, childText, rootName, scanXml, type XmlElement } from './xml.js';

const FAULTS = ['Exception', 'FatalError', 'Error'];

/** Boost reports a signal, or a structured exception on Windows, as an `Exception` with one of these texts. */
const CRASH = /^(signal: |memory access violation|illegal instruction|stack overflow|integer divide by zero)/;

function reasonOf(fault: XmlElement, message: string): Reason {
  if (/^signal: SIGALRM|timeout while executing|exceeded (its )?timeout/i.test(message)) return 'timeout';
  if (fault.name !== 'Exception') return 'assertion';
  return CRASH.test(message) ? 'crashed' : 'exception';
}

function faultOf(fault: XmlElement): Outcome {
  const message = fault.text.trim();
  // An exception's own place is `unknown location`, line 0.
  const place = [fault, child(fault, 'LastCheckpoint')].find((each) => Number(each?.attributes.line) > 0);
  const context = child(fault, 'Context')?.children.map(({ text }) => text.trim());
  const { file, line } = place?.attributes ?? {};
  return { status: 'failed', reason: reasonOf(fault, message), message, trace: context?.join('\n'), file, line };
}

function outcomeOf(testCase: XmlElement): Outcome {
  const { skipped, reason, result = 'passed' } = testCase.attributes;
  const fault = child(testCase, 'Exception') ?? child(testCase, ...FAULTS);
  if (fault) return faultOf(fault);
  if (skipped === 'yes' || result === 'skipped') return { status: 'skipped', message: reason };
  return result === 'passed' ? { status: 'passed' } : { status: 'failed', message: `Boost.Test says: ${result}` };
}

function parse(file: ReportFile, naming: Naming): Report {
  const verdicts: Verdicts = new Map();
  const fallbacks: Verdicts = new Map();
  const add = (testCase: XmlElement, outcome: Outcome): void => {
    const { name = '', result } = testCase.attributes;
    const elapsed = seconds(childText(testCase, 'TestingTime')) / 1e6;
    // Each attempt lists as skipped the tests that it was told to leave out. The log has more detail than the report.
    const isFallback = outcome.status === 'skipped' || (result !== undefined && outcome.status === 'failed');
    addVerdict(isFallback ? fallbacks : verdicts, testName({ name }, naming), verdictFrom({ ...outcome, elapsed }));
  };
  const open = scanXml(file, (element) => {
    if (element.name === 'TestCase') add(element, outcomeOf(element));
    else if (FAULTS.includes(element.name) && !ancestor(element, 'TestCase')) {
      addVerdict(verdicts, OUTSIDE_TESTS, verdictFrom(faultOf(element)));
    } else if (!['Info', 'Message', 'Warning', 'TestSuite'].includes(element.name)) return 'keep';
    return 'drop';
  });
  const unfinished = open.find(({ name }) => name === 'TestCase');
  if (unfinished) add(unfinished, { status: 'failed', reason: 'crashed', message: 'The log ends inside this test.' });
  for (const [name, verdict] of fallbacks) if (verdict.status === 'failed') addVerdict(verdicts, name, verdict);
  return { verdicts, fallbacks, cutOff: open.length > 0 };
}

export const boostTest: ReportParser = {
  format: 'Boost.Test XML',
  recognizes: (head) => /^Test(Log|Result)$/.test(rootName(head) ?? ''),
  parse,
};
