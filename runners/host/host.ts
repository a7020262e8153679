/** A target's access to the machine. Every process and cached file goes through here. */
import type { Cache } from './cache.js';
import { InputTracker } from './input-tracker.js';
import { DEFAULT_RELEASE } from './kaitai-release.js';
import type { Cores, Limiter, Share } from './limiter.js';
import { runToEnd, type Command, type Finished } from './process.js';
import { startReaper } from './reaper.js';
import { skippedInRuntime } from './runtime-folder.js';
import type { Session } from './session.js';

/** The part of a job after the `@`, as `kstest.yaml` and the flags describe it. */
export interface Environment {
  /** Programs by role, in place of those on the PATH: `{cxx: 'clang++'}`. */
  tools: Record<string, string>;
  /** For the language's compiler, or its interpreter where it has none. */
  flags: string[];
  /** Variables for each process of the job. */
  env: Record<string, string>;
  /** Choices that the target defines, such as `stream`. */
  options: Record<string, string>;
  /** The absolute folder of a runtime, in place of the default one. It exists. */
  runtime?: string;
  /** The release of Kaitai, such as `0.10`, whose published runtime goes with the job's compiler. See `releaseOf`. */
  release?: string;
  /** A command that is put in front of the test program, such as an emulator. */
  launcher?: string[];
}

export interface Host {
  environment: Environment;
  cache: Cache;
  /** The files that the job's cache keys were made from. It tracks the runtime folder and each tool that was found. */
  inputs: InputTracker;
  /** `--jobs`. */
  parallelism: number;
  memoryLimitMib: number;
  /** Runs a tool to its end under the one limiter, with the environment's variables. It gets an hour by default. */
  exec(command: Command, seconds?: number): Promise<Finished>;
  /** Runs work that is not a process under the one limiter. With `queue`, it first waits for its turn there. */
  limit<T>(task: (signal?: AbortSignal) => Promise<T>, queue?: Limiter): Promise<T>;
  /** Waits for work that another job is doing. The wait is left out of this job's time. */
  waitFor<T>(event: Promise<T>): Promise<T>;
  /** Runs a tool outside the limiter, for a question that is answered at once. */
  probe(command: Command): Promise<Finished>;
}

/** What all the jobs of one run share. */
export interface Machine {
  cache: Cache;
  limiter: Limiter & Partial<Cores & Share>;
  memoryLimitMib: number;
  /** The run's output folder, which is no input even if it lies in a runtime folder. */
  outputFolder?: string;
  /** Set under `--watch`. */
  session?: Session;
  /** Ends every process. */
  signal?: AbortSignal;
}

export const PLAIN_ENVIRONMENT: Environment = { tools: {}, flags: [], env: {}, options: {} };

const TOOL_SECONDS = 3600;
const PROBE_SECONDS = 120;

/** The release whose runtime a target installs when the job names no runtime folder. */
export function releaseOf({ release }: Environment): string {
  return release ?? DEFAULT_RELEASE;
}

export function inEnvironment(command: Command, environment: Environment): Command {
  return { ...command, env: { ...environment.env, ...command.env } };
}

/** Puts the job's launcher in front of a test program. */
export function withLauncher(command: Command, { launcher = [] }: Environment): Command {
  const [program, ...args] = launcher;
  return program === undefined ? command : { ...command, program, args: [...args, command.program, ...command.args] };
}

export function createHost(machine: Machine, environment = PLAIN_ENVIRONMENT): Host {
  const { cache, limiter, memoryLimitMib, signal, session, outputFolder: out } = machine;
  const { runtime } = environment;
  const inputs = new InputTracker();
  if (runtime !== undefined) inputs.trackFolder(runtime, skippedInRuntime(runtime, out));
  const waitFor = <T>(event: Promise<T>): Promise<T> => limiter.waitFor?.(event) ?? event;
  return {
    environment,
    cache: cache.forJob(inputs, waitFor),
    inputs,
    waitFor,
    parallelism: limiter.concurrency,
    memoryLimitMib,
    exec(command, seconds = TOOL_SECONDS) {
      startReaper();
      return limiter(() => runToEnd(inEnvironment(command, environment), seconds, signal));
    },
    limit(task, queue) {
      const run = (): ReturnType<typeof task> => limiter(() => task(signal));
      return queue ? waitFor(queue(run)) : run();
    },
    probe(plain) {
      const command = inEnvironment(plain, environment);
      const ask = (): Promise<Finished> => runToEnd(command, PROBE_SECONDS, signal);
      // A question about the job's own files is about this run alone.
      const isAboutRun = [command.program, command.cwd, ...command.args].some((word) => out && word?.includes(out));
      return session && !isAboutRun ? session.probe(command, ask, () => runToEnd(command, PROBE_SECONDS)) : ask();
    },
  };
}
