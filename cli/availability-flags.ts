/** The flags that `targets` and `setup` share: those that decide whether a job can run. */
import { Option, type Command } from 'commander';
import type { AvailabilityOptions } from '../ci/pipeline/availability.js';
import { inputFolder } from '../support/paths.js';
import { addJobFlags, addSuiteArgument, projectOptions, type ProjectFlags } from './flags.js';

export interface AvailabilityFlags extends ProjectFlags {
  compiled?: string;
}

export function addAvailabilityFlags(command: Command): Command {
  return addJobFlags(addSuiteArgument(command))
    .option('--compiler <build>', 'the compiler that a run would be given')
    .addOption(new Option('--compiled <dir>', 'the compiled formats that a run would be given').conflicts('compiler'));
}

export function availabilityOptions(suite: string | undefined, flags: AvailabilityFlags): AvailabilityOptions {
  const compiled = flags.compiled === undefined ? undefined : inputFolder(flags.compiled, '--compiled');
  return { ...projectOptions(suite, flags), compiled };
}
