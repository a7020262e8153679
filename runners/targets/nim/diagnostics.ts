/** Reads the output of `nim check` and `nim c`, which must have been run with `--listFullPaths`. */
import type { Blame } from '../../target.js';

const PLACED = /^(.+?)\((\d+), \d+\) (Error: |template\/generic instantiation)/;
const PROCESSING = /^Hint: (>+) .*?: (?:import|include): (.+) \[Processing\]$/;
const CRASH = /^(Error: unhandled exception|SIG[A-Z]+:|.*Error: internal error).*/m;
/** Nim names a module's C file after its path from the main module: `@mcompiled@snim@spng.nim.c`. */
const C_ERROR = /@m([^\s:/\\]+\.nim)\.c:(?:[\d:]+ (?:fatal )?error: |\(\.text\S*: undefined reference ).*/g;
const LINES_PER_ERROR = 12;

export interface NimError {
  /** From the outermost instantiation of a generic, to the error itself. */
  places: { path: string; line: number }[];
  message: string;
}

export function readErrors(output: string): NimError[] {
  const errors: NimError[] = [];
  let places: NimError['places'] = [];
  for (const paragraph of output.split(/\n(?=.+\(\d+, \d+\) |Hint: |Error: )/)) {
    const [, path, line, kind] = PLACED.exec(paragraph) ?? [];
    if (path !== undefined) places.push({ path: path.replaceAll('\\', '/'), line: Number(line) });
    if (kind === 'Error: ') {
      errors.push({ places, message: paragraph.trimEnd().split('\n').slice(0, LINES_PER_ERROR).join('\n') });
    }
    if (!kind?.startsWith('template')) places = [];
  }
  for (const [message, file = ''] of output.matchAll(C_ERROR)) {
    errors.push({ places: [{ path: file.replaceAll('@s', '/'), line: 0 }], message });
  }
  return errors;
}

/**
 * The first error of each file in `paths`. An error inside a generic is blamed on the outermost caller, since the
 * generic may compile for its other callers.
 */
export function blame(errors: NimError[], paths: ReadonlySet<string>): Blame[] {
  const blamed = new Map<string, Blame>();
  for (const { places, message } of errors) {
    const path = places.find((place) => paths.has(place.path))?.path;
    if (path === undefined || blamed.has(path)) continue;
    const line = places.filter((place) => place.path === path).pop()?.line || undefined;
    blamed.set(path, { path, line, message });
  }
  return [...blamed.values()];
}

/** What the compiler said as it crashed, if it did. */
export function crashOf(output: string): string | undefined {
  return CRASH.exec(output)?.[0];
}

/** The module that the compiler opened last, followed by those that imported it. */
export function lastOpened(output: string): string[] {
  const stack: string[] = [];
  for (const line of output.split(/\r?\n/)) {
    const [, depth, path] = PROCESSING.exec(line) ?? [];
    if (depth && path) stack.splice(depth.length - 2, Infinity, path.replaceAll('\\', '/'));
  }
  return stack.reverse();
}

/** Leaves out the progress, and the linker's command line, which names every module. */
export function withoutNoise(output: string): string {
  return output.replace(/^Hint: .*\[Processing\]\r?\n/gm, '').replace(/(external program failed: .{300}).+/g, '$1...');
}
