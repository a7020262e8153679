/**
 * kstest's own report, `journal.jsonl`: a line of JSON for each event, flushed at once, so that it is whole up to the
 * moment that the process dies. The engine writes the first line, and the test process appends the others:
 *
 *     {"journal": 1, "specs": {"png": {"name": "Png"}}}
 *     {"start": "png"}
 *     {"check": "5f0c21d9"}
 *     {"status": "failed", "reason": "exception", "message": "...", "trace": "...", "case": "test_png"}
 *     {"end": "png"}
 *
 * `start` comes before the spec's files are loaded, and `end` after its objects are freed. Between them is a result
 * for each test in the spec; only `status` is required. A result may also have `file` and `line`, and `elapsed` in
 * seconds. A module that cannot be loaded is `format_build_failed` or `spec_build_failed`.
 *
 * A generated test writes `check` with an assertion's mark before it evaluates that assertion, and with an empty mark
 * after its last one. So an exception, a crash or a hang can be given to the assertion in which it happened.
 *
 * When hand-written code asks for a library that is not installed, its result also has `missing`, the name that it
 * asked for, and `remedy`, a sentence on how to install that. The engine then fails the job and not the test, unless
 * the name is that of one of the suite's formats.
 */
import { upperCamel } from '../../support/names.js';
import {
  addVerdict,
  REASONS,
  STATUSES,
  type Reason,
  type Status,
  type Verdict,
  type Verdicts,
} from '../results/result.js';

export interface JournalHeader {
  journal: 1;
  /** By identifier. With `split`, each test in the spec has a verdict of its own, named `Spec.Case`. */
  specs: Record<string, { name: string; split?: boolean }>;
}

export interface MissingLibrary {
  name: string;
  remedy: string;
}

export type JournalEvent =
  | { kind: 'start' | 'end'; identifier: string }
  | { kind: 'check'; mark: string }
  | { kind: 'result'; case?: string; verdict: Verdict; missing?: MissingLibrary };

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}

function parseObject(line: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function defaultReason(status: Status): Reason | undefined {
  if (status === 'skipped') return undefined;
  return status === 'failed' ? 'exception' : status === 'leak' ? 'memory_error' : 'build_error';
}

function verdictOf(fields: Record<string, unknown>): Verdict {
  const status = STATUSES.find((each) => each === fields.status) ?? 'failed';
  const elapsed = typeof fields.elapsed === 'number' && fields.elapsed > 0 ? fields.elapsed : 0;
  if (status === 'passed') return { status, elapsed };
  const failure = {
    message: textOf(fields.message) ?? `${status}, with no message`,
    trace: textOf(fields.trace),
    file_name: textOf(fields.file),
    line_num: typeof fields.line === 'number' ? String(fields.line) : undefined,
  };
  return { status, elapsed, reason: REASONS.find((each) => each === fields.reason) ?? defaultReason(status), failure };
}

/** Reads one whole line after the header. One that makes no sense counts as a failure: it may have been one. */
export function parseJournalLine(line: string): JournalEvent {
  const fields = parseObject(line) ?? { message: `unreadable line in the journal: ${line.slice(0, 500)}` };
  if (typeof fields.start === 'string') return { kind: 'start', identifier: fields.start };
  if (typeof fields.end === 'string') return { kind: 'end', identifier: fields.end };
  if (typeof fields.check === 'string') return { kind: 'check', mark: fields.check };
  const name = textOf(fields.missing);
  const missing = name === undefined ? undefined : { name, remedy: textOf(fields.remedy) ?? 'Install it.' };
  return { kind: 'result', case: textOf(fields.case), verdict: verdictOf(fields), missing };
}

/** `Png` and `test_bad_size`, or `testBadSize`, give `Png.BadSize`. */
export function caseName(spec: string, method: string | undefined): string {
  return method === undefined ? spec : `${spec}.${upperCamel(method.replace(/^test_?(?=.)/, ''))}`;
}

/** The verdicts of a journal. A spec that started and did not end has crashed. */
export function parseJournal(text: string): Verdicts {
  const [first = '', ...lines] = text.split('\n').slice(0, -1);
  const specs = parseObject(first)?.specs as Partial<JournalHeader['specs']> | null | undefined;
  const verdicts: Verdicts = new Map();
  let open: { name: string; split: boolean } | undefined;
  const abandon = (): void => {
    const failure = { message: 'the test process ended during this test' };
    if (open) addVerdict(verdicts, open.name, { status: 'failed', elapsed: 0, reason: 'crashed', failure });
  };
  for (const event of lines.filter((line) => line.trim()).map(parseJournalLine)) {
    if (event.kind === 'result') {
      if (open) addVerdict(verdicts, caseName(open.name, open.split ? event.case : undefined), event.verdict);
    } else if (event.kind === 'start') {
      abandon();
      const spec = specs?.[event.identifier];
      open = { name: textOf(spec?.name) ?? upperCamel(event.identifier), split: spec?.split === true };
    } else if (event.kind === 'end') {
      open = undefined;
    }
  }
  abandon();
  return verdicts;
}
