/** A JavaScript build of the compiler, run in a process of its own so that it can be stopped. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, parse } from 'node:path';
import type { Format } from '../../kst/plan.js';
import { digest, digestFile } from '../../support/digest.js';
import { InputError, JobError } from '../../support/errors.js';
import { looseName } from '../../support/names.js';
import { packagePath } from '../../support/package-path.js';
import type { Host } from '../host/host.js';
import type { Finished } from '../host/process.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import { secondsFor, type Backend, type CompilerProblem, type Formats, type GeneratedFile } from './compiler.js';
import { closure } from './imports.js';

interface Answer {
  version: string;
  results: Record<string, { files: Record<string, string> } | { error: string; imported: Record<string, string> }>;
}

interface Build {
  file: string;
  fingerprint: string;
}

function ask(host: Host, build: Build, request: object, seconds: number): Promise<Answer | Finished> {
  return withTemporaryFolder(async (folder) => {
    const [input, output] = [join(folder, 'request.json'), join(folder, 'answer.json')];
    const codeCache = join(host.cache.toolFolder('build', 'v8'), digest(build.fingerprint, process.version));
    writeFileSync(input, JSON.stringify({ compiler: build.file, codeCache, ...request }));
    const args = [packagePath('runners/compiler/assets/compiler-thread.cjs'), input, output];
    const finished = await host.exec({ program: process.execPath, args }, seconds);
    return finished.ok && existsSync(output) ? (JSON.parse(readFileSync(output, 'utf8')) as Answer) : finished;
  });
}

/** The compiler returns the files of a format's imports too. Every language names a file after its format. */
function ownFiles(format: Format, suite: Formats, files: Record<string, string>): GeneratedFile[] {
  const others = new Set(closure([format], suite).map(({ id }) => looseName(id)));
  others.delete(looseName(format.id));
  return Object.entries(files)
    .filter(([path]) => !others.has(looseName(parse(path).name)))
    .map(([path, content]) => ({ path, content }));
}

/** An error reads `(main): /seq/0/size:`, a new line, and `error: ...`. An import stands there by its path. */
function problemOf(format: Format, error: string, imported: Record<string, string>): CompilerProblem {
  const [, source = '', path = '', message = error] = /^(.*?):(?: \/(.*):)?\n\terror: ([^]*)/.exec(error) ?? [];
  return { file: imported[source] ?? format.file, path: path.split('/').filter(Boolean), message: message.trim() };
}

function backendOf(host: Host, build: Build, version: string): Backend {
  return {
    version,
    fingerprint: build.fingerprint,
    async run(formats, suite, { language, flags }) {
      if (flags.length > 0) {
        const cause = `a JavaScript build of the compiler takes no options, and this target needs \`${flags.join(' ')}\``;
        throw new JobError(`${cause}. Use --compiler jvm, or the path of a launcher.`);
      }
      const entries = closure(formats, suite).map(({ id, file, imports, document }) => [
        id,
        { file, imports, document },
      ]);
      const request = { language, ids: formats.map(({ id }) => id), formats: Object.fromEntries(entries) as object };
      const answer = await ask(host, build, request, secondsFor(formats));
      if ('ending' in answer) return { kind: 'died', ending: answer.ending, killed: answer.killed, log: answer.output };
      const results = formats.flatMap((format) => {
        const result = answer.results[format.id];
        if (!result) return [];
        const outcome =
          'files' in result
            ? { files: ownFiles(format, suite, result.files), warnings: [] }
            : { errors: [problemOf(format, result.error, result.imported)] };
        return [[format.id, outcome] as const];
      });
      return { kind: 'finished', results: new Map(results) };
    },
  };
}

export function embeddedBackend(host: Host): Backend {
  const require = createRequire(import.meta.url);
  const { version } = require('kaitai-struct-compiler/package.json') as { version: string };
  const build = { file: require.resolve('kaitai-struct-compiler'), fingerprint: `npm ${version}` };
  return backendOf(host, build, `${version.replace(/\.0$/, '')} (embedded)`);
}

export async function javascriptBackend(host: Host, file: string): Promise<Backend> {
  const build = { file, fingerprint: digestFile(file) };
  const key = digest('compiler version', build.fingerprint);
  let version = host.cache.read(key) as string | undefined;
  if (version === undefined) {
    const answer = await ask(host, build, { ids: [] }, secondsFor([]));
    if ('ending' in answer) throw new InputError(`cannot be loaded as a compiler.\n${answer.output.trim()}`, { file });
    host.cache.write(key, (version = answer.version));
  }
  return backendOf(host, build, `${version} (JavaScript build ${build.fingerprint.slice(0, 8)})`);
}
