/** For a TTY: a line of progress for each running job, below all that has been printed. */
import { createLogUpdate } from 'log-update';
import colors from 'picocolors';
import { isFailure } from '../../aggregate/results/result.js';
import type { RunEvent } from '../../ci/pipeline/events.js';
import { lastingText } from './plain-reporter.js';
import type { Reporter } from './reporter.js';
import { table } from '../../support/table.js';

const FRAME_MS = 100;
const BAR_WIDTH = 20;

interface Progress {
  stage: string;
  planned: number;
  /** Tests that needed no process, and tests that have run. */
  done: number;
  verdicts: number;
  failures: number;
}

function rowOf([job, { stage, planned, done, verdicts, failures }]: [string, Progress]): string[] {
  const count = Math.min(planned, Math.max(done, verdicts));
  const filled = planned === 0 ? 0 : Math.round((count / planned) * BAR_WIDTH);
  const bar = colors.green('━'.repeat(filled)) + colors.dim('─'.repeat(BAR_WIDTH - filled));
  return [job, stage.padEnd(9), bar, `${count}/${planned}`, failures > 0 ? colors.red(`${failures} failing`) : ''];
}

function updateProgress(jobs: Map<string, Progress>, event: RunEvent): void {
  if (event.kind === 'run-started') {
    for (const job of event.jobs) jobs.set(job, { stage: 'start', planned: 0, done: 0, verdicts: 0, failures: 0 });
  }
  if (event.kind === 'job-finished') jobs.delete(event.summary.job);
  if (event.kind === 'job-left-out') jobs.delete(event.job);
  const progress = 'job' in event ? jobs.get(event.job) : undefined;
  if (!progress) return;
  if (event.kind === 'job-planned') progress.planned = event.tests;
  if (event.kind === 'stage') progress.stage = event.stage;
  if (event.kind === 'test-ran') progress.done++;
  if (event.kind === 'verdict') {
    progress.verdicts++;
    progress.done += Number(progress.stage !== 'run');
    progress.failures += Number(isFailure(event.verdict.status));
  }
}

export function liveReporter(): Reporter {
  const live = createLogUpdate(process.stdout, { showCursor: true });
  const jobs = new Map<string, Progress>();
  const draw = (): void => {
    if (jobs.size > 0) live(table([...jobs].slice(0, Math.max(1, process.stdout.rows - 2)).map(rowOf)));
  };
  const timer = setInterval(draw, FRAME_MS).unref();
  return {
    onEvent(event) {
      updateProgress(jobs, event);
      const text = lastingText(event);
      if (!text) return;
      live.clear();
      console.log(text);
    },
    close() {
      clearInterval(timer);
      live.clear();
    },
  };
}
