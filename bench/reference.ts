/** `node dist/bench/reference.js [KSY DATA]... [--suite DIR]`: the speed of the reference interpreter. */
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { Command } from 'commander';
import { execa } from 'execa';
import { explainError } from '../cli/explain-error.js';
import { repeated } from '../cli/flags.js';
import { withTemporaryFolder } from '../runners/host/temporary-folder.js';
import { InputError } from '../support/errors.js';
import { packagePath } from '../support/package-path.js';
import { generatedCapture } from './generated-capture.js';
import { median } from './suite-copy.js';
import { speedsOf } from './reference-speed.js';

interface Flags {
  importPath?: string[];
  suite: string;
}

const PACKETS = 100_000;
const SUITE_RUNS = 5;

const printRow = (cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);

async function printSpeeds(pairs: string[], importPaths: string[]): Promise<void> {
  const header = ['Format', 'File', 'Bytes', 'Values', '`seq` alone', 'Every value'];
  printRow(header);
  printRow(header.map(() => '---'));
  for (let at = 0; at < pairs.length; at += 2) {
    const [ksy = '', file = ''] = pairs.slice(at);
    const { bytes, values, interpreter, generated } = await speedsOf(ksy, file, importPaths);
    const times = (['parse', 'whole'] as const).map(
      (kind) => `${interpreter[kind].toPrecision(3)} ms, ${(interpreter[kind] / generated[kind]).toFixed(1)}×`,
    );
    printRow([basename(ksy), basename(file), bytes, values, ...times]);
  }
}

async function printSuiteTime(suite: string, folder: string): Promise<void> {
  const times: number[] = [];
  for (let run = 0; run < SUITE_RUNS; run++) {
    const places = ['--cache-dir', join(folder, `cache-${run}`), '--out', join(folder, `out-${run}`)];
    const args = [packagePath('dist/ci/main.js'), 'run', suite, '-t', 'reference', ...places];
    const { exitCode, all, durationMs } = await execa(process.execPath, args, { reject: false, all: true });
    if (exitCode !== 0 && exitCode !== 1) throw new InputError(all);
    times.push(durationMs / 1000);
  }

  console.log(`\n\`-t reference\` on ${basename(suite)}, with an empty cache: ${median(times).toFixed(2)} s`);
}

async function bench(pairs: string[], { importPath = [], suite }: Flags): Promise<void> {
  if (pairs.length % 2 !== 0) throw new InputError('give a data file after each .ksy.');
  console.log(
    `The interpreter's time, and its ratio to the generated JavaScript's; ${cpus().length} × ${cpus()[0]?.model}\n`,
  );
  await withTemporaryFolder(async (folder) => {
    await printSpeeds(pairs.length > 0 ? pairs : generatedCapture(folder, PACKETS), importPath);
    await printSuiteTime(suite, folder);
  });
}

await new Command('node dist/bench/reference.js')
  .argument('[ksy-and-data...]', 'formats, each followed by a file to read (default: a generated capture)')
  .option('-I, --import-path <dir>', 'a folder for imports that start with /; may be repeated', repeated)
  .option('--suite <dir>', 'the suite to run on the reference column', packagePath('specs'))
  .action(bench)
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = explainError(error)));
