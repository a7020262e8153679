/** Runs one test process, and ends it when a test exceeds a limit. It decides no verdict: `recovery.ts` does. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MissingLibrary } from '../../aggregate/reports/journal.js';
import type { Verdict } from '../../aggregate/results/result.js';
import { memoryGauge } from '../host/memory.js';
import { start, type Command, type Finished } from '../host/process.js';
import { startReaper } from '../host/reaper.js';
import { JournalTail } from './journal-tail.js';
import type { EngineSpec } from './sources.js';

export const MAX_OUTPUT_MIB = 64;
const MAX_OUTPUT_BYTES = MAX_OUTPUT_MIB * 1024 * 1024;
const KEPT_OUTPUT_BYTES = 1024 * 1024;
const POLL_MS = 40;
/** The least time allowed outside any test: before the first, between two, and after the last. */
const MIN_IDLE_SECONDS = 60;

export interface Limits {
  seconds: number;
  memoryMib: number;
}

export type Limit = 'time' | 'memory' | 'output';

/** What the journal says of one spec. */
export interface SpecRun {
  spec: EngineSpec;
  results: { case?: string; verdict: Verdict; mark?: string; missing?: MissingLibrary }[];
  /** The mark of the assertion that is being evaluated. */
  mark?: string;
  ended: boolean;
}

export interface Attempt extends Finished {
  /** In the order in which they started. */
  runs: SpecRun[];
  /** Why kstest ended the process, and the spec that was running then. */
  exceededLimit?: { limit: Limit; run?: SpecRun };
}

export interface Supervision {
  command: Command;
  specs: readonly EngineSpec[];
  reportFolder: string;
  limits: Limits;
  signal?: AbortSignal;
  onEnded(run: SpecRun): void;
  /** For a spec that works through several inputs: how many it has begun. Each one gets the limits anew. */
  inputsBegun?(spec: EngineSpec): number;
}

export async function supervise({
  command,
  specs,
  reportFolder,
  limits,
  signal,
  onEnded,
  inputsBegun,
}: Supervision): Promise<Attempt> {
  const files = { KSTEST_LIST: join(reportFolder, 'list.tsv'), KSTEST_JOURNAL: join(reportFolder, 'journal.jsonl') };
  writeFileSync(files.KSTEST_LIST, specs.map(({ identifier, path }) => `${identifier}\t${path}\n`).join(''));
  const names = Object.fromEntries(specs.map(({ identifier, name, split }) => [identifier, { name, split }]));
  const waiting = new Map(specs.map((spec) => [spec.identifier, spec]));
  startReaper();
  signal?.throwIfAborted();
  const journal = new JournalTail(files.KSTEST_JOURNAL, { journal: 1, specs: names });
  const running = start({ ...command, env: { ...command.env, ...files } }, signal, KEPT_OUTPUT_BYTES);
  const memoryMib = running.pid === undefined ? () => 0 : memoryGauge(running.pid);
  const outputSize = (): number => running.log.size + journal.size;

  const runs: SpecRun[] = [];
  let open: SpecRun | undefined;
  let limitsSince = { time: performance.now(), output: 0 };
  const follow = (): void => {
    for (const event of journal.read(MAX_OUTPUT_BYTES)) {
      const spec = event.kind === 'start' ? waiting.get(event.identifier) : undefined;
      if (event.kind === 'result') {
        open?.results.push({ ...event, mark: open.mark });
        if (open) open.mark = undefined;
        continue;
      } else if (event.kind === 'check') {
        if (open) open.mark = event.mark;
        continue;
      } else if (spec) {
        waiting.delete(spec.identifier);
        runs.push((open = { spec, results: [], ended: false }));
      } else if (event.kind === 'end' && open?.spec.identifier === event.identifier) {
        open.ended = true;
        onEnded(open);
        open = undefined;
      } else continue;
      limitsSince = { time: performance.now(), output: outputSize() };
    }
  };

  let begun = 0;
  const exceeded = (): Limit | undefined => {
    const before = begun;
    begun = (open && inputsBegun?.(open.spec)) ?? 0;
    if (begun > 0 && begun !== before) limitsSince = { time: performance.now(), output: outputSize() };
    const seconds = open ? limits.seconds : Math.max(limits.seconds, MIN_IDLE_SECONDS);
    if (memoryMib() > limits.memoryMib) return 'memory';
    if (outputSize() - limitsSince.output > MAX_OUTPUT_BYTES) return 'output';
    return performance.now() - limitsSince.time > seconds * 1000 ? 'time' : undefined;
  };
  let exceededLimit: Attempt['exceededLimit'];
  const timer = setInterval(() => {
    follow();
    const limit = exceeded();
    if (!limit) return;
    exceededLimit = { limit, run: open };
    clearInterval(timer);
    running.kill();
  }, POLL_MS);

  try {
    const finished = await running.finished;
    follow();
    return { ...finished, runs, exceededLimit };
  } finally {
    clearInterval(timer);
    journal.close();
  }
}
