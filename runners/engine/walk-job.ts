/** A job that runs no test, and only lists the values of some inputs: what `kstest diff` asks of each language. */
import { setMaxListeners } from 'node:events';
import { openCompiler } from '../compiler/open-compiler.js';
import { createHost } from '../host/host.js';
import { findLauncher } from '../host/tools.js';
import type { LanguageTarget } from '../target.js';
import { Attempts } from './attempts.js';
import { detectOrFetch } from './detection.js';
import type { JobRequest } from './job.js';
import { ToolchainCheck } from './toolchain-check.js';
import { jobKey } from './verdict-cache.js';
import { walkInputs, type WalkInput, type WalkRequest } from './walk.js';
import { DataFiles } from './workspace.js';

const ignore = (): void => undefined;

/** Throws a `JobError` when the job cannot run. */
export async function runWalkJob<Input extends WalkInput>(
  given: Omit<JobRequest, 'selection' | 'observer' | 'isolate' | 'compiled'>,
  target: LanguageTarget,
  work: Pick<WalkRequest<Input>, 'inputs' | 'report'>,
): Promise<void> {
  const { suite, job, machine, folder } = given;
  if (machine.signal) setMaxListeners(0, machine.signal);
  const observer = { planned: ignore, stage: ignore, ran: ignore, verdict: ignore };
  const request = { ...given, selection: {}, observer, isolate: false };
  const host = createHost(machine, job.environment);
  findLauncher(host);
  const detected = await detectOrFetch(target, host, request.isNamed ?? true);
  const compiler = await openCompiler(request.compiler, target.compile, host);
  const context = { target, suite, environment: job.environment, data: new DataFiles(host.inputs) };
  const build = { request, attempts: new Attempts(folder), toolchain: await detected.open() };
  const toolchainCheck = new ToolchainCheck(build, context, compiler, jobKey(request, detected, host), host.inputs);
  await walkInputs({ ...build, ...work, context, compiler, toolchainCheck });
}
