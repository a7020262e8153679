/** Plain lines, for a log or a pipe. */
import { counted } from '../../aggregate/results/printable.js';
import type { RunEvent } from '../../ci/pipeline/events.js';
import type { Reporter } from './reporter.js';
import { closingText, jobText, leftOutText } from './wording.js';

/** What stays on the screen for an event. */
export function lastingText(event: RunEvent): string | undefined {
  if (event.kind === 'job-left-out') return event.reason && leftOutText(event.job, event.reason);
  if (event.kind === 'job-finished') return jobText(event.summary);
  return event.kind === 'run-finished' ? closingText(event.summary) : undefined;
}

export function plainReporter(print: (text: string) => void = console.log): Reporter {
  return {
    onEvent(event) {
      const text = event.kind === 'job-planned' ? `${event.job}: ${counted(event.tests, 'test')}` : lastingText(event);
      if (text) print(text);
    },
  };
}
