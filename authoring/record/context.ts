/** What `record` and `diff` share: their flags, and a format opened with the settings of its suite. */
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { targetOf } from '../../aggregate/results/job-names.js';
import type { Job } from '../../runners/engine/job.js';
import { DEFAULT_SAMPLING, type Sampling } from '../../runners/observe/observation.js';
import type { Bench } from '../../runners/observe/scratch-run.js';
import { EXIT, JobError } from '../../support/errors.js';
import { positiveInteger, positiveNumber, type ProjectFlags, projectOptions, repeated } from '../../cli/flags.js';
import { interruptSignal } from '../../cli/interrupt.js';
import { resolveJobs } from '../../ci/pipeline/jobs.js';
import { openProject } from '../../ci/pipeline/project.js';
import { loadSettings, mapValues } from '../../ci/pipeline/settings.js';
import { requireFile, Subject, suiteRootOf } from './subject.js';

/** Samples are often far larger than the inputs of tests. */
const BASE_SECONDS = 60;
const SECONDS_PER_MB = 4;

export interface SampleFlags extends ProjectFlags {
  param?: string[];
  maxValues?: number;
  maxItems?: number;
  maxBytes?: number;
  timeout?: number;
  memoryLimit?: number;
}

export function addSampleFlags(command: Command): Command {
  const { values, items, bytes } = DEFAULT_SAMPLING;
  return command
    .option('-p, --param <expression>', "an argument of the format's top-level type; may be repeated", repeated)
    .option('--max-values <n>', `how many values to take in all (default: ${values})`, positiveInteger)
    .option('--max-items <n>', `how many items to take from an array (default: ${items})`, positiveInteger)
    .option('--max-bytes <n>', `the longest byte array to take whole (default: ${bytes})`, positiveInteger)
    .option(
      '--timeout <seconds>',
      `for one file (default: ${BASE_SECONDS}, and ${SECONDS_PER_MB} for each MB)`,
      positiveNumber,
    )
    .option('--memory-limit <mib>', 'for the process that parses it', positiveInteger);
}

export interface Context {
  subject: Subject;
  bench: Bench;
  sampling: Sampling;
  params: string[];
  /** The job that observes. */
  python: Job;
  /** Those of the flags or the settings, which must all run; or else every job. */
  jobs: Job[];
  jobsAreNamed: boolean;
}

/** `samples` are checked before any slow work, and set the default time limit. */
export async function openContext(
  ksy: string,
  flags: SampleFlags,
  samples: readonly string[] = [],
  signal?: AbortSignal,
): Promise<Context> {
  [ksy, ...samples].forEach(requireFile);
  const megabytes = Math.max(0, ...samples.map((file) => Math.floor(statSync(file).size / 1e6)));
  const root = suiteRootOf(ksy);
  const settings = await loadSettings(root);
  const subject = new Subject(ksy, root, [...(flags.importPath ?? []), ...settings.importPaths]);
  const { suite } = subject;
  const options = { ...projectOptions(undefined, flags), suite, memoryLimitMib: flags.memoryLimit, signal };
  const { jobs, jobsAreNamed, machine, compiler } = await openProject(options);
  const observer = flags.target?.find((job) => targetOf(job) === 'python') ?? 'python';
  const [python] = await resolveJobs([observer], {
    suite,
    settings,
    runtimes: mapValues(flags.runtime, (path) => resolve(path)),
  });
  if (!python) throw new JobError('there is no python target');
  const {
    maxValues = DEFAULT_SAMPLING.values,
    maxItems = DEFAULT_SAMPLING.items,
    maxBytes = DEFAULT_SAMPLING.bytes,
  } = flags;
  const timeoutSeconds =
    flags.timeout ?? Math.max(settings.timeoutSeconds ?? 0, BASE_SECONDS + SECONDS_PER_MB * megabytes);
  return {
    subject,
    bench: { suite, machine, compiler, timeoutSeconds },
    sampling: { values: maxValues, items: maxItems, bytes: maxBytes },
    params: flags.param ?? [],
    python,
    jobs,
    jobsAreNamed,
  };
}

/** For a command: Ctrl-C ends the work and its processes, and sets the exit status. */
export async function withContext(
  ksy: string,
  samples: readonly string[],
  flags: SampleFlags,
  work: (context: Context) => Promise<void>,
): Promise<void> {
  const signal = interruptSignal();
  try {
    await work(await openContext(ksy, flags, samples, signal));
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = EXIT.interrupted;
  }
}
