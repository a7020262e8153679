/** The flags of the commands that read sample files with the reference interpreter. */
import type { Command } from 'commander';
import { LimitError, type ReadError } from '../kst/reference/errors.js';
import { DEFAULT_LIMITS, VALUES_PER_BYTE, type Limits } from '../kst/reference/limits.js';
import { positiveInteger, positiveNumber, repeated } from './flags.js';

export interface SubjectFlags {
  importPath?: string[];
  param?: string[];
}

export interface LimitFlags {
  timeout?: number;
  memoryLimit?: number;
  depthLimit?: number;
  countLimit?: number;
}

const FLAG_FOR_LIMIT: Record<LimitError['exceeded'], string> = {
  time: '--timeout',
  memory: '--memory-limit',
  depth: '--depth-limit',
  count: '--count-limit',
};

export function addParamFlag(command: Command): Command {
  return command.option(
    '-p, --param <expression>',
    "an argument of the format's top-level type; may be repeated",
    repeated,
  );
}

export function addSubjectFlags(command: Command): Command {
  return addParamFlag(command).option(
    '-I, --import-path <dir>',
    'a folder for imports that start with /; may be repeated',
    repeated,
  );
}

export function addLimitFlags(command: Command): Command {
  const { memoryMib, depth, count } = DEFAULT_LIMITS;
  return command
    .option('--timeout <seconds>', 'for reading one file (default: none)', positiveNumber)
    .option('--memory-limit <mib>', `for the values of one file (default: ${memoryMib})`, positiveInteger)
    .option('--depth-limit <n>', `how deeply objects and instances may nest (default: ${depth})`, positiveInteger)
    .option(
      '--count-limit <n>',
      `how many values a file may have, plus ${VALUES_PER_BYTE} for each byte (default: ${count})`,
      positiveInteger,
    );
}

export function limitsOf(flags: LimitFlags): Limits {
  const { seconds, memoryMib, depth, count } = DEFAULT_LIMITS;
  return {
    seconds: flags.timeout ?? seconds,
    memoryMib: flags.memoryLimit ?? memoryMib,
    depth: flags.depthLimit ?? depth,
    count: flags.countLimit ?? count,
  };
}

/** The error, and for a limit the flag that raises it. */
export function describeWithRemedy(error: ReadError): string {
  const isRaisable = error instanceof LimitError && error.isAdjustable;
  return error.describe() + (isRaisable ? ` If the file is sound, raise ${FLAG_FOR_LIMIT[error.exceeded]}.` : '');
}
