/** Reads a suite's optional `kstest.yaml`. */
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { resolveCompiler } from '../../runners/compiler/compiler-choice.js';
import type { Place } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import type { JobSettings, SettingsFile } from './settings-schema.js';

export type { JobSettings };

export const SETTINGS_FILE = 'kstest.yaml';

/** Every path in it is absolute. */
export interface Settings {
  targets?: string[];
  importPaths: string[];
  compiler?: string;
  timeoutSeconds?: number;
  memoryLimitMib?: number;
  runtimes: Record<string, string>;
  jobs: Record<string, JobSettings>;
  /** Where a key or a value is written, for an error about it. */
  placeOf(path: PropertyKey[], part?: 'key' | 'value'): Place | undefined;
}

export function mapValues<A, B>(record: Record<string, A> | undefined, map: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record ?? {}).map(([key, value]) => [key, map(value)]));
}

function settingsOf(file: SettingsFile, root: string, placeOf: Settings['placeOf']): Settings {
  const absolute = (path: string): string => resolve(root, path);
  const program = (name: string): string => (/[/\\]/.test(name) ? absolute(name) : name);
  return {
    targets: file.targets,
    importPaths: (file['import-paths'] ?? []).map(absolute),
    compiler: file.compiler && resolveCompiler(file.compiler, root),
    timeoutSeconds: file.timeout,
    memoryLimitMib: file['memory-limit'],
    runtimes: mapValues(file.runtimes, absolute),
    jobs: mapValues(file.jobs, (job) => ({
      ...job,
      tools: mapValues(job?.tools, program),
      launcher: job?.launcher?.map((word, index) => (index === 0 ? program(word) : word)),
      compiler: job?.compiler && resolveCompiler(job.compiler, root),
      runtime: job?.runtime && absolute(job.runtime),
      reports: job?.reports && absolute(job.reports),
    })),
    placeOf,
  };
}

/** Most runs have no such file, and then load neither the YAML parser nor the validator. */
export async function loadSettings(root: string): Promise<Settings> {
  const path = [SETTINGS_FILE, 'kstest.yml'].map((name) => join(root, name)).find(existsSync);
  if (path === undefined) return settingsOf({}, root, () => undefined);
  const [{ parseYaml, validateYaml }, { settingsSchema }] = await Promise.all([
    import('../../support/yaml.js'),
    import('./settings-schema.js'),
  ]);
  const name = relative('.', path);
  const yaml = parseYaml(readText(path, name), name);
  const file = yaml.data === null ? {} : validateYaml(yaml, settingsSchema);
  return settingsOf(file, resolve(root), (at, part) => yaml.placeOf(at, part));
}
