/** A copy of a suite with a build cache of its own, and timed runs of one checkout's built command on it. */
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import { execa } from 'execa';
import { loadResults } from '../aggregate/results/job-folder.js';
import { targetOf } from '../aggregate/results/job-names.js';
import type { Suite } from '../kst/plan.js';
import { loadSuite } from '../kst/suite/suite.js';
import { clearArea } from '../runners/host/cache-size.js';
import { areaFolder, defaultCacheFolder } from '../runners/host/cache.js';
import { JobError } from '../support/errors.js';
import { packagePath } from '../support/package-path.js';

const MEMORY_HOOK = packagePath('bench/assets/report-memory.cjs');

export interface Measured {
  seconds: number;
  /** Of kstest's own process. */
  peakMib: number;
  /** By job, from the closing table. */
  rows: Map<string, { cached: number; tests: number; runSeconds: number }>;
  /** `job test status`, sorted. */
  statuses: string[];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

function rowsOf(stdout: string): Measured['rows'] {
  const rows = [...stdout.matchAll(/^(\S+) +(?:ok|unexpected)((?: +[\d.]+){11})$/gm)].map(
    ([, job = '', cells = '']) => {
      const [tests = 0, , , , , cached = 0, , , , runSeconds = 0] = cells.trim().split(/ +/).map(Number);
      return [job, { tests, cached, runSeconds }] as const;
    },
  );
  return new Map(rows);
}

export class SuiteCopy {
  readonly suite: Suite;
  private readonly cache: string;
  private readonly flags: string[];

  /** The packages are those of the user's cache, so no run waits for the network. */
  constructor(
    readonly folder: string,
    /** The folder of a built kstest. */
    readonly checkout: string,
    original: Suite,
    flags: readonly string[],
  ) {
    const root = join(folder, 'suite');
    const filter = (path: string): boolean => !/[/\\](\.git|node_modules|test_out)$/.test(path);
    cpSync(original.root, root, { recursive: true, dereference: true, filter });
    makeWritable(root);
    const importPaths = original.importPaths.filter((path) => !(path + sep).startsWith(original.root + sep));
    this.suite = loadSuite(root, { importPaths });
    this.flags = [...flags, ...importPaths.flatMap((path) => ['-I', path])];
    this.cache = join(folder, 'cache');
    const packages = areaFolder(defaultCacheFolder(), 'packages');
    for (const path of [this.cache, packages]) mkdirSync(path, { recursive: true });
    symlinkSync(packages, areaFolder(this.cache, 'packages'), 'junction');
  }

  /** Go has a cache of its own. It is left with what one test needs, which is mostly the standard library. */
  async emptyBuildCache(jobs: readonly string[]): Promise<void> {
    rmSync(join(this.folder, 'go'), { recursive: true, force: true });
    const goJobs = jobs.filter((job) => targetOf(job) === 'go');
    if (goJobs.length > 0) await this.runOneTest(goJobs);
    clearArea(this.cache, 'build');
    rmSync(join(this.folder, 'out'), { recursive: true, force: true });
  }

  /** It fetches the packages that the checkout needs, too. */
  runOneTest(jobs: readonly string[]): Promise<Measured> {
    return this.run(jobs, '--force', '--shard', `1/${this.suite.tests.length}`);
  }

  /** Node's arguments and variables for `kstest run` on this copy. */
  command(
    jobs: readonly string[],
    flags: readonly string[],
    checkout = this.checkout,
  ): { args: string[]; env: NodeJS.ProcessEnv } {
    const kstest = ['--require', MEMORY_HOOK, join(checkout, 'dist/ci/main.js')];
    const folders = ['-o', join(this.folder, 'out'), '--cache-dir', this.cache];
    const env = { BENCH_MEMORY: join(this.folder, 'memory'), GOCACHE: join(this.folder, 'go') };
    return {
      args: [...kstest, 'run', this.suite.root, '-t', jobs.join(), ...folders, ...this.flags, ...flags],
      env: { ...env, NO_COLOR: '1', GITHUB_ACTIONS: undefined },
    };
  }

  /** `job test status` for each verdict of the last run, sorted. */
  statuses(jobs: readonly string[]): string[] {
    return loadResults(jobs.map((job) => join(this.folder, 'out', job)))
      .flatMap(({ job, results }) => [...results.verdicts].map(([name, { status }]) => `${job} ${name} ${status}`))
      .sort();
  }

  /** The wall time is that of the whole command, from Node's start to the dashboard. */
  run(jobs: readonly string[], ...flags: string[]): Promise<Measured> {
    return this.runFrom(this.checkout, jobs, flags);
  }

  async runFrom(checkout: string, jobs: readonly string[], flags: readonly string[] = []): Promise<Measured> {
    const { args, env } = this.command(jobs, flags, checkout);
    const { exitCode, stdout, all, durationMs } = await execa(process.execPath, args, {
      env,
      reject: false,
      all: true,
    });
    if (exitCode !== 0 && exitCode !== 1) throw new JobError(`a run of ${jobs.join()} failed`, all.slice(-3000));
    const peakMib = Number(readFileSync(join(this.folder, 'memory'), 'utf8')) / 1024;
    return { seconds: durationMs / 1000, peakMib, rows: rowsOf(stdout), statuses: this.statuses(jobs) };
  }
}

/** A copy of a read-only suite is read-only too. */
function makeWritable(root: string): void {
  for (const name of ['', ...readdirSync(root, { recursive: true, encoding: 'utf8' })]) {
    chmodSync(join(root, name), statSync(join(root, name)).mode | 0o200);
  }
}
