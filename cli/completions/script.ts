/** Writes a shell's completion script from the definitions of the commands. The script never starts kstest. */
import type { Command, Option } from 'commander';
import { render } from '../../runners/assets.js';
import { TARGETS } from '../../runners/targets/index.js';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;
export type Shell = (typeof SHELLS)[number];

/** A subcommand, or one of the choices of an argument. */
interface Word {
  name: string;
  description: string;
}

/** What is absent is an empty string. Without `values`, the value of a flag is completed as a file. */
interface Flag {
  short: string;
  long: string;
  description: string;
  takesValue: boolean;
  /** With spaces between them. */
  values: string;
  /** Whether it takes several values, with commas between them. */
  isList: boolean;
}

interface CommandView {
  /** As in `kstest ci matrix`. */
  path: string;
  /** Without any, an argument is completed as a file. */
  words: Word[];
  flags: Flag[];
}

/** Escapes text for use between single quotes. */
const ESCAPE: Record<Shell, (text: string) => string> = {
  bash: (text) => text.replaceAll("'", "'\\''"),
  zsh: (text) => text.replaceAll("'", "'\\''"),
  fish: (text) => text.replace(/['\\]/g, '\\$&'),
};

function flagOf(option: Option, shell: Shell): Flag {
  const isList = option.flags.endsWith('<jobs>');
  return {
    short: option.short?.slice(1) ?? '',
    long: option.long?.slice(2) ?? '',
    description: ESCAPE[shell](option.description),
    takesValue: option.required,
    values: (isList ? Object.keys(TARGETS) : (option.argChoices ?? [])).join(' '),
    isList,
  };
}

function viewsOf(command: Command, path: string, shell: Shell): CommandView[] {
  const choices = command.registeredArguments[0]?.argChoices ?? [];
  const words = [
    ...command.commands.map((each) => ({ name: each.name(), description: ESCAPE[shell](each.description()) })),
    ...choices.map((name) => ({ name, description: '' })),
  ];
  const flags = command
    .createHelp()
    .visibleOptions(command)
    .map((option) => flagOf(option, shell));
  return [
    { path, words, flags },
    ...command.commands.flatMap((each) => viewsOf(each, `${path} ${each.name()}`, shell)),
  ];
}

/** Every subcommand of `program` must have been defined. */
export function completionScript(program: Command, shell: Shell): string {
  return render(`cli/completions/assets/${shell}.hbs`, { commands: viewsOf(program, program.name(), shell) });
}
