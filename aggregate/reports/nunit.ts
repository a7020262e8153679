/** NUnit's XML: `test-results` from version 2, and `test-run` from version 3 on. */
import { addVerdict, isFailure, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { addCase, type Cases } from './case-collector.js';
import { CUT_OFF, dotnetReason, type Outcome, type ReportParser, seconds, verdictFrom } from './parser.js';
import { type NativeName, subjectOf, testName } from './test-names.js';
import { child, childText, rootName, scanXml, type XmlElement } from './xml.js';

const KEPT = ['failure', 'reason', 'message', 'stack-trace'];

/** Before 2.5 there is no `result`, only `executed` and `success`. */
function resultOf({ attributes: { result, executed, success } }: XmlElement): string {
  if (result !== undefined) return result;
  if (executed?.toLowerCase() === 'false') return 'Skipped';
  return success?.toLowerCase() === 'true' ? 'Success' : 'Failure';
}

function outcomeOf(element: XmlElement): Outcome {
  const result = resultOf(element);
  const { label } = element.attributes;
  const detail = child(element, 'failure') ?? child(element, 'reason');
  const said = { message: childText(detail, 'message') || result, trace: childText(detail, 'stack-trace') };
  // A test that cannot be run, for a wrong signature say, is `Skipped` with this label in early 3.x.
  if (label === 'Invalid' || result === 'NotRunnable') return { status: 'failed', reason: 'invalid_test', ...said };
  if (/^(Passed|Success|Warning)$/.test(result)) return { status: 'passed' };
  if (/^(Skipped|Ignored|Inconclusive)$/.test(result)) return { status: 'skipped', ...said };
  if ([label, result].includes('Cancelled')) return { status: 'failed', reason: 'not_run', ...said };
  return {
    status: 'failed',
    reason: [label, result].includes('Error') ? 'exception' : dotnetReason(said.message),
    ...said,
  };
}

/** Version 2 has the namespace, the class and the method in `name`, and then any arguments. */
function nativeName({ attributes: { name = '', classname, methodname, fullname } }: XmlElement): NativeName {
  if (classname !== undefined) return { group: classname, name: methodname ?? name };
  const path = (fullname ?? name).replace(/\(.*/s, '');
  const dot = path.lastIndexOf('.');
  return { group: path.slice(0, Math.max(dot, 0)), name: path.slice(dot + 1) };
}

export const nunit: ReportParser = {
  format: 'NUnit XML',
  recognizes: (head) => /^test-(results|run)$/.test(rootName(head) ?? ''),
  parse(file, naming) {
    const verdicts: Verdicts = new Map();
    const cases: Cases = new Map();
    const explained = new WeakSet<XmlElement>();
    const add = (element: XmlElement, name: string, outcome: Outcome): void => {
      const { duration, time } = element.attributes;
      addVerdict(verdicts, name, verdictFrom({ ...outcome, elapsed: seconds(duration ?? time) }));
      if (isFailure(outcome.status)) for (let up = element.parent; up; up = up.parent) explained.add(up);
    };
    const visit = (element: XmlElement, isWhole: boolean): void => {
      if (element.name === 'test-case') {
        const outcome = outcomeOf(element);
        const native = nativeName(element);
        const [test, seen] = [testName(native, naming), isWhole || isFailure(outcome.status) ? outcome : CUT_OFF];
        add(element, test, seen);
        addCase(
          cases,
          test,
          `${native.name}${/\(.*/s.exec(element.attributes.name ?? '')?.[0] ?? ''}`,
          verdictFrom(seen),
        );
      } else if (element.name === 'test-suite' && !explained.has(element)) {
        // A fixture's teardown can fail after its tests passed, and an assembly can fail to load.
        const { type, name, result, success } = element.attributes;
        const test =
          (type === 'TestFixture' ? subjectOf(name, naming) : undefined) ?? (isWhole ? OUTSIDE_TESTS : undefined);
        const outcome = outcomeOf(element);
        if ((result ?? success) && test && isFailure(outcome.status)) add(element, test, outcome);
      }
    };
    const open = scanXml(file, (element) => {
      visit(element, true);
      return KEPT.includes(element.name) ? 'keep' : 'drop';
    });
    for (const element of open) visit(element, false);
    return { verdicts, cases, cutOff: open.length > 0 };
  },
};
