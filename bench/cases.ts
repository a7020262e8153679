/** The rows of the benchmark that change the suite, or run several jobs. Each function gives the cells of one row. */
import { cpSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { execa } from 'execa';
import { loadSuite } from '../ci/pipeline/load-suite.js';
import { machineFor } from '../ci/pipeline/project.js';
import { createHost } from '../runners/host/host.js';
import { DEFAULT_RELEASE } from '../runners/host/kaitai-release.js';
import { pipPackages } from '../runners/host/packages.js';
import { packagePath } from '../support/package-path.js';
import { alternating, coldRun, onCopies, onCopy, seconds, timeCells, timeOf, type Bench } from './measure.js';
import { median, type Measured, type SuiteCopy } from './suite-copy.js';
import { addCrashes, editRuntime, multiply } from './suite-edits.js';

const CRASHES = 30;
const SCALE = 10;

async function coldRuns(bench: Bench, copy: SuiteCopy, job: string): Promise<Measured[]> {
  return (await alternating(bench, [copy], (each) => coldRun(each, [job]))).flat();
}

/** A checkout as it is after `npm ci --ignore-scripts`: with its dependencies, and not built. */
function unbuiltCopy(checkout: string, folder: string): string {
  const filter = (path: string): boolean => !/^(\.git|node_modules|dist|test_out)$/.test(relative(checkout, path));
  cpSync(checkout, folder, { recursive: true, filter });
  symlinkSync(join(checkout, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** The build that `npm start` makes, and then a cold run. Both checkouts run the other's built-in suite. */
export function startRow(bench: Bench, available: readonly string[]): Promise<string[]> {
  const { other } = bench;
  const jobs = available.filter((job) => other?.jobs.has(job) ?? true);
  const suite = loadSuite(join(other?.checkout ?? packagePath(), 'specs'));
  return onCopies({ ...bench, suite, flags: [] }, jobs, async (copies) => {
    let count = 0;
    const runs = await alternating(bench, copies, async (copy) => {
      await copy.emptyBuildCache(jobs);
      const cwd = unbuiltCopy(copy.checkout, join(copy.folder, `checkout-${count++}`));
      const { durationMs } = await execa('npm', ['run', '--silent', 'prestart'], { cwd });
      const run = await copy.runFrom(cwd, jobs);
      return { seconds: durationMs / 1000 + run.seconds };
    });
    return ['`npm start`, cold', ...timeCells(runs), `${suite.tests.length} tests on ${jobs.join(', ')}`];
  });
}

export function runtimeRow(bench: Bench): Promise<string[]> {
  return onCopy(bench, async (copy) => {
    const runtime = join(copy.folder, 'runtime');
    const installed = await pipPackages(createHost(machineFor({})), 'python3', [`kaitaistruct==${DEFAULT_RELEASE}`]);
    cpSync(installed, runtime, { recursive: true });
    const run = (): Promise<Measured> => copy.run(['python', 'javascript'], '--runtime', `python=${runtime}`);
    const before = (await run(), await run());
    editRuntime(join(runtime, 'kaitaistruct.py'));
    const after = await run();
    const again = (job: string): number => (before.rows.get(job)?.cached ?? 0) - (after.rows.get(job)?.cached ?? 0);
    const outcome = `${again('python')} Python tests and ${again('javascript')} JavaScript tests run again`;
    return ["Python's runtime changed", ...timeCells([[after]]), outcome];
  });
}

export function scaleRow(bench: Bench, job: string): Promise<string[]> {
  return onCopy(bench, async (copy) => {
    const small = await coldRuns(bench, copy, job);
    multiply(copy.suite, SCALE);
    const large = await coldRuns(bench, copy, job);
    const ratio = `${(timeOf(large) / timeOf(small)).toFixed(1)} times the time`;
    const memory = `kstest itself takes ${Math.max(...large.map(({ peakMib }) => peakMib)).toFixed(0)} MiB`;
    return [`\`${job}\`, cold, ${large[0]?.statuses.length} tests`, ...timeCells([large]), `${ratio}; ${memory}`];
  });
}

export function crashRow(bench: Bench, job: string): Promise<string[]> {
  return onCopy(bench, async (copy) => {
    const runStage = (runs: Measured[]): number => median(runs.map(({ rows }) => rows.get(job)?.runSeconds ?? NaN));
    const clean = await coldRuns(bench, copy, job);
    const passing = clean[0]?.statuses.find((line) => line.endsWith(' passed'))?.split(' ')[1] ?? '';
    const start = runStage([await copy.run([job], '--force', '-k', passing)]);
    addCrashes(copy.suite, job, CRASHES);
    const crashing = runStage(await coldRuns(bench, copy, job));
    const remark = `${seconds(runStage(clean))} without them; one process start takes ${seconds(start)}`;
    return [`\`${job}\`, run stage with ${CRASHES} crashes`, seconds(crashing), '', '', remark];
  });
}
