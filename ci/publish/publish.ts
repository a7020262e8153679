/** Adds results to the results branch, and takes a baseline from it. */
import { join } from 'node:path';
import type { GatheredJob } from '../../aggregate/results/gather.js';
import { writeJobResults } from '../../aggregate/results/job-writer.js';
import { markFolder } from '../pipeline/output-folder.js';
import { type Branch, readBranch, updateBranch } from './branch.js';
import { addResults, HISTORY_FILE, type Published, readBaseline, readPublished } from './store.js';

export interface ResultsBranch {
  remote: string;
  branch: string;
}

function branchOf({ remote, branch }: ResultsBranch): Branch {
  return { remote, name: branch, marker: HISTORY_FILE };
}

/** Returns all that the branch then holds, and its commit. With nothing to add or forget, it only reads. */
export async function publishResults(
  where: ResultsBranch,
  jobs: readonly GatheredJob[],
  forgotten: readonly string[] = [],
): Promise<Published & { commit: string }> {
  const update = (store: string): Published => {
    addResults(store, jobs, forgotten);
    return readPublished(store);
  };
  const { value, commit } = await (jobs.length + forgotten.length === 0
    ? readBranch(branchOf(where), readPublished)
    : updateBranch(branchOf(where), 'Publish test results', update));
  return { ...value, commit };
}

/** Writes the last whole run of each job, and returns their names. There are none before the first publication. */
export async function fetchBaseline(where: ResultsBranch, folder: string): Promise<string[]> {
  const { value: jobs } = await readBranch(branchOf(where), readBaseline);
  for (const { job } of jobs) markFolder(join(folder, job));
  for (const { job, results } of jobs) writeJobResults(join(folder, job), results);
  return jobs.map(({ job }) => job);
}
