/** What every report parser takes and gives. Read `ReportParser` first; `report-folder.ts` lists the parsers. */
import { clip } from '../results/printable.js';
import type { Failure, Reason, Status, Verdict, Verdicts } from '../results/result.js';
import type { Cases } from './case-collector.js';
import type { Naming } from './test-names.js';

export interface ReportFile {
  /** What errors call it. */
  path: string;
  /** Decoded by `decodeReport`. */
  text: string;
}

export interface Report {
  verdicts: Verdicts;
  /** The cases that make up each verdict, in a format that can have several for one test. */
  cases?: Cases;
  /** Verdicts that are used only if no other report has the test. */
  fallbacks?: Verdicts;
  /** The file ends before its last test does. */
  cutOff?: boolean;
}

export interface ReportParser {
  format: string;
  /** `head` holds the start of the file alone. */
  recognizes(head: ReportFile): boolean;
  /** Throws an `InputError` if the file is damaged other than by being cut off. */
  parse(file: ReportFile, naming: Naming): Report;
}

/** Of a message or a stack trace, in characters. */
export const MAX_TEXT_LENGTH = 16_000;

/** Frameworks write a decimal comma in some locales, and Ant a comma between thousands. */
export function seconds(text: string | undefined): number {
  const number = Number(text?.includes('.') ? text.replaceAll(',', '') : text?.replace(',', '.'));
  return Number.isFinite(number) && number > 0 ? number : 0;
}

export interface Outcome {
  status: Status;
  reason?: Reason;
  elapsed?: number;
  message?: string;
  trace?: string;
  file?: string;
  line?: string;
}

/** Where a framework gives no message, the start of the trace is one. */
export function verdictFrom({ status, reason, elapsed = 0, ...said }: Outcome): Verdict {
  if (status === 'passed') return { status, elapsed };
  const trace = clip(said.trace?.trim() ?? '', MAX_TEXT_LENGTH);
  const message = clip(said.message?.trim() ?? '', MAX_TEXT_LENGTH) || trace.split('\n', 1)[0];
  const failure: Failure = {
    message: message || `${status}, with no message`,
    ...(trace && { trace }),
    ...(said.file && { file_name: said.file, line_num: said.line }),
  };
  return { status, elapsed, ...(status !== 'skipped' && reason && { reason }), failure };
}

/** .NET frameworks give an exception and a failed assertion the same outcome. */
export function dotnetReason(message: string | undefined): Reason {
  return /^\s*[\w.`]+(Exception|Error) ?:/.test(message?.slice(0, 500) ?? '') ? 'exception' : 'assertion';
}

export const CUT_OFF: Outcome = { status: 'failed', reason: 'not_run', message: 'The report ends inside this test.' };
