/** Opens what every command on a suite needs: its settings, its jobs, and the machine to run them on. */
import { realpathSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { resolveCompiler } from '../../runners/compiler/compiler-choice.js';
import type { Job } from '../../runners/engine/job.js';
import { Cache, defaultCacheFolder } from '../../runners/host/cache.js';
import type { Machine } from '../../runners/host/host.js';
import { createCores } from '../../runners/host/limiter.js';
import type { Session } from '../../runners/host/session.js';
import { InputError } from '../../support/errors.js';
import { packagePath } from '../../support/package-path.js';
import { outputFolder } from '../../support/paths.js';
import { loadSettings, mapValues, type Settings } from './settings.js';
import { loadThroughCache, type LoadedSuite, type OnColdStart } from './cached-suite.js';
import { resolveJobs, type JobSources } from './jobs.js';
import { DEFAULTS, type ProjectOptions, type RunOptions } from './options.js';

export interface Project extends LoadedSuite {
  settings: Settings;
  jobs: Job[];
  /** The user chose the jobs, so each of them must run. */
  jobsAreNamed: boolean;
  /** What the flag or the top-level setting names. A job's own `compiler` is the one to use for it. */
  compiler?: string;
  machine: Machine;
}

/** `--watch` adds `session` to the options of each of its runs. */
export type MachineOptions = ProjectOptions & Pick<RunOptions, 'out'> & { session?: Session };

/** For a run that will compile the whole suite. See `compile-ahead.ts`. */
export interface CompileAheadOptions {
  /** Ends a compiler that is still at work when the run is over. */
  signal: AbortSignal;
  /** The process exists for this one run, so V8 may be tuned for it. */
  ownsProcess: boolean;
}

function folderAt(path: string, what: string): string {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return realpathSync(path);
  const hint = path.endsWith('.kst') ? ' Name its folder, and choose the test with --filter.' : '';
  throw new InputError(`${what} ${path} is not a folder.${hint}`);
}

export function suiteRoot({ suite = '.', builtin }: ProjectOptions): string {
  if (builtin && suite !== '.') throw new InputError('give a suite or --builtin, not both.');
  if (typeof suite !== 'string') return suite.root;
  return folderAt(builtin ? packagePath('specs') : suite, 'the suite');
}

/** The folder of `--cache-dir`, or else the default one. */
export function cacheFolder(given: string | undefined): string {
  if (given !== undefined) return resolve(given);
  const folder = defaultCacheFolder();
  // A read-only cache still works, so only a path that cannot be a folder at all is refused.
  if (statSync(folder, { throwIfNoEntry: false })?.isFile()) outputFolder(folder, 'the cache');
  return resolve(folder);
}

export function machineFor(options: MachineOptions, settings?: Settings): Machine {
  return {
    cache: new Cache(cacheFolder(options.cacheDir), !options.force && !options.isolate, options.session),
    limiter: createCores(options.parallelism ?? availableParallelism()),
    memoryLimitMib: options.memoryLimitMib ?? settings?.memoryLimitMib ?? DEFAULTS.memoryLimitMib,
    outputFolder: resolve(options.out ?? DEFAULTS.out),
    session: options.session,
    signal: options.signal,
  };
}

export async function openProject(options: MachineOptions, ahead?: CompileAheadOptions): Promise<Project> {
  const root = suiteRoot(options);
  const settings = await loadSettings(root);
  const machine = machineFor(options, settings);
  const compiler = options.compiler === undefined ? undefined : resolveCompiler(options.compiler, '.');
  const importPaths = [...(options.importPaths ?? []), ...settings.importPaths].map((path) =>
    folderAt(path, 'the import path'),
  );
  const runtimes = mapValues(options.runtimes, (folder) => resolve(folder));
  const jobsFor = (suite: JobSources['suite']): Promise<Job[]> =>
    resolveJobs(options.targets, { suite, settings, runtimes, compiler });
  const jobsAreNamed = (options.targets ?? settings.targets) !== undefined;
  const onColdStart: OnColdStart = async (found) => {
    const { compileAhead, isWorthCompilingAhead, optimizeOnlyHotCode } = await import('./compile-ahead.js');
    if (!ahead || !isWorthCompilingAhead(found)) return undefined;
    if (ahead.ownsProcess) optimizeOnlyHotCode();
    // A job that nobody named may turn out to be unavailable.
    return jobsAreNamed ? compileAhead(await jobsFor(found), { ...machine, signal: ahead.signal }) : undefined;
  };
  const loaded =
    typeof options.suite === 'object'
      ? { suite: options.suite }
      : await loadThroughCache(root, importPaths, machine.cache, onColdStart);
  const jobs = await jobsFor(loaded.suite);
  const suite = options.allFormats ? { ...loaded.suite, allFormats: true } : loaded.suite;
  return { ...loaded, suite, settings, jobs, jobsAreNamed, compiler: compiler ?? settings.compiler, machine };
}
