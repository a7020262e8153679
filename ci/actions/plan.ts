/** Plans the matrix of a suite: its jobs, less those that a change cannot affect. */
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { targetOf } from '../../aggregate/results/job-names.js';
import { oneLine } from '../../aggregate/results/printable.js';
import { findSuiteFiles } from '../../kst/suite/discovery.js';
import { loadSuite } from '../../kst/suite/suite.js';
import type { Job } from '../../runners/engine/job.js';
import { nativeFolders } from '../../runners/engine/native.js';
import { allJobNames, type JobSources, resolveJobs } from '../pipeline/jobs.js';
import { suiteRoot } from '../pipeline/project.js';
import { loadSettings, type Settings } from '../pipeline/settings.js';
import { affectedJobs, changedFiles, type Territory } from './affected.js';
import { buildMatrix, type MatrixEntry } from './matrix.js';

export interface PlanOptions {
  builtin?: boolean;
  target?: string[];
  since?: string;
}

/** They need nothing that a hosted runner lacks. */
const DEFAULT_JOBS = ['javascript', 'python'];

/** A target's name takes its jobs in the matrix. A name that takes none stands for itself. */
function jobNames({ targets, jobs }: Settings, wanted: readonly string[] | undefined): string[] {
  const described = Object.keys(jobs);
  const matrix = targets ?? (described.length > 0 ? described : DEFAULT_JOBS);
  const jobsOf = (name: string): string[] => matrix.filter((job) => job === name || targetOf(job) === name);
  return wanted?.flatMap((name) => (jobsOf(name).length > 0 ? jobsOf(name) : name)) ?? matrix;
}

/** Git names a file by its real path, and a link by its own. */
function withRealPaths(paths: readonly string[]): string[] {
  return paths.flatMap((path) => (existsSync(path) ? [path, realpathSync(path)] : path));
}

async function territoryOf(jobs: readonly Job[], sources: JobSources): Promise<Territory> {
  const { root } = sources.suite;
  const { importPaths } = sources.settings;
  const { formats, tests } = loadSuite(root, { importPaths });
  const files = [...formats.values(), ...tests].map(({ file }) => resolve(root, file));
  const data = tests.flatMap((test) => (test.kind === 'test' && test.data.kind === 'file' ? test.data.path : []));
  // What cannot be resolved is for the job that needs it to complain of.
  const others = await Promise.all(
    allJobNames(sources.settings).map((name) => resolveJobs([name], sources).catch(() => [])),
  );
  const owners = [...jobs, ...others.flat()].map(({ name, target, environment }) => {
    const native = target.kind === 'language' ? nativeFolders(sources.suite, target) : [];
    const folders = [...native, ...(environment.runtime ? [environment.runtime] : [])];
    return { job: name, folders: withRealPaths(folders.map((folder) => resolve(root, folder))) };
  });
  return { root, inputs: withRealPaths([...files, ...data]), owners };
}

async function affectedSince(ref: string, jobs: readonly Job[], sources: JobSources): Promise<readonly Job[]> {
  const changed = await changedFiles(sources.suite.root, ref);
  if ('unknown' in changed) {
    console.error(
      `kstest: every job will run, since git cannot say what changed since ${ref}: ${oneLine(changed.unknown)}`,
    );
    return jobs;
  }
  const names = jobs.map(({ name }) => name);
  const affected = affectedJobs(names, changed, await territoryOf(jobs, sources));
  // A command of the user's may read any file.
  const isOpaque = ({ name }: Job): boolean =>
    changed.length > 0 && [name, targetOf(name)].some((key) => sources.settings.jobs[key]?.command);
  return jobs.filter((job) => affected.includes(job.name) || isOpaque(job));
}

export async function planMatrix(
  suite: string | undefined,
  options: PlanOptions = {},
): Promise<{ include: MatrixEntry[] }> {
  const root = suiteRoot({ suite, builtin: options.builtin });
  const settings = await loadSettings(root);
  const sources = { suite: findSuiteFiles(root), settings, runtimes: {} };
  const all = await resolveJobs(jobNames(settings, options.target), sources);
  const jobs = options.since === undefined ? all : await affectedSince(options.since, all, sources);
  return buildMatrix(
    jobs.map(({ name, target }) => ({ ...settings.jobs[name], job: name, language: target.language })),
  );
}
