/** The failures that kstest reports as a message and an exit status, never as a stack trace. */

export const EXIT = { ok: 0, unexpected: 1, badInput: 2, jobFailed: 3, interrupted: 130 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** A fault in a file, as plain data. */
export interface Problem extends Place {
  message: string;
}

export function formatProblem({ file, line, column, message }: Problem): string {
  return `${[file, line, column].filter((part) => part !== undefined).join(':')}: ${message}`;
}

/** The call, the configuration or an input file is wrong: exit status 2. */
export class InputError extends Error {
  /** The cause without its place. */
  readonly detail: string;
  readonly place: Place | undefined;

  constructor(detail: string, place?: Place) {
    super(place ? formatProblem({ ...place, message: detail }) : detail);
    this.detail = detail;
    this.place = place;
  }

  toProblem(fallback: Place): Problem {
    return { ...(this.place ?? fallback), message: this.detail };
  }
}

/** A job could not run, or ran no test: exit status 3. */
export class JobError extends Error {
  /** What the tool at fault printed. */
  readonly log: string;

  constructor(message: string, log = '') {
    super(message);
    this.log = log;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Whether an `AbortSignal` ended the work. */
export function isAbort(error: unknown): boolean {
  return error instanceof Error && error.name === 'AbortError';
}

/** The `ENOENT`-style code of a system error. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
