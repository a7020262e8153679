/** Finds Ruby, RSpec and the runtime, and starts the driver. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { packagePath } from '../../../support/package-path.js';
import { digestFolder } from '../../host/folder-content.js';
import type { Host } from '../../host/host.js';
import { findTool, UnavailableError } from '../../host/tools.js';
import type { Detected } from '../../target.js';
import { runtimeEntry, forkingToolchain } from '../../codegen/interpreted.js';

export const ASSETS = 'runners/targets/ruby/assets';
export const DRIVER = 'support/driver.rb';
export const DEBIAN_PACKAGES = ['ruby', 'ruby-rspec'];

const ENTRY = 'kaitai/struct/struct.rb';

/** What `assets/probe.rb` prints. */
interface Gems {
  rspec: string | null;
  runtime: { version: string; folder: string } | null;
}

function describeRuntime(folder: string | undefined, gem: Gems['runtime']): { version: string; digest: string } {
  if (folder !== undefined) {
    const version = /^\s*VERSION = ['"](.+?)['"]/m.exec(readFileSync(runtimeEntry(folder, ENTRY), 'utf8'))?.[1];
    return { version: `${version ?? 'unknown'} (folder)`, digest: '' };
  }
  if (gem) return { version: `${gem.version} (gem)`, digest: digestFolder(join(gem.folder, 'lib')) };
  throw new UnavailableError(
    'the gem kaitai-struct, 0.11 or later, was not found',
    'Install it with: gem install kaitai-struct, or name a folder with it: --runtime ruby=DIR',
  );
}

export async function detect(host: Host): Promise<Detected> {
  const { flags, runtime: folder } = host.environment;
  const ruby = await findTool(host, { role: 'ruby', names: ['ruby'], versionArgs: ['-v'], remedy: DEBIAN_PACKAGES });
  const probe = await host.probe({ program: ruby.path, args: [...flags, packagePath(ASSETS, 'probe.rb')] });
  if (!probe.ok) throw new JobError(`could not list Ruby's gems: ruby ended with ${probe.ending}`, probe.output);
  const gems = JSON.parse(probe.stdout.trimEnd().split('\n').at(-1) ?? '') as Gems;
  if (gems.rspec === null) throw new UnavailableError('RSpec 3 was not found', ['ruby-rspec']);
  const runtime = describeRuntime(folder, gems.runtime);
  // Without this the locale decides the encoding of paths, and of each stream that is not opened as binary.
  const options = ['-EUTF-8', ...flags];
  const command = { program: ruby.path, args: [...options, DRIVER, ...options] };
  return {
    versions: { ruby: ruby.version, rspec: gems.rspec, runtime: runtime.version },
    fingerprint: [runtime.digest],
    open: () => Promise.resolve(forkingToolchain(command, /failed to allocate memory/)),
  };
}
