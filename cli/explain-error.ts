/** Turns an error that ends a command into a message and an exit status. */
import { CommanderError } from 'commander';
import { codeOf, EXIT, InputError, isAbort, JobError, messageOf, type ExitStatus } from '../support/errors.js';

/** System errors that mean a wrong path, where the command did not check the path itself. */
const WRONG_PATH = ['ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ELOOP'];

export function exitStatusOf(error: unknown): ExitStatus {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  if (isAbort(error)) return EXIT.interrupted;
  return error instanceof InputError || WRONG_PATH.includes(codeOf(error) ?? '') ? EXIT.badInput : EXIT.jobFailed;
}

/** Prints an error as a user should see it, and returns the exit status that it stands for. */
export function explainError(error: unknown): ExitStatus {
  if (error instanceof InputError) console.error(error.place ? error.message : `kstest: ${error.message}`);
  else if (error instanceof JobError) console.error(`kstest: ${error.message}\n${error.log}`.trimEnd());
  else if (codeOf(error)?.match(/^E[A-Z]+$/)) console.error(`kstest: ${messageOf(error)}`);
  // Commander has printed its own message, and an interrupt needs none.
  else if (!(error instanceof CommanderError) && !isAbort(error)) {
    console.error('kstest: internal error, please report it:', error);
  }
  return exitStatusOf(error);
}
