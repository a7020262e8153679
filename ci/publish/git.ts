/** Runs git, with errors that quote it. */
import { execa } from 'execa';
import { JobError } from '../../support/errors.js';

export interface GitResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

export type GitEnvironment = Record<string, string | undefined>;

const GIT_SECONDS = 600;

/** A URL in git's message may hold a password or a token. */
export function withoutCredentials(text: string): string {
  return text.replace(/(?<=:\/\/)[^\s/@]+@/g, '');
}

export async function tryGit(cwd: string, args: readonly string[], env: GitEnvironment = {}): Promise<GitResult> {
  const options = { cwd, env: { GIT_TERMINAL_PROMPT: '0', ...env }, timeout: GIT_SECONDS * 1000 };
  const result = await execa('git', args, { ...options, stdin: 'ignore', reject: false });
  if (result.code === 'ENOENT') throw new JobError('git was not found. Install it with: apt-get install git');
  const stderr = result.timedOut ? `git gave no answer in ${GIT_SECONDS} s` : withoutCredentials(result.stderr);
  return { ok: result.exitCode === 0, stdout: result.stdout, stderr };
}

/** Returns what it printed, or throws a `JobError`. */
export async function git(cwd: string, args: readonly string[], env: GitEnvironment = {}): Promise<string> {
  const { ok, stdout, stderr } = await tryGit(cwd, args, env);
  if (!ok) throw new JobError(`\`git ${args[0]}\` failed.`, stderr);
  return stdout;
}
