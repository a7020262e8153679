/** `npm run bench -- [suite] [flags]`: times kstest on a copy of any suite, and prints medians and ratios. */
import { cpus } from 'node:os';
import { Command } from 'commander';
import { explainError } from '../cli/explain-error.js';
import { addJobFlags, commaList, positiveInteger, projectOptions, type ProjectFlags } from '../cli/flags.js';
import { availability } from '../ci/pipeline/availability.js';
import { loadSuite } from '../kst/suite/suite.js';
import { packagePath } from '../support/package-path.js';
import { crashRow, JOB_HEADER, jobRow, runtimeRow, scaleRow } from './cases.js';
import { CRASHERS } from './suite-edits.js';

interface Flags extends ProjectFlags {
  repeat: number;
  cases?: string[];
}

const CASES = ['jobs', 'isolate', 'runtime', 'scale', 'crashes'];
const BUILT = /^(cpp_stl_11|go|rust|nim|csharp)(@|$)/;

const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function printHeader(cells: string[]): void {
  console.log();
  printRow(cells);
  printRow(cells.map(() => '---'));
}

async function bench(folder: string, flags: Flags): Promise<void> {
  const ready = (await availability({ ...projectOptions(folder, flags), trial: true })).filter(
    ({ job, problems }) => job.target.kind === 'language' && problems.length === 0,
  );
  const jobs = ready.map(({ job }) => job.name);
  const runtimes = ready.flatMap(({ job: { target, environment } }) =>
    environment.runtime ? ['--runtime', `${target.language}=${environment.runtime}`] : [],
  );
  const setup = { suite: loadSuite(folder), flags: runtimes, repeat: flags.repeat };
  const wants = (name: string): boolean => (flags.cases ?? CASES).includes(name);
  console.log(`${setup.suite.tests.length} tests; medians of ${flags.repeat}; ${cpus().length} × ${cpus()[0]?.model}`);

  if (wants('jobs') || wants('isolate')) {
    printHeader(JOB_HEADER);
    const isPair = jobs.includes('java') && jobs.includes('java-write');
    for (const job of jobs.filter((name) => !isPair || name !== 'java-write')) {
      const group = isPair && job === 'java' ? [job, 'java-write'] : [job];
      printRow(await jobRow(setup, group, wants('isolate') && BUILT.test(job)));
    }
  }
  const rows = [
    ...(wants('runtime') && jobs.includes('python') ? [() => runtimeRow(setup)] : []),
    ...jobs
      .filter((job) => wants('scale') && /^(python|javascript)$/.test(job))
      .map((job) => () => scaleRow(setup, job)),
    ...jobs.filter((job) => wants('crashes') && CRASHERS[job]).map((job) => () => crashRow(setup, job)),
  ];
  if (rows.length > 0) printHeader(['Case', 'Result']);
  for (const row of rows) printRow(await row());
}

await addJobFlags(new Command('npm run bench --'))
  .argument('[suite]', 'the suite to copy and run', packagePath('specs'))
  .option('--repeat <n>', 'runs for each median', positiveInteger, 3)
  .option('--cases <names>', `some of: ${CASES.join(', ')}`, commaList)
  .action(bench)
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = explainError(error)));
