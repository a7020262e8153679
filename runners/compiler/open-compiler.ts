/** Turns `--compiler` into a compiler that supports a target. */
import type { Host } from '../host/host.js';
import { UnavailableError } from '../host/tools.js';
import { compilerFile, isPublished, isScript } from './compiler-choice.js';
import type { Backend, CompileOptions, Compiler } from './compiler.js';
import { guardedCompiler } from './guarded-compiler.js';
import { embeddedBackend, javascriptBackend } from './javascript-build.js';
import { jvmBackend, launcherBackend } from './jvm-build.js';
import { publishedBackend } from './published-build.js';

function backendFor(choice: string, options: CompileOptions, host: Host): Promise<Backend> {
  if (choice === 'embedded') return embeddedBackend(host);
  if (choice === 'jvm') return jvmBackend(host);
  if (isPublished(choice)) return publishedBackend(host, choice, options);
  const file = compilerFile(choice);
  return isScript(file) ? javascriptBackend(host, file) : launcherBackend(host, file);
}

function checkOffers({ version, offers, launcher }: Backend, { language, flags }: CompileOptions): void {
  const newer = 'Name a newer compiler with --compiler, or formats that one has compiled with --compiled.';
  if (offers.languages && !offers.languages.includes(language)) {
    throw new UnavailableError(`the Kaitai compiler ${version} cannot generate ${language}`, newer);
  }
  const lacking = flags.find((flag) => flag.startsWith('--') && offers.flags && !offers.flags.includes(flag));
  if (lacking === undefined) return;
  if (launcher) throw new UnavailableError(`the Kaitai compiler ${version} has no option \`${lacking}\``, newer);
  throw new UnavailableError(
    `a JavaScript build of the compiler takes no options, and this target needs \`${flags.join(' ')}\``,
    'Use --compiler jvm, or the path of a launcher.',
  );
}

/**
 * `choice` is `embedded`, `jvm`, a published version or an absolute path. With none, the embedded build is taken unless
 * the options have flags. Throws an `UnavailableError` if that compiler lacks the language or a flag.
 */
export async function openCompiler(choice: string | undefined, options: CompileOptions, host: Host): Promise<Compiler> {
  const backend = await backendFor(choice ?? (options.flags.length > 0 ? 'jvm' : 'embedded'), options, host);
  checkOffers(backend, options);
  return guardedCompiler(backend, host);
}
