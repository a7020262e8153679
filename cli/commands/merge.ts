/** `kstest merge`: the results of jobs and shards in one folder, as if one run had made them. */
import { join } from 'node:path';
import type { Command } from 'commander';
import { gatherJobs } from '../../aggregate/results/gather.js';
import { writeJobResults } from '../../aggregate/results/job-writer.js';
import { oneLine } from '../../aggregate/results/printable.js';
import { tally } from '../../aggregate/results/tally.js';
import { EXIT } from '../../support/errors.js';
import { outputFolder } from '../../support/paths.js';
import { expectationOf, expectOption } from '../expected-jobs.js';
import { jobTable } from '../../ci/actions/summary.js';
import { addToSummary, onActions } from '../../ci/actions/workflow-commands.js';
import { markFolder } from '../../ci/pipeline/output-folder.js';

function merge(paths: string[], options: { out: string; expect?: string[] }): void {
  outputFolder(options.out, '--out');
  const jobs = gatherJobs(paths, expectationOf(options.expect));
  for (const { job } of jobs) markFolder(join(options.out, job));
  for (const { job, results, details } of jobs) {
    writeJobResults(join(options.out, job), results, details);
    const { error, incomplete } = results.meta;
    console.log(`${job}: ${error === undefined ? tally(results.verdicts) : `no verdicts. ${oneLine(error)}`}`);
    if (incomplete !== undefined) console.log(`${job}: tests may be missing. ${oneLine(incomplete)}`);
    if ((error ?? incomplete) !== undefined) process.exitCode = EXIT.jobFailed;
  }
  if (onActions()) addToSummary([jobTable(jobs)]);
}

export function define(command: Command): void {
  command
    .argument('<results...>', 'output folders of `kstest run`, or a folder that holds them')
    .requiredOption('-o, --out <folder>', 'the folder to write each job to')
    .addOption(expectOption())
    .action(merge);
}
