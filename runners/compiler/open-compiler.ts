/** Turns `--compiler` into a compiler. */
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../support/errors.js';
import type { Host } from '../host/host.js';
import type { Backend, CompileOptions, Compiler } from './compiler.js';
import { guardedCompiler } from './guarded-compiler.js';
import { embeddedBackend, javascriptBackend } from './javascript-build.js';
import { jvmBackend, launcherBackend } from './jvm-build.js';

const LAUNCHER = process.platform === 'win32' ? 'kaitai-struct-compiler.bat' : 'kaitai-struct-compiler';
/** In an unpacked release, a checkout after `sbt compilerJVM/stage`, and an npm package. */
const IN_FOLDER = [`bin/${LAUNCHER}`, `jvm/target/universal/stage/bin/${LAUNCHER}`, 'kaitai-struct-compiler.js'];

/** The file that a user's path stands for. */
export function compilerFile(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`there is no compiler at ${path}. Give embedded, jvm, or the path of one.`);
  const file = stats.isDirectory() ? IN_FOLDER.map((name) => join(path, name)).find(existsSync) : path;
  if (file !== undefined) return file;
  throw new InputError(`there is no compiler in ${path}. It has none of: ${IN_FOLDER.join(', ')}.`);
}

function backendFor(choice: string, host: Host): Backend | Promise<Backend> {
  if (choice === 'embedded') return embeddedBackend(host);
  if (choice === 'jvm') return jvmBackend(host);
  const file = compilerFile(choice);
  return /\.c?js$/.test(file) ? javascriptBackend(host, file) : launcherBackend(host, file);
}

/** `choice` is `embedded`, `jvm` or an absolute path. With none, the embedded build is taken where it serves. */
export async function openCompiler(choice: string | undefined, options: CompileOptions, host: Host): Promise<Compiler> {
  return guardedCompiler(await backendFor(choice ?? (options.flags.length > 0 ? 'jvm' : 'embedded'), host), host.cache);
}
