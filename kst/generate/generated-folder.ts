/** Writes generated files into a folder, and replaces those of an earlier call without touching any other file. */
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digest } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import { kindOfPath } from '../suite/discovery.js';

/** A line for each file that was written: its digest and its path. A file that was edited since is the user's. */
const RECORD = '.kstest-generated';

function readRecord(folder: string): Map<string, string> {
  const text = kindOfPath(join(folder, RECORD)) === 'file' ? readFileSync(join(folder, RECORD), 'utf8') : '';
  const lines = [...text.matchAll(/^(\w+) (.+)$/gm)];
  return new Map(
    lines.flatMap(([, hash = '', path = '']) => (path.split(/[/\\]/).includes('..') ? [] : [[path, hash]])),
  );
}

/** `files` are by path in the folder. Throws an `InputError` before it writes, if one would replace a user's file. */
export function writeGenerated(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const earlier = [...readRecord(folder)].flatMap(([path, hash]) => {
    const file = join(folder, path);
    return kindOfPath(file) === 'file' && digest(readFileSync(file)) === hash ? [path] : [];
  });
  const replaceable = new Set(earlier);
  const foreign = [...files.keys()].find((path) => !replaceable.has(path) && existsSync(join(folder, path)));
  if (foreign !== undefined) {
    const message = 'kstest did not write this file, or it was edited since. Move it, or choose another --out.';
    throw new InputError(message, { file: join(folder, foreign) });
  }
  for (const path of earlier) if (!files.has(path)) rmSync(join(folder, path));
  for (const parent of new Set(['.', ...[...files.keys()].map(dirname)]))
    mkdirSync(join(folder, parent), { recursive: true });
  const lines = [...files].map(([path, content]) => `${digest(Buffer.from(content))} ${path}\n`);
  for (const [path, content] of files) writeFileSync(join(folder, path), content);
  writeFileSync(join(folder, RECORD), lines.join(''));
}
