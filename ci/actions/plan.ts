/** Plans the matrix of a suite: its jobs, without those that a change cannot affect. */
import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { unexpectedVerdicts } from '../../aggregate/known-failures/known-failures.js';
import { loadResults } from '../../aggregate/results/job-folder.js';
import { targetOf } from '../../aggregate/results/job-names.js';
import { oneLine } from '../../aggregate/results/printable.js';
import { findSuiteFiles } from '../../kst/suite/discovery.js';
import { everyFormat } from '../../kst/suite/format-sets.js';
import type { Job } from '../../runners/engine/job.js';
import { nativeFolders } from '../../runners/engine/native.js';
import { packagePath } from '../../support/package-path.js';
import { allJobNames, type JobSources, resolveJobs } from '../pipeline/jobs.js';
import { loadSuite } from '../pipeline/load-suite.js';
import { suiteRoot } from '../pipeline/project.js';
import { loadSettings, type Settings } from '../pipeline/settings.js';
import { affectedJobs, changedFiles, type JobInputs } from './affected.js';
import { buildMatrix, type MatrixEntry } from './matrix.js';

export interface PlanOptions {
  builtin?: boolean;
  target?: string[];
  since?: string;
  /** What `kstest ci baseline` wrote. With `since`, a job is left out only if its results here are still valid. */
  published?: string;
}

/** A suite that names no jobs gets those of the `kstest.yaml` that `kstest init` writes. */
async function matrixJobs({ targets, jobs }: Settings): Promise<string[]> {
  const named = targets ?? Object.keys(jobs);
  return named.length > 0 ? named : ((await loadSettings(packagePath('authoring/init/assets'))).targets ?? []);
}

/** Expands a target such as `python` to its jobs, `python@3.9` and `python@pypy`. Any other name is kept. */
function expandTargets(matrix: string[], wanted: readonly string[] | undefined): string[] {
  const jobsOf = (name: string): string[] => matrix.filter((job) => job === name || targetOf(job) === name);
  return wanted?.flatMap((name) => (jobsOf(name).length > 0 ? jobsOf(name) : name)) ?? matrix;
}

/** Git reports a change to a link under the link's path, and one to its target under the real path. */
function withRealPaths(paths: readonly string[]): string[] {
  return paths.flatMap((path) => (existsSync(path) ? [path, realpathSync(path)] : path));
}

async function inputsOf(jobs: readonly Job[], sources: JobSources): Promise<JobInputs> {
  const { root } = sources.suite;
  const { importPaths } = sources.settings;
  const suite = loadSuite(root, { importPaths });
  const files = [...everyFormat(suite), ...suite.tests].map(({ file }) => resolve(root, file));
  const data = suite.tests
    .flatMap((test) => (test.kind === 'test' ? [test.data, test.matches] : []))
    .flatMap((input) => (input && 'path' in input ? input.path : []));
  // Skip a job whose settings cannot be resolved. Running it reports the error.
  const others = await Promise.all(
    allJobNames(sources.settings).map((name) => resolveJobs([name], sources).catch(() => [])),
  );
  const byJob = [...jobs, ...others.flat()].map(({ name, target, environment }) => {
    const native = target.kind === 'language' ? nativeFolders(sources.suite, target) : [];
    const folders = [...native, ...(environment.runtime ? [environment.runtime] : [])];
    return { job: name, folders: withRealPaths(folders.map((folder) => resolve(root, folder))) };
  });
  return { root, shared: withRealPaths([...files, ...data]), byJob };
}

/** The names of the jobs that the changes since a commit can affect. */
async function affectedSince(
  ref: string,
  jobs: readonly Job[],
  { suite, settings }: JobSources,
  inputs: JobInputs,
): Promise<string[]> {
  const names = jobs.map(({ name }) => name);
  const changed = await changedFiles(suite.root, ref);
  if ('unknown' in changed) {
    const cause = `git cannot say what changed since ${ref}: ${oneLine(changed.unknown)}`;
    console.error(`kstest: ${names.join(', ')} will run, since ${cause}`);
    return names;
  }
  const affected = affectedJobs(names, changed, inputs);
  // A job's own `command` may read any file.
  const hasCommand = (name: string): boolean => [name, targetOf(name)].some((key) => settings.jobs[key]?.command);
  return names.filter((name) => affected.includes(name) || (changed.length > 0 && hasCommand(name)));
}

/** By job, the commit of its published results. A job whose results had an unexpected verdict is left out. */
function lastGreenCommits(published: string): Map<string, string | undefined> {
  const green = loadResults([published]).filter(({ results }) => unexpectedVerdicts(results.verdicts).length === 0);
  return new Map(green.map(({ job, results }) => [job, results.meta.ci?.commit]));
}

/**
 * `since` alone would miss the changes of a push whose run was cancelled, and would give a green run after a red one.
 * So with `published`, each job is also compared with the commit at which it last ran.
 */
async function jobsToRun(jobs: Job[], sources: JobSources, { since, published }: PlanOptions): Promise<Job[]> {
  if (since === undefined) return jobs;
  const inputs = await inputsOf(jobs, sources);
  const toRun = new Set(await affectedSince(since, jobs, sources, inputs));
  if (published !== undefined) {
    const commits = lastGreenCommits(published);
    const others = jobs.filter(({ name }) => !toRun.has(name));
    for (const commit of new Set(others.map(({ name }) => commits.get(name)))) {
      const group = others.filter(({ name }) => commits.get(name) === commit);
      const names = commit ? await affectedSince(commit, group, sources, inputs) : group.map(({ name }) => name);
      for (const name of names) toRun.add(name);
    }
  }
  return jobs.filter(({ name }) => toRun.has(name));
}

export async function planMatrix(
  suite: string | undefined,
  options: PlanOptions = {},
): Promise<{ include: MatrixEntry[] }> {
  const root = suiteRoot({ suite, builtin: options.builtin });
  const settings = await loadSettings(root);
  const sources = { suite: findSuiteFiles(root), settings, runtimes: {} };
  const all = await resolveJobs(expandTargets(await matrixJobs(settings), options.target), sources);
  return buildMatrix(
    (await jobsToRun(all, sources, options)).map(({ name, target }) => ({
      ...settings.jobs[name],
      job: name,
      language: target.language,
      runsGeneratedCode: target.kind === 'language',
    })),
  );
}
