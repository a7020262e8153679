/**
 * What `kstest compile` writes for one target, and a compiler that only reads it back. The sources are plain files,
 * and a manifest beside them says which format each came from, and from what text.
 */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Suite } from '../../kst/plan.js';
import { splitSuite } from '../../kst/suite/format-sets.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { InputError, JobError } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { inside, writeFiles } from '../host/write-files.js';
import { CANARY_FORMAT } from './canary.js';
import type { Compiled, CompileOptions, Compiler, Formats } from './compiler.js';
import { sourceDigest } from './imports.js';

const MANIFEST = 'kstest-compiled.json';
const MAX_MANIFEST_BYTES = 256 * 1024 * 1024;

interface Manifest {
  format_version: 1;
  compiler: string;
  options: CompileOptions;
  /** By id. The canary is not part of the suite, so its files are kept in the manifest and not in the folder. */
  formats: Record<string, ({ source: string } & ({ paths: string[] } | { result: Compiled })) | undefined>;
}

async function compileSet(
  compiler: Compiler,
  suite: Formats,
  options: CompileOptions,
  folder: string,
): Promise<Map<string, Compiled>> {
  const formats = [...suite.formats.values(), CANARY_FORMAT];
  const results = await compiler.compile(formats, suite, options);
  const manifest: Manifest = { format_version: 1, compiler: compiler.version, options, formats: {} };
  for (const format of formats) {
    const result = results.get(format.id);
    const source = sourceDigest(format, suite);
    if (result?.kind === 'compiled' && format !== CANARY_FORMAT) {
      writeFiles(folder, result.files);
      manifest.formats[format.id] = { source, paths: result.files.map(({ path }) => path) };
    } else if (result) manifest.formats[format.id] = { source, result };
  }
  writeAtomically(join(folder, MANIFEST), `${JSON.stringify(manifest, undefined, 1)}\n`);
  results.delete(CANARY_FORMAT.id);
  return results;
}

/** Returns the result of each of the suite's formats, by file. A second set of formats goes into a subfolder. */
export async function compileToFolder(
  compiler: Compiler,
  suite: Suite,
  options: CompileOptions,
  folder: string,
): Promise<Map<string, Compiled>> {
  const byFile = new Map<string, Compiled>();
  for (const set of splitSuite(suite)) {
    const results = await compileSet(compiler, set, options, join(folder, set.subfolder ?? ''));
    for (const [id, result] of results) byFile.set(set.formats.get(id)?.file ?? id, result);
  }
  return byFile;
}

function readManifest(file: string): Manifest {
  const text = readText(file, file, MAX_MANIFEST_BYTES);
  try {
    const manifest = JSON.parse(text) as Partial<Manifest>;
    if (manifest.format_version === 1 && manifest.formats && manifest.options) return manifest as Manifest;
  } catch {
    // The error is thrown below.
  }
  throw new InputError('this is damaged, or from a newer kstest. Run `kstest compile` again.', { file });
}

export function hasManifest(folder: string): boolean {
  return existsSync(join(folder, MANIFEST));
}

export function compiledFolder(folder: string, target: string): Compiler {
  const again = `Run: kstest compile -t ${target}`;
  const manifest = readManifest(join(folder, MANIFEST));
  return {
    version: manifest.compiler,
    async compile(formats, { subfolder, ...suite }, options) {
      if (subfolder) return compiledFolder(join(folder, subfolder), target).compile(formats, suite, options);
      if (JSON.stringify(options) !== JSON.stringify(manifest.options)) {
        throw new JobError(`${folder} was compiled with other options. ${again}`);
      }
      const results = formats.map((format): [string, Compiled] => {
        const entry = manifest.formats[format.id];
        if (entry?.source !== sourceDigest(format, suite)) {
          throw new JobError(`${folder} was not compiled from today's ${format.file}. ${again}`);
        }
        if ('result' in entry) return [format.id, entry.result];
        const lost = entry.paths.find((path) => !existsSync(inside(folder, path)));
        if (lost !== undefined) throw new InputError(`this file is missing. ${again}`, { file: join(folder, lost) });
        const files = entry.paths.map((path) => ({ path, content: readFileSync(inside(folder, path), 'utf8') }));
        return [format.id, { kind: 'compiled', files, warnings: [] }];
      });
      return new Map(results);
    },
  };
}
