/** Finds the sample files that a glob in `data` matches. */
import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { InputError, messageOf } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import type { DataGlob } from '../plan.js';
import { kindOfPath, OUTPUT_MARKER } from './discovery.js';

/** A name such as `logo[1].png` is a glob only if no file has that name. */
export function isGlob(folder: string, pattern: string): boolean {
  return /[*?]|\[.+\]|\{.+\}/.test(pattern) && kindOfPath(resolve(folder, pattern)) === undefined;
}

/**
 * Splits a glob into its leading folders and the rest: `samples/` and `*.png`. A folder that exists is taken by its
 * name, even if that has brackets.
 */
export function splitGlob(folder: string, pattern: string): { base: string; rest: string } {
  const steps = pattern.split('/');
  const fixed = steps.findIndex((_, index) => isGlob(folder, `${steps.slice(0, index + 1).join('/')}/`));
  const count = fixed < 0 ? steps.length - 1 : fixed;
  return { base: resolve(folder, [...steps.slice(0, count), '.'].join('/')), rest: steps.slice(count).join('/') };
}

/** A run copies the samples into its output folder, where `**` would find them again. */
function isInOutput(path: string, base: string): boolean {
  const folder = dirname(path);
  return folder.length > base.length && (existsSync(join(folder, OUTPUT_MARKER)) || isInOutput(folder, base));
}

/** Absolute paths, sorted. Formats, tests and hidden files are never samples. */
export function filesMatching({ base, rest }: Pick<DataGlob, 'base' | 'rest'>): string[] {
  if (kindOfPath(base) !== 'folder') return [];
  try {
    return globSync(rest, { cwd: base, expandDirectories: false, ignore: ['**/node_modules/**'] })
      .map((file) => resolve(base, file))
      .filter((path) => !/\.ks[ty]$/i.test(path) && !isInOutput(path, base))
      .sort(byCodeUnit);
  } catch (error) {
    throw new InputError(`this glob cannot be used: ${messageOf(error)}`);
  }
}

/**
 * What tells a sample from the others: its path below the glob's leading folders, without an extension that the glob
 * spells out. `samples/*.png` gives `logo` for `samples/logo.png`, and `samples/*` gives `logo.png`.
 */
export function keyOfSample({ base, rest }: DataGlob, path: string): string {
  const file = relative(base, path).replaceAll(sep, '/');
  const [extension = ''] = /(\.\w+)+$/.exec(rest) ?? [];
  return file.slice(0, file.length - extension.length) || file;
}
