/** The command lines of the C++ compiler. They suit both GCC and Clang. */
import type { Command } from '../../host/process.js';
import type { CompilerSetup, Kit } from './kit.js';
import { BUNDLED_RUNTIME, DEFINES } from './layout.js';

/** `-g1` is enough for file and line. Valgrind 3.19 cannot read the DWARF 5 that Clang writes. */
const CODE_FLAGS = ['-O0', '-gdwarf-4', '-g1', '-w', '-pipe'];
/**
 * By default Clang stops after 20 errors and refuses a precompiled header whose sources were touched, and GCC spends a
 * tenth of its time on collecting garbage.
 */
const CLANG_FLAGS = ['-ferror-limit=0', '-Xclang', '-fno-pch-timestamp'];
const GCC_FLAGS = ['--param=ggc-min-heapsize=400000'];
const SANITIZER_FLAGS = ['-fsanitize=address,undefined', '-fsanitize-recover=address'];
export const BOOST_LIBRARY = 'boost_unit_test_framework';
/** Diagnostics are read, so they must be in English. */
const env = { LC_ALL: 'C' };

export function isClang({ cxx }: Pick<CompilerSetup, 'cxx'>): boolean {
  return /clang/i.test(cxx.version);
}

export function runtimeFolder({ host }: CompilerSetup): string {
  return host.environment.runtime ?? BUNDLED_RUNTIME;
}

function jobFlags({ host, memoryCheck }: CompilerSetup): string[] {
  return [...(memoryCheck.kind === 'sanitizers' ? SANITIZER_FLAGS : []), ...host.environment.flags];
}

/** Part of the cache key of whatever the compiler builds. */
export function compilerKey(setup: CompilerSetup): string[] {
  const { cxx, standard, host } = setup;
  return [cxx.path, cxx.output, standard, JSON.stringify([jobFlags(setup), host.environment.env])];
}

export function compileCommand(setup: CompilerSetup, args: string[], cwd: string): Command {
  const ownFlags = isClang(setup) ? CLANG_FLAGS : GCC_FLAGS;
  const common = [`-std=${setup.standard}`, ...CODE_FLAGS, ...ownFlags, ...DEFINES, `-I${runtimeFolder(setup)}`];
  return { program: setup.cxx.path, args: [...common, ...jobFlags(setup), '-c', ...args], cwd, env };
}

/** The libraries of a test program, by name. */
export function librariesOf({ libraries }: Kit): string[] {
  return [...(libraries.hasBoostLibrary ? [BOOST_LIBRARY] : []), ...(libraries.withoutZlib ? [] : ['z'])];
}

export function linkCommand(setup: CompilerSetup, args: string[], libraries: string[], cwd: string): Command {
  const libraryFlags = [...libraries, ...(process.platform === 'linux' ? [] : ['iconv'])].map((name) => `-l${name}`);
  return { program: setup.cxx.path, args: [...args, ...jobFlags(setup), ...libraryFlags], cwd, env };
}
