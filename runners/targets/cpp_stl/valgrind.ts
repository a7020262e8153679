/** How Valgrind is started, and how its findings become the verdicts of specs. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readValgrindEvents, type MemoryError } from '../../../aggregate/reports/valgrind.js';
import { addVerdict, failedVerdict, type Verdict, type Verdicts } from '../../../aggregate/results/result.js';
import type { BuildRequest, Spec } from '../../target.js';
import { placeOf } from './stack-place.js';

export const VALGRIND_LOG = 'valgrind.xml';
export const VALGRIND_FLAGS = [
  '--command-line-only=yes',
  '--xml=yes',
  '--vgdb=no',
  '--error-limit=no',
  '--num-callers=40',
  // The system's loader keeps blocks that seem "possibly lost" once iconv has loaded a converter.
  '--show-leak-kinds=definite',
  // The driver asks for a full check after each spec, so none is needed at exit.
  '--leak-check=no',
  '--read-inline-info=no',
  '--child-silent-after-fork=yes',
];

/** Used only when the log shows no error for the spec, although Valgrind counted one. */
const REPEATED_ERROR = failedVerdict('failed', 'memory_error', {
  message: `Valgrind met an error that it had reported before the first test. See ${VALGRIND_LOG}.`,
});

function verdictOf({ verdict, frames }: MemoryError, request: BuildRequest): Verdict {
  if (!verdict.failure) return verdict;
  // In `8 (+4) bytes` only the increase is this spec's, and the number of the loss record depends on the others too.
  const [message = '', trace] = [verdict.failure.message, verdict.failure.trace].map((text) =>
    text?.replace(/[\d,]+ \(\+([\d,]+)\)| in loss record [\d,]+ of [\d,]+/g, '$1'),
  );
  return {
    ...verdict,
    failure: {
      ...verdict.failure,
      message,
      trace,
      ...placeOf(
        frames.map(({ dir, file, line }) => ({ path: `${dir}/${file}`, line })),
        request,
      ),
    },
  };
}

/** Uses the lines that the driver writes to the log around each spec, because a deep stack does not reach its test. */
export function valgrindVerdicts(reportFolder: string, started: Spec[], request: BuildRequest): Verdicts {
  const log = join(reportFolder, VALGRIND_LOG);
  const verdicts: Verdicts = new Map();
  const marked = new Set<string>();
  let open: string | undefined;
  for (const event of existsSync(log) ? readValgrindEvents(readFileSync(log), log) : []) {
    if (event.kind === 'error') {
      if (open) addVerdict(verdicts, open, verdictOf(event, request));
    } else if (event.text.trim().startsWith('kstest: ')) {
      if (open && event.text.includes('end with errors')) addVerdict(verdicts, open, REPEATED_ERROR);
      open = /^kstest: start (\w+)/.exec(event.text.trim())?.[1];
      if (open) marked.add(open);
    }
  }
  for (const { identifier } of started.filter((spec) => !marked.has(spec.identifier))) {
    verdicts.set(identifier, failedVerdict('failed', 'not_run', { message: "Valgrind's log does not show this test" }));
  }
  return verdicts;
}
