/** `kstest generate`: writes the tests that are too many to write, and shrinks those that fail. */
import { join } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { counted } from '../../aggregate/results/printable.js';
import { generateExpressions, type GenerateOptions } from '../../kst/generate/expressions/expressions.js';
import { writeSuite } from '../../kst/generate/expressions/files.js';
import { FEATURES, type Feature } from '../../kst/generate/formats/formats.js';
import { generateSuite, PAIRS_FILE } from '../../kst/generate/formats/suite-files.js';
import { writeGenerated } from '../../kst/generate/generated-folder.js';
import { selectForJob } from '../../runners/engine/selection.js';
import { EXIT, InputError } from '../../support/errors.js';
import { upperCamel } from '../../support/names.js';
import { outputFolder } from '../../support/paths.js';
import { didYouMean } from '../../support/suggest.js';
import { addProjectFlags, commaList, positiveInteger, projectOptions, repeated, type ProjectFlags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { JobJudge } from '../../authoring/shrink/expressions/job-judge.js';
import { bugReport } from '../../authoring/shrink/expressions/report.js';
import { shrinkFailures } from '../../authoring/shrink/expressions/shrink.js';

const DEFAULT_SEED = 1;
const DEFAULT_FORMAT_COUNT = 100;

function seedOf(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of at most 15 digits.');
}

function addSeedFlags(command: Command): Command {
  return command
    .option('--seed <n>', 'the same seed gives the same expressions', seedOf, DEFAULT_SEED)
    .option('--exhaustive', 'put each grouping of two operators both on literals and on fields');
}

function expressions(flags: GenerateOptions & { out: string }): void {
  const generated = generateExpressions(flags);
  writeSuite(flags.out, generated, flags.seed);
  console.log(`Wrote ${counted(generated.length, 'expression')} to ${flags.out}, each as a .ksy and a .kst.`);
}

function featureList(text: string, earlier: Feature[] = []): Feature[] {
  return [
    ...earlier,
    ...commaList(text).map((word) => {
      const feature = FEATURES.find((known) => known === word);
      if (feature) return feature;
      throw new InvalidArgumentError(
        `\`${word}\` is not a feature.${didYouMean(word, FEATURES) || ` They are: ${FEATURES.join(', ')}.`}`,
      );
    }),
  ];
}

function formats(flags: { seed: number; count: number; out: string; without?: Feature[] }): void {
  const { files, tests, pairs } = generateSuite(flags.seed, flags.count, new Set(flags.without));
  writeGenerated(flags.out, files);
  const covered = pairs.filter((pair) => pair.formats > 0).length;
  console.log(`Wrote ${counted(flags.count, 'format')} with ${counted(tests, 'test')} to ${flags.out}.`);
  console.log(
    `They combine ${covered} of ${pairs.length} pairs of constructs. ${join(flags.out, PAIRS_FILE)} has each count.`,
  );
}

async function shrink(flags: GenerateOptions & ProjectFlags & { filter?: string[] }): Promise<void> {
  if (!flags.target) throw new InputError('name the jobs to shrink on, such as `-t javascript`.');
  const named = generateExpressions(flags).map(({ id, term }) => ({ name: upperCamel(id), term }));
  const tests = new Map(selectForJob(named, { filters: flags.filter }).map(({ name, term }) => [name, term]));
  const signal = interruptSignal();
  try {
    for (const job of flags.target) {
      const runner = new JobJudge(job, { ...projectOptions(undefined, flags), signal });
      const findings = await shrinkFailures(tests, (terms) => {
        console.error(`${job}: running ${counted(terms.length, 'expression')}`);
        return runner.judge(terms);
      });
      for (const finding of findings) console.log(bugReport(job, runner.meta, finding));
      const failed = findings.reduce((sum, finding) => sum + finding.tests.length, 0);
      console.error(`${job}: ${failed} of ${tests.size} failed, with ${counted(findings.length, 'smallest form')}`);
      if (failed > 0) process.exitCode = EXIT.unexpected;
    }
  } catch (error) {
    if (!signal.aborted) throw error;
    process.exitCode = EXIT.interrupted;
  }
}

function outFolder(path: string): string {
  return outputFolder(path, '--out');
}

export function define(command: Command): void {
  command
    .command('formats')
    .description('write a suite of random formats, with data and expected values')
    .option('--seed <n>', 'the same seed gives the same suite', seedOf, DEFAULT_SEED)
    .option('--count <n>', 'how many formats', positiveInteger, DEFAULT_FORMAT_COUNT)
    .option('--without <features>', 'features to leave out, such as `names,zlib`; may be repeated', featureList)
    .option('-o, --out <dir>', 'the folder to write the suite to', outFolder, 'generated')
    .action(formats);
  addSeedFlags(command.command('expressions'))
    .description('write a suite that pairs every operator with every other')
    .option('-o, --out <dir>', 'the folder to write the suite to', outFolder, 'expressions')
    .action(expressions);
  addProjectFlags(addSeedFlags(command.command('shrink')))
    .description('run generated expressions, and print the smallest form of each failure as a bug report')
    .option('-k, --filter <glob>', "tests by name, such as 'Limit*Div*'; may be repeated", repeated)
    .action(shrink);
}
