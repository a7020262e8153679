/** `kstest report`: the dashboard, from results that are already there. */
import type { Command } from 'commander';
import { readHistory, writeHistory } from '../../aggregate/history/history-file.js';
import { addRun } from '../../aggregate/history/history.js';
import { loadResults } from '../../aggregate/results/job-folder.js';
import { counted } from '../../aggregate/results/printable.js';
import { writeSite } from '../../dashboard/site.js';
import { outputFile, outputFolder } from '../../support/paths.js';

interface Options {
  out: string;
  baseline?: string;
  history?: string;
  title?: string;
}

function report(paths: string[], options: Options): void {
  outputFolder(options.out, '--out');
  if (options.history !== undefined) outputFile(options.history, '--history');
  const jobs = loadResults(paths);
  const baseline = options.baseline === undefined ? undefined : loadResults([options.baseline]);
  const history = options.history === undefined ? undefined : addRun(readHistory(options.history), jobs);
  const page = writeSite(options.out, { jobs, baseline, history, title: options.title });
  if (options.history !== undefined && history) writeHistory(options.history, history);
  console.log(`Wrote ${page}, with ${counted(jobs.length, 'job')}.`);
}

export function define(command: Command): void {
  command
    .argument('<results...>', 'ci.json files, or folders that hold them')
    .requiredOption('-o, --out <site>', 'the folder to write the site to')
    .option('--baseline <results>', 'show what changed since these results')
    .option('--history <file>', 'show trends from this file, and add these results to it')
    .option('--title <text>', "the page's heading")
    .action(report);
}
