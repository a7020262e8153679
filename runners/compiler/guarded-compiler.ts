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

/** Compiles the formats and caches them. Another job that needs one of them meanwhile finds it in `cache.promised`. */
async function compileAndShare(
  backend: Backend,
  { cache, inputs }: Host,
  keys: Map<Format, string | undefined>,
  suite: Formats,
  options: CompileOptions,
): Promise<[Format, Compiled][]> {
  const compiling = compileAll(backend, [...keys.keys()], suite, options);
  const cached = compiling.then((fresh) => {
    const records = new Map<string, Compiled>();
    for (const [format, compiled] of inputs.changed() === undefined ? fresh : []) {
      const key = keys.get(format);
      if (key !== undefined && !(compiled.kind === 'rejected' && compiled.transient)) records.set(key, compiled);
    }
    for (const [key, compiled] of records) cache.write(key, compiled);
    return records;
  });
  const shared = cached.catch(() => undefined);
  for (const key of keys.values())
    if (key !== undefined)
      cache.promised.set(
        key,
        shared.then((records) => records?.get(key)),
      );
  await cached;
  return compiling;
}

export function guardedCompiler(backend: Backend, host: Host): Compiler {
  const { version, launcher, warmUp, fingerprint } = backend;
  return {
    version,
    launcher,
    warmUp,
    languages: backend.offers.languages,
    isCached: fingerprint !== undefined,
    async compile(formats, suite, options, onWork) {
      const base = fingerprint && digest(fingerprint, ownCode('runners', 'kst', 'support'), JSON.stringify(options));
      const results = new Map<string, Compiled>();
      const uncached = new Map<Format, string | undefined>();
      for (const format of formats) {
        const problem = closure([format], suite).find((each) => each.problem)?.problem;
        const key = base && digest(base, format.file, sourceDigest(format, suite));
        const known = problem ? rejection([{ ...problem, path: [] }]) : key && host.cache.read(key);
        if (known) results.set(format.id, known as Compiled);
        else uncached.set(format, key);
      }
      if (uncached.size === 0) return results;
      // By then the compiler has taken its place in the queue for a core.
      if (onWork) setImmediate(onWork);
      for (const [format, key] of uncached) {
        const promised = key === undefined ? undefined : host.cache.promised.get(key);
        const compiled = promised && ((await host.waitFor(promised)) as Compiled | undefined);
        if (!compiled) continue;
        results.set(format.id, compiled);
        uncached.delete(format);
      }
      for (const [{ id }, compiled] of await compileAndShare(backend, host, uncached, suite, options))
        results.set(id, compiled);
      // The order of the results must not depend on which of them were cached.
      return new Map(formats.flatMap(({ id }) => (results.has(id) ? [[id, results.get(id) as Compiled]] : [])));
    },
  };
}
