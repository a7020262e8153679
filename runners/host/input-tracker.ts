/**
 * Notices that a file changed while a job was using it. A cache key is taken before the work starts, so a result may be
 * stored under it only if no input has changed since.
 */
import { statSync, type Stats } from 'node:fs';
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

function statusIn({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** A text that changes whenever the file or folder does, as far as the file system's clock can tell. */
export function statusOf(path: string): string {
  const stats = statsOf(path);
  return stats ? statusIn(stats) : 'missing';
}

function contentOf(path: string): string {
  try {
    return digestFile(path);
  } catch {
    return 'unreadable';
  }
}

function stampOf(path: string): Stamp {
  const stats = statsOf(path);
  if (!stats) return { status: 'missing' };
  const isRecent = stats.isFile() && Date.now() - stats.ctimeMs < CLOCK_TICK_MS;
  return { status: statusIn(stats), content: isRecent ? contentOf(path) : undefined };
}

function isCurrent(path: string, stamp: Stamp): boolean {
  const now = stampOf(path);
  if (now.status !== stamp.status) return false;
  if (stamp.content !== undefined && stamp.content !== (now.content ?? contentOf(path))) return false;
  stamp.content = now.content;
  return true;
}

/** By path. The jobs of a run, and the runs of `--watch`, read a file that has not changed only once. */
const knownDigests = new Map<string, Required<Stamp>>();

function digestAt(path: string, { status, content }: Stamp): string {
  if (content !== undefined) return digestFile(path);
  const known = knownDigests.get(path);
  if (known?.status === status) return known.content;
  const fresh = digestFile(path);
  if (statusOf(path) === status) knownDigests.set(path, { status, content: fresh });
  return fresh;
}

export class InputTracker {
  private readonly stamps = new Map<string, Stamp>();
  private readonly others = new Set<InputTracker>();
  private changedPath?: string;

  /** Call it before the file is first read. A file that does not exist changes when it appears. */
  track(path: string): void {
    this.stampFor(path);
  }

  private stampFor(path: string): Stamp {
    const stamp = this.stamps.get(path) ?? stampOf(path);
    this.stamps.set(path, stamp);
    return stamp;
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
    return digestAt(path, this.stampFor(path));
  }

  /** Tracks the folder, and returns the digest of its files' names and content. */
  digestFolder(folder: string, skip?: (path: string) => boolean): string {
    return digest(...this.trackFolder(folder, skip).flatMap((path) => [path, this.digestFile(join(folder, path))]));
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
