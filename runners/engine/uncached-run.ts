/** Translates, builds and runs the entries of a job whose verdicts are not in the cache. */
import { failedVerdict, isFailure, type Verdict, type Verdicts } from '../../aggregate/results/result.js';
import type { Test } from '../../kst/plan.js';
import type { Compiler } from '../compiler/compiler.js';
import type { Host } from '../host/host.js';
import type { Toolchain } from '../target.js';
import { Attempts } from './attempts.js';
import { isTest, type RunnableEntry } from './entries.js';
import { execute } from './execution.js';
import type { JobRequest } from './job.js';
import type { ReferenceReview } from './reference-review.js';
import type { Sources } from './sources.js';
import { tidy } from './tidy.js';
import { ToolchainCheck } from './toolchain-check.js';
import { writeWorkspace, type JobContext } from './workspace.js';

export interface UncachedRun {
  request: JobRequest;
  host: Host;
  context: JobContext;
  sources: Sources;
  compiler: Compiler;
  review: ReferenceReview;
  /** See `jobKey`. */
  key: string;
  openToolchain(): Promise<Toolchain>;
  /** A test of this job has passed already, from the cache. */
  hasPassed: boolean;
  /** Called once for each entry. */
  report(entry: RunnableEntry, verdicts: Verdicts): void;
}

export function anyPassed(verdicts: Verdicts): boolean {
  return [...verdicts.values()].some(({ status }) => status === 'passed');
}

/** The test, if its assertions hold and its `matches` is still to be checked. */
function awaitingMatches(
  { context }: UncachedRun,
  { name, source }: RunnableEntry,
  verdicts: Verdicts,
): Test | undefined {
  const status = verdicts.get(name)?.status;
  const assertionsHold = status === 'passed' || status === 'leak';
  return assertionsHold && context.target.mode === 'parse' && isTest(source) && source.matches ? source : undefined;
}

/** Failures are held back until some test or the canary has passed. Until then, the toolchain may be what is broken. */
export async function runUncached(run: UncachedRun, entries: readonly RunnableEntry[]): Promise<void> {
  const { request, context, sources, compiler, review } = run;
  request.observer.stage('translate');
  const opening = run.openToolchain();
  const attempts = new Attempts(request.folder);
  const workspace = attempts.newFolder('work', 'main');
  // Generated specs go first: a hand-written one can do anything to the process that it shares with them.
  const contents = sources.contents(entries.toSorted((a, b) => Number(isTest(b.source)) - Number(isTest(a.source))));
  writeWorkspace(workspace, contents, context);
  request.observer.stage('build');
  const toolchain = await opening;
  const build = { request, attempts, toolchain };
  const toolchainCheck = new ToolchainCheck(build, context, compiler, run.key, run.host.inputs);

  let toolchainWorks = false;
  let isReviewLoaded = false;
  const held: [RunnableEntry, Verdicts][] = [];
  const reportHeld = (): void => {
    for (const [entry, found] of toolchainWorks && isReviewLoaded ? held.splice(0) : []) {
      const final = (verdict: Verdict): Verdict => tidy(review.confirm(entry, verdict), workspace, request);
      run.report(entry, new Map([...found].map(([name, verdict]) => [name, final(verdict)])));
    }
  };
  const finish = (entry: RunnableEntry, found: Verdicts): void => {
    held.push([entry, found]);
    reportHeld();
  };
  const release = (): void => {
    toolchainWorks = true;
    toolchainCheck.markWorking();
    reportHeld();
  };
  if (run.hasPassed) release();
  // The reference interpreter loads while the tests are built and run.
  const reviewLoaded = review.load().then(() => (isReviewLoaded = true));

  const unsettled = new Map(entries.map((entry) => [entry.identifier, entry]));
  const unmatched = new Map<Test, [RunnableEntry, Verdicts]>();
  const executed = execute({
    ...build,
    workspace,
    contents,
    stage: (stage) => request.observer.stage(stage),
    checkToolchain: () => toolchainCheck.check(),
    tryWithCanary: (extra) => toolchainCheck.tryWithCanary(extra),
    settle({ identifier }, found) {
      const entry = unsettled.get(identifier);
      if (!entry || found.size === 0) return;
      unsettled.delete(identifier);
      if (anyPassed(found)) release();
      const test = awaitingMatches(run, entry, found);
      if (test) unmatched.set(test, [entry, found]);
      else finish(entry, found);
    },
  });
  await Promise.all([executed, reviewLoaded]);
  await toolchainCheck.check();
  release();

  if (unmatched.size > 0) {
    const { checkMatches } = await import('./matches.js');
    await checkMatches({ ...build, context, compiler, toolchainCheck }, [...unmatched.keys()], (test, verdict) => {
      const [entry, earlier] = unmatched.get(test) ?? [];
      if (!entry || !earlier) return;
      unmatched.delete(test);
      const replaces = verdict && (isFailure(verdict.status) || anyPassed(earlier));
      finish(entry, replaces ? new Map([[entry.name, verdict]]) : earlier);
    });
  }
  const lost = failedVerdict('failed', 'not_run', { message: 'the test was planned, and never reported' });
  for (const entry of [...unsettled.values(), ...[...unmatched.values()].map(([each]) => each)]) {
    run.report(entry, new Map([[entry.name, lost]]));
  }
}
