/** Checks a path that the user gave. `what` names it in the error, as in `--compiled`. Each check returns the path. */
import { accessSync, constants, statSync, type Stats } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from './errors.js';

function refuse(what: string, path: string, cause: string): never {
  throw new InputError(`${what} ${path} ${cause}.`);
}

/** Nothing, if the path does not exist. */
function statsOf(path: string, what: string): Stats | undefined {
  if (path === '') throw new InputError(`${what} must not be empty.`);
  try {
    return statSync(path);
  } catch (error) {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
    return refuse(what, path, `cannot be used: ${messageOf(error)}`);
  }
}

function isAllowed(path: string, mode: number): boolean {
  try {
    accessSync(path, mode);
    return true;
  } catch {
    return false;
  }
}

function existing(path: string, what: string): Stats {
  const stats = statsOf(path, what) ?? refuse(what, path, 'does not exist');
  return isAllowed(path, constants.R_OK) ? stats : refuse(what, path, 'cannot be read: permission is denied');
}

/** A file or a folder. */
export function inputPath(path: string, what: string): string {
  existing(path, what);
  return path;
}

export function inputFolder(path: string, what: string): string {
  return existing(path, what).isDirectory() ? path : refuse(what, path, 'is a file, and must be a folder');
}

/** `folder`, or else the nearest folder above it that exists, must take new files. */
function checkWritable(folder: string, path: string, what: string): void {
  const stats = statsOf(folder, what);
  if (!stats && dirname(folder) !== folder) return checkWritable(dirname(folder), path, what);
  if (!stats?.isDirectory()) refuse(what, path, `cannot be written: ${folder} is not a folder`);
  if (!isAllowed(folder, constants.W_OK)) refuse(what, path, `cannot be written: ${folder} is read-only`);
}

/** A folder to write to. It need not exist yet. */
export function outputFolder(path: string, what: string): string {
  if (statsOf(path, what)?.isDirectory() === false) refuse(what, path, 'is a file, and must be a folder');
  checkWritable(resolve(path), path, what);
  return path;
}

/** A file to write. Neither it nor its folder need exist yet. */
export function outputFile(path: string, what: string): string {
  if (statsOf(path, what)?.isDirectory()) refuse(what, path, 'is a folder, and must be a file');
  checkWritable(dirname(resolve(path)), path, what);
  return path;
}
