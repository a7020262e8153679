/** `kstest targets` */
import type { Command } from 'commander';
import colors from 'picocolors';
import { clip } from '../../aggregate/results/printable.js';
import { EXIT } from '../../support/errors.js';
import { addAvailabilityFlags, availabilityOptions, type AvailabilityFlags } from '../availability-flags.js';
import { availability, type Availability } from '../../ci/pipeline/availability.js';
import { table } from '../../support/table.js';

/** Shortens `Python 3.11.2 (main, ...)` to its role and number. */
function brief([role, version]: [string, string]): string {
  const number = /\d+(\.\d+)+/.exec(version)?.[0];
  return role === 'runtime' || role === 'compiler' ? `${role}: ${version}` : `${role} ${number ?? clip(version, 40)}`;
}

function rowsOf({ job, problems, versions, notes }: Availability): string[][] {
  const [first, ...others] = problems.flatMap(({ message }) => message.split('\n'));
  if (first !== undefined) return [[job.name, colors.red('missing'), first], ...others.map((text) => ['', '', text])];
  const environments = Object.keys(job.name.includes('@') ? {} : (job.target.environments ?? {}));
  const more = [
    ...notes,
    ...(environments.length > 0 ? [`also: ${environments.map((name) => `${job.name}@${name}`).join(', ')}`] : []),
  ];
  const ready = [job.name, colors.green('ready'), Object.entries(versions).map(brief).join(', ')];
  return [ready, ...more.map((text) => ['', '', colors.dim(text)])];
}

async function targets(
  suite: string | undefined,
  flags: AvailabilityFlags & { json?: boolean; try?: boolean },
): Promise<void> {
  const found = await availability({ ...availabilityOptions(suite, flags), trial: flags.try });
  const plain = found.map(({ job, problems, versions, notes }) => {
    return {
      job: job.name,
      ready: problems.length === 0,
      missing: problems.map(({ message }) => message),
      versions,
      notes,
    };
  });
  console.log(flags.json ? JSON.stringify(plain, undefined, 2) : table(found.flatMap(rowsOf)));
  if (flags.target && plain.some(({ ready }) => !ready)) process.exitCode = EXIT.jobFailed;
}

export function define(command: Command): void {
  addAvailabilityFlags(command)
    .option('--try', "also fetch each job's packages, and run a test of one byte on it")
    .option('--json', 'print it as JSON')
    .action(targets);
}
