/** `kstest run` as a function: runs a suite on each target, and gathers the results and the exit status. */
import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { LoadedJob } from '../../aggregate/results/job-folder.js';
import {
  applyKnownFailures,
  isUnexpected,
  loadKnownFailures,
  unexpectedVerdicts,
  updateKnownFailures,
} from '../../aggregate/known-failures/known-failures.js';
import { writeJobResults } from '../../aggregate/results/job-writer.js';
import type { Suite } from '../../kst/plan.js';
import { splitSuite } from '../../kst/suite/format-sets.js';
import type { Job, Selection } from '../../runners/engine/job.js';
import { select } from '../../runners/engine/selection.js';
import { trimOccasionally } from '../../runners/host/cache-size.js';
import { UnavailableError } from '../../runners/host/tools.js';
import { EXIT, InputError, JobError, type ExitStatus } from '../../support/errors.js';
import { inputFolder, outputFolder } from '../../support/paths.js';
import { conversionNotes } from '../actions/converted-samples.js';
import { ciMeta } from '../actions/workflow-commands.js';
import { suiteDigest } from './cached-suite.js';
import type { JobSummary, RunSummary } from './events.js';
import { updateSite } from './local-site.js';
import { runOneJob, type JobOutcome, type Run } from './one-job.js';
import { DEFAULTS, type RunOptions } from './options.js';
import { claimFolder } from './output-folder.js';
import { openProject, type Project } from './project.js';

/** The arguments that make another run find the same suite and tools. */
function rerunArgs(options: RunOptions, root: string): string[] {
  const flag = (name: string, value: string | number | undefined): string[] => (value ? [name, String(value)] : []);
  const folder = typeof options.suite === 'string' ? options.suite : relative('.', root).replaceAll(sep, '/');
  return [
    options.builtin ? '--builtin' : folder.replace(/(?<=.)\/+$/, '') || '.',
    ...(options.allFormats ? ['--all-formats'] : []),
    ...(options.importPaths ?? []).flatMap((path) => ['-I', path]),
    ...Object.entries(options.runtimes ?? {}).flatMap(([language, path]) => ['--runtime', `${language}=${path}`]),
    ...flag('--compiler', options.compiler),
    ...flag('--timeout', options.timeoutSeconds),
    ...flag('--memory-limit', options.memoryLimitMib),
  ];
}

/**
 * By job: the tests that `--failed` runs again, or `undefined` for all of them. A job is run whole if it could not run,
 * was interrupted, or is named and has no earlier results. A job with nothing unexpected is absent.
 */
async function earlierFailures(out: string, { jobs, jobsAreNamed }: Project): Promise<Map<Job, Selection['only']>> {
  const { readJobResults } = await import('../../aggregate/results/job-reader.js');
  const earlier = jobs.filter(({ name }) => existsSync(join(out, name, 'ci.json')));
  if (earlier.length === 0) throw new InputError(`--failed needs the results of an earlier run, and ${out} has none.`);
  const neverRun = jobsAreNamed ? jobs.filter((job) => !earlier.includes(job)) : [];
  const failures = new Map<Job, Selection['only']>(neverRun.map((job) => [job, undefined]));
  for (const job of earlier) {
    const { meta, verdicts } = readJobResults(join(out, job.name, 'ci.json'));
    const names = unexpectedVerdicts(verdicts).map(([name]) => name);
    if ((meta.error ?? meta.incomplete) !== undefined) failures.set(job, undefined);
    else if (names.length > 0) failures.set(job, new Set(names));
  }
  return failures;
}

/** A job that nobody named takes part only if it can have a test in this suite. */
function hasTests({ target }: Job, suite: Suite, { allFormats }: RunOptions): boolean {
  const isEmpty = suite.tests.length === 0 && !(allFormats && suite.formats.size > 0);
  if (target.kind !== 'direct') return !isEmpty;
  return target.findsOwnTests === true || (!isEmpty && target.plan(suite).length > 0);
}

function checkHasTests({ suite, jobs, jobsAreNamed }: Project, options: RunOptions): void {
  if (jobsAreNamed || suite.tests.length > 0 || jobs.some((job) => hasTests(job, suite, options))) return;
  if (options.allFormats) throw new JobError(`there is no .ksy format in ${suite.root}.`);
  const remedy = '`kstest init` and `kstest record` write one, and --all-formats tests that each format builds.';
  throw new JobError(`there is no .kst test in ${suite.root}. ${remedy}`);
}

function checkPaths({ out = DEFAULTS.out, compiled }: RunOptions): void {
  outputFolder(out, '--out');
  if (compiled !== undefined) inputFolder(compiled, '--compiled');
}

async function runJobs(run: Run, selections: Map<Job, Selection>): Promise<Map<Job, JobOutcome>> {
  const releases: (() => void)[] = [];
  try {
    for (const { name } of selections.keys()) releases.push(claimFolder(join(run.out, name)));
    const settled = await Promise.allSettled(
      [...selections].map(async ([job, selection]): Promise<[Job, JobOutcome]> => {
        const outcome = await runOneJob(run, job, selection);
        if (outcome.kind === 'finished') run.emit({ kind: 'job-finished', summary: outcome.summary });
        else {
          const reason = outcome.error instanceof UnavailableError ? outcome.error.message : undefined;
          run.emit({ kind: 'job-left-out', job: job.name, reason });
        }
        return [job, outcome];
      }),
    );
    return new Map(settled.map((each) => (each.status === 'fulfilled' ? each.value : throwIt(each.reason))));
  } finally {
    releases.forEach((release) => release());
  }
}

function throwIt(error: unknown): never {
  throw error;
}

/** The run fails when a job that was named had no test, or when no job ran at all. */
function checkSomethingRan({ jobsAreNamed }: Project, outcomes: Map<Job, JobOutcome>): void {
  const idle = [...outcomes].flatMap(([job, outcome]) => (outcome.kind === 'left-out' ? [{ job, ...outcome }] : []));
  const unmatched = idle.find(({ error }) => error && !(error instanceof UnavailableError));
  if (unmatched && (jobsAreNamed || idle.length === outcomes.size)) {
    throw new JobError(`${jobsAreNamed ? `${unmatched.job.name}: ` : ''}${unmatched.error?.message}`);
  }
  if (idle.length > 0 && idle.length === outcomes.size) {
    throw new JobError('no target can run here. `kstest targets` says what to install.');
  }
}

/** A run of skipped tests alone has proved nothing. One shard of a run may have only those. */
function whyNothingWasTested(jobs: readonly JobSummary[]): string | undefined {
  const verdicts = jobs.flatMap(({ results }) => [...results.verdicts.values()]);
  if (verdicts.length === 0 || verdicts.some(({ status }) => status !== 'skipped')) return undefined;
  const reason = verdicts[0]?.failure?.message;
  return `every test was skipped, so nothing was tested.${reason ? ` The first reason: ${reason}` : ''}`;
}

function exitStatusOf(jobs: readonly JobSummary[], comparison: RunSummary['comparison']): ExitStatus {
  const verdicts = jobs.flatMap(({ results }) => [...results.verdicts.values()]);
  if (jobs.some(({ results }) => results.meta.error !== undefined)) return EXIT.jobFailed;
  if (verdicts.some(({ reason }) => reason === 'invalid_test')) return EXIT.badInput;
  const unexpected = comparison?.regressions ?? verdicts.filter(isUnexpected).length;
  return unexpected > 0 ? EXIT.unexpected : EXIT.ok;
}

async function acceptFailures(root: string, jobs: JobSummary[]): Promise<RunSummary['knownFailures']> {
  const update = await updateKnownFailures(root, jobs);
  const known = await loadKnownFailures(root);
  for (const { job, results, folder, details } of jobs) {
    results.verdicts = applyKnownFailures(known, job, results.verdicts);
    writeJobResults(folder, results, details);
  }
  return update;
}

/** Each job has its own shards, so a shard rewrites the snapshots of all the tests that the filters select. */
async function rewriteSnapshots(suite: Suite, { filters }: RunOptions): Promise<string[]> {
  const { updateSnapshots } = await import('../../runners/engine/snapshots.js');
  const written: string[] = [];
  for (const set of splitSuite(suite)) {
    const tests = select(set.tests, { filters }).filter((test) => test.kind === 'test');
    written.push(...(await updateSnapshots(set, tests)));
  }
  return written;
}

async function loadBaseline(path: string | undefined): Promise<LoadedJob[] | undefined> {
  return path === undefined ? undefined : (await import('../../aggregate/results/job-folder.js')).loadResults([path]);
}

/** Throws an `InputError` for a wrong call or configuration, and a `JobError` when there is nothing to run. */
export function runSuite(options: RunOptions = {}): Promise<RunSummary> {
  return runSuiteIn(options, { ownsProcess: false });
}

/** The same for the command line, whose process may exist for this one run. */
export async function runSuiteIn(options: RunOptions, { ownsProcess }: { ownsProcess: boolean }): Promise<RunSummary> {
  const started = performance.now();
  checkPaths(options);
  const ended = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, ended.signal]) : ended.signal;
  const { filters = [], shard, failed, compiled } = options;
  const compilesAll = filters.length === 0 && !shard && !failed && compiled === undefined;
  try {
    return await runProject(
      await openProject(options, compilesAll ? { signal, ownsProcess } : undefined),
      options,
      started,
    );
  } finally {
    ended.abort();
  }
}

async function runProject(project: Project, options: RunOptions, started: number): Promise<RunSummary> {
  const { suite, settings, jobsAreNamed, machine } = project;
  checkHasTests(project, options);
  const out = resolve(options.out ?? DEFAULTS.out);
  // The baseline is read first, because this run may write to the same folder.
  const baseline = await loadBaseline(options.baseline);
  const snapshots = options.updateSnapshots ? await rewriteSnapshots(suite, options) : undefined;
  const run: Run = {
    project,
    out,
    timeoutSeconds: options.timeoutSeconds ?? settings.timeoutSeconds ?? DEFAULTS.timeoutSeconds,
    isolate: options.isolate ?? false,
    compiled: options.compiled && resolve(options.compiled),
    known: await loadKnownFailures(suite.root),
    meta: { suite: { args: rerunArgs(options, suite.root), digest: suiteDigest(suite) }, ci: ciMeta() },
    notes: await conversionNotes(suite),
    emit: options.onEvent ?? (() => undefined),
  };

  const failures = options.failed ? await earlierFailures(out, project) : undefined;
  const hasWork = (job: Job): boolean =>
    (failures?.has(job) ?? true) && (jobsAreNamed || hasTests(job, suite, options));
  const { filters, shard } = options;
  const selections = new Map(
    project.jobs.filter(hasWork).map((job) => [job, { filters, shard, only: failures?.get(job) }]),
  );
  run.emit({ kind: 'run-started', root: suite.root, jobs: [...selections.keys()].map(({ name }) => name) });
  const outcomes = await runJobs(run, selections);

  const interrupted = options.signal?.aborted ?? false;
  if (!interrupted) checkSomethingRan(project, outcomes);
  const jobs = [...outcomes.values()].flatMap((outcome) => (outcome.kind === 'finished' ? [outcome.summary] : []));
  const leftOut = [...outcomes].flatMap(([{ name }, outcome]) =>
    outcome.kind === 'left-out' && outcome.error instanceof UnavailableError
      ? [{ job: name, reason: outcome.error.message }]
      : [],
  );
  const knownFailures =
    options.updateKnownFailures && !interrupted ? await acceptFailures(suite.root, jobs) : undefined;
  const comparison =
    baseline &&
    (await import('../../aggregate/compare/compare.js')).compareResults(baseline, jobs, { judgeNewTests: true });
  const dashboard = options.dashboard !== false && jobs.length > 0 ? await updateSite(out, jobs, baseline) : undefined;
  if (!interrupted) trimOccasionally(machine.cache.root);

  const error = interrupted || options.shard ? undefined : whyNothingWasTested(jobs);
  const exitStatus = interrupted ? EXIT.interrupted : error ? EXIT.jobFailed : exitStatusOf(jobs, comparison);
  const seconds = (performance.now() - started) / 1000;
  const summary = {
    exitStatus,
    error,
    root: suite.root,
    jobs,
    leftOut,
    dashboard,
    comparison,
    knownFailures,
    snapshots,
    seconds,
  };
  run.emit({ kind: 'run-finished', summary });
  return summary;
}
