/** `kstest translate` */
import type { Command } from 'commander';
import { counted, oneLine } from '../../aggregate/results/printable.js';
import { isFailure } from '../../aggregate/results/result.js';
import { translateToFolder } from '../../runners/engine/translation.js';
import { DataFiles } from '../../runners/engine/workspace.js';
import { EXIT } from '../../support/errors.js';
import { addProjectFlags, addSuiteArgument, projectOptions, repeated, type ProjectFlags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { openProject } from '../../ci/pipeline/project.js';
import { forEachLanguage } from '../single-stage.js';

interface Flags extends ProjectFlags {
  out: string;
  filter?: string[];
}

async function translate(folder: string | undefined, flags: Flags): Promise<void> {
  const project = await openProject({ ...projectOptions(folder, flags), signal: interruptSignal() });
  const data = new DataFiles();
  process.exitCode = await forEachLanguage(
    project,
    flags.out,
    ({ name }) => name,
    async ({ job, target, compiler, folder, destination }) => {
      const context = { target, suite: project.suite, environment: job.environment, data };
      const { written, leftOut, subfolders } = await translateToFolder(
        context,
        compiler,
        { filters: flags.filter },
        folder,
      );
      const failures = [...leftOut].filter(([, { status }]) => isFailure(status));
      for (const [name, { failure }] of failures) {
        console.error(`${job.name}: ${oneLine(name)} is left out: ${oneLine(failure?.message ?? '', 500)}`);
      }
      const places = ['there', ...subfolders.map((name) => `in ${name}`)].join(', and ');
      console.log(`${job.name}: ${counted(written, 'test')} in ${destination}. Run ${places}: ${target.testCommand}`);
      if (failures.some(([, { reason }]) => reason === 'invalid_test')) return EXIT.badInput;
      return failures.length > 0 ? EXIT.unexpected : EXIT.ok;
    },
  );
}

export function define(command: Command): void {
  addProjectFlags(addSuiteArgument(command))
    .option('-k, --filter <glob>', "tests by name, such as 'Expr*' or 'expr_*'; may be repeated", repeated)
    .option('-o, --out <dir>', 'gets a folder for each job, with the formats and the data too', 'test_out/translated')
    .action(translate);
}
