/** Finds the Kaitai runtime of an interpreted language: in the job's folder, on the machine, or in kstest's cache. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JobError } from '../../support/errors.js';
import { listFiles } from '../host/folder-content.js';
import { releaseOf, type Host } from '../host/host.js';
import { DEFAULT_RELEASE } from '../host/kaitai-release.js';
import { NotFetchedError } from '../host/tools.js';
import { isOlder } from './interpreted.js';

/** A runtime that the language's own package manager serves. */
export interface RuntimePackage {
  /** `gem` */
  manager: string;
  /** `kaitai-struct` */
  name: string;
  /** The file that generated code loads first, relative to the library folder. */
  entry: string;
  /** Captures the version in that file, if it states one. */
  versionPattern?: RegExp;
  /** Finds the package manager, or throws `UnavailableError`. The result installs a release into an empty folder. */
  installer(): Promise<(release: string, folder: string) => Promise<unknown>>;
}

/** A copy of the runtime that the user has installed. */
export interface InstalledRuntime {
  /** Spelled as Kaitai spells its releases: `0.11`. */
  release: string;
  /** The folder that holds `entry`. */
  library: string;
  /** The library folder holds other packages too, and the runtime is the one file `entry`. */
  isSingleFile?: boolean;
}

export interface FoundRuntime {
  version: string;
  /** Absent for the job's own folder, which the support files name. */
  library?: string;
  fingerprint: string[];
}

/** A runtime may be named by its checkout or by the `lib` folder in it. */
export function libraryCandidates(runtime: string | undefined): string[] {
  return runtime === undefined ? [] : [join(runtime, 'lib'), runtime];
}

/** The path of `file` in a runtime folder. */
export function runtimeEntry(runtime: string, file: string): string {
  const entry = libraryCandidates(runtime)
    .map((folder) => join(folder, file))
    .find((path) => existsSync(path));
  if (entry === undefined) throw new JobError(`the runtime folder ${runtime} has neither ${file} nor lib/${file}`);
  return entry;
}

/** An older compiler gets the runtime of its own release. The default compiler also takes a newer one, or a branch. */
function suits(installed: string, release: string): boolean {
  if (release === DEFAULT_RELEASE) return installed.startsWith('dev-') || !isOlder(installed, release);
  return `${installed}.`.startsWith(`${release}.`);
}

function libraryIn(folder: string, { manager, name, entry }: RuntimePackage): string {
  const file = listFiles(folder).find((path) => path.endsWith(`/${entry}`));
  if (file === undefined) throw new JobError(`${manager} installed ${name}, but it has no ${entry}`);
  return join(folder, file.slice(0, -entry.length - 1));
}

export async function findRuntime(
  host: Host,
  published: RuntimePackage,
  installed: InstalledRuntime[],
): Promise<FoundRuntime> {
  const { manager, name, entry, versionPattern } = published;
  const { inputs } = host;
  const { runtime } = host.environment;
  if (runtime !== undefined) {
    const text = readFileSync(runtimeEntry(runtime, entry), 'utf8');
    return { version: `${versionPattern?.exec(text)?.[1] ?? 'unknown'} (folder)`, fingerprint: [] };
  }

  const release = releaseOf(host.environment);
  const own = installed.find((each) => suits(each.release, release));
  if (own) {
    const content = own.isSingleFile ? inputs.digestFile(join(own.library, entry)) : inputs.digestFolder(own.library);
    return { version: `${own.release} (installed)`, library: own.library, fingerprint: [content] };
  }

  const key = [name, release];
  const cached = host.cache.existingFolder('packages', manager, key);
  if (cached !== undefined) {
    const library = libraryIn(cached, published);
    return { version: `${release} (${manager})`, library, fingerprint: [inputs.digestFolder(library)] };
  }
  const install = await published.installer();
  throw new NotFetchedError(`its runtime, ${name} ${release}, is not installed`, () =>
    host.cache.folder('packages', manager, key, async (folder) => {
      await install(release, folder);
      libraryIn(folder, published);
    }),
  );
}
