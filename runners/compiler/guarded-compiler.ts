/** Adds two things to any build of the compiler: the cache, and recovery from a format that kills the compiler. */
import type { Format } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import { JobError } from '../../support/errors.js';
import { halves } from '../../support/halves.js';
import type { Host } from '../host/host.js';
import { ownCode } from '../host/own-code.js';
import { CANARY_FORMAT } from './canary.js';
import type { Backend, Compiled, CompileOptions, Compiler, Formats } from './compiler.js';
import { closure, sourceDigest } from './imports.js';
import { locate, rejection } from './rejection.js';

/** Characters of file names for one process. A launcher on Windows is a batch file, whose line ends at 8191. */
const MAX_NAMES = process.platform === 'win32' ? 6000 : 100_000;

/** When the compiler dies, the list is halved until the format that kills it is found. */
async function compileAll(
  backend: Backend,
  formats: readonly Format[],
  suite: Formats,
  options: CompileOptions,
  compilerWorks = false,
): Promise<[Format, Compiled][]> {
  const split = async (works: boolean): Promise<[Format, Compiled][]> =>
    (await Promise.all(halves(formats).map((half) => compileAll(backend, half, suite, options, works)))).flat();
  const [first] = formats;
  if (!first) return [];
  if (formats.reduce((sum, { file }) => sum + file.length + 5, 0) > MAX_NAMES) return split(compilerWorks);

  const outcome = await backend.run(formats, suite, options);
  if (outcome.kind === 'finished') {
    return Promise.all(
      formats.map(async (format): Promise<[Format, Compiled]> => {
        const result = outcome.results.get(format.id) ?? { errors: [] };
        if ('errors' in result) return [format, rejection(await locate(result.errors, suite))];
        if (result.files.length === 0) return [format, rejection([])];
        return [format, { kind: 'compiled', ...result }];
      }),
    );
  }
  if (!compilerWorks && (await backend.run([CANARY_FORMAT], suite, options)).kind === 'died') {
    throw new JobError(`the Kaitai compiler ${backend.version} ended with ${outcome.ending}`, outcome.log);
  }
  if (formats.length > 1) return split(true);
  const message = `the compiler ended with ${outcome.ending}\n${outcome.log.slice(0, 2000)}`.trim();
  return [[first, { ...rejection([{ file: first.file, path: [], message }]), transient: true }]];
}

export function guardedCompiler(backend: Backend, { cache, inputs }: Host): Compiler {
  return {
    version: backend.version,
    launcher: backend.launcher,
    async compile(formats, suite, options, onWork) {
      const base = backend.fingerprint && digest(backend.fingerprint, ownCode('runners', 'kst', 'support'));
      const keyOf = (format: Format): string | undefined =>
        base && digest(base, JSON.stringify(options), format.file, sourceDigest(format, suite));
      const results = new Map<string, Compiled>();
      const stale = formats.filter((format) => {
        const problem = closure([format], suite).find((each) => each.problem)?.problem;
        const key = keyOf(format);
        const known = problem ? rejection([{ ...problem, path: [] }]) : key && cache.read(key);
        if (known) results.set(format.id, known as Compiled);
        return !known;
      });
      if (stale.length === 0) return results;
      const compiling = compileAll(backend, stale, suite, options);
      // By then the compiler has taken its place in the queue for a core.
      if (onWork) setImmediate(onWork);
      const fresh = await compiling;
      const matchesKeys = inputs.changed() === undefined;
      for (const [format, compiled] of fresh) {
        results.set(format.id, compiled);
        const key = keyOf(format);
        if (key && matchesKeys && !(compiled.kind === 'rejected' && compiled.transient)) cache.write(key, compiled);
      }
      return results;
    },
  };
}
