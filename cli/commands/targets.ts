/** `kstest targets` */
import type { Command } from 'commander';
import colors from 'picocolors';
import { clip } from '../../aggregate/results/printable.js';
import { EXIT } from '../../support/errors.js';
import { addJobFlags, addSuiteArgument, projectOptions, type ProjectFlags } from '../flags.js';
import { availability, type Availability } from '../../ci/pipeline/availability.js';
import { table } from '../../support/table.js';

/** `Python 3.11.2 (main, ...)` says enough by its name and number. */
function brief([role, version]: [string, string]): string {
  const number = /\d+(\.\d+)+/.exec(version)?.[0];
  return role === 'runtime' ? `runtime: ${version}` : `${role} ${number ?? clip(version, 40)}`;
}

function rowsOf({ job, obstacles, versions, notes }: Availability): string[][] {
  const [first, ...others] = obstacles.map(({ message }) => message);
  if (first !== undefined) return [[job.name, colors.red('missing'), first], ...others.map((text) => ['', '', text])];
  const environments = Object.keys(job.name.includes('@') ? {} : (job.target.environments ?? {}));
  const more = [
    ...notes,
    ...(environments.length > 0 ? [`also: ${environments.map((name) => `${job.name}@${name}`).join(', ')}`] : []),
  ];
  const ready = [job.name, colors.green('ready'), Object.entries(versions).map(brief).join(', ')];
  return [ready, ...more.map((text) => ['', '', colors.dim(text)])];
}

async function targets(suite: string | undefined, flags: ProjectFlags & { json?: boolean }): Promise<void> {
  const found = await availability(projectOptions(suite, flags));
  const plain = found.map(({ job, obstacles, versions, notes }) => {
    return {
      job: job.name,
      ready: obstacles.length === 0,
      missing: obstacles.map(({ message }) => message),
      versions,
      notes,
    };
  });
  console.log(flags.json ? JSON.stringify(plain, undefined, 2) : table(found.flatMap(rowsOf)));
  if (flags.target && plain.some(({ ready }) => !ready)) process.exitCode = EXIT.jobFailed;
}

export function define(command: Command): void {
  addJobFlags(addSuiteArgument(command)).option('--json', 'print it as JSON').action(targets);
}
