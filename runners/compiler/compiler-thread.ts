/**
 * Runs a JavaScript build of the compiler in a worker thread, where it can be stopped. The thread is kept for the next
 * request, of any job and of any later run in this process: a compiler that has run before is several times as fast.
 */
import { Worker } from 'node:worker_threads';
import { messageOf } from '../../support/errors.js';
import { packagePath } from '../../support/package-path.js';

export interface Build {
  file: string;
  /** Changes whenever the file does. */
  fingerprint: string;
  /** The start of the file's SHA-256. The thread refuses a file that no longer has it. */
  sha256?: string;
  /** Where V8's code cache for it is kept. */
  codeCache: string;
}

export interface Request {
  language?: string;
  /** The formats to compile. */
  ids: string[];
  /** Those and their imports, by id. */
  formats?: Record<string, { file: string; imports: unknown; document: unknown }>;
}

export type Result = { files: Record<string, string> } | { error: string; imported: Record<string, string> };

export type Answer =
  | { kind: 'answered'; version: string; languages?: string[]; results: Record<string, Result | undefined> }
  | { kind: 'died'; ending: string; killed: boolean; log: string };

/** The stack is that of Node's main thread, so a format that is too deep for the compiler there is too deep here. */
const RESOURCE_LIMITS = { stackSizeMb: 1.2, maxYoungGenerationSizeMb: 48 };
const MAX_IDLE_THREADS = 4;

/** The one that was used longest ago is first. */
const idle: { fingerprint: string; worker: Worker }[] = [];

function startThread(build: Build): Worker {
  const worker = new Worker(packagePath('runners/compiler/assets/compiler-thread.cjs'), {
    workerData: build,
    execArgv: [],
    resourceLimits: RESOURCE_LIMITS,
  });
  const forget = (): void => {
    const index = idle.findIndex((each) => each.worker === worker);
    if (index >= 0) idle.splice(index, 1);
  };
  return worker.on('error', forget).on('exit', forget);
}

function keep(worker: Worker, { fingerprint }: Build): void {
  worker.unref();
  idle.push({ fingerprint, worker });
  if (idle.length > MAX_IDLE_THREADS) void idle.shift()?.worker.terminate();
}

function take(build: Build): Worker {
  const index = idle.findLastIndex(({ fingerprint }) => fingerprint === build.fingerprint);
  const worker = (index < 0 ? undefined : idle.splice(index, 1)[0]?.worker) ?? startThread(build);
  worker.ref();
  return worker;
}

/** The compiler has global state, which it may leave half changed when it crashes. An ordinary error names a place. */
function crashed(result: Result | undefined): boolean {
  return result !== undefined && 'error' in result && !result.error.includes('\n\terror: ');
}

/** Starts loading the build, unless a thread already has it. */
export function warmUp(build: Build): void {
  keep(take(build), build);
}

export async function ask(build: Build, request: Request, seconds: number, signal?: AbortSignal): Promise<Answer> {
  signal?.throwIfAborted();
  const worker = take(build);
  const answer = await new Promise<Answer>((resolve) => {
    const finish = (outcome: Answer): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', onAbort);
      worker.off('message', onMessage).off('error', onError).off('exit', onExit);
      resolve(outcome);
    };
    const die = (ending: string, killed: boolean, log = ''): void => finish({ kind: 'died', ending, killed, log });
    const onMessage = (message: object): void => finish({ ...message, kind: 'answered' } as Answer);
    const onError = (error: unknown): void => die('an error', false, messageOf(error));
    const onExit = (status: number): void => die(`exit status ${status}`, false);
    const onAbort = (): void => die('an interruption', true);
    const timer = setTimeout(() => die(`no end after ${seconds} s`, true), seconds * 1000);
    signal?.addEventListener('abort', onAbort);
    worker.on('message', onMessage).on('error', onError).on('exit', onExit).postMessage(request);
  });
  if (answer.kind === 'answered' && !Object.values(answer.results).some(crashed)) keep(worker, build);
  else void worker.terminate();
  signal?.throwIfAborted();
  return answer;
}
