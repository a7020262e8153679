/** Exclusion retries: builds as many of the specs as will build, and says why each other one was dropped. */
import type { Verdict } from '../../aggregate/results/result.js';
import { halves } from '../../support/halves.js';
import type { BuildResult, Contents, Pass, Unit } from '../target.js';
import type { Exclusions } from './exclusions.js';
import type { EngineSpec } from './sources.js';

export interface Program {
  specs: EngineSpec[];
  passes: Pass[];
}

export interface Builder {
  exclusions: Exclusions;
  /** Returns a function that can build several times in one new folder. */
  newBuild(): (contents: Contents) => Promise<BuildResult>;
  /** Throws a `JobError` unless the toolchain can build and run the canary. */
  checkToolchain(): Promise<void>;
  /** Builds the canary together with these units. Returns the log if that fails. */
  tryWithCanary(extra: Omit<Contents, 'specs'>): Promise<string | undefined>;
  /** Gives a spec its final verdict. */
  settle(spec: EngineSpec, verdict: Verdict): void;
}

/** Takes the end of the log, where a linker or a crashing compiler gives the cause. */
function faultFromLog(log: string): { message: string } {
  return { message: log.trim().split('\n').slice(-30).join('\n').slice(-3000) || 'the build failed, with no message' };
}

/** Every program includes every helper, so one that does not build would fail them all. Bisection finds it. */
async function dropBrokenHelpers(
  builder: Builder,
  { helpers }: Contents,
  formats: Contents['formats'],
): Promise<boolean> {
  const logOf = (count: number): Promise<string | undefined> =>
    builder.tryWithCanary({ formats, helpers: helpers.slice(0, count) });
  let log = helpers.length > 0 ? await logOf(helpers.length) : undefined;
  if (log === undefined) return false;
  let [good, bad] = [0, helpers.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    const failure = await logOf(middle);
    if (failure === undefined) good = middle;
    else [bad, log] = [middle, failure];
  }
  const { key, files } = helpers[bad - 1] as Unit;
  builder.exclusions.drop(key, { ...faultFromLog(log), path: files[0]?.path });
  return true;
}

/** For a single spec whose build failed with no file blamed. If its formats fail without it too, they are at fault. */
async function blameAlone(builder: Builder, spec: EngineSpec, contents: Contents, log: string): Promise<Verdict> {
  const formatLog = await builder.tryWithCanary(contents);
  const failure = faultFromLog(formatLog ?? log);
  return {
    status: formatLog ? 'format_build_failed' : 'spec_build_failed',
    elapsed: 0,
    reason: 'build_error',
    failure,
  };
}

export async function buildWithExclusions(
  wanted: readonly EngineSpec[],
  builder: Builder,
  helpersBuild = false,
): Promise<Program[]> {
  const { exclusions } = builder;
  const build = builder.newBuild();
  let specs = [...wanted];
  for (;;) {
    specs = specs.filter((spec) => {
      const verdict = exclusions.verdictOf(spec);
      if (verdict) builder.settle(spec, verdict);
      return !verdict;
    });
    const [first] = specs;
    if (!first) return [];

    const contents = exclusions.contentsFor(specs);
    const result = await build(contents);
    if (result.kind === 'built') return [{ specs, passes: result.passes }];
    if (exclusions.dropBlamed(contents, result.blamed)) continue;

    await builder.checkToolchain();
    const helperFormats = exclusions.contentsFor([{ ...first, key: '' }]).formats;
    if (!helpersBuild && (await dropBrokenHelpers(builder, contents, helperFormats))) continue;
    if (specs.length > 1) {
      return (await Promise.all(halves(specs).map((half) => buildWithExclusions(half, builder, true)))).flat();
    }
    builder.settle(first, await blameAlone(builder, first, contents, result.log));
    return [];
  }
}
