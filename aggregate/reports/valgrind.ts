/** Memcheck's XML (`--xml=yes`). It names no tests, so an error belongs to the test that is on its stack. */
import { addVerdict, type Verdict, type Verdicts, OUTSIDE_TESTS } from '../results/result.js';
import { decodeReport } from './decode.js';
import { type ReportFile, type ReportParser, verdictFrom } from './parser.js';
import { testName } from './test-names.js';
import { child, childText, rootName, scanXml, type XmlElement } from './xml.js';

export type Frame = Partial<Record<'fn' | 'dir' | 'file' | 'line' | 'obj', string>>;

/** A message is what the program printed with `VALGRIND_PRINTF`. */
export type ValgrindEvent = MemoryError | { kind: 'message'; text: string };

export interface MemoryError {
  kind: 'error';
  verdict: Verdict;
  /** Innermost first: the error's own stack, then those that say where the block was allocated or freed. */
  frames: Frame[];
}

const LIBRARY_FOLDER = /^\/(usr\/(include|lib)|build)\b|^\.\.?\/|\/boost\b|^$/;

function framesOf(stack: XmlElement): Frame[] {
  return stack.children.map((frame) => Object.fromEntries(frame.children.map(({ name, text }) => [name, text.trim()])));
}

/** From the test inwards. What called the test is the framework. */
function describeStack(frames: Frame[]): string[] {
  const test = frames.findIndex(({ fn }) => fn?.endsWith('::test_method()'));
  return frames
    .slice(0, test < 0 ? undefined : test + 1)
    .map(({ fn = '???', file, line, obj }) => `  at ${fn} (${file ? `${file}:${line}` : obj})`);
}

function describe(element: XmlElement): string[] {
  if (element.name === 'stack') return describeStack(framesOf(element));
  if (element.name === 'origin') return element.children.flatMap(describe);
  if (/^x(aux)?what$/.test(element.name)) return [childText(element, 'text') ?? ''];
  return /^(aux)?what$/.test(element.name) ? [element.text.trim()] : [];
}

function signalMessage(signal: XmlElement): string {
  return [`Process ended by ${childText(signal, 'signame') ?? 'a signal'}`, childText(signal, 'event')]
    .filter(Boolean)
    .join(': ');
}

function errorOf(error: XmlElement): MemoryError {
  const isSignal = error.name === 'fatal_signal';
  const lines = [...(isSignal ? [signalMessage(error)] : []), ...error.children.flatMap(describe)];
  const frames = error.children.filter(({ name }) => name === 'stack').flatMap(framesOf);
  const place = frames.find(
    ({ dir = '', file, obj }) =>
      file && !LIBRARY_FOLDER.test(dir) && !/vgpreload|\/lib(c|stdc\+\+)[.-]/.test(obj ?? ''),
  );
  const verdict = verdictFrom({
    status: childText(error, 'kind')?.startsWith('Leak_') ? 'leak' : 'failed',
    reason: 'memory_error',
    message: lines[0]?.replace(/ in loss record [\d,]+ of [\d,]+$/, '') ?? childText(error, 'kind'),
    trace: lines.join('\n'),
    file: place && `${place.dir}/${place.file}`,
    line: place?.line,
  });
  return { kind: 'error', verdict, frames };
}

/** Returns whether the log is cut off. */
function scan(file: ReportFile, take: (event: ValgrindEvent) => void): boolean {
  const open = scanXml(file, (element) => {
    if (element.parent?.parent) return 'keep';
    // A block that something still points to at exit is not lost.
    const counts = childText(element, 'kind') !== 'Leak_StillReachable';
    if (counts && /^(error|fatal_signal)$/.test(element.name)) take(errorOf(element));
    if (element.name === 'clientmsg') take({ kind: 'message', text: childText(element, 'text') ?? '' });
    return 'drop';
  });
  const unfinished = open.find((element) => element.name === 'error' && child(element, 'kind'));
  if (unfinished && childText(unfinished, 'kind') !== 'Leak_StillReachable') take(errorOf(unfinished));
  return open.length > 0;
}

/** `BOOST_AUTO_TEST_CASE(test_png)` defines `test_png::test_method()`. Without symbols, the file may still say. */
function testOnStack(frames: Frame[]): string | undefined {
  const first = (pick: (frame: Frame) => string | undefined): string | undefined => frames.map(pick).find(Boolean);
  const name =
    first(({ fn }) => /(?:^|:)(\w+)::test_method\(\)$/.exec(fn ?? '')?.[1]) ??
    first(({ file, dir }) =>
      /\bboost\b/.test(dir ?? '') ? undefined : /^(test_\w+)\.c(?:pp|c|xx)$/.exec(file ?? '')?.[1],
    );
  return name === undefined ? undefined : testName({ name });
}

export const valgrind: ReportParser = {
  format: 'Valgrind XML',
  recognizes: (head) => rootName(head) === 'valgrindoutput',
  parse(file) {
    const verdicts: Verdicts = new Map();
    const cutOff = scan(file, (event) => {
      if (event.kind === 'error') addVerdict(verdicts, testOnStack(event.frames) ?? OUTSIDE_TESTS, event.verdict);
    });
    return { verdicts, cutOff };
  },
};

/** The errors and messages of one log, in order, for a program that marks where each test starts. */
export function readValgrindEvents(bytes: Buffer, path = 'valgrind.xml'): ValgrindEvent[] {
  const events: ValgrindEvent[] = [];
  scan({ path, text: decodeReport(bytes, path) }, (event) => events.push(event));
  return events;
}
