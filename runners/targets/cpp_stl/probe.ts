/** Builds and runs a tiny program, to learn whether a test could pass here and which libraries it would have. */
import { basename, join } from 'node:path';
import { digestFile } from '../../../support/digest.js';
import { JobError } from '../../../support/errors.js';
import { packagePath } from '../../../support/package-path.js';
import { withLauncher } from '../../host/host.js';
import { executableName } from '../../host/process.js';
import { mustRun, UnavailableError } from '../../host/tools.js';
import { BOOST_LIBRARY, compilerKey, isClang, linkCommand } from './cxx.js';
import type { CompilerSetup, Libraries } from './kit.js';
import { ASSETS } from './layout.js';

const PROGRAM = executableName('probe');
const MACROS: Record<string, string> = { [BOOST_LIBRARY]: '-DWITH_BOOST', z: '-DWITH_ZLIB' };
/** Debian's names of processors, where they differ from the compiler's. */
const DEBIAN_ARCHITECTURES: Record<string, string> = {
  aarch64: 'arm64',
  arm: 'armhf',
  i686: 'i386',
  powerpc64: 'ppc64',
  powerpc64le: 'ppc64el',
  x86_64: 'amd64',
};

type Outcome =
  | { kind: 'ran'; program: string; hasConverters: boolean }
  | { kind: 'does-not-build' | 'does-not-run'; output: string };

export interface Probed {
  libraries: Libraries;
  /** The tiny program. */
  program: string;
}

/** The headers that the compiler finds, by name, with a version number where there is one. */
export async function findHeaders({ host, cxx }: Pick<CompilerSetup, 'host' | 'cxx'>): Promise<Map<string, number>> {
  const args = [...host.environment.flags, '-E', '-P', packagePath(ASSETS, 'probes/headers.cpp')];
  const { ok, ending, stdout, output } = await host.probe({ program: cxx.path, args });
  if (!ok) throw new JobError(`${cxx.path} cannot preprocess a file: it ended with ${ending}`, output);
  return new Map([...stdout.matchAll(/^found (\w+) (\d+)/gm)].map(([, name = '', number]) => [name, Number(number)]));
}

/** Only the build is cached. Running the program each time shows that its libraries are still there. */
async function tryProgram(setup: CompilerSetup, libraries: string[]): Promise<Outcome> {
  const { host, cxx } = setup;
  const source = packagePath(ASSETS, 'probes/program.cpp');
  // Removing Boost.Test's development package leaves the library that the cached program loads.
  const boostFile = await host.probe({ program: cxx.path, args: [`-print-file-name=lib${BOOST_LIBRARY}.so`] });
  const key = [...compilerKey(setup), digestFile(source), boostFile.stdout, ...libraries];
  const args = [source, ...libraries.flatMap((name) => MACROS[name] ?? []), '-o', PROGRAM];
  let program: string;
  try {
    const folder = await host.cache.folder('build', 'cpp-probe', key, async (cwd) => {
      await mustRun(host, 'build a program', linkCommand(setup, args, libraries, cwd));
    });
    program = join(folder, PROGRAM);
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    return { kind: 'does-not-build', output: error.log || error.message };
  }
  const { ok, ending, stdout, output } = await host.probe(withLauncher({ program, args: [] }, host.environment));
  if (!ok) return { kind: 'does-not-run', output: `${output.trim()}\n(${ending})` };
  return { kind: 'ran', program, hasConverters: stdout.includes('found converters') };
}

function is32BitOn64({ host }: CompilerSetup): boolean {
  return host.environment.flags.includes('-m32');
}

/** How to install a library for the processor that the job compiles for. */
async function howToInstall(setup: CompilerSetup, debianPackage: string): Promise<string> {
  const { host, cxx } = setup;
  if (is32BitOn64(setup) && debianPackage === 'zlib1g-dev') return 'Install it with: apt-get install lib32z1-dev';
  if (!host.environment.launcher) return `Install it with: apt-get install ${debianPackage}`;
  const { stdout } = await host.probe({ program: cxx.path, args: [...host.environment.flags, '-dumpmachine'] });
  const [processor = ''] = stdout.trim().split('-');
  const architecture = DEBIAN_ARCHITECTURES[processor] ?? processor;
  return (
    `Install it with: dpkg --add-architecture ${architecture} && apt-get update && ` +
    `apt-get install ${debianPackage}:${architecture}`
  );
}

/** Says why not even a program with no library works. */
async function unusable(setup: CompilerSetup, { kind, output }: Exclude<Outcome, { kind: 'ran' }>): Promise<Error> {
  const { cxx, memoryCheck } = setup;
  const printed = `It printed:\n${output.trim().split('\n').slice(0, 8).join('\n')}`;
  const withoutSanitizers: CompilerSetup = { ...setup, memoryCheck: { kind: 'off', cause: '' } };
  if (memoryCheck.kind === 'sanitizers' && (await tryProgram(withoutSanitizers, [])).kind === 'ran') {
    if (kind === 'does-not-run') {
      return new UnavailableError('the sanitizers do not work here', `Change \`options.memcheck\`. ${printed}`);
    }
    const major = /(\d+)\.\d+\.\d+/.exec(cxx.version)?.[1] ?? '';
    const debianPackage = isClang(setup) ? `libclang-rt-${major}-dev` : `libgcc-${major}-dev`;
    return new UnavailableError("the sanitizers' libraries were not found", [debianPackage]);
  }
  if (kind === 'does-not-run') {
    const remedy = `A program for another processor needs an emulator under \`launcher\` in kstest.yaml. ${printed}`;
    return new UnavailableError(`a program that ${cxx.path} built does not run`, remedy);
  }
  if (is32BitOn64(setup) && /cannot find|No such file|file not found/.test(output)) {
    const name = /^g\+\+-\d+$/.exec(basename(cxx.path))?.[0] ?? 'g++';
    return new UnavailableError('the 32-bit C and C++ libraries were not found', [`${name}-multilib`]);
  }
  const remedy = `Check \`tools.cxx\` and \`flags\` in kstest.yaml. ${printed}`;
  return new UnavailableError(`${cxx.path} cannot build even a tiny program`, remedy);
}

/** Throws an `UnavailableError` unless a program can be built and run. */
export async function probeLibraries(setup: CompilerSetup): Promise<Probed> {
  // The system's Boost.Test library was built for the system's standard library.
  const wanted = setup.host.environment.flags.includes('-stdlib=libc++') ? ['z'] : [BOOST_LIBRARY, 'z'];
  let found = wanted;
  let outcome = await tryProgram(setup, wanted);
  if (outcome.kind !== 'ran') {
    outcome = await tryProgram(setup, []);
    if (outcome.kind !== 'ran') throw await unusable(setup, outcome);
    const outcomes = await Promise.all(wanted.map((name) => tryProgram(setup, [name])));
    found = wanted.filter((_name, index) => outcomes[index]?.kind === 'ran');
  }
  const libraries: Libraries = { hasBoostLibrary: found.includes(BOOST_LIBRARY) };
  if (!found.includes('z')) libraries.withoutZlib = `zlib was not found. ${await howToInstall(setup, 'zlib1g-dev')}`;
  if (!outcome.hasConverters) {
    const advice = await howToInstall(setup, 'libc6');
    libraries.withoutConverters = `iconv's modules for text encodings were not found. ${advice}`;
  }
  return { libraries, program: outcome.program };
}
