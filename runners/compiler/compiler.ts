/** What the engine asks of a Kaitai compiler, whichever build it is. `open-compiler.ts` gives one. */
import type { Format, Suite } from '../../kst/plan.js';
import type { Problem } from '../../support/errors.js';
import type { Command } from '../host/process.js';

export interface CompileOptions {
  /** The compiler's `--target`. */
  language: string;
  /** Flags of the JVM build. A JavaScript build can be used only if there are none. */
  flags: string[];
}

export interface GeneratedFile {
  /** Relative to the compiler's output folder, with `/`. */
  path: string;
  content: string;
}

/** An error or a warning. `file` is a path in the suite, and `path` leads through the YAML: `['seq', '0', 'size']`. */
export interface CompilerProblem extends Problem {
  path: string[];
}

export type Compiled =
  /** The format's own files, without those of its imports. Only the JVM build gives warnings. */
  | { kind: 'compiled'; files: GeneratedFile[]; warnings: CompilerProblem[] }
  /** `message` has a line for each problem. With `transient`, the compiler was killed and might succeed next time. */
  | { kind: 'rejected'; message: string; problems: CompilerProblem[]; transient?: boolean };

/** The part of a suite that a compiler reads. */
export type Formats = Pick<Suite, 'root' | 'importPaths' | 'formats' | 'subfolder'>;

export interface Compiler {
  /** For `$meta.tools`: `0.11 (embedded)`. */
  version: string;
  /** The languages that it can generate, where that is known. */
  languages?: string[];
  /** For `$meta.notes`. */
  notes?: string[];
  /** Whether what it compiles is cached, and shared among the jobs of a run. */
  isCached?: boolean;
  /** Starts loading it, ahead of the first `compile`. */
  warmUp?: () => void;
  /** How to start it, for a build that is a command. */
  launcher?(): Promise<Command>;
  /**
   * A result for each format, by id. A format's imports are taken from the suite. `onWork` is called if the cache does
   * not have them all, so that the caller can use the wait.
   */
  compile(
    formats: readonly Format[],
    suite: Formats,
    options: CompileOptions,
    onWork?: () => void,
  ): Promise<Map<string, Compiled>>;
}

/** One build of the compiler, before caching and recovery are put around it. */
export interface Backend {
  version: string;
  /** Changes whenever its output could. Absent when kstest cannot know that, and then nothing is cached. */
  fingerprint?: string;
  /** The languages and the long flags that it has. A list is absent if kstest cannot find it out. */
  offers: { languages?: string[]; flags?: string[] };
  warmUp?: () => void;
  launcher?: () => Promise<Command>;
  /** Compiles all the formats in one go. */
  run(formats: readonly Format[], suite: Formats, options: CompileOptions): Promise<BackendOutcome>;
}

export type BackendOutcome =
  | { kind: 'finished'; results: Map<string, BackendResult> }
  | { kind: 'died'; ending: string; killed: boolean; log: string };

export type BackendResult = { files: GeneratedFile[]; warnings: CompilerProblem[] } | { errors: CompilerProblem[] };

/** The compiler's time limit, far above what it needs. The JVM build hangs when an import overflows its stack. */
export function secondsFor(formats: readonly Format[]): number {
  return 120 + formats.length + formats.reduce((sum, { text }) => sum + text.length, 0) / 10_000;
}
