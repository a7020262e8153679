/** The numbered logs and report folders of one job. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The subfolders that the engine makes in a job's folder. It deletes nothing else there. */
export const ENGINE_FOLDERS = ['work', 'logs', 'reports'] as const;

export class Attempts {
  private count = 0;

  /** Clears what an earlier run left. */
  constructor(private readonly folder: string) {
    for (const name of ENGINE_FOLDERS) rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 3 });
  }

  /** A name such as `003-valgrind`. */
  nextName(kind: string): string {
    return `${String(++this.count).padStart(3, '0')}-${kind}`;
  }

  newFolder(area: (typeof ENGINE_FOLDERS)[number], ...names: string[]): string {
    const path = join(this.folder, area, ...names);
    mkdirSync(path, { recursive: true });
    return path;
  }

  writeLog(name: string, text: string): void {
    writeFileSync(join(this.newFolder('logs'), `${name}.log`), text);
  }
}
