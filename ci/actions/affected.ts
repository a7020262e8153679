/** Which jobs a set of changed files can affect. A file affects every job unless it is known to affect fewer. */
import { realpathSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { tryGit } from '../publish/git.js';

/** Which files the jobs read. Every path is absolute. */
export interface JobInputs {
  root: string;
  /** Files that every job reads: formats, tests, samples and snapshots. */
  shared: readonly string[];
  /**
   * The folders of each job's runtime and hand-written specs. Jobs outside the matrix are listed too, so that a change
   * to their files runs nothing.
   */
  byJob: readonly { job: string; folders: readonly string[] }[];
}

const PROSE = /\.(md|rst|adoc)$|^(LICEN[CS]E|COPYING|NOTICE)(\.txt)?$/;

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Git reports a change inside a submodule as one of the submodule's folder, so a changed path may be a folder. */
export function affectedJobs(jobs: readonly string[], changed: readonly string[], inputs: JobInputs): string[] {
  const { root, shared, byJob } = inputs;
  const affected = new Set<string>();
  for (const path of changed) {
    if (shared.some((file) => isWithin(file, path))) return [...jobs];
    if (PROSE.test(basename(path))) continue;
    // A runtime folder that contains the suite is ignored here: its files include settings that affect every job.
    const isInJobFolder = byJob.some(({ folders }) =>
      folders.some((each) => isWithin(path, each) && !isWithin(root, each)),
    );
    if (!isInJobFolder) return [...jobs];
    for (const { job, folders } of byJob) {
      if (folders.some((folder) => isWithin(path, folder) || isWithin(folder, path))) affected.add(job);
    }
  }
  return jobs.filter((job) => affected.has(job));
}

/**
 * The tracked files that differ from `ref`, with both names of a renamed one. If `ref` is a branch with newer commits,
 * their changes count too, which only runs more jobs. Returns git's error message if it cannot tell.
 */
export async function changedFiles(folder: string, ref: string): Promise<string[] | { unknown: string }> {
  const top = await tryGit(folder, ['rev-parse', '--show-toplevel']);
  if (!top.ok) return { unknown: top.stderr };
  const options = ['--name-only', '-z', '--no-renames', '--ignore-submodules=untracked', '--end-of-options'];
  const diff = await tryGit(top.stdout, ['diff', ...options, ref, '--']);
  if (!diff.ok) return { unknown: diff.stderr };
  const root = realpathSync(top.stdout);
  return diff.stdout.split('\0').flatMap((file) => (file === '' ? [] : resolve(root, file)));
}
