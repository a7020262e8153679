/** C# on Mono, with the NUnit 2 that distributions package for it. */
import { existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import type { Host } from '../../host/host.js';
import { UTF8_LOCALE } from '../../host/packages.js';
import { findTool, requireRuntimeFolder, UnavailableError } from '../../host/tools.js';
import { RUNTIME_PACKAGE, runtimeVersion, type Platform } from './platform.js';

const LIBRARY_PACKAGES = ['libmono-system-numerics4.0-cil', 'libmono-i18n4.0-all'];
const NUNIT_PACKAGES = ['libnunit-framework2.6.3-cil', 'nunit-console'];
export const MONO_PACKAGES = ['mono-mcs', ...LIBRARY_PACKAGES, ...NUNIT_PACKAGES];
const NUNIT = ['nunit.framework', 'nunit.core', 'nunit.core.interfaces'];

/** Debian gives each assembly a folder, as in `lib/cli/nunit.core-2.6.3/`. */
function findNunit(lib: string, chosen: string | undefined): string[] {
  const cli = join(lib, 'cli');
  const installed = existsSync(cli) ? readdirSync(cli).map((folder) => join(cli, folder)) : [];
  const folders = chosen === undefined ? [...installed, join(lib, 'mono', '4.5')] : [chosen];
  return NUNIT.map((name) => {
    const found = folders.map((folder) => join(folder, `${name}.dll`)).find((path) => existsSync(path));
    if (found !== undefined) return found;
    if (chosen === undefined) throw new UnavailableError('NUnit 2 was not found', NUNIT_PACKAGES);
    throw new UnavailableError(`${chosen} has no ${name}.dll`, 'Change `options.nunit` in kstest.yaml.');
  });
}

/** The runtime in NuGet's package folder, and the facade that a .NET Standard library needs on Mono. */
function installedRuntime(host: Host, lib: string): string[] {
  const packages =
    host.environment.env.NUGET_PACKAGES ?? process.env.NUGET_PACKAGES ?? join(homedir(), '.nuget/packages');
  const library = join(
    packages,
    RUNTIME_PACKAGE.toLowerCase(),
    runtimeVersion(host.environment),
    'lib/netstandard2.0/Kaitai.Struct.Runtime.dll',
  );
  const facade = join(lib, 'mono/4.5/Facades/netstandard.dll');
  if (host.environment.runtime === undefined && existsSync(library))
    return existsSync(facade) ? [library, facade] : [library];
  requireRuntimeFolder(host, 'csharp');
  return [];
}

export async function detectMono(host: Host): Promise<Platform> {
  const query = { versionArgs: ['--version'], remedy: MONO_PACKAGES };
  const [mono, mcs] = await Promise.all([
    findTool(host, { ...query, role: 'mono', names: ['mono'] }),
    findTool(host, { ...query, role: 'mcs', names: ['mcs'] }),
  ]);
  const lib = join(dirname(realpathSync(mono.path)), '..', 'lib');
  // Without the code pages, a test of Shift_JIS would fail through no fault of Kaitai's.
  const missing = ['System.Numerics', 'I18N.CJK', 'I18N.MidEast', 'I18N.Other', 'I18N.Rare', 'I18N.West'].find(
    (name) => existsSync(join(lib, 'mono/gac')) && !existsSync(join(lib, 'mono/gac', name)),
  );
  if (missing) throw new UnavailableError(`Mono's ${missing} was not found`, LIBRARY_PACKAGES);
  const nunit = findNunit(lib, host.environment.options.nunit);
  const runtime = installedRuntime(host, lib);

  return {
    versions: { mono: mono.version, mcs: mcs.version, nunit: /-(2[\d.]+)$/.exec(dirname(nunit[0] ?? ''))?.[1] ?? '2' },
    fingerprint: [...nunit, ...runtime].map((path) => host.inputs.digestFile(path)),
    runner: 'NUnit2Runner.cs',
    compile({ name, kind, root, sources, references, output }) {
      const list = join(output, `${name}.rsp`);
      mkdirSync(output, { recursive: true });
      writeFileSync(list, sources.map((path) => `"${path}"\n`).join(''));
      const libraries = kind === 'runtime' ? [] : ['System.Numerics.dll', ...nunit, ...runtime, ...references];
      const args = [
        ...(kind === 'program' ? ['-target:exe', '-main:Kstest.Driver'] : ['-target:library']),
        ...['-debug', '-warn:0', '-codepage:utf8', `-out:${join(output, `${name}.dll`)}`],
        ...libraries.map((library) => `-r:${library}`),
        ...host.environment.flags,
        `@${list}`,
      ];
      return { program: mcs.path, args, cwd: root, env: UTF8_LOCALE };
    },
    start(program, references) {
      const folders = [...nunit, ...runtime.slice(0, 1), ...references].map((path) => dirname(path));
      // On a native crash Mono would start a debugger, and write a dump.
      const env = { ...UTF8_LOCALE, MONO_PATH: folders.join(delimiter), MONO_DEBUG: 'no-gdb-backtrace' };
      return { program: mono.path, args: ['--debug', program], env };
    },
  };
}
