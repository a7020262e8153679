/** kstest's own code and assets are inputs of what it caches, so an upgrade or an edited template is noticed. */
import { existsSync, readdirSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digest } from '../../support/digest.js';
import { packagePath } from '../../support/package-path.js';
import { InputTracker } from './input-tracker.js';

const digests = new Map<string, string>();
const FROM_SOURCE = extname(import.meta.url) === '.ts';

/** Each folder is digested once in a process. If one of its files changes afterwards, no more verdicts are cached. */
export const OWN_FILES = new InputTracker();

/** The command is a bundle in this folder, and its file name holds a hash of its content. */
const CHUNKS = packagePath('dist', 'chunks');
const IS_BUNDLED = dirname(fileURLToPath(import.meta.url)) === CHUNKS;

function digestPart(part: string): string {
  const folders = FROM_SOURCE || IS_BUNDLED ? [packagePath(part)] : [packagePath(part), packagePath('dist', part)];
  const skip = (path: string): boolean => path.endsWith(FROM_SOURCE ? '.test.ts' : '.ts');
  return digest(
    ...(IS_BUNDLED ? readdirSync(CHUNKS).sort() : []),
    ...folders.filter(existsSync).map((folder) => OWN_FILES.digestFolder(folder, skip)),
  );
}

/** Takes folders of the package, such as `kst` or `runners/compiler`. */
export function ownCode(...parts: string[]): string {
  return digest(
    ...parts.map((part) => {
      const known = digests.get(part) ?? digestPart(part);
      digests.set(part, known);
      return known;
    }),
  );
}
