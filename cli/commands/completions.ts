/** `kstest completions` */
import { Argument, type Command } from 'commander';
import { completionScript, SHELLS, type Shell } from '../completions/script.js';

export function define(command: Command): void {
  command
    .addArgument(new Argument('<shell>', 'the shell to print a script for').choices(SHELLS))
    .action((shell: Shell) => {
      process.stdout.write(completionScript(command.parent ?? command, shell));
    });
}
