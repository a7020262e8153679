/**
 * The interface between the engine and a language. Read `LanguageTarget` first: it says how to spell a test, and its
 * `Toolchain` how to build and start one. Retries, limits, caching and logs belong to the engine.
 */
import type { ReportNames } from '../aggregate/reports/test-names.js';
import type { Verdicts } from '../aggregate/results/result.js';
import type { ExceptionName, Format, Suite, Test } from '../kst/plan.js';
import type { Outline } from '../kst/reference/walk/outline.js';
import type { CompileOptions, Compiler } from './compiler/compiler.js';
import type { Environment, Host } from './host/host.js';
import type { Command } from './host/process.js';

export type Target = LanguageTarget | DirectTarget;

/** A file of the workspace, the folder in which a job builds and runs. `path` is relative to it, with `/`. */
export interface SourceFile {
  path: string;
  content: string | Uint8Array;
}

interface TargetBase {
  name: string;
  /** The key of `--runtime`, of `native/<language>/`, and of `messages` in a `.kst`. */
  language: string;
  /** The Debian packages that `kstest setup` installs when the target cannot run. */
  debianPackages: string[];
  /**
   * Roughly how many times longer a cold run takes than that of a language with nothing to build. Default: 1. A free
   * core goes to the costliest job, so that it does not end up running alone.
   */
  relativeCost?: number;
  /** Environments that need no configuration, such as `mmap` in `python@mmap`. They run only when named. */
  environments?: Record<string, Partial<Environment>>;
  /** For a framework whose reports name whole files, not classes. */
  reportNames?: ReportNames;
}

export interface LanguageTarget extends TargetBase {
  kind: 'language';
  /**
   * `parse` checks assertions. `roundtrip` writes and reads back; the engine skips tests that expect a parse error.
   * `render` looks at the compiler's output alone, so a format without a test gets a verdict too.
   */
  mode: 'parse' | 'roundtrip' | 'render';
  compile: CompileOptions;
  /** An absent number, boolean, string or array reads as its type's zero here, so a test cannot see that it is absent. */
  readsAbsentAsZero?: boolean;
  /** Where the compiler's output goes in the workspace. */
  formatFolder: string;
  /**
   * Where upstream's `compiled/` folder has this target's formats, if not in a folder of its name. `folder` stands for
   * the compiler's output folder, and `package` is the subfolder of that which holds the files.
   */
  upstreamCompiled?: { folder: string; package?: string };
  /** The language's own command that runs what `kstest translate` wrote, from that folder. */
  testCommand: string;
  /** One test in the language's usual framework. Pure: it needs no toolchain. */
  translate(test: Test, context: TranslateContext): SourceFile;
  /**
   * A spec that lists every value of its inputs, for `kstest diff` and `matches`: see `codegen/walker-view.ts`. It has
   * the path and the entry point that `translate` would give to `walk.test`, so it is built and run like any test.
   */
  walker?(walk: Walk, context: TranslateContext): SourceFile;
  /** What the tests need beside them: assertions, the driver, a project file. Pure. */
  support(contents: Contents, environment: Environment): SourceFile[];
  native?: NativeRules;
  /** Finds the tools, quickly, and installs nothing. Throws `UnavailableError`. */
  detect(host: Host): Promise<Detected>;
}

export interface TranslateContext {
  suite: Suite;
  environment: Environment;
  /** The test's input, relative to the workspace, which is the working directory. It is plain ASCII. */
  dataPath: string;
  /** What the compiler generated for a format, so that a test can fit its shape. Empty when it is not at hand. */
  generatedFiles?(format: string): SourceFile[];
}

export interface Walk {
  /** It has no checks, and its `uses` are the other formats that the outline names. */
  test: Test;
  outline: Outline;
  /** The errors that the walker must know by name. */
  errors: ExceptionName[];
}

export interface Detected {
  /** By role, for `$meta.tools`; `runtime` is one. They are part of every cache key. */
  versions: Record<string, string>;
  /**
   * Anything else that a verdict depends on, such as the digest of an installed runtime. The engine adds kstest's own
   * code and assets, the environment, and the content of `environment.runtime`.
   */
  fingerprint?: string[];
  /** For `$meta.notes`. */
  notes?: string[];
  /** Installs packages and builds the runtime, into the cache. Not called when every verdict is cached. */
  open(): Promise<Toolchain>;
}

/** Sources that are built or dropped together. */
export interface Unit {
  /** Unique among all units: `format:png`, `helper:my_custom_fx.cpp`, `spec:png`. */
  key: string;
  files: SourceFile[];
  /** Keys of the units that it cannot be built without. They are dropped with it or before it. */
  needs: string[];
}

export interface FormatUnit extends Unit {
  format: Format;
}

/** One file of tests: generated from one `Test`, or hand-written. */
export interface Spec extends Unit {
  /** How the test list and the journal call it. Matches `[a-z][a-z0-9_]*`. */
  identifier: string;
  name: string;
  path: string;
  /** Keys of the units that it may use. They are built with it when they can be. */
  wants: string[];
  /** Absent when hand-written. */
  test?: Test;
}

export interface Contents {
  formats: FormatUnit[];
  /** Hand-written files that are not specs, such as custom processors. */
  helpers: Unit[];
  specs: Spec[];
}

/** Which hand-written files take part, from `native/<language>/` or from upstream's folders. */
export interface NativeRules {
  /** In upstream's layout, relative to the suite. The workspace then also has the suite's `src/`. */
  upstreamFolders: string[];
  /**
   * Takes a path relative to one of those folders; returns nothing for a file that is not this target's.
   * `path` is its place in the workspace. A spec has `name`, and replaces the `.kst` of that name.
   * Files that say `Autogenerated from KST` never get here.
   */
  place(file: string, layout: Suite['layout']): { path: string; name?: string } | undefined;
  /** Whether a spec also defines what others use, such as a processor. It is then a helper too. */
  holdsHelper?(content: Buffer): boolean;
}

export interface Toolchain {
  /**
   * `--isolate` normally builds one program for each spec. Set this to get one request with `isolate` instead,
   * where files can be compiled alone and then linked.
   */
  compilesFilesAlone?: boolean;
  /**
   * Builds the contents, which are already in the workspace with the support files. After a failure the engine drops
   * what is blamed and calls again with the same `buildFolder`, so what was built can be kept there.
   */
  build(request: BuildRequest): Promise<BuildResult>;
}

export interface BuildRequest extends Contents {
  /** Absolute. It may hold files of dropped units, and other requests may be reading it: do not write here. */
  workspace: string;
  /** Absolute, inside the workspace, and empty at first. */
  buildFolder: string;
  isolate: boolean;
}

export type BuildResult =
  /** Every spec runs in each pass, in order, and the worst verdict wins. */
  | { kind: 'built'; passes: Pass[]; log?: string }
  /** With no blame, the engine checks the toolchain on a tiny format and then bisects. */
  | { kind: 'failed'; log: string; blamed: Blame[] };

export interface Blame {
  /** The `path` of a unit's file. */
  path: string;
  line?: number;
  /** The diagnostic, first error first. */
  message: string;
}

/**
 * One way to run the specs. The process starts in the workspace, with two variables:
 *
 * - `KSTEST_LIST` names a file with a line for each spec to run, in order: its identifier, a tab, its path.
 * - `KSTEST_JOURNAL` names a file to append to, flushing each line; see `aggregate/reports/journal.ts`.
 *
 * It exits 0 whatever the verdicts are. Any other end is a crash. It may exit 0 between two specs, to have the rest
 * run in a fresh process.
 */
export interface Pass {
  /** Names its logs and reports: `test`, `valgrind`. */
  name: string;
  /** `reportFolder` is absolute, empty, and kept with the results. */
  command(reportFolder: string): Command;
  /** The command puts `environment.launcher` in front of the test program itself, so the engine does not. */
  appliesLauncher?: boolean;
  /** Further verdicts by spec identifier, from the reports that one process left, even if it died. */
  collect?(reportFolder: string, started: Spec[]): Verdicts;
  /** How many times more time and memory than the limits it may take. */
  slowdown?: number;
  /** It is slow enough, and starts quickly enough, to be worth spreading over several processes. */
  parallel?: boolean;
  /** What the process prints when it dies for lack of memory. */
  outOfMemory?: RegExp;
  /** Where the report of a crash starts in the output, if the report is long and gives its cause first. */
  crashReport?: RegExp;
}

/** A target that is not a language to translate into: a check of the compiler, or a user's command. */
export interface DirectTarget extends TargetBase {
  kind: 'direct';
  /** It may report tests that are not in its plan, so it runs in a suite that has none. */
  findsOwnTests?: boolean;
  /** The names of the tests that it has in this suite. With none, it is left out unless named. */
  plan(suite: Suite): string[];
  /** Throws `UnavailableError`. */
  detect(host: Host): Promise<Pick<Detected, 'versions' | 'notes'>>;
  /** A selected test that it does not report is `not_run`. */
  judge(request: JudgeRequest): Promise<Verdicts>;
}

export interface JudgeRequest {
  suite: Suite;
  /** The planned tests that the filters and the shard select. */
  selected: string[];
  host: Host;
  /** The compiler that the user chose. */
  compiler(options: CompileOptions): Promise<Compiler>;
  /** `--compiler`, when it was given. */
  compilerChoice?: string;
  /** `--timeout`, for one test. Without it, a test has no limit. */
  timeoutSeconds?: number;
  /** Absolute and empty. */
  workspace: string;
  reportFolder: string;
  /** Adds to `$meta.notes`. */
  note(text: string): void;
}
