import { CommanderError } from 'commander';
import { codeOf, EXIT, InputError, JobError, messageOf, type ExitStatus } from '../support/errors.js';

/** Prints an error as a user should see it, and returns the exit status that it stands for. */
export function explainError(error: unknown): ExitStatus {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
  if (error instanceof Error && error.name === 'AbortError') return EXIT.interrupted;
  if (error instanceof InputError) {
    console.error(error.place ? error.message : `kstest: ${error.message}`);
    return EXIT.badInput;
  }
  if (error instanceof JobError) console.error(`kstest: ${error.message}\n${error.log}`.trimEnd());
  else if (codeOf(error)?.match(/^E[A-Z]+$/)) console.error(`kstest: ${messageOf(error)}`);
  else console.error('kstest: internal error, please report it:', error);
  return EXIT.jobFailed;
}
