/** For editors and bots: each event of a run as one line of JSON. `event-schema.ts` defines the lines. */
import { CHANGE_KINDS, type Comparison } from '../../aggregate/compare/comparison.js';
import { unexpectedVerdicts } from '../../aggregate/known-failures/known-failures.js';
import type { JobSummary, RunEvent, RunSummary } from '../../ci/pipeline/events.js';
import { InputError, messageOf } from '../../support/errors.js';
import { exitStatusOf } from '../explain-error.js';
import type { JsonEvent } from './event-schema.js';
import type { Reporter } from './reporter.js';

function jobFinished({ job, folder, results, cached, seconds, log }: JobSummary): JsonEvent {
  const unexpected = unexpectedVerdicts(results.verdicts).map(([test, verdict]) => ({ test, verdict }));
  const counts = { tests: results.verdicts.size, cached, seconds: seconds.total };
  return { kind: 'job-finished', job, folder, meta: { ...results.meta }, ...counts, unexpected, log };
}

function changesOf(comparison: Comparison): Extract<JsonEvent, { kind: 'run-finished' }>['comparison'] {
  const changes = CHANGE_KINDS.flatMap((kind) =>
    comparison[kind].map(({ job, test, case: name, regression = false }) => ({
      kind,
      job,
      test,
      case: name,
      regression,
    })),
  );
  return { regressions: comparison.regressions, changes };
}

function runFinished({ exitStatus, seconds, dashboard, comparison, knownFailures, snapshots }: RunSummary): JsonEvent {
  return {
    kind: 'run-finished',
    exitStatus,
    seconds,
    dashboard,
    comparison: comparison && changesOf(comparison),
    knownFailures,
    snapshots,
  };
}

function jsonEventOf(event: RunEvent): JsonEvent {
  if (event.kind === 'job-finished') return jobFinished(event.summary);
  return event.kind === 'run-finished' ? runFinished(event.summary) : event;
}

function print(event: JsonEvent): void {
  // GitHub Actions takes `##[` for a command, and some readers end a line at U+0085, U+2028 or U+2029.
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(event).replace(/(?<=##)\[|[\x85\u2028\u2029]/g, escape)}\n`);
}

export function jsonReporter(): Reporter {
  return {
    onEvent: (event) => print(jsonEventOf(event)),
    onError(error) {
      const place = error instanceof InputError ? error.place : undefined;
      print({ kind: 'run-failed', exitStatus: exitStatusOf(error), message: messageOf(error), place });
    },
  };
}
