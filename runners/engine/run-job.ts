/** The entry point of the engine. Every planned test of a job ends with exactly one verdict, or the job ends with an error. */
import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { createHost } from '../host/host.js';
import { runDirectJob } from './direct-job.js';
import type { JobRecord, JobRequest } from './job.js';
import { runLanguageJob } from './language-job.js';
import { planSets } from './set-plans.js';

export function emptyRecord(): JobRecord {
  return { verdicts: new Map(), tools: {}, notes: [], origins: {} };
}

/** One request for each set of formats. Most suites have one set. */
function requestsFor(request: JobRequest): JobRequest[] {
  const { job, folder, observer } = request;
  const plans = planSets(request.suite, job.target, request.selection);
  const total = plans.reduce((sum, { selection }) => sum + (selection.names?.size ?? 0), 0);
  return plans.map((plan, index) => {
    const planned = (tests: number): void => {
      if (index === 0) observer.planned(plans.length === 1 ? tests : total);
    };
    return {
      ...request,
      ...plan,
      folder: join(folder, plan.suite.subfolder ?? ''),
      observer: { ...observer, planned },
    };
  });
}

/** Fills the record. Throws a `JobError` when the job cannot run, and the signal's reason when it is interrupted. */
export async function runJob(request: JobRequest, record: JobRecord): Promise<void> {
  const { target, environment } = request.job;
  // When one step fails the job, the steps that run beside it must stop too.
  const failure = new AbortController();
  const { signal: interrupt } = request.machine;
  const signal = interrupt ? AbortSignal.any([interrupt, failure.signal]) : failure.signal;
  setMaxListeners(0, signal);
  const own = { ...request, machine: { ...request.machine, signal } };
  const host = createHost(own.machine, environment);
  try {
    for (const each of requestsFor(own)) {
      if (target.kind === 'language') await runLanguageJob(each, target, host, record);
      else await runDirectJob(each, target, host, record);
    }
  } finally {
    record.notes = [...new Set(record.notes)];
    failure.abort();
  }
}
