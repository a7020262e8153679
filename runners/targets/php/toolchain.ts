/** Finds PHP, PHPUnit and the runtime, and starts the driver. */
import { existsSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { packagePath } from '../../../support/package-path.js';
import { findRuntime, type InstalledRuntime, type RuntimePackage } from '../../codegen/interpreted-runtime.js';
import { forkingToolchain, isOlder, probeInstalled } from '../../codegen/interpreted.js';
import type { Host } from '../../host/host.js';
import { findTool, mustRun, UnavailableError, type Tool } from '../../host/tools.js';
import type { Detected } from '../../target.js';

export const ASSETS = 'runners/targets/php/assets';
export const DRIVER = 'support/driver.php';
export const DEBIAN_PACKAGES = ['php-cli', 'phpunit'];

const RUNTIME_PACKAGE = 'kaitai-io/kaitai_struct_php_runtime';
const OLDEST_PHP = '7.2';
const OLDEST_PHPUNIT = '8.5';

/** What `assets/probe.php` prints. */
interface Installed {
  integerBits: number;
  extensions: string[];
  phpunit: { version: string; loader: string } | null;
  runtimes: InstalledRuntime[];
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

function runtimePackage(host: Host): RuntimePackage {
  return {
    manager: 'composer',
    name: RUNTIME_PACKAGE,
    entry: 'Kaitai/Struct/Stream.php',
    async installer() {
      const env = { COMPOSER: undefined, COMPOSER_VENDOR_DIR: 'vendor', COMPOSER_NO_INTERACTION: '1' };
      const query = { role: 'composer', names: ['composer'], versionArgs: ['--version'], env, remedy: ['composer'] };
      const composer = await findTool(host, query);
      return (release, cwd) => {
        writeFileSync(join(cwd, 'composer.json'), JSON.stringify({ require: { [RUNTIME_PACKAGE]: `${release}.*` } }));
        // The PHP that runs Composer need not be the job's, so its version and extensions do not matter.
        const args = ['install', '--no-plugins', '--no-scripts', '--no-autoloader', '--ignore-platform-reqs'];
        return mustRun(host, `install ${RUNTIME_PACKAGE} ${release}`, { program: composer.path, args, cwd, env });
      };
    },
  };
}

function requirePhpunit({ phpunit, extensions }: Installed, php: Tool): NonNullable<Installed['phpunit']> {
  // Debian's packages work only with Debian's own PHP.
  const remedy = (debian: string[], other: string): string[] | string =>
    php.path.startsWith('/usr/bin/') ? debian : other;
  const viaComposer = 'Install it with: composer global require phpunit/phpunit';
  if (!phpunit) throw new UnavailableError('PHPUnit was not found', remedy(['phpunit'], viaComposer));
  if (isOlder(phpunit.version, OLDEST_PHPUNIT)) {
    throw new UnavailableError(
      `the tests need PHPUnit ${OLDEST_PHPUNIT} or later, and this is ${phpunit.version}`,
      viaComposer,
    );
  }
  // From release 10, the driver gives PHPUnit a file of settings in XML.
  const needed = {
    iconv: 'php-common',
    mbstring: 'php-mbstring',
    ...(!isOlder(phpunit.version, '10') && { dom: 'php-xml' }),
  };
  const absent = Object.entries(needed).filter(([name]) => !extensions.includes(name));
  if (absent.length === 0) return phpunit;
  const packages = absent.map(([, debian]) => debian);
  const problem = `this PHP lacks the extension ${absent.map(([name]) => name).join(' and ')}`;
  throw new UnavailableError(problem, remedy(packages, 'Install it, and enable it in php.ini.'));
}

export async function detect(host: Host): Promise<Detected> {
  const { flags, options } = host.environment;
  const php = await findTool(host, { role: 'php', names: ['php'], versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  // A warning about php.ini may come before the version.
  const phpVersion = /^PHP \d\S*/m.exec(php.output)?.[0] ?? php.version;
  const refuse = (found: string): UnavailableError =>
    new UnavailableError(
      `the tests need a 64-bit PHP ${OLDEST_PHP} or later, and this is ${found}`,
      'Name another as `tools.php` in kstest.yaml.',
    );
  if (isOlder(phpVersion, OLDEST_PHP)) throw refuse(phpVersion);
  const questions = [OLDEST_PHPUNIT, RUNTIME_PACKAGE, options.phpunit ?? '', ...vendorFolders(host)];
  const probe = { program: php.path, args: [...flags, packagePath(ASSETS, 'probe.php'), ...questions] };
  const installed = await probeInstalled<Installed>(host, probe);
  if (installed.integerBits !== 64) throw refuse(`a ${installed.integerBits}-bit one`);
  const phpunit = requirePhpunit(installed, php);
  const runtime = await findRuntime(host, runtimePackage(host), installed.runtimes);

  const settings = [`memory_limit=${host.memoryLimitMib}M`, 'display_errors=stderr', 'serialize_precision=-1'];
  const phpOptions = [...settings.flatMap((setting) => ['-d', setting]), ...flags];
  const env = { KSTEST_PHPUNIT: phpunit.loader, KSTEST_PHP_RUNTIME: runtime.library };
  const command = { program: php.path, args: [...phpOptions, DRIVER, ...phpOptions], env };
  const outOfMemory = /Allowed memory size of \d+ bytes exhausted|Out of memory/;
  return {
    versions: { php: phpVersion, phpunit: phpunit.version, runtime: runtime.version },
    fingerprint: [...runtime.fingerprint, installed.extensions.join()],
    open: () => Promise.resolve(forkingToolchain(command, outOfMemory)),
  };
}
