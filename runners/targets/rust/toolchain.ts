/** Finds Rust, and builds batches of tests by calling `rustc` directly. */
import { existsSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { JobError } from '../../../support/errors.js';
import {
  batchToolchain,
  handWrittenPaths,
  pathsOf,
  sourceOf,
  type Batch,
  type BatchResult,
  type Launch,
} from '../../codegen/batches.js';
import { checkForMissingLibrary, requireCLibrary } from '../../codegen/c-toolchain.js';
import type { Host } from '../../host/host.js';
import { executableName } from '../../host/process.js';
import { findProgram, findTool, requireRuntimeFolder, UnavailableError } from '../../host/tools.js';
import type { Blame, Contents, Detected, Spec, Toolchain } from '../../target.js';
import { ASSETS, crateFiles, pathOfModule, specModule, UPSTREAM_CRATE } from './crate.js';
import { missingCrateIn, readDiagnostics, readLinkErrors } from './diagnostics.js';
import { buildRuntime, type RustTools } from './runtime.js';

export const DEBIAN_PACKAGES = ['cargo', 'rustc'];
/** Each batch costs a link and its own copy of the generic code, and an error makes its whole batch start again. */
const SPECS_PER_BATCH = { fewest: 20, most: 80 };
/**
 * Without libtest there is no need to unwind, and the build takes a third less time. The debug assertions that this
 * turns off are the standard library's checks of unsafe code; an arithmetic overflow still panics.
 */
const OWN_MAIN_FLAGS = ['--cfg=kstest_main', '-Cpanic=abort', '-Cdebug-assertions=off', '-Coverflow-checks=on'];
/** Hand-written code that would behave differently under those flags. */
const NEEDS_TEST_BUILD = /catch_unwind|debug_assert|thread::|cfg!?\(.*\btest\b/;

function usesLibtest({ specs, helpers }: Contents): boolean {
  const helperSources = helpers.flatMap(({ files }) => files.map(sourceOf));
  return specs.some(({ test }) => !test) || helperSources.some((source) => NEEDS_TEST_BUILD.test(source));
}

/** A crate that hand-written code needs and the job does not provide is no fault of Kaitai. */
function checkForMissingCrate(blamed: Blame[], handWritten: ReadonlySet<string>): void {
  for (const { path, message } of blamed) {
    const crate = handWritten.has(path) ? missingCrateIn(message) : undefined;
    if (crate === undefined) continue;
    const remedy = `Build it, and add \`--extern ${crate}=FILE\` to the job's \`flags\`.`;
    throw new JobError(`${path} needs the crate \`${crate}\`, which kstest does not provide. ${remedy}`, message);
  }
}

async function buildBatch(host: Host, rustc: string, runtimeArgs: string[], batch: Batch): Promise<BatchResult> {
  const program = join(batch.output, executableName('tests'));
  const args = [
    ...(usesLibtest(batch) ? ['--test'] : OWN_MAIN_FLAGS),
    ...['--edition', '2018', '--crate-name', 'tests', '--error-format', 'json'],
    // Unlike `--cap-lints`, this keeps the lints that are errors for a user too, such as a literal out of range.
    ...['--allow', 'warnings', '--remap-path-prefix', `${batch.sources}${sep}=`],
    ...['-C', 'embed-bitcode=no', '-C', 'strip=debuginfo', ...runtimeArgs, ...host.environment.flags],
    ...['-o', program, join(batch.sources, 'lib.rs')],
  ];
  const { ok, ending, output } = await host.exec({ program: rustc, args });
  const { log, blamed } = readDiagnostics(output, pathsOf(batch));
  if (ok) return { kind: 'built', program, log };
  checkForMissingLibrary(log);
  checkForMissingCrate(blamed, handWrittenPaths(batch));
  const unlinked = readLinkErrors(log).map(({ module, message }) => ({ path: pathOfModule(module, batch), message }));
  return { kind: 'failed', log: `${log}rustc ended with ${ending}\n`, blamed: [...blamed, ...unlinked] };
}

function launch(program: string, spec: Spec, workspace: string, contents: Contents): Launch {
  if (!usesLibtest(contents)) return { program, args: [spec.identifier], cwd: workspace };
  return {
    program,
    args: ['--test-threads', '1', '--color', 'never', `${specModule(spec)}::`],
    cwd: spec.path.startsWith(`${UPSTREAM_CRATE}/`) ? join(workspace, UPSTREAM_CRATE) : workspace,
    env: { RUST_BACKTRACE: '0', RUST_TEST_NOCAPTURE: '0' },
    reader: `${ASSETS}/libtest-output.cjs`,
  };
}

async function open(host: Host, tools: RustTools, runtime: string): Promise<Toolchain> {
  const runtimeArgs = await buildRuntime(host, tools, runtime);
  return batchToolchain(host, {
    size: SPECS_PER_BATCH,
    groupOf: ({ test }) => (test ? 'generated' : 'hand-written'),
    support: crateFiles,
    build: (batch) => buildBatch(host, tools.rustc.path, runtimeArgs, batch),
    launch,
    outOfMemory: /memory allocation of \d+ bytes failed/,
  });
}

/** Outside Windows, `rustc` links by calling `cc`, unless a flag names another linker. */
async function requireLinker(host: Host): Promise<void> {
  if (process.platform === 'win32' || host.environment.flags.some((flag) => flag.includes('linker='))) return;
  const cc = findProgram(host, 'cc');
  if (cc === undefined) throw new UnavailableError('cc, which Rust links with, was not found', ['gcc', 'libc6-dev']);
  await requireCLibrary(host, cc);
}

export async function detect(host: Host): Promise<Detected> {
  const [rustc, cargo] = await Promise.all([
    findTool(host, { role: 'rustc', names: ['rustc'], versionArgs: ['-vV'], remedy: DEBIAN_PACKAGES }),
    findTool(host, { role: 'cargo', names: ['cargo'], versionArgs: ['-V'], remedy: DEBIAN_PACKAGES }),
    requireLinker(host),
  ]);
  const runtime = requireRuntimeFolder(host, 'rust');
  if (!existsSync(join(runtime, 'Cargo.toml'))) {
    throw new JobError(`${runtime} is not Kaitai's Rust runtime: it has no Cargo.toml`);
  }
  return {
    versions: { rustc: rustc.version, cargo: cargo.version, runtime: `folder ${basename(runtime)}` },
    fingerprint: [rustc.output],
    open: () => open(host, { cargo, rustc }, runtime),
  };
}
