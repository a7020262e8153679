/** `kstest diff`: compares every value of some samples, in each language, with the reference interpreter's. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../ci/pipeline/project.js';
import type { Constant } from '../../kst/plan.js';
import { Interpreter } from '../../kst/reference/interpreter.js';
import { outlineOf, type Outline } from '../../kst/reference/walk/outline.js';
import type { Job } from '../../runners/engine/job.js';
import { runWalkJob } from '../../runners/engine/walk-job.js';
import { withTemporaryFolder } from '../../runners/host/temporary-folder.js';
import { UnavailableError } from '../../runners/host/tools.js';
import type { LanguageTarget } from '../../runners/target.js';
import { EXIT, InputError, JobError, type ExitStatus } from '../../support/errors.js';
import { JobComparison } from './job-comparison.js';
import { readSamples, type SampleSet } from './samples.js';

/** Samples are often far larger than the inputs of tests. */
export const BASE_SECONDS = 60;
export const SECONDS_PER_MB = 20;

export interface DiffRequest {
  project: Project;
  /** The id of one of the suite's formats, and its arguments. */
  format: string;
  params: Constant[];
  files: string[];
  /** For one file. */
  timeoutSeconds?: number;
}

export interface Diff extends SampleSet {
  outline: Outline;
  jobs: JobComparison[];
  /** The jobs that could not run. That fails the comparison when the user named them, or when a tool is broken. */
  leftOut: { job: string; error: JobError; isFatal: boolean }[];
}

/** Whether a job has values to compare with the reference's. */
export function listsValues(job: Job): job is Job & { target: LanguageTarget } {
  return job.target.kind === 'language' && job.target.mode === 'parse' && job.target.walker !== undefined;
}

function defaultTimeout({ project, files }: DiffRequest): number {
  const largest = files.reduce((size, file) => Math.max(size, statSync(file).size), 0);
  return Math.max(project.settings.timeoutSeconds ?? 0, BASE_SECONDS + SECONDS_PER_MB * Math.floor(largest / 1e6));
}

export async function diffSamples(request: DiffRequest): Promise<Diff> {
  const { project, format: id, params, files, timeoutSeconds = defaultTimeout(request) } = request;
  const { suite, machine, jobsAreNamed } = project;
  const jobs = project.jobs.filter(listsValues);
  if (jobs.length === 0) throw new InputError('there is no language to compare with the reference. Name one with -t.');
  const interpreter = new Interpreter(suite.formats);
  interpreter.load(id);
  const outline = outlineOf(interpreter.model, id);

  return withTemporaryFolder(async (folder) => {
    const set = readSamples({ interpreter, outline, id, params, memoryMib: machine.memoryLimitMib }, files, folder);
    const diff: Diff = { ...set, outline, jobs: [], leftOut: [] };
    if (set.samples.length === 0) return diff;
    const runs = jobs.map(async (job, index) => {
      const comparison = new JobComparison(job.name, job.target.readsAbsentAsZero ?? false);
      const own = { job, compiler: job.compiler, folder: join(folder, String(index)), isNamed: jobsAreNamed };
      await runWalkJob({ ...own, suite, machine, timeoutSeconds }, job.target, {
        inputs: set.samples,
        report: (sample, outcome) => comparison.add(sample, outcome),
      });
      return comparison;
    });
    (await Promise.allSettled(runs)).forEach((run, index) => {
      if (run.status === 'fulfilled') return void diff.jobs.push(run.value);
      const error: unknown = run.reason;
      if (!(error instanceof JobError)) throw error;
      const isFatal = jobsAreNamed || !(error instanceof UnavailableError);
      diff.leftOut.push({ job: jobs[index]?.name ?? '', error, isFatal });
    });
    return diff;
  });
}

/** It is 0 only when values were compared, and no sample and no language that was asked for is missing. */
export function exitStatusOf({ jobs, leftOut, unreadable }: Diff): ExitStatus {
  if (leftOut.some(({ isFatal }) => isFatal)) return EXIT.jobFailed;
  if (jobs.length > 0 && jobs.every(({ buildFailure }) => buildFailure?.isRejected)) return EXIT.badInput;
  if (jobs.some(({ disagreements, buildFailure }) => disagreements.size > 0 || buildFailure?.of === 'format')) {
    return EXIT.unexpected;
  }
  const isWhole = jobs.length > 0 && unreadable.length === 0 && jobs.every(({ compared }) => compared > 0);
  return isWhole ? EXIT.ok : EXIT.jobFailed;
}
