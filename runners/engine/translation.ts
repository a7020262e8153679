/** The translate stage alone: a project that the language's own test command can run. */
import { join } from 'node:path';
import type { Verdicts } from '../../aggregate/results/result.js';
import type { Compiler } from '../compiler/compiler.js';
import { listEntries, type RunnableEntry } from './entries.js';
import type { Selection } from './job.js';
import { findNativeFiles } from './native.js';
import { selectForJob } from './selection.js';
import { planSets } from './set-plans.js';
import { Sources } from './sources.js';
import { writeWorkspace, type JobContext } from './workspace.js';

export interface Translation {
  written: number;
  /** The tests that were left out, each with the verdict that a run would give it. */
  leftOut: Verdicts;
}

async function translateSet(
  context: JobContext,
  compiler: Compiler,
  selection: Selection,
  folder: string,
): Promise<Translation> {
  const { suite, target } = context;
  const natives = findNativeFiles(suite, target);
  const entries = selectForJob(listEntries(suite, target, natives), selection);
  const sources = new Sources(context, natives);
  await sources.compile(
    compiler,
    entries.filter((entry) => entry.kind === 'runnable'),
  );
  const leftOut: Verdicts = new Map();
  const runnable = entries.filter((entry): entry is RunnableEntry => {
    const verdict = entry.kind === 'settled' ? entry.verdict : sources.verdictBeforeBuild(entry);
    if (verdict) leftOut.set(entry.name, verdict);
    return !verdict;
  });
  writeWorkspace(folder, sources.contents(runnable), context);
  return { written: runnable.length, leftOut };
}

/** A second set of formats becomes a project of its own, in a subfolder. */
export async function translateToFolder(
  context: JobContext,
  compiler: Compiler,
  selection: Selection,
  folder: string,
): Promise<Translation & { subfolders: string[] }> {
  const all = { written: 0, leftOut: new Map() as Verdicts, subfolders: [] as string[] };
  for (const plan of planSets(context.suite, context.target, selection)) {
    const { suite } = plan;
    const { written, leftOut } = await translateSet(
      { ...context, suite },
      compiler,
      plan.selection,
      join(folder, suite.subfolder ?? ''),
    );
    all.written += written;
    for (const [name, verdict] of leftOut) all.leftOut.set(name, verdict);
    if (suite.subfolder) all.subfolders.push(suite.subfolder);
  }
  return all;
}
