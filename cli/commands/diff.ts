/** `kstest diff` */
import { relative, resolve, sep } from 'node:path';
import { Option, type Command } from 'commander';
import { BASE_SECONDS, diffSamples, exitStatusOf, listsValues, SECONDS_PER_MB } from '../../authoring/diff/diff.js';
import type { Diff } from '../../authoring/diff/diff.js';
import { renderDiff } from '../../authoring/diff/report.js';
import { reproduction } from '../../authoring/diff/reproduction.js';
import { sampleFiles } from '../../authoring/diff/samples.js';
import { checkKstPath } from '../../authoring/record/new-file.js';
import { openSubject, type Subject } from '../../authoring/record/subject.js';
import { openProject } from '../../ci/pipeline/project.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { EXIT, InputError } from '../../support/errors.js';
import { outputFile } from '../../support/paths.js';
import { addProjectFlags, positiveInteger, positiveNumber, projectOptions } from '../flags.js';
import type { ProjectFlags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { addParamFlag } from '../sample-flags.js';

interface Flags extends ProjectFlags {
  param?: string[];
  timeout?: number;
  memoryLimit?: number;
  save?: string;
}

const SAVE_REMEDY = 'Give --save another name.';
/** Every value is compared, so these bounds have no effect. Scripts that pass them keep working. */
const IGNORED_FLAGS = ['--max-values <n>', '--max-items <n>', '--max-bytes <n>'];

function save(diff: Diff, subject: Subject, path: string, params: string[] | undefined): void {
  const test = reproduction(diff, ({ file }) => {
    const data = relative(subject.dataFolderOf(path), resolve(file)).replaceAll(sep, '/');
    return { id: subject.format.id, data, params };
  });
  if (!test) return console.log(`${path} was not written: there is no disagreement that a test can show.`);
  checkKstPath(path, SAVE_REMEDY);
  writeAtomically(path, test.text);
  console.log(`Wrote ${path}, for ${test.sample.file}.`);
}

async function compare(ksy: string, paths: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  if (flags.save !== undefined) checkKstPath(outputFile(flags.save, '--save'), SAVE_REMEDY);
  const subject = await openSubject(ksy, flags.importPath);
  const files = sampleFiles(paths);
  const params = subject.params(flags.param);
  const options = { ...projectOptions(undefined, flags), suite: subject.suite, memoryLimitMib: flags.memoryLimit };
  const project = await openProject({ ...options, signal });
  const unfit = flags.target && project.jobs.find((job) => !listsValues(job) && job.name !== 'reference');
  if (unfit) throw new InputError(`${unfit.name} gives no parsed values to compare. Leave it out.`);

  const diff = await diffSamples({ project, format: subject.format.id, params, files, timeoutSeconds: flags.timeout });
  for (const { job, error, isFatal } of diff.leftOut) {
    console.error(`${job} ${isFatal ? 'cannot run' : 'is left out'}: ${error.message}\n${error.log}`.trimEnd());
  }
  console.log(renderDiff(diff));
  if (flags.save !== undefined) save(diff, subject, flags.save, flags.param);
  process.exitCode = exitStatusOf(diff);
}

export function define(command: Command): void {
  const timeout = `for one file (default: ${BASE_SECONDS}, and ${SECONDS_PER_MB} for each MB)`;
  command.argument('<ksy>', 'the format').argument('<data...>', 'sample files, or folders of them');
  addParamFlag(addProjectFlags(command))
    .option('--timeout <seconds>', timeout, positiveNumber)
    .option('--memory-limit <mib>', 'for the process that parses it', positiveInteger)
    .option('--save <file.kst>', 'write the disagreements on the first file that has any as a test')
    .action(async (ksy: string, paths: string[], flags: Flags) => {
      const signal = interruptSignal();
      await compare(ksy, paths, flags, signal).catch((error: unknown) => {
        if (!signal.aborted) throw error;
        process.exitCode = EXIT.interrupted;
      });
    });
  for (const flag of IGNORED_FLAGS) command.addOption(new Option(flag).hideHelp());
}
