/** Turns the reports of AddressSanitizer, LeakSanitizer and UndefinedBehaviorSanitizer into the verdicts of specs. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { failedVerdict, type Verdict, type Verdicts } from '../../../aggregate/results/result.js';
import { JobError } from '../../../support/errors.js';
import type { Contents, Spec } from '../../target.js';
import { placeOf } from './stack-place.js';

const MAX_TRACE_LINES = 60;
const MAX_REPORT_MIB = 64;
/** A line of a stack: `#0 0x55d0 in png_t::_read() compiled/png.cpp:12:5`. */
const FRAME = /^\s*#\d+ /;
const LEAK = /^(?:Direct|Indirect) leak of \d+ byte\(s\) in \d+ object\(s\)/m;
const UNDEFINED_BEHAVIOUR = /^.*?runtime error: (.*)/m;
const ERROR = /ERROR: (AddressSanitizer: .*?)(?: on (?:unknown )?address .*| on 0x.*|:? ?$)/m;
const OUT_OF_MEMORY = /^SUMMARY: AddressSanitizer: (out-of-memory|allocation-size-too-big)/m;
const ANY_FINDING = /runtime error: |\wSanitizer\b/;
const CHECKER_FAILED = /LeakSanitizer has encountered a fatal error/;

/** Addresses and process ids differ from run to run. */
function withoutAddresses(text: string): string {
  return text.replace(/(?<=#\d+ )0x[\da-f]+ (in )?|==\d+==/g, '').replace(/0x[\da-f]{8,}/g, '0x…');
}

/** The report without its map of memory, and without the frames of the framework that called the test. */
function traceOf(report: string): string {
  const kept: string[] = [];
  let isAboveTest = false;
  for (const line of report.replace(/^Shadow bytes around[^]*/m, '').split('\n')) {
    isAboveTest &&= FRAME.test(line);
    if (!isAboveTest && !/^=*$/.test(line)) kept.push(line);
    isAboveTest ||= line.includes('::test_method()');
  }
  return withoutAddresses(kept.slice(0, MAX_TRACE_LINES).join('\n'));
}

/** The first finding is the verdict. Leaks are reported last, so an error comes before them. */
function readSanitizerReport(report: string, contents: Contents): Verdict {
  const [first] = [UNDEFINED_BEHAVIOUR, ERROR, LEAK]
    .flatMap((pattern) => {
      const match = pattern.exec(report);
      return match ? [{ match, isLeak: pattern === LEAK }] : [];
    })
    .sort((left, right) => left.match.index - right.match.index);
  const frames = [...report.slice(first?.match.index).matchAll(/(\S+?):(\d+)(?::\d+)?(?:$|: runtime error)/gm)];
  const failure = {
    message: withoutAddresses(first?.match[1] ?? first?.match[0] ?? report.trim().split('\n')[0] ?? ''),
    trace: traceOf(report),
    ...placeOf(
      frames.map(([, path = '', line]) => ({ path, line })),
      contents,
    ),
  };
  if (OUT_OF_MEMORY.test(report)) return failedVerdict('failed', 'out_of_memory', failure);
  return failedVerdict(first?.isLeak ? 'leak' : 'failed', 'memory_error', failure);
}

/** The driver keeps what each spec printed on stderr in `<identifier>.txt`, unless that is nothing. */
export function sanitizerVerdicts(reportFolder: string, started: Spec[], contents: Contents): Verdicts {
  const verdicts: Verdicts = new Map();
  for (const { identifier } of started) {
    const file = join(reportFolder, `${identifier}.txt`);
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    if (size > MAX_REPORT_MIB * 1024 * 1024) {
      const message = `it printed more than ${MAX_REPORT_MIB} MiB on stderr`;
      verdicts.set(identifier, failedVerdict('failed', 'crashed', { message }));
      continue;
    }
    const report = size > 0 ? readFileSync(file, 'utf8') : '';
    if (CHECKER_FAILED.test(report)) throw new JobError('LeakSanitizer does not work on this machine', report);
    if (ANY_FINDING.test(report)) verdicts.set(identifier, readSanitizerReport(report, contents));
  }
  return verdicts;
}
