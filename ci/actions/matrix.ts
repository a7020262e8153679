/** The job matrix, in the form that `strategy.matrix` takes. */
import { targetOf } from '../../aggregate/results/job-names.js';
import { InputError } from '../../support/errors.js';
import type { JobSettings } from '../pipeline/settings.js';

/** GitHub's limit for one matrix. */
export const MAX_MATRIX_SIZE = 256;
const DEFAULT_RUNNER = 'ubuntu-24.04';

export interface PlannedJob extends Pick<JobSettings, 'runner' | 'container' | 'toolchain' | 'shards' | 'compiler'> {
  job: string;
  language: string;
  /** Whether it runs generated code. `reference` and a job with a `command`, for example, do not. */
  runsGeneratedCode?: boolean;
}

/** A setting that is absent is an empty string, which a workflow treats as false. */
export interface MatrixEntry {
  /** Unique, and valid in the name of an artifact or a cache. */
  name: string;
  job: string;
  target: string;
  environment: string;
  language: string;
  runner: string;
  container: string;
  toolchain: string;
  shard: string;
  /** Whether the job can use the output of one `kstest compile` for all jobs. One with its own `compiler` cannot. */
  precompiled: boolean;
}

/** The most shards that a job may have, so that the matrix fits. A job with fewer shards still runs all its tests. */
function shardLimit(jobs: readonly PlannedJob[]): number {
  if (jobs.length > MAX_MATRIX_SIZE) {
    throw new InputError(
      `the matrix would have ${jobs.length} jobs, and GitHub allows ${MAX_MATRIX_SIZE}. Choose some with --target.`,
    );
  }
  let limit = MAX_MATRIX_SIZE;
  while (jobs.reduce((sum, { shards = 1 }) => sum + Math.min(shards, limit), 0) > MAX_MATRIX_SIZE) limit--;
  return limit;
}

export function buildMatrix(jobs: readonly PlannedJob[]): { include: MatrixEntry[] } {
  const limit = shardLimit(jobs);
  const include = jobs.flatMap(
    ({ job, language, runner = DEFAULT_RUNNER, container = '', toolchain = '', shards = 1, ...rest }) => {
      const precompiled = (rest.runsGeneratedCode ?? false) && rest.compiler === undefined;
      const count = Math.min(shards, limit);
      const target = targetOf(job);
      const common = { job, target, environment: job.slice(target.length + 1), language, runner, container, toolchain };
      return Array.from({ length: count }, (_, index) => ({
        name: count === 1 ? job : `${job} (${index + 1} of ${count})`,
        ...common,
        shard: `${index + 1}/${count}`,
        precompiled,
      }));
    },
  );
  return { include };
}
