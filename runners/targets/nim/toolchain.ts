/** Finds Nim, and builds batches of tests. `nim c` stops at the first error, so `nim check` looks for them all first. */
import { existsSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { JobError } from '../../../support/errors.js';
import type { Host } from '../../host/host.js';
import { executableName, type Finished } from '../../host/process.js';
import { findTool, requireRuntimeFolder, type Tool } from '../../host/tools.js';
import type { Blame, Detected, Spec, Toolchain } from '../../target.js';
import { batchToolchain, pathsOf, type Batch, type BatchResult, type Launch } from '../../codegen/batches.js';
import { blame, crashOf, lastOpened, readErrors, withoutNoise } from './diagnostics.js';
import { ASSETS, MAIN, programFiles, sourceOf, UPSTREAM_SPECS } from './program.js';

export const DEBIAN_PACKAGES = ['nim', 'gcc'];
const RUNTIME_MODULE = 'kaitai_struct_nim_runtime.nim';
/** Each batch compiles the standard library and the support files anew. */
const SPECS_PER_BATCH = { fewest: 40, most: 400 };
/** Generated code imports these from the standard library, and a format of the same name would take their place. */
const SHADOWING = ['options', 'sequtils', 'strutils', 'unicode'].map((id) => `format:${id}`);

interface Nim {
  host: Host;
  nim: Tool;
  cc: Tool;
  runtime: string;
}

/** In the output, the batch's files have their paths in the workspace. */
async function invoke({ host, nim, runtime }: Nim, batch: Batch, args: string[], file: string): Promise<Finished> {
  const common = [
    ...['--skipUserCfg', '--skipParentCfg', '--noNimblePath', `--path:${runtime}`, '--colors:off', '--warnings:off'],
    ...['--hint:all:off', '--hint:Processing:on', '--processing:filenames', '--listFullPaths:on', '--spellSuggest:0'],
    ...[`--nimcache:${join(batch.output, 'cache')}`, ...host.environment.flags, '--assertions:on'],
  ];
  const finished = await host.exec({ program: nim.path, args: [...args, ...common, file], cwd: batch.sources });
  return { ...finished, output: finished.output.replaceAll(batch.sources + sep, '') };
}

/** A crash names no file. The one at fault is among those that were open, and crashes the compiler by itself. */
async function blameCrash(tools: Nim, batch: Batch, suspects: string[]): Promise<Blame[]> {
  for (const path of suspects) {
    const crash = crashOf((await invoke(tools, batch, ['check'], path)).output);
    if (crash) return [{ path, message: `${path}: the Nim compiler crashed: ${crash}` }];
  }
  return [];
}

async function explain(tools: Nim, batch: Batch, { output, ending }: Finished): Promise<BatchResult> {
  const log = `${withoutNoise(output)}nim ended with ${ending}\n`;
  const errors = readErrors(output);
  if (errors[0]?.places[0]?.path.endsWith(`/${RUNTIME_MODULE}`)) {
    throw new JobError(`the Nim runtime in ${tools.runtime} does not compile`, errors[0].message);
  }
  const paths = pathsOf(batch);
  const blamed = blame(errors, paths);
  const suspects = crashOf(output) ? lastOpened(output).filter((path) => paths.has(path)) : [];
  const unexplained = suspects.filter((path) => !blamed.some((each) => each.path === path));
  return { kind: 'failed', log, blamed: [...blamed, ...(await blameCrash(tools, batch, unexplained))] };
}

async function buildBatch(tools: Nim, batch: Batch): Promise<BatchResult> {
  if (batch.specs.length > 1) {
    const checked = await invoke(tools, batch, ['check'], MAIN);
    if (!checked.ok) return explain(tools, batch, checked);
  }
  const program = join(batch.output, executableName('tests'));
  const family = tools.cc.version.includes('clang') ? 'clang' : 'gcc';
  const cc = [`--cc:${family}`, `--${family}.exe:${tools.cc.path}`, `--${family}.linkerexe:${tools.cc.path}`];
  const built = await invoke(tools, batch, ['c', ...cc, '--parallelBuild:1', `--out:${program}`], MAIN);
  return built.ok ? { kind: 'built', program, log: withoutNoise(built.output) } : explain(tools, batch, built);
}

function launch(program: string, spec: Spec, workspace: string): Launch {
  const source = spec.test ? '' : spec.files.map(sourceOf).join('\n');
  return {
    program,
    args: spec.test ? [spec.identifier] : [],
    cwd: spec.path.startsWith(`${UPSTREAM_SPECS}/`) ? join(workspace, UPSTREAM_SPECS) : workspace,
    env: { NIMTEST_COLOR: 'never', NIMTEST_OUTPUT_LVL: 'PRINT_ALL' },
    script: !/^[^#\n]*\bunittest\b/m.test(source) && /^\s*(assert|doAssert)/m.test(source),
  };
}

function open(tools: Nim): Toolchain {
  if (!existsSync(join(tools.runtime, RUNTIME_MODULE))) {
    throw new JobError(`${tools.runtime} is not Kaitai's Nim runtime: it has no ${RUNTIME_MODULE}`);
  }
  const { fewest, most } = SPECS_PER_BATCH;
  return batchToolchain({
    count: (specs) => Math.max(Math.ceil(specs / most), Math.min(Math.floor(specs / fewest), tools.host.parallelism)),
    // A hand-written spec may do anything as its module loads.
    alone: (spec, needed) => !spec.test || SHADOWING.some((key) => needed.has(key)),
    support: programFiles,
    build: (batch) => buildBatch(tools, batch),
    launch,
    reader: `${ASSETS}/unittest-output.cjs`,
    outOfMemory: /^out of memory/m,
  });
}

export async function detect(host: Host): Promise<Detected> {
  const [nim, cc] = await Promise.all([
    findTool(host, { role: 'nim', names: ['nim'], versionArgs: ['--version'], remedy: ['nim'] }),
    findTool(host, { role: 'cc', names: ['gcc', 'clang'], versionArgs: ['--version'], remedy: ['gcc'] }),
  ]);
  const runtime = requireRuntimeFolder(host, 'nim');
  return {
    versions: { nim: nim.version, cc: cc.version, runtime: `folder ${basename(runtime)}` },
    open: async () => open({ host, nim, cc, runtime }),
  };
}
