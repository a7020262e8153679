/** Writes files whose paths came from a suite or a tool, and keeps them inside one folder. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { JobError } from '../../support/errors.js';

/** Joins a path that came from a suite or a tool, and refuses one that would leave the folder. */
export function inside(folder: string, path: string): string {
  const joined = resolve(folder, path);
  if (joined.startsWith(resolve(folder) + sep)) return joined;
  throw new JobError(`${JSON.stringify(path)} would lie outside ${folder}`);
}

export function writeFiles(folder: string, files: readonly { path: string; content: string | Uint8Array }[]): void {
  const paths = files.map(({ path }) => inside(folder, path));
  for (const parent of new Set(paths.map((path) => dirname(path)))) mkdirSync(parent, { recursive: true });
  files.forEach(({ path, content }) => writeFileSync(join(folder, path), content));
}
