/** `kstest diff` */
import type { Command } from 'commander';
import { writeAtomically } from '../../support/atomic-write.js';
import { EXIT, JobError } from '../../support/errors.js';
import { renderComparison, reproduction } from '../../authoring/diff/report.js';
import { compareTargets, type Comparison, rivalsOf } from '../../authoring/diff/disagreements.js';
import { renderKst } from '../../authoring/record/kst-text.js';
import { checkKstPath } from '../../authoring/record/new-file.js';
import { headOf, type Sample, takeSample } from '../../authoring/record/sample.js';
import { addSampleFlags, type Context, type SampleFlags, withContext } from '../../authoring/record/context.js';
import { addProjectFlags } from '../flags.js';

interface Flags extends SampleFlags {
  save?: string;
}

const SAVE_REMEDY = 'Give --save another name.';

function save(context: Context, { samples }: Comparison, path: string): void {
  for (const compared of samples) {
    const body = reproduction(compared);
    if (!body) continue;
    checkKstPath(path, SAVE_REMEDY);
    writeAtomically(path, renderKst({ ...headOf(context, path, compared.sample.file), ...body }));
    console.log(`Wrote ${path}, for ${compared.sample.file}.`);
    return;
  }
  console.log(`${path} was not written: there is no disagreement that a test can show.`);
}

async function diff(ksy: string, files: string[], flags: Flags): Promise<void> {
  if (flags.save !== undefined) checkKstPath(flags.save, SAVE_REMEDY);
  await withContext(ksy, files, flags, async (context) => {
    const rivals = rivalsOf(context, flags.target !== undefined);
    const samples: Sample[] = [];
    for (const file of new Set(files)) samples.push(await takeSample(context, file));
    const comparison = await compareTargets(context, rivals, samples);

    for (const { job, error, fatal } of comparison.leftOut) {
      console.error(`${job} ${fatal ? 'cannot run' : 'is left out'}: ${error.message}\n${error.log}`.trimEnd());
    }
    if (comparison.jobs.length < 2) throw new JobError('no target but Python ran, so nothing was compared.');
    console.log(renderComparison(comparison));
    if (flags.save !== undefined) save(context, comparison, flags.save);
    if (comparison.leftOut.some(({ fatal }) => fatal)) process.exitCode = EXIT.jobFailed;
    else if (comparison.samples.some(({ disagreements }) => disagreements.length > 0))
      process.exitCode = EXIT.unexpected;
  });
}

export function define(command: Command): void {
  command.argument('<ksy>', 'the format').argument('<data...>', 'sample files');
  addSampleFlags(addProjectFlags(command))
    .option('--save <file.kst>', 'write the disagreements on the first file that has any as a test')
    .action(diff);
}
