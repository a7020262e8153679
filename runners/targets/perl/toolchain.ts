/** Finds Perl, Test::More and the runtime, and starts the driver. */
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../support/package-path.js';
import {
  findRuntime,
  libraryCandidates,
  type InstalledRuntime,
  type RuntimePackage,
} from '../../codegen/interpreted-runtime.js';
import { forkingToolchain, isOlder } from '../../codegen/interpreted.js';
import type { Host } from '../../host/host.js';
import { findTool, mustRun, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';

export const ASSETS = 'runners/targets/perl/assets';
export const DRIVER = 'support/driver.pl';
/** The last two are for hand-written specs: those of Kaitai's own suite use them. */
export const DEBIAN_PACKAGES = ['perl', 'libtest-class-perl', 'libtest-exception-perl'];

const OLDEST_PERL = '5.14';
const RUNTIME = { name: 'IO::KaitaiStruct', entry: 'IO/KaitaiStruct.pm' };
const VERSION = /\$VERSION\s*=\s*['"]?([\d._]+)/;
/** What the driver and generated code load. All are part of Perl, but a minimal installation leaves them out. */
const CORE_MODULES = [
  'Test/More.pm',
  'Test2/API.pm',
  'JSON/PP.pm',
  'Time/HiRes.pm',
  'Encode.pm',
  'Compress/Zlib.pm',
  'List/Util.pm',
];

export function includeOptions(runtime: string | undefined): string[] {
  return [...libraryCandidates(runtime), 'support', 'formats', 'native'].map((folder) => `-I${folder}`);
}

function versionOf(folder: string, module: string): string {
  return VERSION.exec(readFileSync(join(folder, module), 'utf8'))?.[1] ?? 'unknown';
}

// CPAN gives each part of a version three digits, so release 0.11 is 0.011 there.
function toCpan(release: string): string {
  return release.replace(/\.(\d+).*/, (_, minor: string) => `.${minor.padStart(3, '0')}`);
}

function fromCpan(version: string): string {
  return version.replace(/\.(\d{3}).*/, (_, minor: string) => `.${Number(minor)}`);
}

function runtimePackage(host: Host): RuntimePackage {
  return {
    ...RUNTIME,
    manager: 'cpanm',
    versionPattern: VERSION,
    async installer() {
      const query = { role: 'cpanm', names: ['cpanm'], versionArgs: ['--version'], remedy: ['cpanminus', 'make'] };
      const cpanm = await findTool(host, query);
      return async (release, folder) => {
        const wanted = `${RUNTIME.name}@${toCpan(release)}`;
        const args = ['--verbose', '--no-interactive', '--notest', '--local-lib-contained', folder, wanted];
        const env = { PERL_CPANM_HOME: join(folder, 'work') };
        await mustRun(host, `install ${wanted}`, { program: cpanm.path, args, env });
        rmSync(env.PERL_CPANM_HOME, { recursive: true, force: true });
      };
    },
  };
}

function installedRuntime(library: string | undefined): InstalledRuntime[] {
  if (library === undefined) return [];
  return [{ release: fromCpan(versionOf(library, RUNTIME.entry)), library, isSingleFile: true }];
}

export async function detect(host: Host): Promise<Detected> {
  const { flags, runtime: folder } = host.environment;
  const versionArgs = [...flags, packagePath(ASSETS, 'probe.pl'), RUNTIME.entry, ...CORE_MODULES];
  const perl = await findTool(host, { role: 'perl', names: ['perl'], versionArgs, remedy: ['perl'] });
  const fact = (name: string): string | undefined => new RegExp(`^${name}: (.*?)\\r?$`, 'm').exec(perl.output)?.[1];
  const version = fact('perl') ?? 'unknown';
  if (isOlder(version, OLDEST_PERL) || fact('integer bits') !== '64') {
    const problem = `the tests need Perl ${OLDEST_PERL} or later with 64-bit integers`;
    const found = `${version}, with ${fact('integer bits')}-bit ones`;
    throw new UnavailableError(`${problem}, and this is ${found}`, 'Name another as `tools.perl` in kstest.yaml.');
  }
  const absent = CORE_MODULES.filter((file) => !fact(file)).map((file) => file.slice(0, -3).replace('/', '::'));
  if (absent.length > 0) {
    // Debian's `perl` adds these to the minimal `perl-base`.
    const remedy = perl.path.startsWith('/usr/bin/') ? ['perl'] : `Install with: cpan ${absent.join(' ')}`;
    throw new UnavailableError(`this Perl lacks ${absent.join(', ')}`, remedy);
  }
  const runtime = await findRuntime(host, runtimePackage(host), installedRuntime(fact(RUNTIME.entry)));
  // An installed runtime is on Perl's own search path already, among modules that must not come before the formats.
  const isOnPath = runtime.library === undefined || runtime.library === fact(RUNTIME.entry);
  const options = [...flags, ...(isOnPath ? [] : [`-I${runtime.library}`]), ...includeOptions(folder)];
  const command = { program: perl.path, args: [...options, DRIVER, ...options] };
  const testMore = versionOf(fact('Test/More.pm') ?? '', 'Test/More.pm');
  return {
    versions: { perl: version, 'test-more': testMore, runtime: runtime.version },
    fingerprint: runtime.fingerprint,
    open: () => Promise.resolve(forkingToolchain(command, /Out of memory/)),
  };
}
