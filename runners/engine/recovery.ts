/** Aborted-test recovery: runs one pass over some specs, and starts a new process after each crash, until all have verdicts. */
import { addVerdict, failedVerdict, type Verdict, type Verdicts } from '../../aggregate/results/result.js';
import { halves } from '../../support/halves.js';
import { nameAssertion } from '../codegen/assertion-message.js';
import type { Pass } from '../target.js';
import type { EngineSpec } from './sources.js';
import { abortVerdict, addCombined, journalVerdicts, only } from './spec-verdicts.js';
import type { Attempt, Limits, SpecRun } from './supervise.js';

export interface Runner {
  pass: Pass;
  limits: Limits;
  /** One process. `collected` has what the pass read from its own reports, by spec identifier. */
  attempt(specs: readonly EngineSpec[]): Promise<Attempt & { collected: Verdicts }>;
  /** Throws a `JobError` if the toolchain is broken. */
  checkToolchain(): Promise<void>;
  done(spec: EngineSpec, verdicts: Verdicts): void;
}

function finish(runner: Runner, run: SpecRun, collected: Verdicts, abort?: Verdict): void {
  const { spec } = run;
  const verdicts = journalVerdicts(run);
  if (abort) addCombined(verdicts, spec.name, abort);
  const reported = collected.get(spec.identifier);
  // A report can add a failure to what the journal says, but never a pass.
  if (reported && reported.status !== 'passed') {
    if (verdicts.get(spec.name)?.reason === 'assertion' && reported.reason !== 'memory_error') {
      addVerdict(verdicts, spec.name, reported);
    } else addCombined(verdicts, spec.name, reported);
  }
  const aborted = abort && verdicts.get(spec.name);
  if (aborted && spec.test) verdicts.set(spec.name, nameAssertion(spec.test, run.mark, aborted));
  runner.done(spec, verdicts);
}

/**
 * Returns the specs that were given no verdict because the process died before it started any. The cause is then in
 * the program, such as a static initializer, and only a smaller program can find it.
 */
export async function runPass(runner: Runner, specs: readonly EngineSpec[]): Promise<EngineSpec[]> {
  const { pass, limits } = runner;
  const unstarted: EngineSpec[] = [];
  let waiting = [...specs];
  while (waiting.length > 0) {
    const attempt = await runner.attempt(waiting);
    const { runs, collected } = attempt;
    const last = runs.at(-1);
    if (!last) {
      await runner.checkToolchain();
      return [...unstarted, ...waiting];
    }
    const started = new Set(runs.map(({ spec }) => spec));
    waiting = waiting.filter((spec) => !started.has(spec));

    const wasEndedDuringTest = attempt.exceededLimit?.run !== undefined;
    if (last.ended && !attempt.ok && !wasEndedDuringTest) {
      await runner.checkToolchain();
      unstarted.push(...(await explainLateEnd(runner, attempt)));
      continue;
    }
    for (const run of runs) {
      if (run.ended) finish(runner, run, collected);
      else if (run !== last) {
        const failure = { message: 'the next test started before this one had ended' };
        finish(runner, run, collected, failedVerdict('failed', 'crashed', failure));
      } else {
        const verdict = abortVerdict(attempt, pass, limits, 'during this test');
        // An earlier test may have caused it, by exceeding the limit or by leaving memory in use. So it runs again, first.
        const isUnsure =
          (attempt.exceededLimit && attempt.exceededLimit.run !== run) || verdict.reason === 'out_of_memory';
        if (isUnsure && runs.length > 1) waiting.unshift(run.spec);
        else {
          if (!runs.some(({ results }) => results[0]?.verdict.status === 'passed')) await runner.checkToolchain();
          finish(runner, run, collected, verdict);
        }
      }
    }
  }
  return unstarted;
}

/** The process failed outside any test, as when a heap that one damaged is freed at exit. Bisecting finds the test that causes it. */
async function explainLateEnd(runner: Runner, attempt: Attempt & { collected: Verdicts }): Promise<EngineSpec[]> {
  const [first, ...others] = attempt.runs;
  if (first && others.length === 0) {
    finish(runner, first, attempt.collected, abortVerdict(attempt, runner.pass, runner.limits, 'after this test'));
    return [];
  }
  const parts = halves(attempt.runs.map(({ spec }) => spec));
  return (await Promise.all(parts.map((part) => runPass(runner, part)))).flat();
}

/** The verdicts for a program of one spec that ended before the spec started. */
export function unstartedVerdicts(spec: EngineSpec, attempt: Attempt, runner: Runner): Verdicts {
  const verdict = abortVerdict(attempt, runner.pass, runner.limits, 'before this test could start');
  return only(spec, attempt.ok ? { ...verdict, reason: 'not_run' } : verdict);
}
