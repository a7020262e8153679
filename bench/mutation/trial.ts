/**
 * Finds the mutants that a suite notices: those on which a test fails that passes on the sound runtime. `noticedBy`
 * translates the suite once and runs it on all mutants. `isNoticedByKstest` is the slow way, to check that against.
 */
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { globSync } from 'tinyglobby';
import { openProject } from '../../ci/pipeline/project.js';
import { runSuite } from '../../ci/pipeline/run-suite.js';
import { forEachLanguage } from '../../cli/single-stage.js';
import type { Suite } from '../../kst/plan.js';
import { translateToFolder } from '../../runners/engine/translation.js';
import { DataFiles } from '../../runners/engine/workspace.js';
import { EXIT, JobError } from '../../support/errors.js';
import { mutate, type Mutant } from './mutants.js';
import type { Runtime } from './runtimes.js';

export interface Trial {
  suite: Suite;
  runtime: Runtime;
  /** For what the trial writes. */
  folder: string;
}

/** Gives the folder of the translated tests. */
async function translate({ suite, folder }: Trial, job: string): Promise<string> {
  const project = await openProject({ suite, targets: [job] });
  const out = mkdtempSync(join(folder, 'translated-'));
  await forEachLanguage(
    project,
    out,
    ({ name }) => name,
    async ({ job: { environment }, target, compiler, folder: destination }) => {
      await translateToFolder({ target, suite, environment, data: new DataFiles() }, compiler, {}, destination);
      return EXIT.ok;
    },
  );
  return join(out, job);
}

/**
 * A runner reads `{source, tests, mutants}` from standard input, and prints lines of JSON. The first lists the tests
 * that pass on the sound runtime. Then comes one for each mutant: the first of those tests that fails on it, or null.
 */
async function runTests(runtime: Runtime, cwd: string, mutants: readonly Mutant[]): Promise<Mutant[]> {
  const { runner, source } = runtime;
  const tests = globSync('spec*/test_*.{py,js}', { cwd }).sort();
  const input = JSON.stringify({ source, tests, mutants });
  const { stdout, stderr, signal } = await execa(runner[0], [runner[1]], { cwd, input, reject: false });
  const [passing = [], ...failures] = stdout.match(/.+/g)?.map((line) => JSON.parse(line) as unknown) ?? [];
  if ((passing as string[]).length === 0) throw new JobError('no test passes on the sound runtime', stderr);
  const noticed = mutants.filter((_, index) => failures[index]);
  const [fatal, ...rest] = mutants.slice(failures.length);
  if (!fatal) return noticed;
  // A mutant that fills Node's heap kills the runner with a signal, as it would kill a test process of kstest.
  if (!signal) throw new JobError('the runner of the mutants failed', stderr);
  return [...noticed, fatal, ...(await runTests(runtime, cwd, rest))];
}

export async function noticedBy(trial: Trial, mutants: readonly Mutant[]): Promise<Set<Mutant>> {
  const noticed = new Set<Mutant>();
  for (const job of trial.runtime.jobs) {
    const rest = mutants.filter((mutant) => !noticed.has(mutant));
    for (const mutant of await runTests(trial.runtime, await translate(trial, job), rest)) noticed.add(mutant);
  }
  return noticed;
}

async function passedUnderKstest({ suite, runtime, folder }: Trial, source: string): Promise<string[]> {
  const copy = join(folder, runtime.language);
  mkdirSync(copy, { recursive: true });
  writeFileSync(join(copy, runtime.file), source);
  const options = { suite, targets: runtime.jobs, runtimes: { [runtime.language]: copy }, dashboard: false };
  const { jobs } = await runSuite({ ...options, out: join(folder, 'out') });
  return jobs.flatMap(({ job, results }) =>
    [...results.verdicts].filter(([, { status }]) => status === 'passed').map(([name]) => `${job} ${name}`),
  );
}

export async function isNoticedByKstest(trial: Trial, mutant: Mutant): Promise<boolean> {
  const before = await passedUnderKstest(trial, trial.runtime.source);
  const after = new Set(await passedUnderKstest(trial, mutate(trial.runtime.source, mutant)));
  return before.some((test) => !after.has(test));
}
