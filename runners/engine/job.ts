/** What the engine is given to run one job, and what it gives back. Start reading at `run-job.ts`. */
import type { JobDetails, Verdict, Verdicts } from '../../aggregate/results/result.js';
import type { Suite } from '../../kst/plan.js';
import type { Environment, Machine } from '../host/host.js';
import type { Target } from '../target.js';

export interface Job {
  /** `python`, `cpp_stl_11@clang`. */
  name: string;
  target: Target;
  environment: Environment;
  /** `embedded`, `jvm`, a published version or an absolute path. Without it, the target decides between the first two. */
  compiler?: string;
  /** Tells the user about a compiler that kstest chose or passed over. */
  compilerNote?: string;
}

export interface Selection {
  /** Globs of test names. With none, all tests. */
  filters?: string[];
  /** Exact names of verdicts, as `--failed` finds them. */
  only?: ReadonlySet<string>;
  /** Exact names of planned tests. The engine sets it, to give each set of formats its share of a selection. */
  names?: ReadonlySet<string>;
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
}

export const STAGES = ['compile', 'translate', 'build', 'run'] as const;
export type Stage = (typeof STAGES)[number];

export interface JobObserver {
  /** More verdicts than this may follow, since a hand-written spec can hold several tests. */
  planned(tests: number): void;
  stage(stage: Stage): void;
  /** A test has run. Its verdict follows when its process has ended well. */
  ran(): void;
  verdict(name: string, verdict: Verdict, cached: boolean): void;
}

export interface JobRequest {
  job: Job;
  suite: Suite;
  selection: Selection;
  machine: Machine;
  /** The job's own folder in the output. */
  folder: string;
  timeoutSeconds: number;
  isolate: boolean;
  /** The user asked for this job by name, so it is worth fetching packages that may not be there. Default: true. */
  isNamed?: boolean;
  /** The job's compiler. */
  compiler?: string;
  /** The output of `kstest compile` or of upstream's `build-formats`, in place of a compiler. */
  compiled?: string;
  observer: JobObserver;
}

/** It grows as the job runs, so an interrupted job still has what it finished. */
export interface JobRecord {
  verdicts: Verdicts;
  tools: Record<string, string>;
  notes: string[];
  origins: JobDetails['tests'];
}
