/**
 * Notices that a file changed while a job was using it. A cache key is taken before the work starts, so a result may be
 * stored under it only if no input has changed since.
 */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { digest, digestFile } from '../../support/digest.js';
import { listFiles } from './folder-content.js';

/** The coarsest clock of a common file system. Two saves within one tick have the same times. */
const CLOCK_TICK_MS = 2000;

interface Stamp {
  /** The inode, the size and the times. Restoring a file's old content does not restore its change time. */
  status: string;
  /** Set for a file that was saved so recently that another save might leave its times as they are. */
  content?: string;
}

function stampOf(path: string): Stamp {
  try {
    const stats = statSync(path);
    const status = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    const isRecent = stats.isFile() && Date.now() - stats.ctimeMs < CLOCK_TICK_MS;
    return { status, content: isRecent ? digestFile(path) : undefined };
  } catch {
    return { status: 'missing' };
  }
}

function isCurrent(path: string, stamp: Stamp): boolean {
  const now = stampOf(path);
  if (now.status !== stamp.status) return false;
  if (stamp.content === undefined) return true;
  try {
    if (stamp.content !== (now.content ?? digestFile(path))) return false;
  } catch {
    return false;
  }
  stamp.content = now.content;
  return true;
}

export class InputTracker {
  private readonly stamps = new Map<string, Stamp>();
  private readonly others = new Set<InputTracker>();
  private changedPath?: string;

  /** Call it before the file is first read. A file that does not exist changes when it appears. */
  track(path: string): void {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  }

  /** Tracks each file and subfolder, so that a file that is added counts too. Returns the files, as `listFiles` does. */
  trackFolder(folder: string, skip?: (path: string) => boolean): string[] {
    const files = listFiles(folder, skip, (subfolder) => this.track(subfolder));
    for (const file of files) this.track(join(folder, file));
    return files;
  }

  /** Also tracks all that the other one tracks, now or later. */
  include(other: InputTracker): void {
    this.others.add(other);
  }

  /** Tracks the file, and returns the digest of its content. */
  digestFile(path: string): string {
    this.track(path);
    return digestFile(path);
  }

  /** Tracks the folder, and returns the digest of its files' names and content. */
  digestFolder(folder: string, skip?: (path: string) => boolean): string {
    return digest(...this.trackFolder(folder, skip).flatMap((path) => [path, digestFile(join(folder, path))]));
  }

  /** The path of an input that has changed since it was first tracked, even if it was changed back. */
  changed(): string | undefined {
    for (const [path, stamp] of this.stamps) {
      if (this.changedPath !== undefined) break;
      if (!isCurrent(path, stamp)) this.changedPath = path;
    }
    for (const other of this.others) this.changedPath ??= other.changed();
    return this.changedPath;
  }
}
