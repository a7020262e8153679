/** The `--expect` option of `merge` and `ci publish`. */
import { Option } from 'commander';
import type { Expectation } from '../aggregate/results/gather.js';
import { commaList } from './flags.js';
import { ciMeta } from '../ci/actions/workflow-commands.js';

export function expectOption(): Option {
  const help = 'the jobs that were started; one without all its results is marked as missing';
  return new Option('--expect <jobs>', help).argParser<string[] | undefined>(commaList);
}

/** A job that left no results links to the whole workflow run. The page of the merging job would not say why. */
export function expectationOf(jobs: readonly string[] = []): Expectation {
  return { jobs, ci: ciMeta({ ...process.env, KSTEST_JOB_ID: undefined }) };
}
