/** Which jobs a set of changed files can affect. A file affects every job unless it is known to affect fewer. */
import { realpathSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { tryGit } from '../publish/git.js';

/** Every path here is absolute. */
export interface Territory {
  root: string;
  /** Files that every job reads: formats, tests and their data. */
  inputs: readonly string[];
  /** Runtimes and hand-written specs. Jobs that are not in the matrix count too: their files affect none that is. */
  owners: readonly { job: string; folders: readonly string[] }[];
}

const PROSE = /\.(md|rst|adoc)$|^(LICEN[CS]E|COPYING|NOTICE)(\.txt)?$/;

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Git reports a change inside a submodule as one of the submodule's folder, so a changed path may hold others. */
export function affectedJobs(jobs: readonly string[], changed: readonly string[], territory: Territory): string[] {
  const { root, inputs, owners } = territory;
  const affected = new Set<string>();
  for (const path of changed) {
    if (inputs.some((input) => isWithin(input, path))) return [...jobs];
    if (PROSE.test(basename(path))) continue;
    // A runtime that holds the suite holds its settings and workflows too, so it has no file to itself.
    const isOwned = owners.some(({ folders }) => folders.some((each) => isWithin(path, each) && !isWithin(root, each)));
    if (!isOwned) return [...jobs];
    for (const { job, folders } of owners) {
      if (folders.some((folder) => isWithin(path, folder) || isWithin(folder, path))) affected.add(job);
    }
  }
  return jobs.filter((job) => affected.has(job));
}

/**
 * The tracked files that differ from `ref`, with both names of a renamed one. Against a branch that has moved on, its
 * own changes count too, which errs towards running more. Returns git's complaint if it cannot tell.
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
