/** Keeps the cache within its size, and clears it. */
import { chmodSync, existsSync, lstatSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../support/errors.js';
import { areaFolder, type Area } from './cache.js';

const MIB = 1024 * 1024;
const DEFAULT_LIMIT_MIB = 4096;
const TRIM_EVERY_MS = 10 * 60 * 1000;
/** A folder that was used this recently may still be in use by another run. */
const IN_USE_MS = 2 * 60 * 60 * 1000;

interface Entry {
  path: string;
  bytes: number;
  used: number;
  isFolder: boolean;
}

/** The limit is on the `build` area. Packages stay, so that a warm cache works offline. */
export function cacheLimitBytes(): number {
  const text = process.env.KSTEST_CACHE_LIMIT;
  if (text && !/^\d+$/.test(text)) throw new InputError(`KSTEST_CACHE_LIMIT must be a number of MiB, not \`${text}\`.`);
  return (text ? Number(text) : DEFAULT_LIMIT_MIB) * MIB;
}

/** Another run may remove any entry at any time. */
function childrenOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export function sizeOf(path: string): number {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  return stats?.isDirectory() ? childrenOf(path).reduce((sum, child) => sum + sizeOf(child), 0) : (stats?.size ?? 0);
}

/** Go makes the folders of its modules read-only. */
function makeWritable(path: string): void {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  chmodSync(path, 0o700);
  childrenOf(path).forEach(makeWritable);
}

function remove(path: string): void {
  makeWritable(path);
  rmSync(path, { recursive: true, force: true });
}

export function clearArea(root: string, area: Area): void {
  remove(areaFolder(root, area));
}

/** Removes what was used longest ago until the area fits. Returns the bytes freed. */
export function trim(root: string, limitBytes: number): number {
  const entries = childrenOf(areaFolder(root, 'build'))
    .flatMap(childrenOf)
    .flatMap((path): Entry[] => {
      const stats = lstatSync(path, { throwIfNoEntry: false });
      return stats ? [{ path, bytes: sizeOf(path), used: stats.mtimeMs, isFolder: stats.isDirectory() }] : [];
    });
  const total = entries.reduce((sum, { bytes }) => sum + bytes, 0);
  let freed = 0;
  for (const { path, bytes, used, isFolder } of entries.sort((left, right) => left.used - right.used)) {
    if (total - freed <= limitBytes) break;
    if (isFolder && Date.now() - used < IN_USE_MS) continue;
    remove(path);
    freed += bytes;
  }
  return freed;
}

/** Measuring the cache reads all of its folders, which would slow a quick rerun. So it is not done every time. */
export function trimOccasionally(root: string): void {
  const stamp = join(areaFolder(root, 'build'), 'trimmed');
  const limit = cacheLimitBytes();
  try {
    if (existsSync(stamp) && Date.now() - statSync(stamp).mtimeMs < TRIM_EVERY_MS) return;
    writeFileSync(stamp, '');
    trim(root, limit);
  } catch {
    // A cache that cannot be written cannot have grown.
  }
}
