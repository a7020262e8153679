/** Prepares a verdict for storing: cuts long texts, and removes the parts of paths that differ between machines. */
import { sep } from 'node:path';
import { clip } from '../../aggregate/results/printable.js';
import type { Failure, Verdict } from '../../aggregate/results/result.js';
import type { JobRequest } from './job.js';

const MAX_TEXT = 8000;

/** The folders to leave out of paths: the workspace, the runtime, and each entry of the cache. */
function localFolders(workspace: string, { job, machine }: JobRequest): RegExp {
  const escape = (path: string): string =>
    path
      .split(sep)
      .map((part) => part.replace(/[\\.*+?^${}()|[\]]/g, '\\$&'))
      .join('[/\\\\]');
  const folders = [workspace, job.environment.runtime].flatMap((folder) => (folder ? [escape(folder)] : []));
  const cached = `${escape(machine.cache.root)}.kstest-\\w+.\\w+.[\\w.-]+`;
  return new RegExp(`(?:${[...folders, cached].join('|')})[/\\\\]`, 'g');
}

export function tidy(verdict: Verdict, workspace: string, request: JobRequest): Verdict {
  if (!verdict.failure) return verdict;
  const folders = localFolders(workspace, request);
  const clean = (text: string): string => clip(text.slice(0, MAX_TEXT * 20).replace(folders, ''), MAX_TEXT);
  const entries = Object.entries(verdict.failure).flatMap(([key, value]: [string, unknown]) =>
    typeof value === 'string' ? [[key, clean(value)]] : value === undefined ? [] : [[key, value]],
  );
  return { ...verdict, failure: Object.fromEntries(entries) as Failure };
}
