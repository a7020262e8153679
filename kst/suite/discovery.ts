/** Finds the files of a suite, in either layout, without reading any of them. */
import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { InputError, messageOf } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import type { Suite } from '../plan.js';

export interface DiscoveryOptions {
  /** Searched before the layout's own. */
  importPaths?: readonly string[];
  /** Folders to leave out. */
  exclude?: readonly string[];
}

/** Every path is absolute. */
export interface SuiteFiles {
  root: string;
  layout: Suite['layout'];
  importPaths: string[];
  tests: string[];
  /** The suite's own `.ksy` files. Side by side, compiler-error cases are among them. */
  formats: string[];
  /** Upstream's `formats_err/`. */
  faultyFormats: string[];
  /** The `.ksy` files that are loaded only when a test or an import names them. */
  importable: string[];
  /** All of the above. Loading reads no other, except through a relative import that leaves these folders. */
  files: string[];
}

const SKIPPED_FOLDERS = new Set(['node_modules', 'native']);
/** The file by which kstest knows a folder that it wrote. */
export const OUTPUT_MARKER = '.kstest-output';

export function kindOfPath(path: string): 'file' | 'folder' | undefined {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : undefined;
  } catch {
    return undefined;
  }
}

/** How plans and messages name a file. */
export function suitePath(root: string, path: string): string {
  const inside = path.startsWith(root + sep) ? path.slice(root.length + 1) : relative(root, path);
  return inside.replaceAll(sep, '/');
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => byCodeUnit(a.name, b.name));
  } catch (error) {
    throw new InputError(`this folder cannot be read: ${messageOf(error)}`, { file: folder });
  }
}

/** The `.ksy` and `.kst` files below a folder. Links are followed last, and no folder is entered twice. */
function walk(top: string, excluded: ReadonlySet<string>): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const starts = kindOfPath(top) === 'folder' ? [top] : [];
  function visit(folder: string): void {
    const entries = entriesOf(folder);
    const real = realpathSync.native(folder);
    const isOutput = excluded.has(folder) || excluded.has(real) || entries.some(({ name }) => name === OUTPUT_MARKER);
    if (seen.has(real) || (isOutput && folder !== top)) return;
    seen.add(real);
    for (const entry of entries) {
      if (entry.name.startsWith('.') || SKIPPED_FOLDERS.has(entry.name)) continue;
      const path = folder.endsWith(sep) ? folder + entry.name : folder + sep + entry.name;
      if (entry.isDirectory()) visit(path);
      else if (entry.isSymbolicLink() && kindOfPath(path) === 'folder') starts.push(path);
      else if (/\.ks[ty]$/i.test(entry.name)) files.push(path);
    }
  }
  for (const start of starts) visit(start);
  return files;
}

export function findSuiteFiles(folder: string, options: DiscoveryOptions = {}): SuiteFiles {
  const root = resolve(folder);
  if (kindOfPath(root) === 'file') {
    throw new InputError('a suite is a folder, and this is a file. Name its folder.', { file: folder });
  }
  const given = (options.importPaths ?? []).map((path) => resolve(path));
  const missing = [root, ...given].find((path) => kindOfPath(path) !== 'folder');
  if (missing) throw new InputError('there is no such folder.', { file: missing === root ? folder : missing });

  const excluded = new Set(options.exclude?.map((path) => resolve(path)));
  const [formatFolder, testFolder] = [join(root, 'formats'), join(root, 'spec', 'ks')];
  const upstream = kindOfPath(formatFolder) === 'folder' && kindOfPath(testFolder) === 'folder';
  const implied = upstream ? [join(formatFolder, 'ks_path'), join(root, '..', 'formats')] : [root];
  const importPaths = [...new Set([...given, ...implied.filter((path) => kindOfPath(path) === 'folder')])];

  const isTest = (path: string): boolean => /t$/i.test(path);
  const formatsIn = (top: string): string[] => walk(top, excluded).filter((path) => !isTest(path));
  const found = walk(upstream ? testFolder : root, excluded);
  const tests = found.filter(isTest);
  const local = upstream ? formatsIn(formatFolder) : found.filter((path) => !isTest(path));
  const formats = upstream ? local.filter((path) => dirname(path) === formatFolder) : local;
  const faultyFormats = upstream ? formatsIn(join(root, 'formats_err')) : [];
  const own = new Set(formats);
  const reachable = new Set([...importPaths.filter((path) => path !== root).flatMap(formatsIn), ...local]);
  const importable = [...reachable].filter((path) => !own.has(path));
  const files = [...new Set([...tests, ...formats, ...faultyFormats, ...importable])];
  return {
    root,
    layout: upstream ? 'upstream' : 'side-by-side',
    importPaths,
    tests,
    formats,
    faultyFormats,
    importable,
    files,
  };
}
