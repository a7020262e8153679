/** Runs one job in the engine, times its stages, and writes its results. */
import { join } from 'node:path';
import { langOf } from '../../aggregate/results/job-names.js';
import { timestampNow, writeJobResults } from '../../aggregate/results/job-writer.js';
import { applyKnownFailures, type KnownFailures } from '../../aggregate/known-failures/known-failures.js';
import { FORMAT_VERSION, type JobDetails, type Meta } from '../../aggregate/results/result.js';
import { everyFormat } from '../../kst/suite/format-sets.js';
import type { Job, JobObserver, JobRecord, Selection, Stage } from '../../runners/engine/job.js';
import { emptyRecord, runJob } from '../../runners/engine/run-job.js';
import { NoMatchError } from '../../runners/engine/selection.js';
import type { Share } from '../../runners/host/limiter.js';
import { UnavailableError } from '../../runners/host/tools.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { codeOf, JobError, messageOf } from '../../support/errors.js';
import { packageVersion } from '../../support/package-path.js';
import type { JobSummary, RunEvent } from './events.js';
import type { Project } from './project.js';

export interface Run {
  project: Project;
  out: string;
  timeoutSeconds: number;
  isolate: boolean;
  compiled?: string;
  known: KnownFailures;
  /** The part of `$meta` that is the same for every job. */
  meta: Pick<Meta, 'suite' | 'ci'>;
  /** For the `$meta.notes` of every job. */
  notes: string[];
  emit(event: RunEvent): void;
}

export type JobOutcome =
  | { kind: 'finished'; summary: JobSummary }
  /** It wrote nothing. `error` says why; without one, it was interrupted before its first verdict. */
  | { kind: 'left-out'; error?: JobError };

/** Times a job's stages. The time in which the job only waited for other jobs is left out. */
class StageClock {
  readonly seconds = { compile: 0, translate: 0, build: 0, run: 0, total: 0 };
  private since: number;
  private current?: Stage;

  constructor(private readonly share?: Share) {
    this.since = this.now();
  }

  private now(): number {
    return performance.now() / 1000 - (this.share?.waitedSeconds() ?? 0);
  }

  enter(stage?: Stage): void {
    const now = this.now();
    const elapsed = Math.max(0, now - this.since);
    if (this.current) this.seconds[this.current] += elapsed;
    this.seconds.total += elapsed;
    [this.current, this.since] = [stage, now];
  }
}

function detailsOf({ suite, coverage }: Project, { origins }: JobRecord): JobDetails {
  const texts = new Map([...suite.testSources, ...everyFormat(suite).map((f) => [f.file, f.text] as const)]);
  const files = new Set(Object.values(origins).flatMap(({ kst, ksy }) => [kst ?? '', ksy ?? '']));
  const sources = Object.fromEntries([...texts].filter(([file]) => files.has(file)));
  return { format_version: FORMAT_VERSION, tests: origins, sources, coverage };
}

/** A system error, such as a full disk, fails the job that met it. */
function asJobError(error: unknown): JobError {
  if (error instanceof JobError) return error;
  if (/^E[A-Z]+$/.test(codeOf(error) ?? '')) return new JobError(messageOf(error));
  throw error;
}

export async function runOneJob(run: Run, job: Job, selection: Selection): Promise<JobOutcome> {
  const { project, emit, timeoutSeconds, isolate, compiled } = run;
  const { suite } = project;
  const { compiler } = job;
  const share = project.machine.limiter.share?.(job.name, job.target.relativeCost);
  const machine = { ...project.machine, limiter: share ?? project.machine.limiter };
  const folder = join(run.out, job.name);
  const clock = new StageClock(share);
  let cached = 0;
  const observer: JobObserver = {
    planned: (tests) => emit({ kind: 'job-planned', job: job.name, tests }),
    ran: () => emit({ kind: 'test-ran', job: job.name }),
    stage(stage) {
      clock.enter(stage);
      emit({ kind: 'stage', job: job.name, stage });
    },
    verdict(test, verdict, fromCache) {
      cached += Number(fromCache);
      emit({ kind: 'verdict', job: job.name, test, verdict, cached: fromCache });
    },
  };

  const record = emptyRecord();
  const request = { job, suite, selection, machine, folder, timeoutSeconds, isolate, compiler, compiled, observer };
  let error: JobError | undefined;
  let interrupted = false;
  try {
    await runJob({ ...request, isNamed: project.jobsAreNamed }, record);
  } catch (thrown) {
    if (machine.signal?.aborted) interrupted = true;
    else error = asJobError(thrown);
  }
  clock.enter();
  const isLeftOut = error instanceof NoMatchError || (error instanceof UnavailableError && !project.jobsAreNamed);
  if (isLeftOut || (interrupted && record.verdicts.size === 0)) return { kind: 'left-out', error };

  const usedCompiler = record.tools.compiler !== undefined && compiled === undefined;
  if (usedCompiler && job.compilerNote !== undefined) record.notes.unshift(job.compilerNote);
  record.notes.push(...run.notes);
  const meta: Meta = {
    ...run.meta,
    lang: langOf(job.name),
    job: job.name,
    timestamp: timestampNow(),
    tools: { kstest: packageVersion(), ...record.tools },
    notes: record.notes.length > 0 ? record.notes : undefined,
    shard: selection.shard,
    partial: interrupted || selection.only !== undefined || (selection.filters ?? []).length > 0 || undefined,
    incomplete: interrupted ? 'The run was interrupted.' : undefined,
    error: error?.message,
  };
  const verdicts = error ? new Map() : applyKnownFailures(run.known, job.name, record.verdicts);
  const details = detailsOf(project, error ? emptyRecord() : record);
  if (error?.log) writeAtomically(join(folder, 'logs', 'job-error.log'), error.log);
  writeJobResults(folder, { meta, verdicts }, details);
  const summary = { job: job.name, results: { meta, verdicts }, details, folder, cached, seconds: clock.seconds };
  return { kind: 'finished', summary: { ...summary, log: error?.log } };
}
