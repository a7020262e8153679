/** The result model. Read `JobResults` first. Fields keep the spelling that they have in `ci.json`. */

/** From best to worst. Where two reports of one test disagree, the later status wins. */
export const STATUSES = ['passed', 'skipped', 'leak', 'failed', 'spec_build_failed', 'format_build_failed'] as const;
export type Status = (typeof STATUSES)[number];

export const REASONS = [
  'assertion',
  'exception',
  'crashed',
  'timeout',
  'out_of_memory',
  'memory_error',
  'compiler_error',
  'build_error',
  'invalid_test',
  'not_run',
] as const;
export type Reason = (typeof REASONS)[number];

export const FORMAT_VERSION = 1;

export interface Failure {
  message: string;
  file_name?: string | null;
  /** A string, as upstream writes it. */
  line_num?: string | null;
  trace?: string | null;
  /** For a failed assertion: the Kaitai expression, and both values as the target printed them. */
  expression?: string;
  expected?: string;
  actual?: string;
  /** The end of what the tool printed, for a crash or a failed build. */
  log?: string;
  /** Whose fault it is: the test's or format's when the reference interpreter fails the test too, else the language's. */
  fault?: 'test' | 'language';
  /** Set when the reference's reading rests on a point that Kaitai's guide leaves open. It says what was decided. */
  decision?: string;
  bytes?: ByteExcerpt;
}

/** The bytes of the value in question, with some of their neighbours. Offsets count from the start of the file. */
export interface ByteExcerpt {
  start: number;
  end: number;
  /** The offset of the first byte of `hex`. */
  offset: number;
  hex: string;
}

export interface Verdict {
  status: Status;
  /** Seconds. */
  elapsed: number;
  /** The test was generated from a `.kst`. */
  is_kst?: boolean;
  reason?: Reason;
  /** Every verdict that kstest gives has one, unless it is `passed`. */
  failure?: Failure;
  /** The reason that `known-failures.yaml` gives for this test on this job. */
  known?: string;
  /** The test is listed in `known-failures.yaml`, but now fails in another way. This describes the pinned failure. */
  pinned?: string;
  /** Where a native report has several cases for this one test: the result of each, by the report's name for it. */
  cases?: Record<string, CaseResult>;
}

export type CaseResult = Pick<Verdict, 'status' | 'reason' | 'failure'>;

/** By test name. */
export type Verdicts = Map<string, Verdict>;

export interface Meta {
  /** The language, such as `cpp_stl`. */
  lang: string;
  timestamp: string;
  /** Absent in upstream's files. */
  format_version?: number;
  /** `cpp_stl_11@clang`: the target, then the environment if there is one. */
  job?: string;
  /** Versions by role: `kstest`, `compiler`, `runtime`, and each tool of the toolchain. */
  tools?: Record<string, string>;
  /** What a reader must know to trust the verdicts, such as that memory was not checked. */
  notes?: string[];
  suite?: {
    /** The arguments that name the suite in a rerun command: its path, or `--builtin`; then `--runtime` and such. */
    args: string[];
    /** Of the suite's formats, tests and data. It is the same on every machine. */
    digest: string;
  };
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
  /** Only some tests were run (`--filter`, `--failed`, or an interrupt), so an absent test was not removed. */
  partial?: boolean;
  /** Why tests may be missing that should have run: the run was interrupted, or a report is cut off. */
  incomplete?: string;
  /** The message of a failure that no test owns, such as one in a global fixture. Only `kstest aggregate` sets it. */
  outside_tests?: string;
  /** Why the job could not run. It then has no verdicts. */
  error?: string;
  ci?: { ci?: string; run_id?: string; run_number?: string; job_id?: string; url?: string; commit?: string };
}

/** One `ci.json`. */
export interface JobResults {
  meta: Meta;
  verdicts: Verdicts;
}

/** `details.json`, beside `ci.json`: data for the dashboard that would make the diffs of `ci.json` noisy. */
export interface JobDetails {
  format_version: number;
  /** `kst` and `ksy` are keys of `sources`. `inputs` digests all that the verdict depends on, tools included. */
  tests: Record<string, { kst?: string; ksy?: string; inputs?: string }>;
  /** Text by path in the suite. */
  sources: Record<string, string>;
  /** By format id: how many fields, switch cases and instances it has, and those that no assertion reaches. */
  coverage?: Record<string, { total: number; unreached: { kind: 'field' | 'case' | 'instance'; path: string }[] }>;
}

/** The name under which a failure is kept that no test owns, such as one in a global fixture. */
export const OUTSIDE_TESTS = '(outside any test)';

/** Whether a test that these results lack is really gone, and was not just left out. */
export function ranEveryTest({ partial, shard, incomplete }: Meta): boolean {
  return !partial && (shard?.count ?? 1) === 1 && incomplete === undefined;
}

export function isFailure(status: Status): boolean {
  return status !== 'passed' && status !== 'skipped';
}

export function failedVerdict(status: Status, reason: Reason, failure: Failure): Verdict {
  return { status, elapsed: 0, reason, failure };
}

/** Of two verdicts of one test, the one to keep. A memory error explains a failure better than its symptom does. */
export function worseOf(first: Verdict, second: Verdict): Verdict {
  const order = STATUSES.indexOf(second.status) - STATUSES.indexOf(first.status);
  if (order !== 0) return order > 0 ? second : first;
  return second.reason === 'memory_error' && first.reason !== 'memory_error' ? second : first;
}

export function addVerdict(verdicts: Verdicts, name: string, verdict: Verdict): void {
  const earlier = verdicts.get(name);
  verdicts.set(name, earlier ? worseOf(earlier, verdict) : verdict);
}
