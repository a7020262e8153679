/** `kstest ci`: the steps of a workflow before and after its matrix. */
import { InvalidArgumentError, type Command } from 'commander';
import { gatherJobs } from '../../aggregate/results/gather.js';
import { counted } from '../../aggregate/results/printable.js';
import { writeSite } from '../../dashboard/site.js';
import { InputError } from '../../support/errors.js';
import { inputFolder, outputFolder } from '../../support/paths.js';
import { expectationOf, expectOption } from '../expected-jobs.js';
import type { MatrixEntry } from '../../ci/actions/matrix.js';
import type { PlanOptions } from '../../ci/actions/plan.js';
import { setOutputs } from '../../ci/actions/workflow-commands.js';
import { addSuiteArgument, commaList } from '../flags.js';
import { deployToPages, type Deployment } from '../../ci/publish/pages.js';
import { fetchBaseline, publishResults, type ResultsBranch } from '../../ci/publish/publish.js';

interface PublishOptions extends ResultsBranch {
  expect?: string[];
  forget?: string[];
  site?: string;
  title?: string;
}

function artifactId(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be the number of an artifact.');
}

function jobList(entries: readonly MatrixEntry[]): string {
  return [...new Set(entries.map(({ job }) => job))].join(',');
}

async function matrix(suite: string | undefined, options: PlanOptions): Promise<void> {
  if (options.published !== undefined) inputFolder(options.published, '--published');
  const { planMatrix } = await import('../../ci/actions/plan.js');
  const planned = await planMatrix(suite, options);
  console.log(JSON.stringify(planned, undefined, 2));
  const precompiled = jobList(planned.include.filter((entry) => entry.precompiled));
  setOutputs({ matrix: JSON.stringify(planned), jobs: jobList(planned.include), precompiled });
}

async function publish(paths: string[], options: PublishOptions): Promise<void> {
  if (options.site !== undefined) outputFolder(options.site, '--site');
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
  setOutputs({ commit: published.commit });
  if (options.site === undefined) return;
  console.log(`Wrote ${writeSite(options.site, { ...published, title: options.title })}.`);
}

async function baseline(options: ResultsBranch & { out: string }): Promise<void> {
  const jobs = await fetchBaseline(options, outputFolder(options.out, '--out'));
  const isEmpty = jobs.length === 0;
  console.log(
    isEmpty ? `The branch ${options.branch} has no results yet.` : `Wrote ${jobs.join(', ')} to ${options.out}.`,
  );
  setOutputs({ folder: isEmpty ? '' : options.out });
}

async function deploy(options: Deployment): Promise<void> {
  const url = await deployToPages(options);
  console.log(`Deployed ${url}.`);
  setOutputs({ url });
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
    .option('--published <folder>', 'with --since: also the jobs whose results here are missing, red or out of date')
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
  command
    .command('deploy')
    .description('on GitHub Actions, deploy an uploaded site to Pages')
    .requiredOption('--artifact <id>', 'the id of the artifact that actions/upload-pages-artifact made', artifactId)
    .requiredOption('--commit <sha>', 'the commit of the results branch that the site was built from')
    .action(deploy);
}
