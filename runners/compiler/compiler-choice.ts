/** What `--compiler` and the `compiler` setting can name, and which compiler a suite gets when they name none. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Suite } from '../../kst/plan.js';
import { InputError } from '../../support/errors.js';
import { listFiles } from '../host/folder-content.js';
import { DEFAULT_RELEASE } from '../host/kaitai-release.js';

const LAUNCHER = process.platform === 'win32' ? 'kaitai-struct-compiler.bat' : 'kaitai-struct-compiler';
const SCRIPT = 'kaitai-struct-compiler.js';
/** In an unpacked release, a checkout after `sbt compilerJVM/stage`, an npm package, and a checkout that built one. */
const IN_FOLDER = [`bin/${LAUNCHER}`, `jvm/target/universal/stage/bin/${LAUNCHER}`, SCRIPT, `js/npm/${SCRIPT}`];
const SOURCE_FOLDERS = ['shared/src/main', 'jvm/src/main', 'js/src/main'];
const VERSION = /^(\d+\.\d+)(\.\d+)?(-[\w.-]+)?$/;

/** `next`, or a version such as `0.10.0`. */
export function isPublished(choice: string): boolean {
  return choice === 'next' || VERSION.test(choice);
}

export function isPath(choice: string): boolean {
  return choice !== 'embedded' && choice !== 'jvm' && !isPublished(choice);
}

/** Makes a path absolute, from `base`. Any other choice is kept. */
export function resolveCompiler(choice: string, base: string): string {
  return isPath(choice) ? resolve(base, choice) : choice;
}

export function isOlder(release: string, other: string): boolean {
  return release.localeCompare(other, 'en', { numeric: true }) < 0;
}

/** The release, such as `0.10`, whose runtimes go with a published compiler. For any other it is the default one. */
export function releaseFor(choice: string | undefined): string | undefined {
  const [, release, , snapshot] = VERSION.exec(choice ?? '') ?? [];
  // A snapshot of the coming release has no published runtimes yet.
  return release === undefined || (snapshot && !isOlder(release, DEFAULT_RELEASE)) ? undefined : release;
}

const builtIn = (folder: string): string | undefined => IN_FOLDER.map((name) => join(folder, name)).find(existsSync);

/** The launcher or script that a user's path stands for. */
export function compilerFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) {
    throw new InputError(`there is no compiler at ${path}. Give embedded, jvm, a published version, next, or a path.`);
  }
  const file = stats.isDirectory() ? builtIn(path) : path;
  if (file !== undefined) return file;
  throw new InputError(`there is no compiler in ${path}. It has none of: ${IN_FOLDER.join(', ')}.`);
}

export function isScript(file: string): boolean {
  return /\.c?js$/.test(file);
}

/** sbt and the release archives put a launcher's jars here. */
export function jarFolderOf(launcher: string): string {
  return join(dirname(launcher), '..', 'lib');
}

/** A source file of the checkout that was saved after its compiler was built. */
function sourceNewerThan(built: string, checkout: string): string | undefined {
  const jars = !isScript(built) && existsSync(jarFolderOf(built)) ? readdirSync(jarFolderOf(built)) : [];
  const outputs = [built, ...jars.map((name) => join(jarFolderOf(built), name))];
  const builtAt = Math.max(...outputs.map((file) => statSync(file).mtimeMs));
  return SOURCE_FOLDERS.filter((folder) => existsSync(join(checkout, folder)))
    .flatMap((folder) => listFiles(join(checkout, folder)).map((file) => `${folder}/${file}`))
    .find((file) => statSync(join(checkout, file)).mtimeMs > builtAt);
}

/** Where Kaitai's umbrella checkout has the compiler: beside the tests. */
export function siblingCompilerFolder({ root, layout }: Pick<Suite, 'root' | 'layout'>): string | undefined {
  return layout === 'upstream' ? join(root, '..', 'compiler') : undefined;
}

/**
 * The compiler of the umbrella checkout, if it is built. `note` tells the user which compiler is used: one who has
 * changed it must not take the released compiler's verdicts for their own.
 */
export function findSiblingCompiler(suite: Pick<Suite, 'root' | 'layout'>): { choice?: string; note?: string } {
  const folder = siblingCompilerFolder(suite);
  if (folder === undefined) return {};
  const built = builtIn(folder);
  const build = 'Build it with: sbt compilerJVM/stage';
  if (built === undefined) {
    const note = `../compiler is not built, so the released compiler ${DEFAULT_RELEASE} is used. ${build}`;
    return existsSync(join(folder, 'build.sbt')) ? { note } : {};
  }
  const newer = sourceNewerThan(built, folder);
  const outdated = newer === undefined ? '' : ` It was built before ${newer} was last saved. ${build}`;
  return { choice: folder, note: `the compiler in ../compiler is used.${outdated}` };
}
