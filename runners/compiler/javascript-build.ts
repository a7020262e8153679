/** A JavaScript build of the compiler: the embedded one, a published version, or the user's own. */
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, parse } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import pLimit, { type LimitFunction } from 'p-limit';
import type { Format } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import { looseName } from '../../support/names.js';
import type { Area } from '../host/cache.js';
import type { Host } from '../host/host.js';
import { ask, warmUp, type Answer, type Build, type Request } from './compiler-thread.js';
import {
  secondsFor,
  type Backend,
  type BackendResult,
  type CompilerProblem,
  type Formats,
  type GeneratedFile,
} from './compiler.js';
import { closure } from './imports.js';

export const NPM_PACKAGE = 'kaitai-struct-compiler';
/** A new thread is slow at first, so it must get this many formats to be worth starting. */
const MIN_FORMATS_PER_THREAD = 150;

/** V8 optimizes and collects garbage on other cores, so one compiler keeps two of them busy. */
const threadsFor = ({ parallelism }: Host): number => Math.max(1, Math.floor(parallelism / 2));
const queues = new Map<number, LimitFunction>();

/** Requests wait for a thread that is running already, which is quicker than starting one each. */
function askInTurn(host: Host, build: Build, request: Request, seconds: number): Promise<Answer> {
  const queue = queues.get(threadsFor(host)) ?? pLimit(threadsFor(host));
  queues.set(threadsFor(host), queue);
  return host.limit((signal) => ask(build, request, seconds, signal), queue);
}

/** The compiler returns the files of a format's imports too. Every language names a file after its format. */
function ownFiles(format: Format, suite: Formats, files: Record<string, string>): GeneratedFile[] {
  const others = new Set(closure([format], suite).map(({ id }) => looseName(id)));
  others.delete(looseName(format.id));
  return Object.entries(files)
    .filter(([path]) => !others.has(looseName(parse(path).name)))
    .map(([path, content]) => ({ path, content }));
}

/** An error reads `(main): /seq/0/size:`, a new line, and `error: ...`. For an import, its path replaces `(main)`. */
function problemOf(format: Format, error: string, imported: Record<string, string>): CompilerProblem {
  const [, source = '', path = '', message = error] = /^(.*?):(?: \/(.*):)?\n\terror: ([^]*)/.exec(error) ?? [];
  return { file: imported[source] ?? format.file, path: path.split('/').filter(Boolean), message: message.trim() };
}

function requestFor(language: string, formats: readonly Format[], suite: Formats): Request {
  const entries = closure(formats, suite).map(({ id, file, imports, document }) => [id, { file, imports, document }]);
  return { language, ids: formats.map(({ id }) => id), formats: Object.fromEntries(entries) as Request['formats'] };
}

function runner(host: Host, build: Build): Backend['run'] {
  return async (formats, suite, { language }) => {
    const count = Math.max(1, Math.min(threadsFor(host), Math.floor(formats.length / MIN_FORMATS_PER_THREAD)));
    const parts = Array.from({ length: count }, (_, part) => formats.filter((_format, at) => at % count === part));
    const answers = await Promise.all(
      parts.map((part) => askInTurn(host, build, requestFor(language, part, suite), secondsFor(part))),
    );
    const results = new Map<string, BackendResult>();
    for (const answer of answers) {
      if (answer.kind === 'died') return answer;
      for (const format of formats.filter(({ id }) => Object.hasOwn(answer.results, id))) {
        const result = answer.results[format.id];
        if (!result) continue;
        if ('files' in result) results.set(format.id, { files: ownFiles(format, suite, result.files), warnings: [] });
        else results.set(format.id, { errors: [problemOf(format, result.error, result.imported)] });
      }
    }
    return { kind: 'finished', results };
  };
}

/** `area` is where what kstest learns about the build is kept: with the packages for a published one, as it lasts. */
async function backendOf(host: Host, area: Area, source: Omit<Build, 'codeCache'>, label: string): Promise<Backend> {
  const codeCache = join(
    host.cache.toolFolder(area, 'v8'),
    digest(source.fingerprint, process.version, String(cachedDataVersionTag())),
  );
  const build = { ...source, codeCache };
  const { version, languages } = await host.cache.value(area, 'compiler', [build.fingerprint], async () => {
    const answer = await askInTurn(host, build, { ids: [] }, secondsFor([]));
    if (answer.kind === 'answered') return { version: answer.version, languages: answer.languages };
    throw new InputError(`cannot be loaded as a compiler.\n${answer.log || answer.ending}`, { file: build.file });
  });
  return {
    version: `${version.replace(/\.0$/, '')} (${label})`,
    fingerprint: build.fingerprint,
    offers: { languages, flags: [] },
    warmUp: () => warmUp(build),
    run: runner(host, build),
  };
}

/** `file` is the main file of an installed npm package. */
export function packagedBackend(host: Host, file: string, label: string): Promise<Backend> {
  host.inputs.track(file);
  const { version } = createRequire(file)('./package.json') as { version: string };
  return backendOf(host, 'packages', { file, fingerprint: `npm ${version} ${statSync(file).size}` }, label);
}

export function embeddedBackend(host: Host): Promise<Backend> {
  return packagedBackend(host, createRequire(import.meta.url).resolve(NPM_PACKAGE), 'embedded');
}

export function javascriptBackend(host: Host, file: string): Promise<Backend> {
  const sha256 = host.inputs.digestFile(file);
  return backendOf(host, 'build', { file, sha256, fingerprint: sha256 }, `JavaScript build ${sha256.slice(0, 8)}`);
}
