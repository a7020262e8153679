/** A job is a target, then its environment if it has one: `python`, `cpp_stl_11@clang`. */
import { InputError } from '../../support/errors.js';
import type { JobDetails, JobResults } from './result.js';

export interface NamedResults {
  job: string;
  results: JobResults;
}

export interface LoadedJob extends NamedResults {
  details?: JobDetails;
  /** Where its `ci.json` is. For joined shards, the first one's. */
  folder: string;
}

export function targetOf(job: string): string {
  return job.replace(/@.*/s, '');
}

/** The `lang` of a `ci.json`: both C++ standards share one. */
export function langOf(job: string): string {
  return targetOf(job).replace(/^cpp_stl_\d+$/, 'cpp_stl');
}

/** A job's name is used as a folder name, so a name such as `../x` from a results file must be refused. */
export function checkJobName(job: string, file?: string): string {
  if (/^[\p{L}\p{N}_][\p{L}\p{N}_.+@ -]{0,199}$/u.test(job)) return job;
  const cause = `${JSON.stringify(job)} cannot name a job. Use letters, digits and \`_.+-\`, as in \`python@3.12\`.`;
  throw new InputError(cause, file === undefined ? undefined : { file });
}
