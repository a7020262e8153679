/** What a run can be asked to do. Relative paths start at the working directory, and options win over `kstest.yaml`. */
import type { Suite } from '../../kst/plan.js';
import type { RunEvent } from './events.js';

export interface ProjectOptions {
  /** A folder, or a suite that is loaded already. Default: the working directory. */
  suite?: string | Suite;
  /** Takes the suite that ships with kstest. */
  builtin?: boolean;
  /** Names of jobs. Default: each that can run here. */
  targets?: string[];
  importPaths?: string[];
  /** Adds a test `<Format>.Builds` for each format, also in a folder that has no `.kst`. */
  allFormats?: boolean;
  /** Folders by language. */
  runtimes?: Record<string, string>;
  /** `embedded`, `jvm`, a published version such as `0.10.0` or `next`, or a path. */
  compiler?: string;
  memoryLimitMib?: number;
  /** How many processes may run at once. Default: one for each core. */
  parallelism?: number;
  cacheDir?: string;
  /** Takes no compiled format and no verdict from the cache. */
  force?: boolean;
  /** Builds every file alone. It implies `force`. */
  isolate?: boolean;
  /** Ends every process. Finished verdicts are kept. */
  signal?: AbortSignal;
}

export interface RunOptions extends ProjectOptions {
  /** Default: `test_out`. */
  out?: string;
  /** Globs of test names. */
  filters?: string[];
  /** The output folder of `kstest compile`, in place of a compiler. */
  compiled?: string;
  timeoutSeconds?: number;
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
  /** Runs only what was unexpected in the results that `out` holds. */
  failed?: boolean;
  /** Results to compare with. A failure that they have too does not fail the run. */
  baseline?: string;
  updateKnownFailures?: boolean;
  /** Rewrites the files that the `matches` keys of the tests name. */
  updateSnapshots?: boolean;
  /** Set it to false to write neither the dashboard nor the history. */
  dashboard?: boolean;
  onEvent?: (event: RunEvent) => void;
}

export const DEFAULTS = { out: 'test_out', timeoutSeconds: 10, memoryLimitMib: 2048 } as const;
