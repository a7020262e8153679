/** `kstest record` */
import { join, relative } from 'node:path';
import { type Command, Option } from 'commander';
import { counted, oneLine } from '../../aggregate/results/printable.js';
import { isGap } from '../../authoring/record/assertions.js';
import { checkKstPath } from '../../authoring/record/new-file.js';
import { renderTest } from '../../authoring/record/record.js';
import { takeSample, type Recorder, type Sample } from '../../authoring/record/sample.js';
import { DEFAULT_SAMPLING } from '../../authoring/record/sampling.js';
import { openSubject, requireFile, type Subject } from '../../authoring/record/subject.js';
import { updateTest } from '../../authoring/record/update.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { EXIT, formatProblem, InputError } from '../../support/errors.js';
import { outputFile } from '../../support/paths.js';
import { positiveInteger } from '../flags.js';
import { addLimitFlags, addSubjectFlags, describeWithRemedy, limitsOf } from '../sample-flags.js';
import type { LimitFlags, SubjectFlags } from '../sample-flags.js';

interface Flags extends SubjectFlags, LimitFlags {
  out?: string;
  update?: boolean;
  force?: boolean;
  inline?: boolean;
  maxValues?: number;
  maxItems?: number;
  maxBytes?: number;
}

const EXISTS = 'Refresh its values with --update, replace it with --force, or name another with --out.';
/** The interpreter needs no compiler and no runtime, so these have no effect. Scripts that pass them keep working. */
const IGNORED_FLAGS = [
  '-t, --target <jobs>',
  '--runtime <language=dir>',
  '--compiler <build>',
  '--cache-dir <dir>',
  '-j, --jobs <n>',
];

function defaultPath({ suite, format }: Subject, ksy: string): string {
  if (suite.layout === 'upstream') return relative('.', join(suite.root, 'spec', 'ks', `${format.id}.kst`));
  return `${ksy.replace(/\.ksy$/i, '')}.kst`;
}

function update(subject: Subject, files: string[], kst: string, flags: Flags): void {
  const { text, changes, stale } = updateTest(subject, files, kst, limitsOf(flags));
  if (changes.length > 0) writeAtomically(outputFile(kst, 'the test'), text);
  for (const change of changes) console.log(oneLine(formatProblem(change), 400));
  for (const problem of stale) console.error(oneLine(formatProblem(problem), 400));
  console.log(`Refreshed ${counted(changes.length, 'value')} in ${kst}.`);
  if (stale.length > 0) process.exitCode = EXIT.unexpected;
}

function recorderFor(subject: Subject, flags: Flags): Recorder {
  const { values, items, bytes } = DEFAULT_SAMPLING;
  const sampling = {
    values: flags.maxValues ?? values,
    items: flags.maxItems ?? items,
    bytes: flags.maxBytes ?? bytes,
  };
  return { subject, params: flags.param ?? [], sampling, limits: limitsOf(flags) };
}

function sampleOf(recorder: Recorder, file: string): Sample {
  const sample = takeSample(recorder, file);
  if (sample.error && !sample.error.isParseError) throw new InputError(describeWithRemedy(sample.error), { file });
  return sample;
}

function report(kst: string, samples: Sample[]): string {
  const [only] = samples;
  if (samples.length === 1 && only?.error)
    return `Wrote ${kst}, which expects parsing to fail: ${oneLine(only.error.describe())}`;
  const findings = samples.flatMap((sample) => sample.findings);
  const gaps = findings.filter(isGap);
  const cases = samples.length > 1 ? `${samples.length} cases and ` : '';
  const partly = gaps.some(({ kind }) => kind !== 'repeat') ? ' Its comments say what was left out.' : '';
  const failing = samples.flatMap(({ file, error }) =>
    error ? `It expects ${file} to fail: ${oneLine(error.describe())}` : [],
  );
  return [
    `Wrote ${kst}, with ${cases}${counted(findings.length - gaps.length, 'assertion')}.${partly}`,
    ...failing,
  ].join('\n');
}

async function record(ksy: string, files: string[], flags: Flags): Promise<void> {
  const isPrinted = flags.out === '-';
  if (flags.update && isPrinted) throw new InputError('--update needs a file, so --out cannot be `-`.');
  files.forEach(requireFile);
  const subject = await openSubject(ksy, flags.importPath);
  subject.requireReadable();
  const kst = flags.out === undefined || isPrinted ? defaultPath(subject, ksy) : flags.out;
  if (flags.update) return update(subject, files, kst, flags);
  const checkPath = (): void => checkKstPath(outputFile(kst, '--out'), flags.force ? undefined : EXISTS);
  if (!isPrinted) checkPath();
  const recorder = recorderFor(subject, flags);
  const samples = files.map((file) => sampleOf(recorder, file));
  const text = renderTest(recorder, samples, kst, flags.inline);
  if (isPrinted) return void process.stdout.write(text);
  // A large sample takes a while, and the file may have appeared meanwhile.
  checkPath();
  writeAtomically(kst, text);
  console.log(report(kst, samples));
}

export function define(command: Command): void {
  const { values, items, bytes } = DEFAULT_SAMPLING;
  const forNewTests = ['force', 'inline', 'param', 'maxValues', 'maxItems', 'maxBytes'];
  command
    .argument('<ksy>', 'the format')
    .argument('<data...>', 'sample files; several make one case each')
    .option('-o, --out <file.kst>', 'where to write the test, or - to print it (default: beside the format)')
    .addOption(
      new Option('--update', "refresh the values of the test's assertions, and keep all else").conflicts(forNewTests),
    )
    .option('--force', 'replace the test if it is there')
    .option('--inline', 'put the samples into the test, as hex')
    .option('--max-values <n>', `how many values to take from a file (default: ${values})`, positiveInteger)
    .option('--max-items <n>', `how many items to take from an array (default: ${items})`, positiveInteger)
    .option('--max-bytes <n>', `the longest byte array to take whole (default: ${bytes})`, positiveInteger);
  addLimitFlags(addSubjectFlags(command)).action(record);
  for (const flag of IGNORED_FLAGS) command.addOption(new Option(flag).hideHelp());
}
