/** Finds Perl, Test::More and the runtime, and starts the driver. */
import { readFileSync } from 'node:fs';
import { digestFile } from '../../../support/digest.js';
import { packagePath } from '../../../support/package-path.js';
import type { Host } from '../../host/host.js';
import { findTool, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import { libraryCandidates, runtimeEntry, forkingToolchain } from '../../codegen/interpreted.js';

export const ASSETS = 'runners/targets/perl/assets';
export const DRIVER = 'support/driver.pl';
export const DEBIAN_PACKAGES = ['perl'];

/** CPAN spells 0.11 so. */
const OLDEST_RUNTIME = 0.011;

export function includeOptions(runtime: string | undefined): string[] {
  return [...libraryCandidates(runtime), 'support', 'formats', 'native'].map((folder) => `-I${folder}`);
}

function versionIn(module: string): string {
  return /\$VERSION\s*=\s*['"]?([\d._]+)/.exec(readFileSync(module, 'utf8'))?.[1] ?? 'unknown';
}

function describeRuntime(folder: string | undefined, installed: string): { version: string; digest: string } {
  if (folder !== undefined) {
    return { version: `${versionIn(runtimeEntry(folder, 'IO/KaitaiStruct.pm'))} (folder)`, digest: '' };
  }
  if (installed && parseFloat(versionIn(installed)) >= OLDEST_RUNTIME) {
    return { version: `${versionIn(installed)} (installed)`, digest: digestFile(installed) };
  }
  throw new UnavailableError(
    `the module IO::KaitaiStruct, ${OLDEST_RUNTIME} or later, was not found`,
    'Install it with: cpan IO::KaitaiStruct, or name a folder with it: --runtime perl=DIR',
  );
}

export async function detect(host: Host): Promise<Detected> {
  const { flags, runtime: folder } = host.environment;
  const versionArgs = [...flags, packagePath(ASSETS, 'probe.pl')];
  const perl = await findTool(host, { role: 'perl', names: ['perl'], versionArgs, remedy: DEBIAN_PACKAGES });
  const fact = (name: string): string => new RegExp(`^${name}: (.*?)\\r?$`, 'm').exec(perl.output)?.[1] ?? '';
  if (!fact('Test2/API.pm')) throw new UnavailableError('Test::More 1.3 was not found', DEBIAN_PACKAGES);
  const runtime = describeRuntime(folder, fact('IO/KaitaiStruct.pm'));
  const options = [...flags, ...includeOptions(folder)];
  const command = { program: perl.path, args: [...options, DRIVER, ...options] };
  return {
    versions: { perl: fact('perl'), 'test-more': versionIn(fact('Test/More.pm')), runtime: runtime.version },
    // Hand-written specs often use these, and their verdicts change once they are installed.
    fingerprint: [runtime.digest, fact('Test/Class.pm'), fact('Test/Exception.pm')],
    open: () => Promise.resolve(forkingToolchain(command, /Out of memory/)),
  };
}
