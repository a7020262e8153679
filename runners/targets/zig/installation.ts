/** Finds a Zig on the machine, or else installs the one that the pip package `ziglang` ships. */
import { join } from 'node:path';
import type { Host } from '../../host/host.js';
import { pipPackages, requirePipPackages } from '../../host/packages.js';
import { executableName } from '../../host/process.js';
import { findOptionalTool, findTool, UnavailableError, type Tool } from '../../host/tools.js';

export const DEBIAN_PACKAGES = ['python3', 'python3-pip'];
const PACKAGE_VERSION = '0.15.2';
const PACKAGES = [`ziglang==${PACKAGE_VERSION}`];
/** Each minor release of Zig changes the language and its library. Kaitai's code and ours are written for this one. */
const SUPPORTED = /^0\.15\./;
const QUERY = { role: 'zig', names: ['zig'], versionArgs: ['version'], remedy: DEBIAN_PACKAGES };

export interface Installation {
  version: string;
  notes: string[];
  /** The path of `zig`. It may have to be installed first. */
  program(): Promise<string>;
}

function installed({ version, path }: Tool): Installation {
  return { version, notes: [], program: () => Promise.resolve(path) };
}

async function fromPip(host: Host, notes: string[]): Promise<Installation> {
  const names = process.platform === 'win32' ? ['python', 'py'] : ['python3', 'python'];
  const python = await findTool(host, { role: 'python', names, versionArgs: ['-V'], remedy: DEBIAN_PACKAGES });
  await requirePipPackages(host, python.path, PACKAGES);
  const program = async (): Promise<string> =>
    join(await pipPackages(host, python.path, PACKAGES), 'ziglang', executableName('zig'));
  return { version: PACKAGE_VERSION, notes, program };
}

export async function findZig(host: Host): Promise<Installation> {
  const zig = await findOptionalTool(host, QUERY);
  if (!zig) return fromPip(host, []);
  if (SUPPORTED.test(zig.version)) return installed(zig);
  const found = `${zig.path} is Zig ${zig.version}`;
  if (host.environment.tools.zig === undefined) {
    return fromPip(host, [`${found}, so Zig ${PACKAGE_VERSION} from pip is used instead.`]);
  }
  throw new UnavailableError(`${found}, and 0.15 is needed`, 'Change or remove `tools.zig` in kstest.yaml.');
}
