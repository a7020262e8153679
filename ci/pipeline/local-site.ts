/** Builds the dashboard of an output folder. A rerun of one job keeps the columns of the others. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readHistory, writeHistory } from '../../aggregate/history/history-file.js';
import { addRun } from '../../aggregate/history/history.js';
import type { LoadedJob } from '../../aggregate/results/job-folder.js';
import { writeSite } from '../../dashboard/site.js';
import { InputError } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { OUTPUT_MARK } from './output-folder.js';

const HISTORY_FILE = 'kstest-history.json';

async function earlierJobs(out: string, current: readonly LoadedJob[]): Promise<LoadedJob[]> {
  const folders = readdirSync(out)
    .filter((name) => !current.some(({ job }) => job === name))
    .map((name) => join(out, name))
    .filter((folder) => existsSync(join(folder, OUTPUT_MARK)) && existsSync(join(folder, 'ci.json')));
  if (folders.length === 0) return [];
  const { loadEachResult } = await import('../../aggregate/results/job-folder.js');
  const suiteOf = (job?: LoadedJob): string | undefined => job?.results.meta.suite?.args[0];
  return folders.flatMap((folder) => {
    try {
      return loadEachResult([folder]).filter((job) => suiteOf(job) === suiteOf(current[0]));
    } catch (error) {
      // A damaged column that this run was not about is left off the page.
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** Returns the path of the page. */
export async function updateSite(out: string, current: LoadedJob[], baseline?: LoadedJob[]): Promise<string> {
  const history = addRun(readHistory(join(out, HISTORY_FILE)), current);
  writeHistory(join(out, HISTORY_FILE), history);
  const jobs = [...current, ...(await earlierJobs(out, current))].sort((a, b) => byCodeUnit(a.job, b.job));
  return writeSite(join(out, 'site'), { jobs, history, baseline });
}
