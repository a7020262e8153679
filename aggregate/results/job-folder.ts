/** Finds and loads results on disk. Code that only writes them imports `job-writer.ts`, which loads faster. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { checkJobName, type LoadedJob } from './job-names.js';
import { readJobDetails, readJobResults } from './job-reader.js';
import { DETAILS_FILE, RESULTS_FILE } from './job-writer.js';
import { joinShards } from './merge.js';
import type { Meta } from './result.js';

export { readJobResults } from './job-reader.js';
export { writeJobResults } from './job-writer.js';

export type { LoadedJob } from './job-names.js';

/** Deep enough for downloaded artifacts that each hold an output folder. */
const MAX_DEPTH = 5;

function search(folder: string, depth: number): string[] {
  if (existsSync(join(folder, RESULTS_FILE))) return [join(folder, RESULTS_FILE)];
  return readdirSync(folder, { withFileTypes: true })
    .sort((left, right) => byCodeUnit(left.name, right.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (/^(\.|site$|node_modules$)/.test(entry.name)) return [];
      if (/[-_.]ci\.json$/.test(entry.name)) return [path];
      return depth < MAX_DEPTH && statSync(path, { throwIfNoEntry: false })?.isDirectory()
        ? search(path, depth + 1)
        : [];
    });
}

/** The results files at or below a path. There are none if it does not exist. */
export function findResults(path: string): string[] {
  if (!existsSync(path)) return [];
  return statSync(path).isDirectory() ? search(path, 0) : [path];
}

/** Upstream's files hold only the language, so the job's name is taken from the path: `cpp_stl_11@gcc/ci.json`, `python/3.12/ci.json`. */
function jobNameFromPath(file: string, { lang }: Meta): string {
  const folder = dirname(resolve(file));
  const stem = basename(file).replace(/([-_.]ci)?\.json$/, '');
  const names = [stem, basename(folder), `${basename(dirname(folder))}@${basename(folder)}`];
  const isJob = (name: string): boolean =>
    name.startsWith(lang) && /^(_\d+|-write)?(@|$)/.test(name.slice(lang.length));
  return names.find(isJob) ?? lang;
}

function loadJob(file: string): LoadedJob {
  const results = readJobResults(file);
  const job = checkJobName(results.meta.job ?? jobNameFromPath(file, results.meta), file);
  const folder = dirname(file);
  const details = join(folder, DETAILS_FILE);
  const hasDetails = basename(file) === RESULTS_FILE && existsSync(details);
  return { job, results, folder, ...(hasDetails && { details: readJobDetails(details) }) };
}

/** One entry for each file, so a job's name repeats for each of its shards. */
export function loadEachResult(paths: readonly string[]): LoadedJob[] {
  const files = paths.flatMap((path) => {
    const found = findResults(path);
    if (found.length > 0) return found;
    const cause = existsSync(path) ? `there is no ${RESULTS_FILE} in this folder` : 'there is no such file or folder';
    throw new InputError(`${cause}. Name a ${RESULTS_FILE}, or the output folder of \`kstest run\`.`, { file: path });
  });
  return [...new Map(files.map((file) => [realpathSync(file), file])).values()].map(loadJob);
}

/** The entries of each job, sorted by its name. */
export function groupByJob(loaded: readonly LoadedJob[]): [LoadedJob, ...LoadedJob[]][] {
  const groups = new Map<string, [LoadedJob, ...LoadedJob[]]>();
  for (const entry of loaded) {
    const group = groups.get(entry.job);
    if (group) group.push(entry);
    else groups.set(entry.job, [entry]);
  }
  return [...groups.values()].sort(([left], [right]) => byCodeUnit(left.job, right.job));
}

/** From `ci.json` files, job folders or output folders: one entry for each job. Several shards of one are joined. */
export function loadResults(paths: readonly string[]): LoadedJob[] {
  return groupByJob(loadEachResult(paths)).map((parts) => (parts.length > 1 ? joinShards(parts) : parts[0]));
}
