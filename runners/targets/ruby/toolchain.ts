/** Finds Ruby, RSpec and the runtime, and starts the driver. */
import { packagePath } from '../../../support/package-path.js';
import { findRuntime, type InstalledRuntime, type RuntimePackage } from '../../codegen/interpreted-runtime.js';
import { forkingToolchain, isOlder, probeInstalled } from '../../codegen/interpreted.js';
import type { Host } from '../../host/host.js';
import { findTool, mustRun, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';

export const ASSETS = 'runners/targets/ruby/assets';
export const DRIVER = 'support/driver.rb';
export const DEBIAN_PACKAGES = ['ruby', 'ruby-rspec'];

const OLDEST_RUBY = '2.5';
const GEM = 'kaitai-struct';

/** What `assets/probe.rb` prints. */
interface Gems {
  rspec: string | null;
  runtimes: InstalledRuntime[];
}

function runtimePackage(host: Host, ruby: string): RuntimePackage {
  const install = (release: string, folder: string): Promise<unknown> => {
    // This is the `gem` command of the job's own Ruby, whichever one is on the PATH.
    const gem = ['-rrubygems/gem_runner', '-e', 'Gem::GemRunner.new.run(ARGV)'];
    const options = ['--version', release, '--install-dir', folder, '--no-user-install', '--no-document', '--remote'];
    return mustRun(host, `install ${GEM} ${release}`, { program: ruby, args: [...gem, 'install', GEM, ...options] });
  };
  return {
    manager: 'gem',
    name: GEM,
    entry: 'kaitai/struct/struct.rb',
    versionPattern: /^\s*VERSION = ['"](.+?)['"]/m,
    installer: () => Promise.resolve(install),
  };
}

export async function detect(host: Host): Promise<Detected> {
  const { flags } = host.environment;
  const ruby = await findTool(host, { role: 'ruby', names: ['ruby'], versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  if (isOlder(ruby.version, OLDEST_RUBY)) {
    const problem = `the tests need Ruby ${OLDEST_RUBY} or later, and this is ${ruby.version}`;
    throw new UnavailableError(problem, 'Name a newer one as `tools.ruby` in kstest.yaml.');
  }
  const probe = { program: ruby.path, args: [...flags, packagePath(ASSETS, 'probe.rb')] };
  const gems = await probeInstalled<Gems>(host, probe);
  if (gems.rspec === null) {
    // Debian's package works only with Debian's own Ruby.
    const remedy = ruby.path.startsWith('/usr/bin/') ? ['ruby-rspec'] : 'Install it with: gem install rspec';
    throw new UnavailableError('RSpec 3 was not found', remedy);
  }
  const { version, library, fingerprint } = await findRuntime(host, runtimePackage(host, ruby.path), gems.runtimes);
  // Without `-E` the locale decides the encoding of paths, and of each stream that is not opened as binary.
  const options = ['-EUTF-8', ...(library === undefined ? [] : ['-I', library]), ...flags];
  const command = { program: ruby.path, args: [...options, DRIVER, ...options] };
  return {
    versions: { ruby: ruby.version, rspec: gems.rspec, runtime: version },
    fingerprint,
    open: () => Promise.resolve(forkingToolchain(command, /failed to allocate memory/)),
  };
}
