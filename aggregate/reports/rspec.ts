/** RSpec's JSON (`--format json`). Examples are read one at a time, so that a cut-off file keeps the whole ones. */
import { InputError } from '../../support/errors.js';
import { addVerdict, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { addCase, type Cases } from './case-collector.js';
import { type Outcome, type ReportFile, type ReportParser, verdictFrom } from './parser.js';
import { type NativeName, testName } from './test-names.js';

type Fields = Record<string, unknown>;

const START = /^\s*\{\s*(?:"version"\s*:\s*"[\w.]+"\s*,\s*)?"(?:examples|messages|seed)"\s*:/;

/** The offset after the string that opens at `start`, or the end of the text. */
function endOfString(text: string, start: number): number {
  let index = start + 1;
  while (index < text.length && text[index] !== '"') index += text[index] === '\\' ? 2 : 1;
  return index + 1;
}

/** Where each object of the `examples` list is, and whether the list was seen to end. */
function findExamples(text: string): { spans: [number, number][]; ended: boolean } {
  const list = /(?<!\\)"examples"\s*:\s*\[/.exec(text);
  const spans: [number, number][] = [];
  let [depth, start] = [0, 0];
  for (let index = list ? list.index + list[0].length : text.length; index < text.length; index++) {
    const mark = text[index];
    if (mark === '"') index = endOfString(text, index) - 1;
    else if (mark === '{' && depth++ === 0) start = index;
    else if (mark === '}' && --depth === 0) spans.push([start, index + 1]);
    else if (mark === ']' && depth === 0) return { spans, ended: true };
  }
  return { spans, ended: false };
}

function parseExample({ path, text }: ReportFile, [start, end]: [number, number]): Fields {
  try {
    // eslint-disable-next-line no-control-regex
    return JSON.parse(text.slice(start, end).replace(/[\0-\x1f]/g, ' ')) as Fields;
  } catch {
    const line = text.slice(0, start).split('\n').length;
    throw new InputError('the JSON of an example is damaged here. Run the tests again.', { file: path, line });
  }
}

function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function nativeName(example: Fields): NativeName {
  const description = textOf(example.full_description);
  return {
    group: /^[A-Z]/.test(description) ? description : textOf(example.file_path),
    name: `${description} example`,
  };
}

function outcomeOf(example: Fields): Outcome {
  const elapsed = Math.max(Number(textOf(example.run_time)) || 0, 0);
  if (example.status === 'passed') return { status: 'passed', elapsed };
  if (example.status === 'pending') return { status: 'skipped', elapsed, message: textOf(example.pending_message) };
  const { class: type, message, backtrace } = (example.exception ?? {}) as Fields;
  const isAssertion = textOf(type).startsWith('RSpec::Expectations::');
  return {
    status: 'failed',
    reason: isAssertion ? 'assertion' : 'exception',
    elapsed,
    message: [isAssertion ? '' : textOf(type), textOf(message)].filter(Boolean).join(': '),
    trace: Array.isArray(backtrace) ? backtrace.map(textOf).join('\n') : undefined,
    file: textOf(example.file_path),
    line: textOf(example.line_number) || undefined,
  };
}

export const rspec: ReportParser = {
  format: 'RSpec JSON',
  recognizes: ({ text }) => START.test(text),
  parse(file, naming) {
    const verdicts: Verdicts = new Map();
    const cases: Cases = new Map();
    const { spans, ended } = findExamples(file.text);
    for (const span of spans) {
      const example = parseExample(file, span);
      const [test, verdict] = [testName(nativeName(example), naming), verdictFrom(outcomeOf(example))];
      addVerdict(verdicts, test, verdict);
      addCase(cases, test, textOf(example.full_description), verdict);
    }
    if (/(?<!\\)"errors_outside_of_examples_count"\s*:\s*[1-9]/.test(file.text)) {
      const message = 'RSpec counts errors outside its examples, such as a file that did not load.';
      verdicts.set(OUTSIDE_TESTS, verdictFrom({ status: 'failed', message }));
    }
    return { verdicts, cases, cutOff: !ended };
  },
};
