/**
 * The content cache. A record has a checksum and a folder a manifest, which are checked when it is read. So runs can
 * share the cache, and an entry that is half written or damaged costs only the time to make it again.
 */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { temporaryName } from '../../support/atomic-write.js';
import { digest, digestFile } from '../../support/digest.js';
import { isAbort } from '../../support/errors.js';
import { listFiles } from './folder-content.js';
import type { InputTracker } from './input-tracker.js';
import type { Share } from './limiter.js';
import type { Session } from './session.js';

/** `packages` holds what came from the network; `build` what can be made again offline. */
export type Area = 'packages' | 'build';

const MANIFEST = '.kstest-manifest';
const CHECKSUM_LENGTH = digest('').length;
type ManifestEntry = [path: string, size: number, modified: number, digest: string];

export function defaultCacheFolder(): string {
  const { KSTEST_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (KSTEST_CACHE_DIR) return KSTEST_CACHE_DIR;
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'kstest', 'cache');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'kstest');
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'kstest');
}

/** The names are unusual on purpose: clearing the cache must not hit a user's own `build` or `packages` folder. */
export function areaFolder(root: string, area: Area): string {
  return join(root, `kstest-${area}`);
}

/** Trimming removes the entries with the oldest time first. */
function markUsed(path: string): void {
  const now = new Date();
  utimesSync(path, now, now);
}

function writeManifest(folder: string): void {
  const entries = listFiles(folder).map((path): ManifestEntry => {
    const { size, mtimeMs } = statSync(join(folder, path));
    return [path, size, mtimeMs, digestFile(join(folder, path))];
  });
  writeFileSync(join(folder, MANIFEST), JSON.stringify(entries));
}

function isIntact(folder: string): boolean {
  try {
    const entries = JSON.parse(readFileSync(join(folder, MANIFEST), 'utf8')) as ManifestEntry[];
    return entries.every(([path, size, modified, content]) => {
      const stats = statSync(join(folder, path));
      return stats.size === size && (stats.mtimeMs === modified || digestFile(join(folder, path)) === content);
    });
  } catch {
    return false;
  }
}

export class Cache {
  private pending = new Map<string, Promise<string>>();
  private inputs?: InputTracker;
  private hasRecordFolder = false;
  /** Counts the time until an event as waiting for another job. */
  private waitFor: Share['waitFor'] = (event) => event;
  /** The records that a job of this run has made or is making, by key. One resolves to nothing if that job failed. */
  promised = new Map<string, Promise<unknown>>();

  /** Without `readsRecords`, every record is a miss, and is written afresh. */
  constructor(
    readonly root: string,
    private readonly readsRecords = true,
    private readonly session?: Session,
  ) {}

  /** The same cache, for one job. It keeps no folder that was built while one of the job's inputs changed. */
  forJob(inputs: InputTracker, waitFor = this.waitFor): Cache {
    const cache = new Cache(this.root, this.readsRecords, this.session);
    cache.pending = this.pending;
    cache.promised = this.promised;
    cache.inputs = inputs;
    cache.waitFor = waitFor;
    return cache;
  }

  private recordFile(key: string): string {
    return join(areaFolder(this.root, 'build'), 'records', key);
  }

  /** The plain data stored under a digest, if it is there and undamaged. It may be shared, so do not change it. */
  read(key: string): unknown {
    if (!this.readsRecords) return undefined;
    const value = this.session?.records.get(key) ?? this.readFile(key);
    if (value !== undefined) this.session?.records.set(key, value);
    return value;
  }

  write(key: string, value: unknown): void {
    if (!this.session) return this.writeFile(key, value);
    this.session.records.set(key, value);
    this.session.writeLater(() => this.writeFile(key, value));
  }

  private readFile(key: string): unknown {
    try {
      const bytes = readFileSync(this.recordFile(key));
      const body = bytes.subarray(CHECKSUM_LENGTH);
      if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== digest(key, body)) return undefined;
      markUsed(this.recordFile(key));
      return deserialize(body);
    } catch {
      return undefined;
    }
  }

  private writeFile(key: string, value: unknown): void {
    const body = serialize(value);
    const file = this.recordFile(key);
    try {
      if (!this.hasRecordFolder) mkdirSync(dirname(file), { recursive: true });
      this.hasRecordFolder = true;
      writeFileSync(file, Buffer.concat([Buffer.from(digest(key, body)), body]));
    } catch {
      // A full or read-only cache only makes the next run slower.
    }
  }

  /**
   * The folder for this key, which `make` fills if it is not there. It is filled under another name and then renamed,
   * so nothing in it may hold its own path. It must not be changed afterwards.
   */
  folder(area: Area, label: string, key: string[], make: (folder: string) => Promise<void>): Promise<string> {
    const folder = this.folderPath(area, label, key);
    const shared = this.pending.get(folder);
    // The job that was making it may have been stopped, which must not stop this one.
    if (shared)
      return this.waitFor(shared).catch((error: Error) =>
        isAbort(error) ? this.folder(area, label, key, make) : Promise.reject(error),
      );
    const made = this.ensure(area, folder, make).catch((error: unknown) => {
      if (isAbort(error)) this.pending.delete(folder);
      throw error;
    });
    this.pending.set(folder, made);
    return made;
  }

  /** Like `folder`, for a small value that JSON can hold, such as what a tool says of itself. */
  async value<T>(area: Area, label: string, key: string[], compute: () => Promise<T>): Promise<T> {
    const fileIn = (folder: string): string => join(folder, 'value.json');
    const make = async (folder: string): Promise<void> =>
      writeFileSync(fileIn(folder), JSON.stringify(await compute()));
    return JSON.parse(readFileSync(fileIn(await this.folder(area, label, key, make)), 'utf8')) as T;
  }

  /** The folder that `folder` would return, if it is there and undamaged. It makes nothing. */
  existingFolder(area: Area, label: string, key: string[]): string | undefined {
    const folder = this.folderPath(area, label, key);
    return isIntact(folder) ? folder : undefined;
  }

  private folderPath(area: Area, label: string, key: string[]): string {
    return join(areaFolder(this.root, area), 'folders', `${label}-${digest(...key)}`);
  }

  private async inputsAreUnchanged(): Promise<boolean> {
    return this.inputs?.changed() === undefined && (await (this.session?.answersHold() ?? true));
  }

  private async ensure(area: Area, folder: string, make: (folder: string) => Promise<void>): Promise<string> {
    if (isIntact(folder)) {
      markUsed(folder);
      return folder;
    }
    const temporary = temporaryName(folder);
    mkdirSync(temporary, { recursive: true });
    try {
      await make(temporary);
      if (area === 'build' && !(await this.inputsAreUnchanged())) {
        // It may not match its key. This job uses it under a name that no other run looks up.
        this.pending.delete(folder);
        const unkeyed = temporaryName(folder);
        renameSync(temporary, unkeyed);
        return unkeyed;
      }
      writeManifest(temporary);
      if (existsSync(folder) && !isIntact(folder)) rmSync(folder, { recursive: true, force: true });
      renameSync(temporary, folder);
    } catch (error) {
      // Another run may have made the folder meanwhile.
      if (!isIntact(folder)) throw error;
    } finally {
      rmSync(temporary, { recursive: true, force: true });
    }
    return folder;
  }

  /** A folder for a tool's own cache. The tool must cope with other runs using it at the same time. */
  toolFolder(area: Area, name: string): string {
    const folder = join(areaFolder(this.root, area), 'tools', name);
    mkdirSync(folder, { recursive: true });
    markUsed(folder);
    return folder;
  }
}
