/** Finds PHP, PHPUnit and the runtime, and starts the driver. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { packagePath } from '../../../support/package-path.js';
import { digestFolder } from '../../host/folder-content.js';
import type { Host } from '../../host/host.js';
import { findTool, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import { runtimeEntry, forkingToolchain } from '../../codegen/interpreted.js';

export const ASSETS = 'runners/targets/php/assets';
export const DRIVER = 'support/driver.php';
export const DEBIAN_PACKAGES = ['php-cli', 'phpunit'];

const RUNTIME_PACKAGE = 'kaitai-io/kaitai_struct_php_runtime';

/** What `assets/probe.php` prints. */
interface Installed {
  phpunit: { version: string; loader: string } | null;
  runtime: { version: string; folder: string } | null;
}

/** Composer's packages: those of the current folder, then the global ones. */
function vendorFolders(host: Host): string[] {
  const { COMPOSER_HOME, APPDATA, XDG_CONFIG_HOME } = { ...process.env, ...host.environment.env };
  const homes = COMPOSER_HOME
    ? [COMPOSER_HOME]
    : [
        APPDATA ? join(APPDATA, 'Composer') : join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'composer'),
        join(homedir(), '.composer'),
      ];
  return ['.', ...homes].map((home) => resolve(home, 'vendor')).filter((folder) => existsSync(folder));
}

function describeRuntime(
  folder: string | undefined,
  installed: Installed['runtime'],
): { version: string; lib?: string } {
  if (folder !== undefined) {
    runtimeEntry(folder, 'Kaitai/Struct/Stream.php');
    // This runtime does not state its version.
    return { version: 'unknown (folder)' };
  }
  if (installed) return { version: `${installed.version} (Composer)`, lib: join(installed.folder, 'lib') };
  throw new UnavailableError(
    `the package ${RUNTIME_PACKAGE}, 0.11 or later, was not found`,
    `Install it with: composer global require ${RUNTIME_PACKAGE}, or name a folder with it: --runtime php=DIR`,
  );
}

export async function detect(host: Host): Promise<Detected> {
  const { flags, options, runtime: folder } = host.environment;
  const php = await findTool(host, { role: 'php', names: ['php'], versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  const probeArgs = [packagePath(ASSETS, 'probe.php'), RUNTIME_PACKAGE, options.phpunit ?? '', ...vendorFolders(host)];
  const probe = await host.probe({ program: php.path, args: [...flags, ...probeArgs] });
  if (!probe.ok) throw new JobError(`could not list PHP's packages: php ended with ${probe.ending}`, probe.output);
  const { phpunit, runtime: installed } = JSON.parse(probe.stdout.trimEnd().split('\n').at(-1) ?? '') as Installed;
  if (!phpunit) throw new UnavailableError('PHPUnit was not found', ['phpunit']);
  if (!phpunit.version.startsWith('9.')) {
    const remedy = 'Install it with: composer global require phpunit/phpunit:^9';
    throw new UnavailableError(`kstest needs PHPUnit 9, and found ${phpunit.version}`, remedy);
  }
  const runtime = describeRuntime(folder, installed);
  const settings = ['-d', `memory_limit=${host.memoryLimitMib}M`, '-d', 'display_errors=stderr', ...flags];
  const env = { KSTEST_PHPUNIT: phpunit.loader, KSTEST_PHP_RUNTIME: runtime.lib };
  const command = { program: php.path, args: [...settings, DRIVER, ...settings], env };
  const outOfMemory = /Allowed memory size of \d+ bytes exhausted|Out of memory/;
  return {
    versions: { php: php.version.replace(/ \(.*/, ''), phpunit: phpunit.version, runtime: runtime.version },
    fingerprint: runtime.lib === undefined ? [] : [digestFolder(runtime.lib)],
    open: () => Promise.resolve(forkingToolchain(command, outOfMemory)),
  };
}
