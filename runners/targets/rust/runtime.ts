/** Builds the runtime folder and the crates that it needs into the cache. The folder itself is only read. */
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import { mustRun, type Tool } from '../../host/tools.js';
import { manifest } from './crate.js';

export interface RustTools {
  cargo: Tool;
  rustc: Tool;
}

/** Writes an empty crate that depends on the runtime. Returns Cargo's arguments for it. */
function writeDependent(folder: string, runtime: string): string[] {
  const { path, content } = manifest(runtime);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, path), content);
  writeFileSync(join(folder, 'lib.rs'), '');
  return ['--manifest-path', join(folder, path)];
}

/** Returns a folder with the sources of the runtime's dependencies, and the lock file. Only this step needs the network. */
function fetchDependencies(host: Host, { cargo, rustc }: RustTools, runtime: string): Promise<string> {
  const key = [cargo.version, rustc.version, readFileSync(join(runtime, 'Cargo.toml'), 'utf8')];
  return host.cache.folder('packages', 'cargo', key, async (folder) => {
    const args = ['vendor', '--quiet', ...writeDependent(folder, runtime), join(folder, 'vendor')];
    // Cargo 1.84 and later then pass over a version that needs a newer compiler.
    const env = { RUSTC: rustc.path, CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS: 'fallback' };
    await mustRun(host, 'fetch the crates that the Rust runtime needs', { program: cargo.path, args, env });
  });
}

/** Returns the arguments with which `rustc` finds the runtime. */
export async function buildRuntime(host: Host, tools: RustTools, runtime: string): Promise<string[]> {
  const dependencies = await fetchDependencies(host, tools, runtime);
  const key = [tools.rustc.output, dependencies, host.inputs.digestFolder(runtime, (path) => path === 'target')];
  const libraries = await host.cache.folder('build', 'rust-runtime', key, async (folder) => {
    const work = join(folder, 'work');
    const args = [
      ...['build', '--quiet', '--offline', '--package', 'kaitai', ...writeDependent(work, runtime)],
      ...['--target-dir', join(work, 'target'), '--jobs', String(host.parallelism)],
      ...['--config', 'source.crates-io.replace-with="kstest"'],
      ...['--config', `source.kstest.directory=${JSON.stringify(join(dependencies, 'vendor'))}`],
    ];
    copyFileSync(join(dependencies, 'Cargo.lock'), join(work, 'Cargo.lock'));
    const env = { RUSTC: tools.rustc.path, CARGO_INCREMENTAL: '0', CARGO_BUILD_TARGET: undefined };
    await mustRun(host, 'build the Rust runtime', { program: tools.cargo.path, args, env });
    const built = join(work, 'target', 'debug');
    for (const file of readdirSync(join(built, 'deps')).filter((name) => /\.(rlib|so|dylib|dll)$/.test(name))) {
      copyFileSync(join(built, 'deps', file), join(folder, file.replace(/^libkaitai-\w+/, 'libkaitai')));
    }
    rmSync(work, { recursive: true, force: true });
  });
  return ['-L', `dependency=${libraries}`, '--extern', `kaitai=${join(libraries, 'libkaitai.rlib')}`];
}
