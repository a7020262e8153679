/** Turns what a process did with one spec into that spec's verdicts. */
import { caseName, type MissingLibrary } from '../../aggregate/reports/journal.js';
import { addVerdict, failedVerdict, worseOf, type Verdict, type Verdicts } from '../../aggregate/results/result.js';
import { JobError } from '../../support/errors.js';
import { looseName } from '../../support/names.js';
import type { Pass } from '../target.js';
import { explainAssertion, nameAssertion } from '../codegen/assertion-message.js';
import type { EngineSpec } from './sources.js';
import { MAX_OUTPUT_MIB, type Attempt, type Limit, type Limits, type SpecRun } from './supervise.js';

const LOG_TAIL = 3000;

/**
 * A library that hand-written code needs and this machine lacks is no fault of Kaitai, so it fails the job. A format
 * that the compiler rejected is missing too, and that stays a verdict.
 */
function refuseMissingLibrary(spec: EngineSpec, { name, remedy }: MissingLibrary): void {
  if ([...spec.needs, ...spec.wants].some((key) => looseName(key) === looseName(`format:${name}`))) return;
  throw new JobError(`${spec.path} needs ${name}, which is not installed. ${remedy}`);
}

/** A spec that ended without a result has not passed. */
export function journalVerdicts({ spec, results, ended }: SpecRun): Verdicts {
  const verdicts: Verdicts = new Map();
  const { test } = spec;
  for (const result of results) {
    if (result.missing) refuseMissingLibrary(spec, result.missing);
    const verdict = test ? nameAssertion(test, result.mark, explainAssertion(test, result.verdict)) : result.verdict;
    addVerdict(verdicts, caseName(spec.name, spec.split ? result.case : undefined), verdict);
  }
  if (ended && results.length === 0) {
    verdicts.set(spec.name, failedVerdict('failed', 'not_run', { message: `${spec.path} holds no test that ran` }));
  }
  return verdicts;
}

function limitVerdict(limit: Limit, limits: Limits): Verdict {
  if (limit === 'time') {
    const message = `no end after ${limits.seconds} s. If the test needs longer, raise --timeout.`;
    return { ...failedVerdict('failed', 'timeout', { message }), elapsed: limits.seconds };
  }
  if (limit === 'memory') {
    const message = `it took more than ${limits.memoryMib} MiB. If the test needs more, raise --memory-limit.`;
    return failedVerdict('failed', 'out_of_memory', { message });
  }
  return failedVerdict('failed', 'crashed', { message: `it printed more than ${MAX_OUTPUT_MIB} MiB, and was ended` });
}

/** The verdict of the spec that is to blame for the end of a process. */
export function abortVerdict(attempt: Attempt, pass: Pass, limits: Limits, when: string): Verdict {
  const reportStart = pass.crashReport ? attempt.output.search(pass.crashReport) : -1;
  const log =
    attempt.output
      .slice(reportStart < 0 ? -LOG_TAIL : reportStart)
      .slice(0, LOG_TAIL)
      .trim() || undefined;
  let verdict = failedVerdict('failed', 'crashed', { message: `the process ended with ${attempt.ending} ${when}` });
  if (attempt.exceededLimit) verdict = limitVerdict(attempt.exceededLimit.limit, limits);
  // When memory runs out before the limit does, the system kills the process with no message.
  else if (attempt.ending === 'signal SIGKILL' || pass.outOfMemory?.test(attempt.output.slice(-100_000))) {
    verdict = failedVerdict('failed', 'out_of_memory', { message: `memory ran out (${attempt.ending}) ${when}` });
  }
  return { ...verdict, failure: verdict.failure && { ...verdict.failure, log } };
}

export function isLimited({ reason }: Verdict): boolean {
  return reason === 'timeout' || reason === 'out_of_memory';
}

/** Joins two verdicts of one test. A crash stays a crash, but takes the source line and the stack from the other. */
export function combine(first: Verdict, second: Verdict): Verdict {
  const [crash, report] = first.reason === 'crashed' ? [first, second] : [second, first];
  if (crash.reason !== 'crashed' || !crash.failure || !report.failure || report.status !== 'failed') {
    return { ...worseOf(first, second), elapsed: first.elapsed };
  }
  if (report.reason === 'memory_error') {
    const message = `${report.failure.message}\n${crash.failure.message}`;
    return { ...crash, failure: { ...report.failure, message, log: crash.failure.log } };
  }
  if (isLimited(report) || report.reason === 'crashed')
    return second.failure?.trace && !first.failure?.trace ? second : first;
  // The test failed and then crashed. Report both.
  return { ...crash, failure: { ...crash.failure, message: `${crash.failure.message}\n${report.failure.message}` } };
}

export function addCombined(verdicts: Verdicts, name: string, verdict: Verdict): void {
  const earlier = verdicts.get(name);
  verdicts.set(name, earlier ? combine(earlier, verdict) : verdict);
}

export function only(spec: EngineSpec, verdict: Verdict): Verdicts {
  return new Map([[spec.name, verdict]]);
}
