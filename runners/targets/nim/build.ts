/** Builds one batch of Nim tests, and finds the files to blame when that fails. */
import { existsSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { handWrittenPaths, pathsOf, type Batch, type BatchResult } from '../../codegen/batches.js';
import { checkForMissingLibrary } from '../../codegen/c-toolchain.js';
import { withLauncher, type Host } from '../../host/host.js';
import { executableName, type Finished } from '../../host/process.js';
import type { Tool } from '../../host/tools.js';
import type { Blame } from '../../target.js';
import { blame, crashOf, lastOpened, readErrors, withoutNoise } from './diagnostics.js';
import { mergeModules } from './merge-c.js';
import { MAIN, SUPPORT_PATHS } from './program.js';

export const RUNTIME_MODULE = 'kaitai_struct_nim_runtime.nim';

export interface NimTools {
  host: Host;
  nim: Tool;
  cc: Tool;
  runtime: string;
}

function cacheOf(batch: Batch): string {
  return join(batch.output, 'cache');
}

/** In the output, the batch's files have their paths in the workspace. */
async function runNim({ host, nim, runtime }: NimTools, batch: Batch, args: string[], file: string): Promise<Finished> {
  const common = [
    ...['--skipUserCfg', '--skipParentCfg', '--noNimblePath', `--path:${runtime}`, '--colors:off', '--warnings:off'],
    ...['--hint:all:off', '--hint:Processing:on', '--processing:filenames', '--listFullPaths:on', '--spellSuggest:0'],
    ...['--define:kstestRun', '--parallelBuild:1', `--nimcache:${cacheOf(batch)}`],
    ...[...host.environment.flags, '--assertions:on'],
  ];
  const finished = await host.exec({ program: nim.path, args: [...args, ...common, file], cwd: batch.sources });
  return { ...finished, output: finished.output.replaceAll(batch.sources + sep, '') };
}

/** A crash names no file. The culprit is one of the files that were open, and it also crashes the compiler alone. */
async function blameCrash(tools: NimTools, batch: Batch, suspects: string[]): Promise<Blame[]> {
  for (const path of suspects) {
    const crash = crashOf((await runNim(tools, batch, ['check'], path)).output);
    if (crash) return [{ path, message: `${path}: the Nim compiler crashed: ${crash}` }];
  }
  return [];
}

/** A package that hand-written code imports and the job does not provide is no fault of Kaitai. */
function checkForMissingPackage(batch: Batch, blamed: Blame[]): void {
  const handWritten = handWrittenPaths(batch);
  for (const { path, message } of blamed.filter((each) => handWritten.has(each.path))) {
    const name = /Error: cannot open file: (\w\S*)/.exec(message)?.[1];
    if (name === undefined || existsSync(join(batch.workspace, dirname(path), `${name}.nim`))) continue;
    if (batch.specs.some(({ needs, wants }) => [...needs, ...wants].includes(`format:${posix.basename(name)}`)))
      continue;
    const remedy = "Install its package, and add `--path:FOLDER` to the job's `flags`.";
    throw new JobError(`${path} needs the module \`${name}\`, which was not found. ${remedy}`, message);
  }
}

async function explain(tools: NimTools, batch: Batch, { output, ending }: Finished): Promise<BatchResult> {
  const log = `${withoutNoise(output)}nim ended with ${ending}\n`;
  checkForMissingLibrary(log);
  const errors = readErrors(output);
  if (errors[0]?.places[0]?.path.endsWith(`/${RUNTIME_MODULE}`)) {
    throw new JobError(`the Nim runtime in ${tools.runtime} does not compile`, errors[0].message);
  }
  const paths = pathsOf(batch);
  const blamed = blame(errors, paths);
  checkForMissingPackage(batch, blamed);
  const suspects = crashOf(output) ? lastOpened(output).filter((path) => paths.has(path)) : [];
  const unexplained = suspects.filter((path) => !blamed.some((each) => each.path === path));
  return { kind: 'failed', log, blamed: [...blamed, ...(await blameCrash(tools, batch, unexplained))] };
}

/** Compiles the C that Nim has written, with the generated modules as one file. Hand-written ones may hold any C. */
function compileMerged(tools: NimTools, batch: Batch, program: string): Promise<Finished> {
  const handWritten = handWrittenPaths(batch);
  const modules = [...pathsOf(batch), ...SUPPORT_PATHS].filter((path) => !handWritten.has(path));
  mergeModules(join(cacheOf(batch), MAIN.replace(/nim$/, 'json')), modules);
  return runNim(tools, batch, ['jsonscript', '--skipCfg', `--out:${program}`], MAIN);
}

/** Hand-written code may load a shared library, which Nim looks for only when the program starts. */
async function checkSharedLibraries({ host }: NimTools, program: string): Promise<void> {
  const { output } = await host.exec(withLauncher({ program, args: ['--load-only'] }, host.environment));
  checkForMissingLibrary(output);
}

export async function buildBatch(tools: NimTools, batch: Batch): Promise<BatchResult> {
  const program = join(batch.output, executableName('all_tests'));
  const family = tools.cc.version.includes('clang') ? 'clang' : 'gcc';
  const cc = [`--cc:${family}`, `--${family}.exe:${tools.cc.path}`, `--${family}.linkerexe:${tools.cc.path}`];
  const args = ['c', ...cc, `--out:${program}`];
  // Without `errorMax`, Nim stops at the first error, and each bad file would cost an attempt.
  const translated = await runNim(tools, batch, [...args, '--compileOnly', '--errorMax:0'], MAIN);
  if (!translated.ok) return explain(tools, batch, translated);
  const merged = await compileMerged(tools, batch, program);
  // Only a build of separate files can say which module is at fault.
  const built = merged.ok ? translated : await runNim(tools, batch, args, MAIN);
  if (!built.ok) return explain(tools, batch, built);
  if (handWrittenPaths(batch).size > 0) await checkSharedLibraries(tools, program);
  return { kind: 'built', program, log: withoutNoise(merged.output + built.output) };
}
