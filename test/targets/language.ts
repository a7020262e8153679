/** What the tests that every target must pass need to know of one language. Each file in `languages/` exports one. */
import type { Reason, Status } from '../../aggregate/results/result.js';
import type { Files } from '../scratch.js';

export interface Language {
  /** As in `--runtime`. */
  name: string;
  /** The jobs that check assertions. The first one also runs the faults. */
  jobs: string[];
  /** Its runtime comes only as a folder, `$KSTEST_RUNTIMES/<name>`. Without that, `stand-ins/<name>/` is used. */
  needsRuntimeFolder?: boolean;
  /** No published compiler generates it, so the tests take one from `$KSTEST_NEXT_COMPILER`, and skip without. */
  needsNextCompiler?: boolean;
  /** Its generated code cannot call a processor, so each fault is in an opaque type `<name>_fx`. */
  faultsInOpaqueTypes?: boolean;
  /**
   * By snake_case name, such as `endless_loop`. Each becomes a test of that name, on a format `<name>` whose field has
   * `process: <name>_fx` and one byte of data. `files` go into `native/<language>/`, and hold that processor.
   */
  faults: Record<string, { files: Files; status: Status; reason: Reason; message?: RegExp }>;
  /** By job, then by test: where `../shared/verdicts` is the one that is wrong, with the cause. */
  parityExceptions?: Record<string, Record<string, string>>;
  /** Jobs whose parity on `../shared/kaitai-suite` is checked in every run of the tests. */
  parityJobs: string[];
  /** The same, only when `KSTEST_FULL` is set, for they take minutes. */
  slowParityJobs?: string[];
  /** Its runtime reads bytes that are not valid UTF-8 without an error. */
  decodesSilently?: boolean;
  /** Changes to the format in `walkers.test.ts`, where a bug in Kaitai would keep all of it from building or parsing. */
  walkerFormatEdits?: [from: string, to: string][];
  /** Fields of the format in `walkers.test.ts` that a bug in Kaitai makes differ from the reference, with the cause. */
  walkerDifferences?: Record<string, string>;
  /** Tests of the shared operation and text suites that a bug in Kaitai keeps from passing, with the cause. */
  kaitaiBugs?: Record<string, string>;
}
