/** `npm run bench -- [suite] [flags]`: times kstest on a copy of any suite, and prints a Markdown table. */
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { execa } from 'execa';
import { availability } from '../ci/pipeline/availability.js';
import { loadSuite } from '../ci/pipeline/load-suite.js';
import { explainError } from '../cli/explain-error.js';
import { addJobFlags, commaList, positiveInteger, projectOptions, type ProjectFlags } from '../cli/flags.js';
import type { Job } from '../runners/engine/job.js';
import { InputError } from '../support/errors.js';
import { packagePath } from '../support/package-path.js';
import { inputFolder } from '../support/paths.js';
import { crashRow, runtimeRow, scaleRow, startRow } from './cases.js';
import { jobRows, type JobRows } from './job-rows.js';
import { coldRun, onCopy, SLOW_SECONDS, type Bench } from './measure.js';
import { CRASHERS } from './suite-edits.js';

interface Flags extends ProjectFlags {
  against?: string;
  runtimes?: string;
  rows?: string[];
  repeat: number;
  repeatSlow: number;
  saves: number;
}

const DEFAULT_ROWS = ['cold', 'isolate', 'watch', 'saves', 'scale', 'start'];
const ROWS = [...DEFAULT_ROWS, 'edit', 'runtime', 'crashes'];

/** Without `-t`, the jobs that get each row. With it, each named job gets every row that is asked for. */
const DEFAULT_JOBS: Record<string, RegExp> = {
  cold: /^(javascript|python|ruby|php|lua|perl|java|go|csharp|zig|cpp_stl_11|rust|nim)$/,
  edit: /^(javascript|python|java|go|cpp_stl_11|rust)$/,
  isolate: /^(cpp_stl_11|rust)$/,
  watch: /^(javascript|python|ruby|php|lua|perl|reference|cpp_stl_11)$/,
  saves: /^python$/,
  scale: /^python$/,
  crashes: /^(python|cpp_stl_11)$/,
};

const printRow = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function runtimesOf({ runtime, runtimes }: Flags): Record<string, string> {
  const folder = runtimes === undefined ? undefined : resolve(inputFolder(runtimes, '--runtimes'));
  const found = folder === undefined ? [] : readdirSync(folder).map((name) => [name, join(folder, name)] as const);
  return { ...Object.fromEntries(found), ...runtime };
}

/** The names of the jobs that a checkout says it can run. */
async function readyIn(checkout: string, args: readonly string[]): Promise<Set<string>> {
  const main = join(checkout, 'dist/ci/main.js');
  if (!existsSync(main))
    throw new InputError(`${checkout} is not a built checkout of kstest: it has no dist/ci/main.js.`);
  const { stdout } = await execa(process.execPath, [main, 'targets', '--json', ...args]);
  const jobs = JSON.parse(stdout) as { job: string; ready: boolean }[];
  return new Set(jobs.filter(({ ready }) => ready).map(({ job }) => job));
}

function runtimeFlags(jobs: readonly Job[]): string[] {
  const pairs = jobs.flatMap(({ target, environment: { runtime } }) =>
    runtime ? [`${target.language}=${runtime}`] : [],
  );
  return [...new Set(pairs)].flatMap((pair) => ['--runtime', pair]);
}

async function openBench(folder: string, flags: Flags): Promise<{ bench: Bench; jobs: string[] }> {
  // The trial fetches each job's packages, so that no timed run waits for the network.
  const found = await availability({ ...projectOptions(folder, flags), runtimes: runtimesOf(flags), trial: true });
  for (const { job, problems } of found)
    if (problems[0]) console.error(`${job.name} is left out: ${problems[0].message}`);
  const ready = found.filter(({ problems }) => problems.length === 0).map(({ job }) => job);
  const checkout = flags.against && resolve(flags.against);
  // The other checkout refuses the runtime of a language that it has no target for.
  const known = (job: Job): boolean => !checkout || existsSync(join(checkout, 'runners/targets', job.target.language));
  const shared = runtimeFlags(ready.filter(known));
  const other = checkout ? { checkout, jobs: await readyIn(checkout, shared) } : undefined;
  const compiler = flags.compiler === undefined ? [] : ['--compiler', flags.compiler];
  const { repeat, repeatSlow } = flags;
  const runFlags = [
    ...(other && ready.some(({ name }) => other.jobs.has(name)) ? shared : runtimeFlags(ready)),
    ...compiler,
  ];
  return {
    bench: { suite: loadSuite(folder), flags: runFlags, repeat, repeatSlow, other },
    jobs: ready.map(({ name }) => name),
  };
}

async function main(folder: string, flags: Flags): Promise<void> {
  const rows = flags.rows ?? DEFAULT_ROWS;
  const unknown = rows.find((name) => !ROWS.includes(name));
  if (unknown !== undefined) throw new InputError(`there is no row \`${unknown}\`. The rows are: ${ROWS.join(', ')}.`);
  const { bench, jobs } = await openBench(folder, flags);
  const wants = (row: string, job: string): boolean =>
    rows.includes(row) && (flags.target !== undefined || (DEFAULT_JOBS[row]?.test(job) ?? true));

  const method = `medians of ${bench.repeat}, or of ${bench.repeatSlow} above ${SLOW_SECONDS} s`;
  console.log(`${bench.suite.tests.length} tests; ${method}; ${cpus().length} × ${cpus()[0]?.model}\n`);
  printRow(['Case', 'This checkout', 'The other', 'Times as fast', 'Remarks']);
  printRow(Array.from({ length: 5 }, () => '---'));
  // V8's code cache of the compiler is kept with the packages, and the first large run writes it.
  if (jobs.includes('javascript') && rows.includes('cold'))
    await onCopy(bench, (copy) => coldRun(copy, ['javascript']));

  const isPair = jobs.includes('java') && jobs.includes('java-write');
  for (const job of jobs.filter((name) => !isPair || name !== 'java-write')) {
    const [cold = false, edit = false, watch = false, isolate = false] = ['cold', 'edit', 'watch', 'isolate'].map(
      (row) => wants(row, job),
    );
    const wanted: JobRows = { cold, edit, watch, isolate, saves: wants('saves', job) ? flags.saves : 0 };
    const group = isPair && job === 'java' ? [job, 'java-write'] : [job];
    if (Object.values(wanted).some(Boolean)) await jobRows(bench, group, wanted, printRow);
    if (wants('scale', job)) printRow(await scaleRow(bench, job));
    if (wants('crashes', job) && CRASHERS[job]) printRow(await crashRow(bench, job));
  }
  if (rows.includes('runtime') && jobs.includes('python')) printRow(await runtimeRow(bench));
  if (rows.includes('start')) printRow(await startRow(bench, await jobsOfStart(bench, jobs)));
}

/** The jobs that both checkouts can run with no runtime folder, as under `npm start`. */
async function jobsOfStart({ other }: Bench, jobs: readonly string[]): Promise<string[]> {
  const ready = await Promise.all([packagePath(), ...(other ? [other.checkout] : [])].map((each) => readyIn(each, [])));
  return jobs.filter((job) => ready.every((names) => names.has(job)));
}

await addJobFlags(new Command('npm run bench --'))
  .argument('[suite]', 'the suite to copy and run', packagePath('specs'))
  .option('--against <dir>', 'another built checkout of kstest, to time in turns with this one')
  .option('--runtimes <dir>', 'a folder that holds a runtime folder for each language')
  .option('--compiler <build>', 'the compiler for every run')
  .option('--rows <names>', `some of: ${ROWS.join(', ')} (default: ${DEFAULT_ROWS.join(', ')})`, commaList)
  .option('--repeat <n>', 'runs for each median', positiveInteger, 3)
  .option('--repeat-slow <n>', `the same for a case that takes more than ${SLOW_SECONDS} s`, positiveInteger, 1)
  .option('--saves <n>', 'for the row `saves`', positiveInteger, 500)
  .action(main)
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = explainError(error)));
