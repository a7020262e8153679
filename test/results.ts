/** Made-up results, for tests of what reads them. */
import { langOf } from '../aggregate/results/job-names.js';
import type { JobResults, Meta, Status, Verdict } from '../aggregate/results/result.js';

export function failing(message: string, rest: Partial<Verdict> = {}): Verdict {
  return { status: 'failed', elapsed: 0, reason: 'assertion', failure: { message }, ...rest };
}

export function jobOf(job: string, tests: Record<string, Status | Verdict>, meta: Partial<Meta> = {}) {
  const verdictOf = (given: Status | Verdict): Verdict => {
    if (typeof given !== 'string') return given;
    return given === 'passed' ? { status: given, elapsed: 0 } : failing(`it is ${given}`, { status: given });
  };
  const results: JobResults = {
    meta: { lang: langOf(job), job, timestamp: '2026-01-01T00:00:00Z', ...meta },
    verdicts: new Map(Object.entries(tests).map(([name, given]) => [name, verdictOf(given)])),
  };
  return { job, results };
}

export function statusesOf(verdicts: JobResults['verdicts']): Record<string, Status> {
  return Object.fromEntries([...verdicts].map(([name, { status }]) => [name, status]));
}

/** One text as editors and shells save it. */
export function savedForms(text: string): [form: string, bytes: Buffer][] {
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');
  return [
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['UTF-16LE and CRLF', utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 without a mark', utf16(text)],
    ['blank lines on top', Buffer.from(`\n\n${text}`)],
  ];
}
