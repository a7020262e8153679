/** `kstest compare`: what changed between two sets of results. */
import { type Command, Option } from 'commander';
import type { ComparisonFormat } from '../../aggregate/compare/render.js';
import { compareResults, errorOf, renderComparison } from '../../aggregate/compare/compare.js';
import { loadResults } from '../../aggregate/results/job-folder.js';
import { EXIT, InputError, JobError } from '../../support/errors.js';
import { addToSummary, onActions } from '../../ci/actions/workflow-commands.js';

function compare(oldPath: string, newPath: string, options: { format: ComparisonFormat }): void {
  let old = loadResults([oldPath]);
  const current = loadResults([newPath]);
  // Two files that were named are compared, whatever their jobs are called: `python@3.9` with `python@3.12`.
  if ([oldPath, newPath].every((path) => path.endsWith('.json'))) {
    old = old.map((entry) => ({ ...entry, job: current[0]?.job ?? entry.job }));
  }
  if (!old.some(({ job }) => current.some((entry) => entry.job === job))) {
    const names = (jobs: typeof old): string => jobs.map(({ job }) => job).join(', ');
    throw new InputError(
      `there is nothing to compare: ${oldPath} has ${names(old)}, and ${newPath} has ${names(current)}. ` +
        'To compare two different jobs, name their ci.json files.',
    );
  }
  const comparison = compareResults(old, current);
  process.stdout.write(renderComparison(comparison, options.format));
  if (onActions()) addToSummary([renderComparison(comparison, 'markdown')]);
  if (comparison.regressions > 0) process.exitCode = EXIT.unexpected;
  else if (current.every(({ results }) => errorOf(results) !== undefined)) {
    throw new JobError(`nothing was compared: no job in ${newPath} could run.`);
  }
}

export function define(command: Command): void {
  const format = new Option('-f, --format <format>', 'how to print the changes');
  command
    .argument('<old>', 'a ci.json, or a folder of results')
    .argument('<new>', 'the same, from the later run')
    .addOption(format.choices(['text', 'markdown', 'json']).default('text'))
    .action(compare);
}
