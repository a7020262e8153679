/** `kstest run` */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { showControls } from '../../aggregate/results/printable.js';
import type { ExitStatus } from '../../support/errors.js';
import {
  addProjectFlags,
  addSuiteArgument,
  positiveInteger,
  positiveNumber,
  projectOptions,
  repeated,
  type ProjectFlags,
} from '../flags.js';
import { explainError } from '../explain-error.js';
import { interruptSignal } from '../interrupt.js';
import { DEFAULTS, type RunOptions } from '../../ci/pipeline/options.js';
import type { Reporter } from '../terminal/reporter.js';

/** The flags that have the same name in `RunOptions`. */
type SameInOptions =
  | 'out'
  | 'compiled'
  | 'shard'
  | 'failed'
  | 'force'
  | 'isolate'
  | 'baseline'
  | 'allFormats'
  | 'updateKnownFailures'
  | 'updateSnapshots';

const REPORTERS = ['auto', 'plain', 'json'] as const;

interface Flags extends ProjectFlags, Pick<RunOptions, SameInOptions> {
  filter?: string[];
  timeout?: number;
  memoryLimit?: number;
  watch?: boolean;
  reporter: (typeof REPORTERS)[number];
}

function shardOf(text: string): RunOptions['shard'] {
  const [index = 0, count = 0] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('It must be I/N, with I from 1 to N.');
}

async function chooseReporter(choice: Flags['reporter']): Promise<Reporter> {
  if (choice === 'json') return (await import('../terminal/json-reporter.js')).jsonReporter();
  if (choice === 'auto' && process.env.GITHUB_ACTIONS === 'true')
    return (await import('../terminal/actions-reporter.js')).actionsReporter();
  if (choice === 'auto' && process.stdout.isTTY && process.env.TERM !== 'dumb') {
    return (await import('../terminal/live-reporter.js')).liveReporter();
  }
  return (await import('../terminal/plain-reporter.js')).plainReporter();
}

async function runOnce(options: RunOptions, choice: Flags['reporter'], ownsProcess = true): Promise<ExitStatus> {
  const [{ runSuiteIn }, reporter] = await Promise.all([
    import('../../ci/pipeline/run-suite.js'),
    chooseReporter(choice),
  ]);
  try {
    const { exitStatus, error } = await runSuiteIn(
      { ...options, onEvent: (event) => reporter.onEvent(event) },
      { ownsProcess },
    );
    if (error !== undefined) console.error(`kstest: ${showControls(error)}`);
    return exitStatus;
  } catch (error) {
    reporter.onError?.(error);
    throw error;
  } finally {
    reporter.close?.();
  }
}

async function runOnEachChange(options: RunOptions, choice: Flags['reporter']): Promise<ExitStatus> {
  const { watch } = await import('../../ci/pipeline/watch.js');
  const print = choice === 'json' ? console.error : console.log;
  return watch(options, {
    run: (each) => runOnce(each, choice, false),
    onError: explainError,
    onIdle: () => print('\nWatching for changes. Press Ctrl-C to stop.'),
  });
}

async function run(suite: string | undefined, flags: Flags): Promise<void> {
  const { out, compiled, shard, failed, force, isolate, baseline, allFormats, updateKnownFailures, updateSnapshots } =
    flags;
  const options: RunOptions = {
    ...projectOptions(suite, flags),
    ...{ out, compiled, shard, failed, force, isolate, baseline, allFormats, updateKnownFailures, updateSnapshots },
    filters: flags.filter,
    timeoutSeconds: flags.timeout,
    memoryLimitMib: flags.memoryLimit,
    signal: interruptSignal(),
  };
  process.exitCode = await (flags.watch ? runOnEachChange : runOnce)(options, flags.reporter);
}

export function define(command: Command): void {
  addProjectFlags(addSuiteArgument(command))
    .option('-k, --filter <glob>', "tests by name, such as 'Expr*' or 'expr_*'; may be repeated", repeated)
    .option('--all-formats', 'add a test that each format builds, also where there is no .kst')
    .option('-o, --out <dir>', 'where results and the dashboard go', DEFAULTS.out)
    .addOption(new Option('--compiled <dir>', 'take the formats from `kstest compile`').conflicts('compiler'))
    .option('--timeout <seconds>', `for one test (default: ${DEFAULTS.timeoutSeconds})`, positiveNumber)
    .option('--memory-limit <mib>', `for one test process (default: ${DEFAULTS.memoryLimitMib})`, positiveInteger)
    .option('--shard <i/n>', 'run one of n even parts of each job', shardOf)
    .addOption(new Option('--failed', 'run only what was unexpected in the last run').conflicts('shard'))
    .option('--watch', 'run again whenever an input changes')
    .addOption(
      new Option('--reporter <name>', 'how to show the run; json prints its events as JSON Lines')
        .choices(REPORTERS)
        .default('auto'),
    )
    .option('--force', 'compile and run again, even what is cached')
    .option('--isolate', 'build every file alone, without the cache')
    .option('--baseline <results>', 'say what changed since these results, and excuse the failures that they have too')
    .addOption(
      new Option('--update-known-failures', 'list and pin the failures in known-failures.yaml').conflicts('watch'),
    )
    .option('--update-snapshots', 'rewrite the files that `matches` names')
    .action(run);
}
