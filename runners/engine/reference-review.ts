/**
 * Has the reference interpreter review the verdicts of a language. Its code is loaded only when a verdict needs it, so
 * a rerun in which every test passes from the cache does not pay for it.
 */
import { isFailure, type Verdict } from '../../aggregate/results/result.js';
import type { Limits } from '../../kst/reference/limits.js';

import type { LanguageTarget } from '../target.js';
import { isTest, type Entry } from './entries.js';
import type { JobRequest } from './job.js';

type Modules = typeof import('./absent-values.js') & typeof import('./whose-fault.js');

async function loadModules(): Promise<Modules> {
  const [{ confirmedPass }, { whoseFault }] = await Promise.all([
    import('./absent-values.js'),
    import('./whose-fault.js'),
  ]);
  return { confirmedPass, whoseFault };
}

export class ReferenceReview {
  private modules: Modules | undefined;
  private readonly limits: Partial<Limits>;

  constructor(
    private readonly request: JobRequest,
    private readonly target: LanguageTarget,
  ) {
    this.limits = { seconds: request.timeoutSeconds };
  }

  /** Call it before `confirm`, and before `explain` meets a failure. Given verdicts, it loads only if one has failed. */
  async load(verdicts?: Iterable<Verdict>): Promise<void> {
    if (!verdicts || [...verdicts].some(({ status }) => isFailure(status))) this.modules ??= await loadModules();
  }

  /** For a fresh verdict, before it is cached. A pass that may rest on an absent value can become a failure or a skip. */
  confirm(entry: Entry, verdict: Verdict): Verdict {
    const { target, request, limits } = this;
    const hasPassed = verdict.status === 'passed' || verdict.status === 'leak';
    if (!hasPassed || !target.readsAbsentAsZero || target.mode !== 'parse') return verdict;
    if (entry.kind !== 'runnable' || !isTest(entry.source)) return verdict;
    if (!this.modules) throw new Error('`load` must come before `confirm`');
    const confirmed = this.modules.confirmedPass(entry.source, verdict, request.suite, limits);
    return verdict.status === 'leak' && !isFailure(confirmed.status) ? verdict : confirmed;
  }

  /** For each verdict as it is reported. It adds `fault`, `decision` and `bytes` to a failure, and changes no status. */
  explain(entry: Entry, verdict: Verdict): Verdict {
    const { target, request, modules, limits } = this;
    const { failure, status, reason } = verdict;
    if (!failure || !isFailure(status) || reason === 'not_run') return verdict;
    if (reason === 'invalid_test' && entry.kind === 'settled')
      return { ...verdict, failure: { ...failure, fault: 'test' } };
    if (!modules || entry.kind !== 'runnable' || !isTest(entry.source)) return verdict;

    const readsData = target.mode !== 'render' && request.suite.testSources.has(entry.file);
    // A test of `--all-formats` may run a wrapper around the format that it is about.
    const test = { ...entry.source, format: entry.needs[0] ?? entry.source.format };
    const found = modules.whoseFault({ test, readsData, verdict, target }, request.suite, limits);
    return { ...verdict, failure: { ...failure, ...found } };
  }
}
