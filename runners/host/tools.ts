/** Finds the programs that a target needs, and says how to get those that are missing. */
import { basename } from 'node:path';
import which from 'which';
import { JobError } from '../../support/errors.js';
import type { Host } from './host.js';
import type { Command, Finished } from './process.js';

/** Something that a job needs is missing or does not work. If the user did not name the job, it is left out, not failed. */
export class UnavailableError extends JobError {
  /** `remedy` is a Debian package list, which `kstest setup` can install, or a sentence. */
  constructor(
    what: string,
    readonly remedy: string[] | string,
  ) {
    super(`${what}. ${Array.isArray(remedy) ? `Install it with: apt-get install ${remedy.join(' ')}` : remedy}`);
  }
}

/** A package that is fetched only for a job that the user named, or by `kstest setup --yes`. */
export class NotFetchedError extends UnavailableError {
  constructor(
    what: string,
    readonly fetch: () => Promise<unknown>,
    remedy = "Fetch it into kstest's cache with: kstest setup --yes",
  ) {
    super(what, remedy);
  }
}

export interface ToolQuery {
  /** The key under `tools` in `kstest.yaml`. */
  role: string;
  /** Tried in order. */
  names: string[];
  versionArgs: string[];
  /** Variables that the tool needs in order to start. */
  env?: Command['env'];
  remedy: string[] | string;
}

export interface Tool {
  path: string;
  /** The first line that it prints of its version. */
  version: string;
  /** All that it printed. */
  output: string;
}

const SHOWN_LINES = 8;

/** The path of a program, by its name on the job's PATH or by a path. The job's cached results then depend on it. */
export function findProgram(host: Host, name: string): string | undefined {
  const path = which.sync(name, { nothrow: true, path: host.environment.env.PATH }) ?? undefined;
  if (path !== undefined) host.inputs.track(path);
  return path;
}

function failedTool({ program, args }: Command, { ending, output }: Finished, role: string): UnavailableError {
  const printed = output.trim().split('\n').slice(0, SHOWN_LINES).join('\n');
  return new UnavailableError(
    `${program} is installed, but \`${[basename(program), ...args].join(' ')}\` ended with ${ending}`,
    `Repair it, or name another under \`tools.${role}\` in kstest.yaml.${printed && ` It printed:\n${printed}`}`,
  );
}

/** Returns nothing if the tool is not installed. Throws an `UnavailableError` if it is installed and does not work. */
export async function findOptionalTool(host: Host, query: ToolQuery): Promise<Tool | undefined> {
  const chosen = host.environment.tools[query.role];
  let failure: UnavailableError | undefined;
  for (const name of chosen === undefined ? query.names : [chosen]) {
    const path = findProgram(host, name);
    if (path === undefined) continue;
    const command = { program: path, args: query.versionArgs, env: query.env };
    const answer = await host.probe(command);
    if (answer.ok) {
      // The JVM announces its `JAVA_TOOL_OPTIONS` before anything else.
      const version = answer.output.split('\n').find((line) => line.trim() && !line.includes('Picked up '));
      return { path, version: version?.trim() ?? '', output: answer.output };
    }
    failure ??= failedTool(command, answer, query.role);
  }
  if (failure) throw failure;
  if (chosen === undefined) return undefined;
  throw new UnavailableError(
    `\`${chosen}\` was not found`,
    `Install it, or change \`tools.${query.role}\` in kstest.yaml.`,
  );
}

export async function findTool(host: Host, query: ToolQuery): Promise<Tool> {
  const tool = await findOptionalTool(host, query);
  if (tool) return tool;
  throw new UnavailableError(`${query.names[0]} was not found`, query.remedy);
}

/** The path of the program that the job's `launcher` starts with, if it has one. */
export function findLauncher(host: Host): string | undefined {
  const [name] = host.environment.launcher ?? [];
  const path = name === undefined ? undefined : findProgram(host, name);
  if (name === undefined || path !== undefined) return path;
  throw new UnavailableError(`\`${name}\` was not found`, 'Install it, or change `launcher` in kstest.yaml.');
}

/** The job's runtime folder, for a language whose runtime is not published as a package. */
export function requireRuntimeFolder(host: Host, language: string): string {
  if (host.environment.runtime !== undefined) return host.environment.runtime;
  throw new UnavailableError('its Kaitai runtime was not found', `Name a folder with it: --runtime ${language}=DIR`);
}

/** Runs a step that the whole job depends on. `purpose` completes "could not ...". */
export async function mustRun(host: Host, purpose: string, command: Command): Promise<Finished> {
  const finished = await host.exec(command);
  if (finished.ok) return finished;
  throw new JobError(`could not ${purpose}: ${command.program} ended with ${finished.ending}`, finished.output);
}
