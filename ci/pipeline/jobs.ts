/** Turns the names of jobs, the settings and the flags into jobs. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkJobName, langOf, targetOf } from '../../aggregate/results/job-names.js';
import type { Suite } from '../../kst/plan.js';
import { compilerFile, findSiblingCompiler, isPath, releaseFor } from '../../runners/compiler/compiler-choice.js';
import type { Job } from '../../runners/engine/job.js';
import type { Environment } from '../../runners/host/host.js';
import type { Target } from '../../runners/target.js';
import { ONLY_WHEN_NAMED, TARGETS } from '../../runners/targets/index.js';
import { InputError, type Place } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import type { Settings } from './settings.js';

export interface JobSources {
  suite: Pick<Suite, 'root' | 'layout'>;
  settings: Settings;
  /** `--runtime`, by language. The folders are absolute. */
  runtimes: Record<string, string>;
  /** `--compiler`. A path is absolute. */
  compiler?: string;
}

const LANGUAGES = new Set(Object.keys(TARGETS).map((name) => langOf(name).replace(/-write$/, '')));

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function checkLanguages({ settings, runtimes }: JobSources): void {
  const known = new Set([...LANGUAGES, ...Object.keys(settings.jobs).map(targetOf)]);
  for (const language of Object.keys({ ...settings.runtimes, ...runtimes })) {
    if (known.has(language)) continue;
    const place = language in runtimes ? undefined : settings.placeOf(['runtimes', language], 'key');
    const hint = didYouMean(langOf(language).replace(/-write$/, ''), known);
    throw new InputError(`\`${language}\` is not a language that has a runtime.${hint}`, place);
  }
}

function runtimeOf(name: string, { language }: Target, { suite, settings, runtimes }: JobSources): string | undefined {
  const choices: [string | undefined, PropertyKey[]?][] = [
    [runtimes[language]],
    [settings.jobs[name]?.runtime, ['jobs', name, 'runtime']],
    [settings.runtimes[language], ['runtimes', language]],
  ];
  const [folder, path] = choices.find(([each]) => each !== undefined) ?? [];
  if (folder !== undefined && !isFolder(folder)) {
    throw new InputError(`the ${language} runtime ${folder} is not a folder.`, path && settings.placeOf(path));
  }
  // Kaitai keeps its runtimes as submodules beside its tests. One that was not checked out is an empty folder.
  const beside = join(suite.root, '..', 'runtime', language);
  const isBeside = suite.layout === 'upstream' && isFolder(beside) && readdirSync(beside).length > 0;
  return folder ?? (isBeside ? beside : undefined);
}

async function targetFor(name: string, { settings }: JobSources, place?: Place): Promise<Target> {
  const target = targetOf(name);
  const own = [settings.jobs[name], settings.jobs[target]].find((job) => job?.command);
  const load = Object.hasOwn(TARGETS, target) ? TARGETS[target] : undefined;
  if (own?.command) {
    const { commandTarget } = await import('../../runners/targets/command/index.js');
    return commandTarget(target, { ...own, command: own.command });
  }
  const stray = (['reports', 'tests'] as const).find((key) => settings.jobs[name]?.[key]);
  if (stray) throw new InputError(`\`${stray}\` needs a \`command\`.`, settings.placeOf(['jobs', name, stray], 'key'));
  if (load) return load();
  const hint =
    didYouMean(target, [...Object.keys(TARGETS), ...Object.keys(settings.jobs).filter((job) => job !== name)]) ||
    ' `kstest targets` lists them, and a job with a `command` in kstest.yaml adds one.';
  throw new InputError(`there is no target \`${target}\`.${hint}`, place);
}

type CompilerChoice = ReturnType<typeof findSiblingCompiler>;

/** Refuses a path at which there is no compiler. `path` leads to the setting that names it. */
function checkedCompiler(choice: string, settings: Settings, path?: PropertyKey[]): CompilerChoice {
  try {
    if (isPath(choice)) compilerFile(choice);
    return { choice };
  } catch (error) {
    throw error instanceof InputError && path ? new InputError(error.detail, settings.placeOf(path)) : error;
  }
}

/** The flag wins over the job's own setting, and that over the suite's. */
function namedCompiler(name: string, { compiler, settings }: JobSources): CompilerChoice | undefined {
  const own = settings.jobs[name]?.compiler;
  if (compiler !== undefined) return checkedCompiler(compiler, settings);
  if (own !== undefined) return checkedCompiler(own, settings, ['jobs', name, 'compiler']);
  return settings.compiler === undefined ? undefined : checkedCompiler(settings.compiler, settings, ['compiler']);
}

async function jobFor(name: string, sources: JobSources, sibling: CompilerChoice, place?: Place): Promise<Job> {
  const { jobs } = sources.settings;
  const target = await targetFor(checkJobName(name, place?.file), sources, place);
  const configured = Object.hasOwn(jobs, name) ? jobs[name] : undefined;
  const builtIn = Object.entries(target.environments ?? {}).map(
    ([key, value]) => [`${target.name}@${key}`, value] as const,
  );
  const preset = new Map<string, Partial<Environment>>(builtIn).get(name);
  if (name.includes('@') && !configured && !preset) {
    const hint = didYouMean(
      name,
      [...Object.keys(jobs), ...builtIn.map(([key]) => key)].filter((job) => job.includes('@')),
    );
    throw new InputError(`there is no job \`${name}\`.${hint || ' Describe it under `jobs` in kstest.yaml.'}`, place);
  }
  const { choice, note } = namedCompiler(name, sources) ?? sibling;
  const environment = {
    tools: { ...preset?.tools, ...configured?.tools },
    flags: [...(preset?.flags ?? []), ...(configured?.flags ?? [])],
    env: { ...preset?.env, ...configured?.env },
    options: { ...preset?.options, ...configured?.options },
    runtime: runtimeOf(name, target, sources),
    release: releaseFor(choice),
    launcher: configured?.launcher ?? preset?.launcher,
  };
  return { name, target, environment, compiler: choice, compilerNote: note };
}

/** Every built-in target, and every job of the settings. */
export function allJobNames(settings: Settings): string[] {
  return [...new Set([...Object.keys(TARGETS), ...Object.keys(settings.jobs)])];
}

/** With no names, it takes those under `targets` in the settings, or else all that run by default. */
export function resolveJobs(names: readonly string[] | undefined, sources: JobSources): Promise<Job[]> {
  const { settings } = sources;
  checkLanguages(sources);
  const placeOf = (name: string): Place | undefined => {
    if (Object.hasOwn(settings.jobs, name)) return settings.placeOf(['jobs', name], 'key');
    return names ? undefined : settings.placeOf(['targets', settings.targets?.indexOf(name) ?? 0]);
  };
  const runsByDefault = (name: string): boolean =>
    !ONLY_WHEN_NAMED.includes(name) || Object.hasOwn(settings.jobs, name);
  const chosen = new Set(names ?? settings.targets ?? allJobNames(settings).filter(runsByDefault));
  const sibling = findSiblingCompiler(sources.suite);
  return Promise.all([...chosen].map((name) => jobFor(name, sources, sibling, placeOf(name))));
}
