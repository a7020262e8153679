/** `--watch`: runs again whenever a format, a test, its data, a runtime or the compiler changes. */
import { dirname, join, resolve, sep } from 'node:path';
import { watch as watchPaths } from 'chokidar';
import { everyFormat } from '../../kst/suite/format-sets.js';
import { compilerFile } from '../../runners/compiler/open-compiler.js';
import { EXIT, type ExitStatus } from '../../support/errors.js';
import { explainError } from '../../cli/explain-error.js';
import { DEFAULTS, type RunOptions } from './options.js';
import { openProject, suiteRoot } from './project.js';

/** An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 100;
const NOISE = /[/\\](\.git|\.hg|node_modules|__pycache__|kstest-build|kstest-packages)$|(~|\.sw[a-p]|\.tmp)$/;

/** What a run reads, and what it writes. With settings that do not load, the suite alone is watched. */
async function pathsOf(options: RunOptions): Promise<{ inputs: string[]; outputs: string[] }> {
  const root = suiteRoot(options);
  const out = resolve(options.out ?? DEFAULTS.out);
  const project = await openProject({ ...options, force: false, isolate: false }).catch(() => undefined);
  if (!project) return { inputs: [root], outputs: [out] };
  const { suite, jobs, compiler, settings } = project;
  const launcher =
    compiler === undefined || compiler === 'embedded' || compiler === 'jvm' ? [] : [compilerFile(compiler)];
  const outside = [
    ...suite.importPaths,
    ...everyFormat(suite).map(({ file }) => resolve(root, file)),
    ...(suite.dataGlobs ?? []).map(({ base }) => base),
    ...suite.tests.flatMap((test) => (test.kind === 'test' && test.data.kind === 'file' ? [test.data.path] : [])),
    ...jobs.flatMap(({ environment }) => environment.runtime ?? []),
    ...launcher.flatMap((file) => (file.endsWith('js') ? [file] : [file, join(dirname(file), '..', 'lib')])),
    ...(options.compiled === undefined ? [] : [resolve(options.compiled)]),
  ].filter((path) => !path.startsWith(root + sep));
  const written = [...jobs.map(({ name }) => name), 'site', 'kstest-history.json'].map((name) => join(out, name));
  const reports = Object.values(settings.jobs).flatMap((job) => job.reports ?? []);
  const holdsInputs = (root + sep).startsWith(out + sep);
  return { inputs: [...new Set([root, ...outside])], outputs: [...(holdsInputs ? written : [out]), ...reports] };
}

export async function watch(
  options: RunOptions,
  runOnce: (options: RunOptions) => Promise<ExitStatus>,
): Promise<ExitStatus> {
  let paths = await pathsOf(options);
  let changed = true;
  let wake = (): void => undefined;
  const ignored = (path: string): boolean =>
    NOISE.test(path) || paths.outputs.some((output) => (path + sep).startsWith(output + sep));
  const watcher = watchPaths(paths.inputs, { ignoreInitial: true, ignored, ignorePermissionErrors: true });
  watcher.on('error', explainError).on('all', () => {
    changed = true;
    wake();
  });
  options.signal?.addEventListener('abort', () => wake());
  await new Promise<void>((ready) => watcher.once('ready', ready));

  while (!options.signal?.aborted) {
    if (changed) {
      changed = false;
      await runOnce(options).catch(explainError);
      paths = await pathsOf(options).catch(() => paths);
      watcher.add(paths.inputs);
      if (!changed && !options.signal?.aborted) console.log('\nWatching for changes. Press Ctrl-C to stop.');
    } else {
      await new Promise<void>((done) => (wake = done));
      await new Promise((done) => setTimeout(done, QUIET_MS));
    }
  }
  await watcher.close();
  return EXIT.interrupted;
}
