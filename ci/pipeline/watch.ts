/** `--watch`: runs again whenever a format, a test, its data, a runtime or the compiler changes. */
import { isAbsolute, join, resolve, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch as watchPaths } from 'chokidar';
import { everyFormat } from '../../kst/suite/format-sets.js';
import { compilerFile, isPath, isScript, jarFolderOf } from '../../runners/compiler/compiler-choice.js';
import type { Job } from '../../runners/engine/job.js';
import { InputTracker } from '../../runners/host/input-tracker.js';
import { Session } from '../../runners/host/session.js';
import { EXIT, type ExitStatus } from '../../support/errors.js';
import { DEFAULTS, type RunOptions } from './options.js';
import { openProject, suiteRoot, type MachineOptions } from './project.js';

export interface WatchHooks {
  run(options: RunOptions): Promise<unknown>;
  /** A run that throws does not end the watch. */
  onError(error: unknown): void;
  /** All runs have ended, and the watch waits for a change. */
  onIdle(): void;
}

/** A run starts when no file has changed for this long. An editor saves in several steps, and a checkout changes many files. */
const QUIET_MS = 15;
/** chokidar reports a file at most once in 50 ms, so a second save in that time is found by looking at the file. */
const THROTTLE_MS = 60;
const NOISE = /[/\\](\.git|\.hg|node_modules|__pycache__|kstest-build|kstest-packages)$|(~|\.sw[a-p]|\.tmp)$/;

function pathsOfJob({ environment, compiler }: Job): string[] {
  const { runtime, tools, launcher = [] } = environment;
  const file = compiler !== undefined && isPath(compiler) ? [compilerFile(compiler)] : [];
  return [
    ...(runtime === undefined ? [] : [runtime]),
    ...file.flatMap((path) => (isScript(path) ? [path] : [path, jarFolderOf(path)])),
    ...[...Object.values(tools), ...launcher.slice(0, 1)].filter((program) => isAbsolute(program)),
  ];
}

/** What a run reads, and what it writes. With settings that do not load, the suite alone is watched. */
async function pathsOf(options: RunOptions & MachineOptions): Promise<{ inputs: string[]; outputs: string[] }> {
  const root = suiteRoot(options);
  const out = resolve(options.out ?? DEFAULTS.out);
  const project = await openProject({ ...options, force: false, isolate: false }).catch(() => undefined);
  if (!project) return { inputs: [root], outputs: [out] };
  const { suite, jobs, settings } = project;
  const outside = [
    ...suite.importPaths,
    ...everyFormat(suite).map(({ file }) => resolve(root, file)),
    ...(suite.dataGlobs ?? []).map(({ base }) => base),
    ...suite.tests.flatMap((test) => (test.kind === 'test' && test.data.kind === 'file' ? [test.data.path] : [])),
    ...suite.tests.flatMap((test) =>
      test.kind === 'test' && test.matches?.kind === 'snapshot' ? [test.matches.path] : [],
    ),
    ...jobs.flatMap(pathsOfJob),
    ...(options.compiled === undefined ? [] : [resolve(options.compiled)]),
  ].filter((path) => !path.startsWith(root + sep));
  const written = [...jobs.map(({ name }) => name), 'site', 'kstest-history.json'].map((name) => join(out, name));
  const reports = Object.values(settings.jobs).flatMap((job) => job.reports ?? []);
  const holdsInputs = (root + sep).startsWith(out + sep);
  return { inputs: [...new Set([root, ...outside])], outputs: [...(holdsInputs ? written : [out]), ...reports] };
}

export async function watch(given: RunOptions, hooks: WatchHooks): Promise<ExitStatus> {
  const session = new Session();
  const options = { ...given, session };
  const isOver = (): boolean => options.signal?.aborted ?? false;
  let paths = await pathsOf(options);
  let isDue = true;
  let lastEvent = 0;
  let wake = (): void => undefined;
  const reported = new Set<string>();

  const ignored = (path: string): boolean =>
    NOISE.test(path) || paths.outputs.some((output) => (path + sep).startsWith(output + sep));
  const watcher = watchPaths(paths.inputs, { ignoreInitial: true, ignored, ignorePermissionErrors: true });
  watcher
    .on('error', (error) => hooks.onError(error))
    .on('all', (event, path) => {
      if (event === 'add' || event === 'change') reported.add(path);
      [isDue, lastEvent] = [true, performance.now()];
      wake();
    });
  options.signal?.addEventListener('abort', () => wake());
  await new Promise<void>((ready) => watcher.once('ready', ready));
  const quietFor = async (ms: number): Promise<void> => {
    while (performance.now() - lastEvent < ms && !isOver()) await sleep(lastEvent + ms - performance.now());
  };

  while (!isOver()) {
    if (!isDue) await new Promise<void>((done) => (wake = done));
    await quietFor(QUIET_MS);
    if (isOver()) break;
    const saved = new InputTracker();
    for (const path of reported) saved.track(path);
    reported.clear();
    isDue = false;
    await hooks.run(options).catch((error: unknown) => hooks.onError(error));

    const watched = new Set(paths.inputs);
    paths = await pathsOf(options).catch(() => paths);
    watcher.add(paths.inputs.filter((path) => !watched.has(path)));
    if (!(await session.endRun())) isDue = true;
    await quietFor(THROTTLE_MS);
    if (saved.changed() !== undefined) isDue = true;
    if (!isDue && !isOver()) hooks.onIdle();
  }
  await watcher.close();
  return EXIT.interrupted;
}
