/** Finds Rust, and builds batches of tests with `rustc`, as `cargo test` would. */
import { basename, join, sep } from 'node:path';
import type { Host } from '../../host/host.js';
import { executableName } from '../../host/process.js';
import { findTool, requireRuntimeFolder } from '../../host/tools.js';
import type { Detected, Spec, Toolchain } from '../../target.js';
import { batchToolchain, pathsOf, type Batch, type BatchResult, type Launch } from '../../codegen/batches.js';
import { ASSETS, crateFiles, pathOfModule, specModule, UPSTREAM_CRATE } from './crate.js';
import { readDiagnostics, readLinkErrors } from './diagnostics.js';
import { buildRuntime, type RustTools } from './runtime.js';

export const DEBIAN_PACKAGES = ['cargo', 'rustc'];
/** Each batch costs a link and its own copy of the generic code; a late error costs its batch a second attempt. */
const SPECS_PER_BATCH = 80;

async function buildBatch(host: Host, rustc: string, runtimeArgs: string[], batch: Batch): Promise<BatchResult> {
  const program = join(batch.output, executableName('tests'));
  const args = [
    ...['--test', '--edition', '2018', '--crate-name', 'tests', '--error-format', 'json'],
    // Unlike `--cap-lints`, this keeps the lints that are errors for a user too, such as a literal out of range.
    ...['--allow', 'warnings', '--remap-path-prefix', `${batch.sources}${sep}=`],
    ...['-C', 'embed-bitcode=no', '-C', 'strip=debuginfo', ...runtimeArgs, ...host.environment.flags],
    ...['-o', program, join(batch.sources, 'lib.rs')],
  ];
  const { ok, ending, output } = await host.exec({ program: rustc, args });
  const paths = pathsOf(batch);
  const { log, blamed } = readDiagnostics(output, paths);
  if (ok) return { kind: 'built', program, log };
  const unlinked = readLinkErrors(log).map(({ module, message }) => ({ path: pathOfModule(module, batch), message }));
  return { kind: 'failed', log: `${log}rustc ended with ${ending}\n`, blamed: [...blamed, ...unlinked] };
}

function launch(program: string, spec: Spec, workspace: string): Launch {
  return {
    program,
    args: ['--test-threads', '1', '--color', 'never', `${specModule(spec)}::`],
    cwd: spec.path.startsWith(`${UPSTREAM_CRATE}/`) ? join(workspace, UPSTREAM_CRATE) : workspace,
    env: { RUST_BACKTRACE: '0', RUST_TEST_NOCAPTURE: '0' },
  };
}

async function open(host: Host, tools: RustTools, runtime: string): Promise<Toolchain> {
  const runtimeArgs = await buildRuntime(host, tools, runtime);
  return batchToolchain({
    count: (specs) => Math.ceil(specs / SPECS_PER_BATCH),
    support: crateFiles,
    build: (batch) => buildBatch(host, tools.rustc.path, runtimeArgs, batch),
    launch,
    reader: `${ASSETS}/libtest-output.cjs`,
    outOfMemory: /memory allocation of \d+ bytes failed/,
  });
}

export async function detect(host: Host): Promise<Detected> {
  const [rustc, cargo] = await Promise.all([
    findTool(host, { role: 'rustc', names: ['rustc'], versionArgs: ['-vV'], remedy: DEBIAN_PACKAGES }),
    findTool(host, { role: 'cargo', names: ['cargo'], versionArgs: ['-V'], remedy: DEBIAN_PACKAGES }),
  ]);
  const runtime = requireRuntimeFolder(host, 'rust');
  return {
    versions: { rustc: rustc.version, cargo: cargo.version, runtime: `folder ${basename(runtime)}` },
    fingerprint: [rustc.output],
    open: () => open(host, { cargo, rustc }, runtime),
  };
}
