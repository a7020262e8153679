/**
 * Has one job list every value of some inputs. It builds one walker for each format, however many inputs there are,
 * and an input on which the parser crashes or hangs costs only itself.
 */
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failedVerdict, type Verdict } from '../../aggregate/results/result.js';
import { printValue } from '../../kst/expression/printer.js';
import { formatOfType } from '../../kst/expression/types.js';
import type { Test } from '../../kst/plan.js';
import { formatsIn, type Outline } from '../../kst/reference/walk/outline.js';
import type { ExpectedValues } from '../../kst/reference/walk/value-file.js';
import { JobError } from '../../support/errors.js';
import type { Compiler } from '../compiler/compiler.js';
import type { LanguageTarget, Pass, Toolchain, Walk } from '../target.js';
import type { Attempts } from './attempts.js';
import { buildWithExclusions } from './build.js';
import type { RunnableEntry } from './entries.js';
import { Exclusions } from './exclusions.js';
import { newBuild, testCommand } from './execution.js';
import type { JobRequest } from './job.js';
import { findNativeFiles } from './native.js';
import { Sources, type EngineSpec } from './sources.js';
import { abortVerdict, journalVerdicts } from './spec-verdicts.js';
import { supervise } from './supervise.js';
import { tidy } from './tidy.js';
import type { ToolchainCheck } from './toolchain-check.js';
import { checkDiskSpace, writeWorkspace, type JobContext } from './workspace.js';

export interface WalkInput {
  /** It gives the format, the arguments and the data. */
  test: Test;
  outline: Outline;
  expected: ExpectedValues;
}

/**
 * `values` is the file of values, which is deleted once the outcome is reported. With a `failure` the walker did not
 * build, or did not come to the end of this input, and the file is absent or cut off.
 */
export type WalkOutcome = { values: string; failure?: undefined } | { values?: string; failure: Verdict };

export interface WalkRequest<Input extends WalkInput> {
  request: JobRequest;
  context: JobContext;
  compiler: Compiler;
  toolchain: Toolchain;
  toolchainCheck: ToolchainCheck;
  attempts: Attempts;
  inputs: readonly Input[];
  /** Called once for each input. */
  report(input: Input, outcome: WalkOutcome): void;
}

interface Walker<Input> extends Walk {
  /** The inputs that have no outcome yet, in order. `output` is relative to the workspace. */
  waiting: { input: Input; output: string }[];
}

const listPath = (identifier: string): string => `walk/${identifier}.tsv`;

/** By identifier. Inputs share a walker when they have the same format and arguments. */
function walkersFor<Input extends WalkInput>(inputs: readonly Input[]): Map<string, Walker<Input>> {
  const walkers = new Map<string, Walker<Input>>();
  inputs.forEach((input, index) => {
    const { test, outline, expected } = input;
    const { format, params, file } = test;
    const key = JSON.stringify([format, params.map(({ value }) => printValue(value))]);
    const identifier = `kstest_walker_${walkers.size}`;
    const used = [...formatsIn(outline), ...params.flatMap(({ type }) => formatOfType(type))];
    const uses = [...new Set(used)].filter((id) => id !== format);
    const identity = { kind: 'test', name: identifier, identifier, file, line: 1 } as const;
    const walker = walkers.get(key) ?? {
      test: { ...identity, format, uses, params, data: { kind: 'inline', bytes: new Uint8Array() }, checks: [] },
      outline,
      errors: [],
      waiting: [],
    };
    walker.errors = [...new Set([...walker.errors, ...expected.errors])];
    walker.waiting.push({ input, output: `walk/${index}.txt` });
    walkers.set(key, walker);
  });
  return new Map([...walkers.values()].map((walker) => [walker.test.identifier, walker]));
}

class JobWalk<Input extends WalkInput> {
  private readonly walkers: Map<string, Walker<Input>>;
  private readonly workspace: string;

  constructor(private readonly walk: WalkRequest<Input>) {
    this.walkers = walkersFor(walk.inputs);
    this.workspace = walk.attempts.newFolder('work', 'walk');
  }

  private waitingOf({ identifier }: { identifier: string }): Walker<Input>['waiting'] {
    return this.walkers.get(identifier)?.waiting ?? [];
  }

  /** Gives an outcome to the next inputs of a walker. */
  private finish(spec: { identifier: string }, count: number, verdict?: Verdict): void {
    const failure = verdict && tidy(verdict, this.workspace, this.walk.request);
    for (const { input, output } of this.waitingOf(spec).splice(0, count)) {
      const path = join(this.workspace, output);
      this.walk.report(input, failure ? { values: existsSync(path) ? path : undefined, failure } : { values: path });
      rmSync(path, { force: true });
    }
  }

  /** The target, with walkers in place of tests. */
  private walkingTarget(): LanguageTarget {
    const { target } = this.walk.context;
    const translate: LanguageTarget['translate'] = ({ identifier }, context) => {
      const walker = this.walkers.get(identifier);
      const file = walker && target.walker?.(walker, { ...context, dataPath: listPath(identifier) });
      if (!file) throw new JobError(`${target.name} cannot list the values of a format`);
      return file;
    };
    return { ...target, translate };
  }

  private writeList({ identifier }: EngineSpec): void {
    const lines = this.waitingOf({ identifier }).map(({ input, output }) =>
      [this.walk.context.data.pathOf(input.test), output, `${input.expected.follow || '0'}\n`].join('\t'),
    );
    writeFileSync(join(this.workspace, listPath(identifier)), lines.join(''));
  }

  /** One process. It gives an outcome to at least one input, unless it dies before its first spec. */
  private async runOnce(pass: Pass, specs: EngineSpec[]): Promise<void> {
    const { request, attempts, toolchainCheck } = this.walk;
    const { limiter, signal, memoryLimitMib } = request.machine;
    const slowdown = pass.slowdown ?? 1;
    const limits = { seconds: request.timeoutSeconds * slowdown, memoryMib: memoryLimitMib * Math.min(slowdown, 2) };
    const counts = new Map<EngineSpec, number>();
    const inputsBegun = (spec: EngineSpec): number => {
      const waiting = this.waitingOf(spec);
      let count = counts.get(spec) ?? 0;
      while (count < waiting.length && existsSync(join(this.workspace, waiting[count]?.output ?? ''))) count++;
      counts.set(spec, count);
      return count;
    };
    specs.forEach((spec) => this.writeList(spec));
    const name = attempts.nextName('walk');
    const reportFolder = attempts.newFolder('reports', name);
    const command = testCommand(pass, reportFolder, this.workspace, request.job.environment);
    const onEnded = (): void => undefined;
    const attempt = await limiter(() =>
      supervise({ command, specs, reportFolder, limits, signal, onEnded, inputsBegun }),
    );
    attempts.writeLog(name, `${attempt.output}\n[${attempt.ending}]\n`);
    signal?.throwIfAborted();
    checkDiskSpace(this.workspace);

    const aborted = abortVerdict(attempt, pass, limits, 'on this input');
    if (attempt.runs.length === 0) {
      await toolchainCheck.check();
      for (const spec of specs) {
        if (specs.length > 1) await this.runAll(pass, [spec]);
        else this.finish(spec, Infinity, aborted);
      }
    }
    for (const run of attempt.runs) {
      const { spec } = run;
      const verdict = run.ended ? journalVerdicts(run).get(spec.name) : aborted;
      const begun = inputsBegun(spec);
      // A leak is for the format's tests to find.
      if (verdict?.status === 'passed' || verdict?.status === 'leak') {
        this.finish(spec, begun);
        this.finish(
          spec,
          Infinity,
          failedVerdict('failed', 'not_run', { message: 'the walker passed over this input' }),
        );
        continue;
      }
      this.finish(spec, begun - 1);
      // Earlier inputs may have left the memory, so this one is tried again, first in a new process.
      if (verdict?.reason === 'out_of_memory' && (begun > 1 || run !== attempt.runs[0])) {
        rmSync(join(this.workspace, this.waitingOf(spec)[0]?.output ?? 'walk/none'), { force: true });
        continue;
      }
      if (begun < 2) await toolchainCheck.check();
      this.finish(spec, begun === 0 ? Infinity : 1, verdict ?? aborted);
    }
  }

  private async runAll(pass: Pass, specs: EngineSpec[]): Promise<void> {
    for (let left = specs; left.length > 0; left = left.filter((spec) => this.waitingOf(spec).length > 0)) {
      await this.runOnce(pass, left);
    }
  }

  async run(): Promise<void> {
    const { request, compiler, toolchain, toolchainCheck, attempts, inputs } = this.walk;
    const context = { ...this.walk.context, target: this.walkingTarget() };
    const sources = new Sources(context, findNativeFiles(context.suite, context.target));
    const entries = [...this.walkers.values()].map(({ test }): RunnableEntry => {
      const { name, file, identifier, format, uses } = test;
      return { kind: 'runnable', name, file, identifier, source: test, needs: [format, ...uses], mentions: [] };
    });
    await sources.compile(compiler, entries);
    const compiled = entries.filter((entry) => {
      const verdict = sources.verdictBeforeBuild(entry);
      if (verdict) this.finish(entry, Infinity, verdict);
      return !verdict;
    });
    if (compiled.length === 0) return;

    const { workspace } = this;
    const contents = sources.contents(compiled);
    writeWorkspace(workspace, contents, context);
    context.data.write(
      workspace,
      inputs.map(({ test }) => test),
    );
    mkdirSync(join(workspace, 'walk'), { recursive: true });
    const exclusions = new Exclusions(contents);
    const parts = request.isolate ? contents.specs.map((spec) => [spec]) : [contents.specs];
    for (const part of parts) {
      const programs = await buildWithExclusions(part, {
        exclusions,
        newBuild: () => newBuild({ request, toolchain, attempts, workspace }),
        checkToolchain: () => toolchainCheck.check(),
        tryWithCanary: (extra) => toolchainCheck.tryWithCanary(extra),
        settle: (spec, verdict) => this.finish(spec, Infinity, verdict),
      });
      // Later passes, such as Valgrind's, would only list the same values more slowly.
      await Promise.all(programs.map(({ specs, passes: [pass] }) => pass && this.runAll(pass, specs)));
    }
  }
}

export function walkInputs<Input extends WalkInput>(walk: WalkRequest<Input>): Promise<void> {
  return new JobWalk(walk).run();
}
