/** Lists and digests the files of a folder. */
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { digest, digestFile } from '../../support/digest.js';

/** Always left out: version control's folders, and files that tools leave beside sources. */
const NOISE = new Set(['.git', '.hg', '__pycache__', '.DS_Store']);

/**
 * Sorted paths relative to the folder, with `/`. Links are followed, unless they lead in a circle. `onFolder` gets the
 * absolute path of each folder, before it is read.
 */
export function listFiles(
  folder: string,
  skip: (path: string) => boolean = () => false,
  onFolder?: (path: string) => void,
): string[] {
  const files: string[] = [];
  const visit = (prefix: string, ancestors: string[]): void => {
    const real = realpathSync.native(join(folder, prefix));
    if (ancestors.includes(real)) return;
    onFolder?.(join(folder, prefix));
    for (const entry of readdirSync(real, { withFileTypes: true })) {
      const path = prefix + entry.name;
      if (NOISE.has(entry.name) || skip(path)) continue;
      const target = entry.isSymbolicLink() ? statSync(join(real, entry.name), { throwIfNoEntry: false }) : entry;
      if (target?.isDirectory()) visit(`${path}/`, [...ancestors, real]);
      else if (target?.isFile()) files.push(path);
    }
  };
  visit('', []);
  return files.sort();
}

/** For a cache key, use `host.inputs.digestFolder`, which also notices a change during the run. */
export function digestFolder(folder: string, skip?: (path: string) => boolean): string {
  return digest(...listFiles(folder, skip).flatMap((path) => [path, digestFile(join(folder, path))]));
}
