/**
 * Overlaps the first two stages of a cold run. The compiler starts while the formats are parsed, and compiles them while
 * the tests are parsed and planned. The job then finds its formats compiled, or waits for them.
 *
 * It only saves time: a failure here is ignored, and the job meets and reports it itself.
 */
import { parse } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { SuiteFiles } from '../../kst/suite/discovery.js';
import type { Compiler, Formats } from '../../runners/compiler/compiler.js';
import { openCompiler } from '../../runners/compiler/open-compiler.js';
import type { Job } from '../../runners/engine/job.js';
import { createHost, type Machine } from '../../runners/host/host.js';
import type { LanguageTarget } from '../../runners/target.js';

/** With fewer formats, the tests are read before the compiler has even started. */
const MIN_FORMATS = 50;
/** All formats are compiled ahead, so most of them must be needed. */
const MIN_TESTED_SHARE = 0.8;

/** Resolves when the compiler has been handed the formats. */
export type OnFormats = (formats: Formats) => Promise<void>;

export function isWorthCompilingAhead({ formats, tests }: SuiteFiles): boolean {
  const tested = new Set(tests.map((path) => parse(path).name));
  const count = formats.filter((path) => tested.has(parse(path).name)).length;
  return count >= MIN_FORMATS && count >= formats.length * MIN_TESTED_SHARE;
}

/**
 * In a cold run, V8's optimizer takes a fifth of all CPU time, mostly on code that is never run again. This makes it
 * wait for code that is 20 times as hot. The flag holds for the whole process, and only Node 20's V8 has it.
 */
export function optimizeOnlyHotCode(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=1500000');
}

/** Starts the compiler of the costliest job. */
export function compileAhead(jobs: readonly Job[], machine: Machine): OnFormats | undefined {
  const [job] = jobs
    .filter((each): each is Job & { target: LanguageTarget } => each.target.kind === 'language')
    .sort((a, b) => (b.target.relativeCost ?? 1) - (a.target.relativeCost ?? 1));
  if (!job) return undefined;
  const options = job.target.compile;
  const limiter = machine.limiter.share?.(job.name, job.target.relativeCost) ?? machine.limiter;
  const open = async (): Promise<Compiler> => {
    const compiler = await openCompiler(job.compiler, options, createHost({ ...machine, limiter }, job.environment));
    compiler.warmUp?.();
    return compiler;
  };
  const opening = open().catch(() => undefined);
  return async (suite) => {
    const compiler = await opening;
    if (!compiler?.isCached) return;
    await new Promise<unknown>((started) => {
      const onWork = (): void => started(undefined);
      compiler.compile([...suite.formats.values()], suite, options, onWork).then(started, started);
    });
  };
}
