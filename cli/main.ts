#!/usr/bin/env node
/** The `kstest` command. Each subcommand is a file in `commands/`, loaded only when it is needed. */
import { Command } from 'commander';
import { codeOf } from '../support/errors.js';
import { packageVersion } from '../support/package-path.js';
import { explainError } from './explain-error.js';

/** A command's module adds its arguments, options and action. The action sets `process.exitCode`. */
type Load = () => Promise<{ define(command: Command): void }>;

const COMMANDS: Record<string, [summary: string, load: Load]> = {
  run: ['compile, translate, build and run a suite on each target', () => import('./commands/run.js')],
  targets: ['say what can run here, and how to install the rest', () => import('./commands/targets.js')],
  setup: ['install the toolchains that are missing', () => import('./commands/setup.js')],
  compile: ['compile the formats of a suite into a folder', () => import('./commands/compile.js')],
  translate: ['write the tests of a suite as sources in each language', () => import('./commands/translate.js')],
  aggregate: ['turn a folder of native reports into ci.json', () => import('./commands/aggregate.js')],
  merge: ['join the results of jobs and shards', () => import('./commands/merge.js')],
  compare: ['say what changed between two sets of results', () => import('./commands/compare.js')],
  report: ['build the dashboard from results', () => import('./commands/report.js')],
  init: ['set up a folder with an example that passes', () => import('./commands/init.js')],
  check: ['find mistakes in formats and tests, with no toolchain', () => import('./commands/check.js')],
  coverage: ['say which parts of the formats the samples reach', () => import('./commands/coverage.js')],
  show: ['print the values of a file, with their offsets', () => import('./commands/show.js')],
  record: ['write a test from a format and sample files', () => import('./commands/record.js')],
  diff: ['show where targets disagree on sample files', () => import('./commands/diff.js')],
  generate: ['generate tests', () => import('./commands/generate.js')],
  cache: ['show or clear the cache', () => import('./commands/cache.js')],
  ci: ['plan a CI matrix, and publish its results', () => import('./commands/ci.js')],
  completions: ['print a script that completes commands in a shell', () => import('./commands/completions.js')],
};

async function main(argv: string[]): Promise<void> {
  if (process.env.GITHUB_ACTIONS === 'true') (await import('../ci/actions/workflow-commands.js')).guardOutput();
  const program = new Command('kstest')
    .description('Checks that a Kaitai Struct format parses the same way in every target language.')
    .version(packageVersion())
    .exitOverride();
  const wanted = argv[0] === 'help' ? argv[1] : argv[0];
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    // A completion script lists the flags of every command.
    if (name === wanted || wanted === 'completions') (await load()).define(command);
  }
  await program.parseAsync(argv, { from: 'user' });
}

// A reader such as `head` may close the pipe early. The run still has results to write and a status to give.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE') throw error;
});

// The bundle is a plain script, which cannot have `await` at its top level.
void main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = explainError(error);
});
