/** `kstest generate`: writes suites and data files, and shrinks the tests that fail. */
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { counted, visible } from '../../aggregate/results/printable.js';
import { generateExpressions, type GenerateOptions } from '../../kst/generate/expressions/expressions.js';
import { writeSuite } from '../../kst/generate/expressions/files.js';
import { FEATURES, type Feature } from '../../kst/generate/formats/formats.js';
import { generateSuite, PAIRS_FILE } from '../../kst/generate/formats/suite-files.js';
import { generateInputs, type Input } from '../../kst/generate/inputs/inputs.js';
import { writeGenerated } from '../../kst/generate/generated-folder.js';
import { selectForJob } from '../../runners/engine/selection.js';
import { EXIT, formatProblem, InputError, JobError } from '../../support/errors.js';
import { upperCamel } from '../../support/names.js';
import { inputFolder, outputFolder } from '../../support/paths.js';
import { didYouMean } from '../../support/suggest.js';
import { addProjectFlags, commaList, positiveInteger, positiveNumber, projectOptions, repeated } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { addParamFlag, addSubjectFlags, type SubjectFlags } from '../sample-flags.js';
import { shrinkFormats, type ShrinkFlags } from '../shrink-formats.js';
import { openSubject, readSample } from '../../authoring/record/subject.js';
import { JobJudge } from '../../authoring/shrink/expressions/job-judge.js';
import { bugReport } from '../../authoring/shrink/expressions/report.js';
import { shrinkFailures } from '../../authoring/shrink/expressions/shrink.js';

const DEFAULT_SEED = 1;
const DEFAULT_FORMAT_COUNT = 100;
const DEFAULT_INPUT_COUNT = 200;
const DEFAULT_SHRINK_LIMIT = 30;
const MISSED_SHOWN = 20;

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

async function inputs(
  ksy: string,
  paths: string[],
  flags: SubjectFlags & { seed: number; count: number; out: string },
): Promise<void> {
  const subject = await openSubject(ksy, flags.importPath);
  subject.requireReadable();
  const { interpreter, format, model } = subject;
  const { seed, count, out } = flags;
  const request = { interpreter, id: format.id, params: subject.params(flags.param), samples: paths.map(readSample) };
  const { inputs, samples, parts } = generateInputs({ ...request, seed, count });
  for (const [at, { error }] of samples.entries()) {
    if (error)
      console.error(visible(`${paths[at]} does not parse, so it counts as reaching nothing: ${error.describe()}`));
  }
  if (inputs.length === 0) throw new JobError(`no data was found that ${ksy} parses. Give a sample that it does.`);
  const extension = /\.\w+$/.exec(paths[0] ?? '')?.[0] ?? '.bin';
  const ofKind = (wanted: Input['kind']): Input[] => inputs.filter(({ kind }) => kind === wanted);
  const files = (['valid', 'cut', 'altered'] as const).flatMap((kind) =>
    ofKind(kind).map(({ label, bytes }, at): [string, Uint8Array] => [
      `${kind}-${String(at + 1).padStart(3, '0')}-${label}${extension}`,
      bytes,
    ]),
  );
  writeGenerated(out, new Map(files));
  const missed = parts.filter(({ reachedBy }) => reachedBy === undefined);
  for (const { key, member } of missed.slice(0, MISSED_SHOWN)) {
    console.log(
      visible(
        formatProblem({
          ...model.placeOf(member.owner.path[0] ?? '', member.location),
          message: `no input reaches ${key}.`,
        }),
      ),
    );
  }
  if (missed.length > MISSED_SHOWN) console.log(`No input reaches ${missed.length - MISSED_SHOWN} more.`);
  const bySamples = parts.filter(({ reachedBy }) => reachedBy === 'sample').length;
  console.log(
    `Of ${parts.length} fields, branches and cases, the samples reach ${bySamples}, and with the new files ${parts.length - missed.length}.`,
  );
  console.log(
    `Wrote ${ofKind('valid').length} valid, ${ofKind('cut').length} cut-off and ${ofKind('altered').length} altered files to ${out}.`,
  );
  console.log(`Compare the languages on them with: kstest diff ${ksy} ${out}`);
}

async function shrinkExpressions(flags: GenerateOptions & ShrinkFlags, signal: AbortSignal): Promise<void> {
  const named = generateExpressions(flags).map(({ id, term }) => ({ name: upperCamel(id), term }));
  const tests = new Map(selectForJob(named, { filters: flags.filter }).map(({ name, term }) => [name, term]));
  for (const job of flags.target) {
    const runner = new JobJudge(job, { ...projectOptions(undefined, flags), timeoutSeconds: flags.timeout, signal });
    const findings = await shrinkFailures(tests, (terms) => {
      console.error(`${job}: running ${counted(terms.length, 'expression')}`);
      return runner.judge(terms);
    });
    for (const finding of findings) console.log(bugReport(job, runner.meta, finding));
    const failed = findings.reduce((sum, finding) => sum + finding.tests.length, 0);
    console.error(`${job}: ${failed} of ${tests.size} failed, with ${counted(findings.length, 'smallest form')}`);
    if (failed > 0) process.exitCode = EXIT.unexpected;
  }
}

async function shrink(
  path: string | undefined,
  samples: string[],
  flags: GenerateOptions & Partial<ShrinkFlags> & Pick<ShrinkFlags, 'limit'>,
): Promise<void> {
  const { target } = flags;
  if (!target) throw new InputError('name the jobs to shrink on, such as `-t javascript`.');
  // `--known DIR --out DIR` must work the first time too.
  const known = flags.known
    ?.filter((folder) => existsSync(folder) || flags.out === undefined || resolve(folder) !== resolve(flags.out))
    .map((folder) => inputFolder(folder, '--known'));
  const signal = interruptSignal();
  try {
    if (path !== undefined) await shrinkFormats(path, samples, { ...flags, target, known }, signal);
    else if (flags.out ?? flags.known ?? flags.param)
      throw new InputError('--out, --known and --param need a suite or a .ksy.');
    else await shrinkExpressions({ ...flags, target }, signal);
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
  addSubjectFlags(command.command('inputs'))
    .description('write valid, cut-off and altered data files for a format')
    .argument('<ksy>', 'the format')
    .argument('[sample...]', 'files to start from')
    .option('--seed <n>', 'the same seed gives the same files', seedOf, DEFAULT_SEED)
    .option('--count <n>', 'the most cut-off files, and the most altered ones', positiveInteger, DEFAULT_INPUT_COUNT)
    .option('-o, --out <dir>', 'the folder to write the files to', outFolder, 'inputs')
    .action(inputs);
  addParamFlag(addProjectFlags(addSeedFlags(command.command('shrink'))))
    .description('reduce failures to their smallest forms, and print a bug report for each cause')
    .argument('[suite|ksy]', 'a suite, or one format (default: the generated expressions)')
    .argument('[data...]', 'for one format: the files on which it fails')
    .option('-k, --filter <glob>', "tests by name, such as 'Limit*Div*'; may be repeated", repeated)
    .option(
      '--known <dir>',
      'small tests whose causes need no report, such as an earlier --out; may be repeated',
      repeated,
    )
    .option('--limit <n>', 'the most tests to shrink for each job', positiveInteger, DEFAULT_SHRINK_LIMIT)
    .option('--timeout <seconds>', 'for each test', positiveNumber)
    .option('-o, --out <dir>', 'also write each cause there, as a test with its report', outFolder)
    .action(shrink);
}
