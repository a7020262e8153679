/** `kstest compile` */
import type { Command } from 'commander';
import { counted, showControls } from '../../aggregate/results/printable.js';
import { compileToFolder } from '../../runners/compiler/compiled-folder.js';
import { EXIT, JobError } from '../../support/errors.js';
import { addProjectFlags, addSuiteArgument, projectOptions, type ProjectFlags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { openProject } from '../../ci/pipeline/project.js';
import { forEachLanguage } from '../single-stage.js';

interface Flags extends ProjectFlags {
  out: string;
  allowErrors?: boolean;
}

async function compile(folder: string | undefined, flags: Flags): Promise<void> {
  const project = await openProject({ ...projectOptions(folder, flags), signal: interruptSignal() });
  const { suite } = project;
  if (suite.formats.size === 0) throw new JobError(`there is no .ksy format in ${suite.root}.`);
  process.exitCode = await forEachLanguage(
    project,
    flags.out,
    ({ target }) => target.name,
    async ({ target, compiler, folder, destination }) => {
      const results = [...(await compileToFolder(compiler, suite, target.compile, folder)).values()];
      const errors = results.flatMap((result) => (result.kind === 'rejected' ? [result.message] : []));
      for (const message of new Set(errors)) console.error(`${target.name}: ${showControls(message)}`);
      const rejected = errors.length > 0 ? `, ${errors.length} rejected` : '';
      console.log(`${target.name}: ${counted(results.length - errors.length, 'format')} in ${destination}${rejected}`);
      return errors.length > 0 && !flags.allowErrors ? EXIT.unexpected : EXIT.ok;
    },
  );
}

export function define(command: Command): void {
  addProjectFlags(addSuiteArgument(command))
    .option('-o, --out <dir>', 'gets a folder for each target', 'test_out/compiled')
    .option('--allow-errors', 'exit 0 although a format is rejected; `run --compiled` gives it its verdict')
    .action(compile);
}
