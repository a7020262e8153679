/** `kstest setup`: the one command that changes the system, and only with `--yes`. */
import type { Command } from 'commander';
import { execa } from 'execa';
import which from 'which';
import { UnavailableError } from '../../runners/host/tools.js';
import { EXIT, JobError } from '../../support/errors.js';
import { addJobFlags, addSuiteArgument, projectOptions, type ProjectFlags } from '../flags.js';
import { availability, type Availability } from '../../ci/pipeline/availability.js';

function packagesFor(error: JobError): string[] {
  return error instanceof UnavailableError && Array.isArray(error.remedy) ? error.remedy : [];
}

/** A target names only the first thing that it misses, so all of its packages are taken. */
function missingPackages(found: readonly Availability[]): string[] {
  const lists = found.map(({ job, obstacles }) => {
    const named = obstacles.flatMap(packagesFor);
    return named.length > 0 ? [...named, ...job.target.debianPackages] : [];
  });
  return [...new Set(lists.flat())].sort();
}

function aptCommands(packages: string[]): string[][] {
  const sudo = process.getuid?.() === 0 ? [] : ['sudo'];
  return [
    [...sudo, 'apt-get', 'update'],
    [...sudo, 'apt-get', 'install', '--yes', '--no-install-recommends', ...packages],
  ];
}

async function install(packages: string[]): Promise<void> {
  if (!which.sync('apt-get', { nothrow: true })) {
    throw new JobError(`there is no apt-get here. Install what Debian calls: ${packages.join(' ')}`);
  }
  for (const [program = '', ...args] of aptCommands(packages)) {
    const env = { DEBIAN_FRONTEND: 'noninteractive' };
    const { failed } = await execa(program, args, { stdio: 'inherit', reject: false, env });
    if (failed) throw new JobError(`\`${[program, ...args].join(' ')}\` failed`);
  }
}

async function setup(suite: string | undefined, flags: ProjectFlags & { yes?: boolean }): Promise<void> {
  const options = projectOptions(suite, flags);
  let found = await availability(options);
  const packages = missingPackages(found);
  if (packages.length > 0) {
    console.log(flags.yes ? 'Running:' : 'With --yes, this runs:');
    for (const words of aptCommands(packages)) console.log(`  ${words.join(' ')}`);
    if (flags.yes) found = await install(packages).then(() => availability(options));
  } else console.log('No system package is missing.');

  for (const { job, obstacles } of found) {
    const left = obstacles.filter((error) => flags.yes || packagesFor(error).length === 0);
    for (const { message } of left) console.log(`${job.name} cannot run: ${message}`);
  }
  const ready = found.filter(({ obstacles }) => obstacles.length === 0);
  if (!flags.yes)
    return console.log(
      "With --yes, runtimes and test frameworks are fetched into kstest's cache now, not on first use.",
    );
  await Promise.all(ready.map(({ prepare }) => prepare()));
  console.log(`Ready: ${ready.map(({ job }) => job.name).join(', ') || 'nothing'}`);
  if (flags.target && ready.length < found.length) process.exitCode = EXIT.jobFailed;
}

export function define(command: Command): void {
  addJobFlags(addSuiteArgument(command)).option('-y, --yes', 'install, and not only say what would be').action(setup);
}
