/** `kstest ci`: the steps of a workflow before and after its matrix. */
import type { Command } from 'commander';
import { gatherJobs } from '../../aggregate/results/gather.js';
import { counted } from '../../aggregate/results/printable.js';
import { writeSite } from '../../dashboard/site.js';
import { InputError } from '../../support/errors.js';
import { expectationOf, expectOption } from '../expected-jobs.js';
import type { PlanOptions } from '../../ci/actions/plan.js';
import { setOutputs } from '../../ci/actions/workflow-commands.js';
import { addSuiteArgument, commaList } from '../flags.js';
import { fetchBaseline, publishResults, type ResultsBranch } from '../../ci/publish/publish.js';

interface PublishOptions extends ResultsBranch {
  expect?: string[];
  forget?: string[];
  site?: string;
  title?: string;
}

async function matrix(suite: string | undefined, options: PlanOptions): Promise<void> {
  const { planMatrix } = await import('../../ci/actions/plan.js');
  const planned = await planMatrix(suite, options);
  const jobs = [...new Set(planned.include.map(({ job }) => job))];
  console.log(JSON.stringify(planned, undefined, 2));
  setOutputs({ matrix: JSON.stringify(planned), jobs: jobs.join(',') });
}

async function publish(paths: string[], options: PublishOptions): Promise<void> {
  const jobs = gatherJobs(paths, expectationOf(options.expect));
  const forgotten = options.forget ?? [];
  if (jobs.length + forgotten.length === 0 && options.site === undefined) {
    throw new InputError('there is nothing to do. Name the results to publish, or give --site or --forget.');
  }
  const published = await publishResults(options, jobs, forgotten);
  for (const { job, results } of jobs) {
    console.log(`Published ${job}${results.meta.error === undefined ? '' : ', as missing'}.`);
  }
  console.log(`The branch ${options.branch} holds ${counted(published.jobs.length, 'job')}.`);
  if (options.site === undefined) return;
  console.log(`Wrote ${writeSite(options.site, { ...published, title: options.title })}.`);
}

async function baseline(options: ResultsBranch & { out: string }): Promise<void> {
  const jobs = await fetchBaseline(options, options.out);
  const isEmpty = jobs.length === 0;
  console.log(
    isEmpty ? `The branch ${options.branch} has no results yet.` : `Wrote ${jobs.join(', ')} to ${options.out}.`,
  );
  setOutputs({ folder: isEmpty ? '' : options.out });
}

function onBranch(command: Command): Command {
  return command
    .option('--remote <remote>', 'the repository: the name of a remote, a URL or a path', 'origin')
    .option('--branch <name>', 'the branch that holds the results', 'kstest-results/main');
}

export function define(command: Command): void {
  addSuiteArgument(command.command('matrix'))
    .description('print the job matrix of kstest.yaml, as JSON')
    .option('-t, --target <jobs>', 'only these jobs, or those of these targets', commaList)
    .option('--since <ref>', 'only the jobs that the changes since this commit can affect')
    .action(matrix);
  onBranch(command.command('publish'))
    .description('add results to the history on a git branch, and build the site from it')
    .argument('[results...]', 'output folders of `kstest run` or `kstest merge`')
    .addOption(expectOption())
    .option('--forget <jobs>', 'remove these jobs from the history', commaList)
    .option('--site <folder>', 'write the dashboard of the whole history here')
    .option('--title <text>', "the page's heading")
    .action(publish);
  onBranch(command.command('baseline'))
    .description('fetch the published results, for `compare` or `run --baseline`')
    .requiredOption('-o, --out <folder>', 'the folder to write them to')
    .action(baseline);
}
