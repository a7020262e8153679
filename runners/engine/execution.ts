/** Builds the specs of one workspace, runs them in every pass, and reports the verdicts of each spec once. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Verdicts } from '../../aggregate/results/result.js';
import { halves } from '../../support/halves.js';
import { inEnvironment, withLauncher, type Environment } from '../host/host.js';
import type { Command } from '../host/process.js';
import type { BuildResult, Pass, Toolchain } from '../target.js';
import type { Attempts } from './attempts.js';
import { buildWithExclusions, type Builder, type Program } from './build.js';
import { Exclusions } from './exclusions.js';
import type { JobRequest } from './job.js';
import { runPass, unstartedVerdicts, type Runner } from './recovery.js';
import type { EngineContents, EngineSpec } from './sources.js';
import { addCombined, isLimited, journalVerdicts, only } from './spec-verdicts.js';
import { supervise, type Attempt } from './supervise.js';
import { checkDiskSpace } from './workspace.js';

/** With fewer specs, starting another process costs more than it saves. */
const MIN_SPECS_PER_PROCESS = 8;

export interface BuildContext {
  request: JobRequest;
  toolchain: Toolchain;
  attempts: Attempts;
  /** The sources have been written to it. */
  workspace: string;
}

export interface Execution extends BuildContext, Pick<Builder, 'checkToolchain' | 'tryWithCanary'> {
  contents: EngineContents;
  stage(stage: 'build' | 'run'): void;
  /** Called once for each spec. */
  settle(spec: EngineSpec, verdicts: Verdicts): void;
}

export function newBuild({ request, toolchain, attempts, workspace }: BuildContext): ReturnType<Builder['newBuild']> {
  const buildFolder = join(workspace, `build-${attempts.nextName('').slice(0, -1)}`);
  mkdirSync(buildFolder);
  return async (contents): Promise<BuildResult> => {
    const result = await toolchain.build({ ...contents, workspace, buildFolder, isolate: request.isolate });
    if (result.log) attempts.writeLog(attempts.nextName('build'), result.log);
    if (result.kind === 'failed') checkDiskSpace(workspace, result.log);
    return result;
  };
}

/** The command of a pass, with the job's variables and its launcher. */
export function testCommand(pass: Pass, reportFolder: string, workspace: string, environment: Environment): Command {
  const command = inEnvironment({ cwd: workspace, ...pass.command(reportFolder) }, environment);
  return 'appliesLauncher' in pass && pass.appliesLauncher ? command : withLauncher(command, environment);
}

function runnerFor(
  execution: Execution,
  pass: Pass,
  done: Runner['done'],
  isLast: boolean,
): Runner & { last?: Attempt } {
  const { request, attempts, workspace } = execution;
  const { limiter, signal, memoryLimitMib } = request.machine;
  const slowdown = pass.slowdown ?? 1;
  const limits = { seconds: request.timeoutSeconds * slowdown, memoryMib: memoryLimitMib * Math.min(slowdown, 2) };
  const runner: Runner & { last?: Attempt } = {
    pass,
    limits,
    done,
    checkToolchain: execution.checkToolchain,
    attempt: (specs) =>
      limiter(async () => {
        const name = attempts.nextName(pass.name);
        const reportFolder = attempts.newFolder('reports', name);
        const command = testCommand(pass, reportFolder, workspace, request.job.environment);
        const onEnded = (): void => (isLast ? request.observer.ran() : undefined);
        const attempt = await supervise({ command, specs, reportFolder, limits, signal, onEnded });
        attempts.writeLog(name, `${attempt.output}\n[${attempt.ending}]\n`);
        if (signal?.aborted && !pass.collect) {
          for (const run of attempt.runs.filter(({ ended }) => ended)) done(run.spec, journalVerdicts(run));
        }
        signal?.throwIfAborted();
        checkDiskSpace(workspace);
        runner.last = attempt;
        const started = attempt.runs.map(({ spec }) => spec);
        return { ...attempt, collected: (started.length > 0 && pass.collect?.(reportFolder, started)) || new Map() };
      }),
  };
  return runner;
}

function spread(specs: readonly EngineSpec[], processes: number): EngineSpec[][] {
  const count = Math.max(1, Math.min(processes, Math.floor(specs.length / MIN_SPECS_PER_PROCESS)));
  return Array.from({ length: count }, (_, part) => specs.filter((_spec, index) => index % count === part));
}

/** Returns the specs that this program could not start. */
async function runProgram(execution: Execution, { specs, passes }: Program): Promise<EngineSpec[]> {
  const found = new Map(specs.map((spec): [EngineSpec, Verdicts] => [spec, new Map()]));
  const unstarted: EngineSpec[] = [];
  for (const pass of passes) {
    const isLast = pass === passes.at(-1);
    const done: Runner['done'] = (spec, verdicts) => {
      const all = found.get(spec) ?? verdicts;
      for (const [name, verdict] of verdicts) addCombined(all, name, verdict);
      // A spec that exceeded a limit skips the later passes, which are slower still.
      if (!isLast && ![...all.values()].some(isLimited)) return;
      found.delete(spec);
      execution.settle(spec, all);
    };
    const runner = runnerFor(execution, pass, done, isLast);
    const parts = spread([...found.keys()], pass.parallel ? execution.request.machine.limiter.concurrency : 1);
    for (const spec of (await Promise.all(parts.map((part) => runPass(runner, part)))).flat()) {
      if (specs.length === 1 && runner.last) done(spec, unstartedVerdicts(spec, runner.last, runner));
      else if (found.delete(spec)) unstarted.push(spec);
    }
  }
  return unstarted;
}

export async function execute(execution: Execution): Promise<void> {
  const { request, toolchain, contents } = execution;
  const builder: Builder = {
    exclusions: new Exclusions(contents),
    newBuild: () => newBuild(execution),
    checkToolchain: execution.checkToolchain,
    tryWithCanary: execution.tryWithCanary,
    settle: (spec, verdict) => execution.settle(spec, only(spec, verdict)),
  };
  const buildAndRun = async (specs: EngineSpec[]): Promise<void> => {
    execution.stage('build');
    const programs = await buildWithExclusions(specs, builder);
    execution.stage('run');
    const unstarted = await Promise.all(programs.map((program) => runProgram(execution, program)));
    for (const part of unstarted.flatMap(halves)) if (part.length > 0) await buildAndRun(part);
  };
  if (!request.isolate || toolchain.compilesFilesAlone) return buildAndRun(contents.specs);
  const oneAtATime = pLimit(request.machine.limiter.concurrency);
  await Promise.all(contents.specs.map((spec) => oneAtATime(() => buildAndRun([spec]))));
}
