/** A `History` as a JSON file, with a line for each run and each test so that it diffs well on a git branch. */
import { existsSync } from 'node:fs';
import * as z from 'zod';
import { writeAtomically } from '../../support/atomic-write.js';
import { InputError, messageOf } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { readText } from '../../support/text.js';
import { emptyHistory, type History, type JobHistory } from './history.js';
import { STATUSES } from '../results/result.js';

const HISTORY_VERSION = 1;
const MAX_HISTORY_BYTES = 256 * 1024 * 1024;

const status = z.enum(STATUSES);
const names = z.array(z.string()).optional();
const mark = z.object({ timestamp: z.string(), commit: z.string().optional(), url: z.string().optional() });
const storedJob = z.object({
  job: z.string(),
  runs: z.array(mark.extend({ id: z.string(), passed: z.int(), total: z.int(), died: z.boolean().optional() })),
  changes: z
    .array(z.object({ test: z.string(), before: status.optional(), after: status.optional(), brokenCases: names }))
    .optional(),
  tests: z.array(
    z.object({
      test: z.string(),
      status,
      inputs: z.string().optional(),
      failingSince: mark.optional(),
      broke: z.boolean().optional(),
      flips: z.array(z.string()).optional(),
      failingCases: names,
    }),
  ),
});
const versioned = z.object({ history_version: z.int() });
const stored = versioned.extend({ jobs: z.array(storedJob) });

function damaged(cause: string, file: string): InputError {
  return new InputError(`this is not a history of runs (${cause}). Restore it, or delete it to start anew.`, { file });
}

export function parseHistory(text: string, file: string): History {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw damaged(messageOf(error), file);
  }
  const version = versioned.safeParse(json).data?.history_version ?? HISTORY_VERSION;
  if (version > HISTORY_VERSION) {
    throw new InputError(`a newer kstest wrote this history (version ${version}). Upgrade kstest.`, { file });
  }
  const { data, error } = stored.safeParse(json);
  if (error) throw damaged(`${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}`, file);
  const jobs = new Map<string, JobHistory>();
  for (const { job, tests, ...rest } of data.jobs) {
    jobs.set(job, { ...rest, tests: new Map(tests.map(({ test, ...record }) => [test, record])) });
  }
  return { jobs };
}

function sortedEntries<T>(map: ReadonlyMap<string, T>): [string, T][] {
  return [...map].sort(([left], [right]) => byCodeUnit(left, right));
}

function formatJob([job, { runs, changes, tests }]: [string, JobHistory]): string {
  const lists = { runs, changes, tests: sortedEntries(tests).map(([test, record]) => ({ test, ...record })) };
  const members = Object.entries(lists).flatMap(([key, items]) =>
    items ? [`"${key}":[${items.map((item) => `\n${JSON.stringify(item)}`).join(',')}\n]`] : [],
  );
  return `\n{"job":${JSON.stringify(job)},${members.join(',')}}`;
}

export function formatHistory(history: History): string {
  return `{"history_version":${HISTORY_VERSION},"jobs":[${sortedEntries(history.jobs).map(formatJob).join(',')}\n]}\n`;
}

/** A file that is not there is an empty history. A damaged one is an `InputError`. */
export function readHistory(file: string): History {
  return existsSync(file) ? parseHistory(readText(file, file, MAX_HISTORY_BYTES), file) : emptyHistory();
}

export function writeHistory(file: string, history: History): void {
  writeAtomically(file, formatHistory(history));
}
