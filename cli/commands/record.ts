/** `kstest record` */
import { join, relative } from 'node:path';
import { type Command, Option } from 'commander';
import { targetOf } from '../../aggregate/results/job-names.js';
import { counted, oneLine } from '../../aggregate/results/printable.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { EXIT, formatProblem, InputError } from '../../support/errors.js';
import { isGap } from '../../authoring/record/assertions.js';
import { checkKstPath } from '../../authoring/record/new-file.js';
import { recordTest } from '../../authoring/record/record.js';
import { addSampleFlags, type Context, type SampleFlags, withContext } from '../../authoring/record/context.js';
import { updateTest } from '../../authoring/record/update.js';
import { addProjectFlags } from '../flags.js';

interface Flags extends SampleFlags {
  out?: string;
  update?: boolean;
  force?: boolean;
  inline?: boolean;
}

const EXISTS = 'Refresh its values with --update, replace it with --force, or name another with --out.';

function defaultPath({ subject: { suite, format } }: Context, ksy: string): string {
  if (suite.layout === 'upstream') return relative('.', join(suite.root, 'spec', 'ks', `${format.id}.kst`));
  return `${ksy.replace(/\.ksy$/i, '')}.kst`;
}

async function update(context: Context, data: string, kst: string): Promise<void> {
  const { text, changes, stale } = await updateTest(context, data, kst);
  if (changes.length > 0) writeAtomically(kst, text);
  for (const change of changes) console.log(oneLine(formatProblem(change), 400));
  for (const problem of stale) console.error(oneLine(formatProblem(problem), 400));
  console.log(`Refreshed ${counted(changes.length, 'value')} in ${kst}.`);
  if (stale.length > 0) process.exitCode = EXIT.unexpected;
}

async function create(context: Context, data: string, kst: string, { force, inline }: Flags): Promise<void> {
  checkKstPath(kst, force ? undefined : EXISTS);
  const { text, sample } = await recordTest(context, data, kst, inline);
  checkKstPath(kst, force ? undefined : EXISTS);
  writeAtomically(kst, text);
  const gaps = sample.findings.filter(isGap);
  const assertions = counted(sample.findings.length - gaps.length, 'assertion');
  const partly = gaps.some(({ kind }) => kind !== 'repeat') ? ' Its comments say what was left out.' : '';
  const what = sample.error
    ? `, which expects parsing to fail: ${oneLine(sample.error.message)}`
    : `, with ${assertions}.${partly}`;
  console.log(`Wrote ${kst}${what}`);
}

function record(ksy: string, data: string, flags: Flags): Promise<void> {
  if (flags.target && (flags.target.length > 1 || flags.target.some((job) => targetOf(job) !== 'python'))) {
    throw new InputError('a sample is recorded by one job of Python, whose integers are exact. The test runs on all.');
  }
  if (flags.update && flags.out === '-') throw new InputError('--update needs a file, so --out cannot be `-`.');
  return withContext(ksy, [data], { target: ['python'], ...flags }, async (context) => {
    const kst = flags.out === undefined || flags.out === '-' ? defaultPath(context, ksy) : flags.out;
    if (flags.update) await update(context, data, kst);
    else if (flags.out === '-') process.stdout.write((await recordTest(context, data, kst, flags.inline)).text);
    else await create(context, data, kst, flags);
  });
}

export function define(command: Command): void {
  const sampling = ['force', 'inline', 'param', 'maxValues', 'maxItems', 'maxBytes'];
  command
    .argument('<ksy>', 'the format')
    .argument('<data>', 'a sample file')
    .option('-o, --out <file.kst>', 'where to write the test, or - to print it (default: beside the format)')
    .addOption(
      new Option('--update', "refresh the values of the test's assertions, and keep all else").conflicts(sampling),
    )
    .option('--force', 'replace the test if it is there')
    .option('--inline', 'put the sample into the test, as hex');
  addSampleFlags(addProjectFlags(command)).action(record);
  const target = command.options.find(({ long }) => long === '--target');
  if (target) target.description = 'the job that parses the sample: python (the default), or python@ENVIRONMENT';
}
