/** Reads the errors of `go test -c`. */
import type { Blame } from '../../target.js';

const HEADING = /^(?:\.[\\/])?(\S[^:]*\.go):(\d+)(?::\d+)?: (.*)$/;

/** `pathOf` turns a path in the module into one in the workspace. An indented line continues the error before it. */
export function readGoErrors(output: string, pathOf: (file: string) => string): Blame[] {
  const blamed: Blame[] = [];
  let open: Blame | undefined;
  for (const text of output.split(/\r?\n/)) {
    const [, file, line, message] = HEADING.exec(text) ?? [];
    if (file !== undefined) {
      const path = pathOf(file.replaceAll('\\', '/'));
      open = { path, line: Number(line), message: `${path}:${line}: ${message}` };
      blamed.push(open);
    } else if (open && text.startsWith('\t')) open.message += `\n${text}`;
    else open = undefined;
  }
  return blamed;
}

/** Whether two files declare the same name. Each of them may then compile without the other. */
export function clashesAcrossFiles(output: string): boolean {
  const clashes = output.matchAll(
    /^(.+\.go):[\d:]+ .* redeclared in this block\r?\n\t(.+\.go):[\d:]+ other declaration/gm,
  );
  return [...clashes].some(([, first, second]) => first !== second);
}
