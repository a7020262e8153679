/** Finds out which jobs can run on this machine, without installing anything. */
import { resolve } from 'node:path';
import { openCompiler } from '../../runners/compiler/open-compiler.js';
import { findSuiteFiles } from '../../kst/suite/discovery.js';
import type { Job } from '../../runners/engine/job.js';
import { createHost, type Machine } from '../../runners/host/host.js';
import { JobError } from '../../support/errors.js';
import { loadSettings, mapValues } from './settings.js';
import { allJobNames, resolveJobs } from './jobs.js';
import type { ProjectOptions } from './options.js';
import { machineFor, suiteRoot } from './project.js';

export interface Availability {
  job: Job;
  /** All that stands in its way: the language's tools, and the compiler. */
  obstacles: JobError[];
  versions: Record<string, string>;
  notes: string[];
  /** Fetches its packages into the cache. */
  prepare(): Promise<void>;
}

async function examine(job: Job, machine: Machine, choice: string | undefined): Promise<Availability> {
  const { target } = job;
  const host = createHost(machine, job.environment);
  const obstacles: JobError[] = [];
  const attempt = <T>(step: Promise<T>): Promise<T | undefined> =>
    step.catch((error: unknown) => {
      if (!(error instanceof JobError)) throw error;
      obstacles.push(error);
      return undefined;
    });
  if (target.kind === 'direct') {
    const { versions = {}, notes = [] } = (await attempt(target.detect(host))) ?? {};
    return { job, obstacles, versions, notes, prepare: () => Promise.resolve() };
  }
  const detected = await attempt(target.detect(host));
  const compiler = await attempt(openCompiler(choice, target.compile, host));
  const prepare = async (): Promise<void> => {
    await Promise.all([detected?.open(), compiler?.launcher?.()]);
  };
  return { job, obstacles, versions: detected?.versions ?? {}, notes: detected?.notes ?? [], prepare };
}

/** The suite's settings count, but none of its formats or tests is read. */
export async function availability(options: ProjectOptions): Promise<Availability[]> {
  const root = suiteRoot(options);
  const settings = await loadSettings(root);
  const machine = machineFor(options, settings);
  const sources = {
    suite: { root, layout: findSuiteFiles(root).layout },
    settings,
    runtimes: mapValues(options.runtimes, (path) => resolve(path)),
  };
  const jobs = await resolveJobs(options.targets ?? allJobNames(settings), sources);
  return Promise.all(jobs.map((job) => examine(job, machine, settings.compiler)));
}
