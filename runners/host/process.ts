/** Starts and ends processes. No shell is involved, and ending a process ends all that it started. */
import { execa, execaSync } from 'execa';
import { OutputLog } from './output-log.js';
import { tellReaper } from './reaper.js';

export interface Command {
  program: string;
  args: string[];
  cwd?: string;
  /** Added to kstest's own variables; `undefined` removes one. */
  env?: Record<string, string | undefined>;
}

export interface Finished {
  ok: boolean;
  /** `exit status 1`, `signal SIGSEGV`, or why it did not start. */
  ending: string;
  /** It was ended from outside, by a time limit or by the system, so another try may give a different result. */
  killed: boolean;
  /** Both streams as they came, without the middle of a very long output. */
  output: string;
  stdout: string;
}

export interface Running {
  pid: number | undefined;
  /** Both streams so far. */
  log: OutputLog;
  finished: Promise<Finished>;
  kill(): void;
}

const TOOL_OUTPUT_BYTES = 64 * 1024 * 1024;
/** How long output may go on after the exit: a process that left the group can hold the pipes open for ever. */
const DRAIN_MS = 2000;
const WINDOWS = process.platform === 'win32';

/** The file name of a program that a toolchain builds. */
export function executableName(stem: string): string {
  return WINDOWS ? `${stem}.exe` : stem;
}

function killTree(pid: number): void {
  try {
    if (WINDOWS) execaSync('taskkill', ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

const living = new Set<number>();
process.on('exit', () => living.forEach(killTree));

export function start(command: Command, signal?: AbortSignal, keptBytes = TOOL_OUTPUT_BYTES): Running {
  signal?.throwIfAborted();
  const child = execa(command.program, command.args, {
    cwd: command.cwd,
    env: command.env,
    stdin: 'ignore',
    buffer: false,
    reject: false,
    // A process group of its own is what lets one signal reach its children.
    detached: !WINDOWS,
  });
  const { pid } = child;
  const log = new OutputLog(keptBytes);
  const stdout = new OutputLog(keptBytes);
  child.stdout.on('data', (chunk: Buffer) => [log, stdout].forEach((each) => each.append(chunk)));
  child.stderr.on('data', (chunk: Buffer) => log.append(chunk));

  const kill = (): void => {
    if (pid !== undefined && living.has(pid)) killTree(pid);
  };
  if (pid !== undefined) living.add(pid);
  tellReaper(living);
  signal?.addEventListener('abort', kill);
  child.once('exit', () => {
    if (!WINDOWS) kill();
    if (pid !== undefined) living.delete(pid);
    tellReaper(living);
    setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream.destroy()), DRAIN_MS).unref();
  });

  const finished = child.then((result): Finished => {
    signal?.removeEventListener('abort', kill);
    const ending = result.signal
      ? `signal ${result.signal}`
      : result.exitCode === undefined
        ? `a failure to start (${result.code ?? 'unknown cause'})`
        : `exit status ${result.exitCode}`;
    const killed = result.signal === 'SIGKILL' || result.signal === 'SIGTERM';
    return { ok: result.exitCode === 0, ending, killed, output: log.text(), stdout: stdout.text() };
  });
  return { pid, log, finished, kill };
}

/** Runs a tool to its end, or until the time is up. */
export async function runToEnd(command: Command, seconds: number, signal?: AbortSignal): Promise<Finished> {
  const running = start(command, signal);
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    running.kill();
  }, seconds * 1000);
  const finished = await running.finished.finally(() => clearTimeout(timer));
  signal?.throwIfAborted();
  if (!late) return finished;
  const ending = `no end after ${seconds} s`;
  return { ...finished, ok: false, ending, killed: true, output: `${finished.output}\n${command.program}: ${ending}` };
}
