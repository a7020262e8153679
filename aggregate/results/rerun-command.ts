/** The command that runs one test again, as the terminal and the dashboard show it. */
import { langOf, targetOf } from './job-names.js';
import { OUTSIDE_TESTS, type Meta } from './result.js';

/** For a POSIX shell. zsh expands a word that starts with `=`. */
function quoteForShell(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function escapeGlob(name: string): string {
  return name.replace(/[\\*?[\]{}()!+@|,"]/g, '\\$&');
}

/** A run of many jobs names the runtimes of all their languages. */
function withoutOtherRuntimes(args: readonly string[], job: string): string[] {
  const own = [targetOf(job), langOf(job).replace(/-write$/, '')];
  const isOther = (flag: number): boolean =>
    args[flag] === '--runtime' && !own.some((language) => args[flag + 1]?.startsWith(`${language}=`));
  return args.filter((_, index) => !isOther(index) && !isOther(index - 1));
}

/** Without `test`, the command reruns the whole job. */
export function rerunCommand(meta: Pick<Meta, 'suite'>, job: string, test?: string): string {
  const filter = test === undefined || test === OUTSIDE_TESTS ? [] : ['-k', escapeGlob(test)];
  return ['kstest', 'run', ...withoutOtherRuntimes(meta.suite?.args ?? [], job), '-t', job, ...filter]
    .map(quoteForShell)
    .join(' ');
}
