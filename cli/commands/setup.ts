/** `kstest setup`: the one command that changes the system, and only with `--yes`. */
import type { Command } from 'commander';
import { availability, type Availability } from '../../ci/pipeline/availability.js';
import { aptCommands, installWithApt } from '../../runners/host/apt.js';
import { UnavailableError } from '../../runners/host/tools.js';
import { EXIT, type JobError } from '../../support/errors.js';
import { addAvailabilityFlags, availabilityOptions, type AvailabilityFlags } from '../availability-flags.js';

const SHOWN_LOG_LINES = 20;

function packagesFor(error: JobError): string[] {
  return error instanceof UnavailableError && Array.isArray(error.remedy) ? error.remedy : [];
}

/** A target names only the first thing that it lacks, so all of its packages are taken. */
function missingPackages(found: readonly Availability[]): string[] {
  const lists = found.map(({ job, problems }) => {
    const named = problems.flatMap(packagesFor);
    return named.length > 0 ? [...named, ...job.target.debianPackages] : [];
  });
  return [...new Set(lists.flat())].sort();
}

function printProblems(found: readonly Availability[], isShown: (problem: JobError) => boolean): void {
  for (const { job, problems } of found) {
    for (const { message, log } of problems.filter(isShown)) {
      const tail = log.trim().split('\n').slice(-SHOWN_LOG_LINES).join('\n');
      console.log(`${job.name} cannot run: ${message}\n${tail}`.trimEnd());
    }
  }
}

async function setup(suite: string | undefined, flags: AvailabilityFlags & { yes?: boolean }): Promise<void> {
  const options = availabilityOptions(suite, flags);
  const before = await availability(options);
  const packages = missingPackages(before);
  if (packages.length === 0) console.log('No system package is missing.');
  else {
    console.log(flags.yes ? 'Running:' : 'With --yes, this runs:');
    for (const words of aptCommands(packages)) console.log(`  ${words.join(' ')}`);
  }
  if (!flags.yes) {
    printProblems(before, (problem) => packagesFor(problem).length === 0);
    console.log("With --yes, runtimes and test frameworks are fetched into kstest's cache now, not on first use.");
    return;
  }

  const left = packages.length > 0 ? await installWithApt(packages) : [];
  if (left.length > 0) console.log(`apt-get cannot install these here. Install them another way: ${left.join(' ')}`);
  const after = await availability({ ...options, trial: true });
  printProblems(after, () => true);
  const ready = after.filter(({ problems }) => problems.length === 0);
  console.log(`Ready: ${ready.map(({ job }) => job.name).join(', ') || 'nothing'}`);
  // As in a run, a job that nobody named may be left out.
  if (flags.target ? ready.length < after.length : ready.length === 0) process.exitCode = EXIT.jobFailed;
}

export function define(command: Command): void {
  addAvailabilityFlags(command).option('-y, --yes', 'install; without it, only say what is missing').action(setup);
}
