/** Visual Studio's TRX, which `dotnet test --logger trx` writes. The classes of the tests come after the results. */
import { addVerdict, isFailure, type Verdict, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { addCase, type Cases } from './case-collector.js';
import { CUT_OFF, dotnetReason, type Outcome, type ReportParser, seconds, verdictFrom } from './parser.js';
import { testName } from './test-names.js';
import { ancestor, child, childText, rootName, scanXml, type XmlElement } from './xml.js';

const KEPT = ['Output', 'ErrorInfo', 'Message', 'StackTrace', 'Text'];

const OUTCOMES = new Map<string, Pick<Outcome, 'status' | 'reason'>>([
  ['Passed', { status: 'passed' }],
  ['PassedButRunAborted', { status: 'passed' }],
  ['Warning', { status: 'passed' }],
  ['NotExecuted', { status: 'skipped' }],
  ['Inconclusive', { status: 'skipped' }],
  ['Timeout', { status: 'failed', reason: 'timeout' }],
  ['Aborted', { status: 'failed', reason: 'crashed' }],
  ['NotRunnable', { status: 'failed', reason: 'invalid_test' }],
  ['Pending', { status: 'failed', reason: 'not_run' }],
  ['InProgress', { status: 'failed', reason: 'not_run' }],
]);

/** The attribute is left out when it has its default, which is `Error`. */
function outcomeOf(result: XmlElement): Outcome {
  const { outcome = 'Error', duration = '' } = result.attributes;
  const error = child(child(result, 'Output'), 'ErrorInfo');
  const message = childText(error, 'Message') || `The outcome is ${outcome}.`;
  const elapsed = duration.split(':').reduce((total, part) => total * 60 + seconds(part), 0);
  const kind = OUTCOMES.get(outcome) ?? { status: 'failed', reason: dotnetReason(message) };
  return { ...kind, elapsed, message, trace: childText(error, 'StackTrace') };
}

export const trx: ReportParser = {
  format: 'TRX',
  recognizes: (head) => rootName(head) === 'TestRun',
  parse(file, naming) {
    const verdicts: Verdicts = new Map();
    const cases: Cases = new Map();
    const results: { id?: string; name: string; verdict: Verdict }[] = [];
    const classes = new Map<string | undefined, string | undefined>();
    const add = (result: XmlElement, outcome: Outcome): void => {
      // The rows of a data-driven test are results inside its result.
      const { testId, testName: name = '' } = (ancestor(result, 'UnitTestResult') ?? result).attributes;
      results.push({ id: testId, name, verdict: verdictFrom(outcome) });
    };
    const open = scanXml(file, (element) => {
      const { name, attributes, parent } = element;
      if (name === 'UnitTestResult') add(element, outcomeOf(element));
      // MSTest follows the class with its assembly.
      if (name === 'TestMethod' && parent?.attributes.id)
        classes.set(parent.attributes.id, attributes.className?.split(',')[0]);
      if (name === 'RunInfo' && attributes.outcome === 'Error') {
        addVerdict(verdicts, OUTSIDE_TESTS, verdictFrom({ status: 'failed', trace: childText(element, 'Text') }));
      }
      return KEPT.includes(name) ? 'keep' : 'drop';
    });
    for (const element of open.filter(({ name }) => name === 'UnitTestResult')) {
      const outcome = outcomeOf(element);
      add(element, isFailure(outcome.status) ? outcome : CUT_OFF);
    }
    for (const { id, name, verdict } of results) {
      const test = testName({ group: classes.get(id), name }, naming);
      addVerdict(verdicts, test, verdict);
      addCase(cases, test, name, verdict);
    }
    return { verdicts, cases, cutOff: open.length > 0 };
  },
};
