/** Reads the `compiled/` folder that upstream's `build-formats` writes. It has no manifest, only the generated files. */
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Format } from '../../kst/plan.js';
import { JobError } from '../../support/errors.js';
import { looseName } from '../../support/names.js';
import { listFiles } from '../host/folder-content.js';
import { CANARY_FORMAT } from './canary.js';
import type { Compiled, CompileOptions, Compiler, Formats } from './compiler.js';
import { rejection } from './rejection.js';

/** Every language names a file after its format. `a_1.py` is not the file of `a1`, but `A1.java` may be. */
function fileFinder(paths: readonly string[], suite: Formats): (format: Format) => string[] {
  const stemOf = (path: string): string => posix.parse(path).name;
  const byName = new Map<string, string[]>();
  for (const path of paths) byName.set(looseName(stemOf(path)), [...(byName.get(looseName(stemOf(path))) ?? []), path]);
  return ({ id }) =>
    (byName.get(looseName(id)) ?? []).filter((path) => stemOf(path) === id || !suite.formats.has(stemOf(path)));
}

/** The folder has no canary, so the released compiler makes one, if it is at hand and has the language. */
async function compileCanary(
  released: () => Promise<Compiler>,
  suite: Formats,
  options: CompileOptions,
): Promise<Map<string, Compiled>> {
  try {
    return await (await released()).compile([CANARY_FORMAT], suite, options);
  } catch (error) {
    if (error instanceof JobError) return new Map<string, Compiled>();
    throw error;
  }
}

/** `folder` stands for the compiler's output folder, and `subfolder` is the package in it that holds the files. */
export function upstreamCompiled(folder: string, subfolder: string, released: () => Promise<Compiler>): Compiler {
  return {
    version: 'unknown (a compiled folder)',
    notes: ['the compiled folder does not say what it was made from, so kstest cannot check that it is up to date.'],
    async compile(formats, suite, options) {
      if (formats.includes(CANARY_FORMAT)) return compileCanary(released, suite, options);
      const paths = listFiles(join(folder, subfolder)).map((path) => posix.join(subfolder, path));
      const filesOf = fileFinder(paths, suite);
      const resultOf = (format: Format): Compiled => {
        const files = filesOf(format).map((path) => ({ path, content: readFileSync(join(folder, path), 'utf8') }));
        if (files.length > 0) return { kind: 'compiled', files, warnings: [] };
        const message = 'the compiled folder has no file for this format: the compiler rejected it, or never saw it';
        return rejection([{ file: format.file, path: [], message }]);
      };
      return new Map(formats.map((format) => [format.id, resultOf(format)]));
    },
  };
}
