/** Finds out which jobs can run on this machine. It installs nothing, except a published compiler that a job names. */
import { resolve } from 'node:path';
import { findSuiteFiles } from '../../kst/suite/discovery.js';
import { resolveCompiler } from '../../runners/compiler/compiler-choice.js';
import { detectOrFetch } from '../../runners/engine/detection.js';
import { compilerForJob } from '../../runners/engine/job-compiler.js';
import type { Job } from '../../runners/engine/job.js';
import { createHost, type Machine } from '../../runners/host/host.js';
import { findLauncher } from '../../runners/host/tools.js';
import { JobError } from '../../support/errors.js';
import { allJobNames, resolveJobs } from './jobs.js';
import type { ProjectOptions, RunOptions } from './options.js';
import { machineFor, suiteRoot } from './project.js';
import { loadSettings, mapValues } from './settings.js';

export interface AvailabilityOptions extends ProjectOptions, Pick<RunOptions, 'compiled'> {
  /** Also fetches each job's packages into the cache, and runs a test of one byte on it. */
  trial?: boolean;
}

export interface Availability {
  job: Job;
  /** Why it cannot run: what is wrong with the language's tools, and with the compiler. */
  problems: JobError[];
  versions: Record<string, string>;
  notes: string[];
}

async function examine(job: Job, machine: Machine, options: AvailabilityOptions): Promise<Availability> {
  const { target } = job;
  const { trial = false } = options;
  const host = createHost(machine, job.environment);
  const problems: JobError[] = [];
  const attempt = async <T>(step: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof JobError)) throw error;
      if (!problems.some(({ message }) => message === error.message)) problems.push(error);
      return undefined;
    }
  };
  if (target.kind === 'direct') {
    const { versions = {}, notes = [] } = (await attempt(() => target.detect(host))) ?? {};
    return { job, problems, versions, notes };
  }
  const compiled = options.compiled && resolve(options.compiled);
  await attempt(() => findLauncher(host));
  const detected = await attempt(() => detectOrFetch(target, host, trial));
  const compiler = await attempt(() => compilerForJob({ compiler: job.compiler, compiled }, target, host));
  if (trial && detected && compiler && problems.length === 0) {
    const { tryToolchain } = await import('../../runners/engine/trial.js');
    await attempt(() => tryToolchain({ job, target, machine, host, detected, compiler }));
  }
  const chosen = compiler && (compiled ?? job.compiler) !== undefined ? { compiler: compiler.version } : undefined;
  const notes = [...(!compiled && job.compilerNote ? [job.compilerNote] : []), ...(detected?.notes ?? [])];
  return { job, problems, versions: { ...detected?.versions, ...chosen }, notes };
}

/** The suite's settings count, but none of its formats or tests is read. */
export async function availability(options: AvailabilityOptions): Promise<Availability[]> {
  const root = suiteRoot(options);
  const settings = await loadSettings(root);
  const machine = machineFor(options, settings);
  const jobs = await resolveJobs(options.targets ?? allJobNames(settings), {
    suite: { root, layout: findSuiteFiles(root).layout },
    settings,
    runtimes: mapValues(options.runtimes, (path) => resolve(path)),
    compiler: options.compiler && resolveCompiler(options.compiler, '.'),
  });
  return Promise.all(jobs.map((job) => examine(job, machine, options)));
}
