/** `npm run bench:mutation -- [SUITE...]`: how many planted bugs each suite notices. */
import { basename } from 'node:path';
import { Command, Option } from 'commander';
import { loadSuite } from '../../ci/pipeline/load-suite.js';
import { explainError } from '../../cli/explain-error.js';
import type { Suite } from '../../kst/plan.js';
import { withTemporaryFolder } from '../../runners/host/temporary-folder.js';
import { EXIT, InputError } from '../../support/errors.js';
import { packagePath } from '../../support/package-path.js';
import { harmlessMutants } from './harmless.js';
import { nameOf, sample, type Mutant } from './mutants.js';
import { RUNTIMES, type Runtime } from './runtimes.js';
import { isNoticedByKstest, noticedBy, type Trial } from './trial.js';

interface Flags {
  seed: string;
  count: number;
  exceptSeed?: string;
  language?: string;
  verify: number;
  missed?: boolean;
}

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InputError(`\`${text}\` is not a whole number.`);
  return Number(text);
}

function describe({ file, source }: Runtime, mutant: Mutant): string {
  const [replaced] = source.slice(mutant.start, mutant.end).split('\n');
  return `${file}:${nameOf(mutant)}   in ${mutant.within}, for: ${replaced}`;
}

function draw({ mutants }: Runtime, { seed, count, exceptSeed }: Flags): Mutant[] {
  const excluded = new Set(exceptSeed === undefined ? [] : sample(mutants, exceptSeed, count));
  const candidates = mutants.filter((mutant) => !excluded.has(mutant));
  return sample(candidates, seed, count);
}

/** Runs `kstest run` on some noticed mutants and on as many others. */
async function verify(trial: Trial, planted: Mutant[], noticed: Set<Mutant>, { seed, verify }: Flags): Promise<void> {
  for (const group of [[...noticed], planted.filter((mutant) => !noticed.has(mutant))]) {
    for (const mutant of sample(group, seed, verify)) {
      const agrees = (await isNoticedByKstest(trial, mutant)) === noticed.has(mutant);
      console.error(`kstest run ${agrees ? 'agrees' : 'DISAGREES'} on ${describe(trial.runtime, mutant)}`);
      if (!agrees) process.exitCode = EXIT.unexpected;
    }
  }
}

async function measure(runtime: Runtime, suites: Suite[], folder: string, flags: Flags): Promise<void> {
  const planted = draw(runtime, flags);
  const harmless = harmlessMutants(runtime.language, runtime.mutants);
  const results = new Map<Suite, Set<Mutant>>();
  for (const suite of suites) {
    const trial = { suite, runtime, folder };
    const noticed = await noticedBy(trial, planted);
    results.set(suite, noticed);
    for (const mutant of noticed) {
      if (harmless.delete(mutant)) console.error(`Listed as harmless, but noticed: ${describe(runtime, mutant)}`);
    }
    await verify(trial, planted, noticed, flags);
  }
  const counted = planted.filter((mutant) => !harmless.has(mutant));
  for (const [suite, noticed] of results) {
    const share = `${((100 * noticed.size) / Math.max(1, counted.length)).toFixed(1)}%`;
    const counts = [runtime.mutants.length, planted.length, planted.length - counted.length, noticed.size];
    printRow([runtime.language, basename(suite.root), ...counts, share]);
    const missed = flags.missed ? counted.filter((mutant) => !noticed.has(mutant)) : [];
    for (const mutant of missed) console.error(`Missed: ${describe(runtime, mutant)}`);
  }
}

async function bench(folders: string[], flags: Flags): Promise<void> {
  const suites = (folders.length > 0 ? folders : [packagePath('specs')]).map((folder) => loadSuite(folder));
  const header = ['Runtime', 'Suite', 'Possible', 'Planted', 'Harmless', 'Noticed', 'Of the harmful'];
  printRow(header);
  printRow(header.map(() => '---'));
  for (const [language, open] of Object.entries(RUNTIMES)) {
    if ((flags.language ?? language) !== language) continue;
    const runtime = await open();
    await withTemporaryFolder((folder) => measure(runtime, suites, folder, flags));
  }
}

await new Command('npm run bench:mutation --')
  .argument('[suites...]', 'the suites to compare (default: the built-in one)')
  .option('--seed <text>', 'chooses the mutants', '1')
  .option('--count <n>', 'how many mutants of each runtime', wholeNumber, 300)
  .option('--except-seed <text>', 'draw none of the mutants that this seed draws')
  .addOption(new Option('--language <name>', 'only this runtime').choices(Object.keys(RUNTIMES)))
  .option('--verify <n>', 'check n noticed mutants and n others with `kstest run`', wholeNumber, 0)
  .option('--missed', 'list the harmful mutants that each suite misses')
  .action(bench)
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = explainError(error)));
