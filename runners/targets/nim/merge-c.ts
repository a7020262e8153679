/**
 * Makes the C compiler's part of a build quicker. Nim writes a C file for each module, and most of a small one is the
 * types and inline functions that every other one has too. Joined, they are compiled once, by one process.
 *
 * Nim has resolved every name by then, module by module, so joining cannot supply a missing import.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** The part of the JSON file that `nim c --compileOnly` writes, and `nim jsonscript` carries out. */
interface BuildScript {
  compile: [file: string, command: string][];
  linkcmd: string;
}

const MERGED = 'kstest_merged.c';
/** A literal or a comment, which may hold anything; a preprocessor line; or what can end a declaration. */
const C_TOKEN = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\/\*[^]*?\*\/|^[ \t]*#(?:\\\r?\n|.)*|[{};]/gm;
const SHELL_WORD = /(?:'[^']*'|"[^"]*"|[^\s'"])+/g;

/** Splits C into its top-level declarations, definitions and preprocessor lines. */
function* declarationsOf(source: string): Generator<{ text: string; isDirective: boolean }> {
  let [start, depth, isFunction] = [0, 0, false];
  for (const { 0: token, index } of source.matchAll(C_TOKEN)) {
    if (token === '{' && depth++ === 0) isFunction = source.slice(start, index).trimEnd().endsWith(')');
    if (token === '}') depth--;
    const isDirective = token.trimStart().startsWith('#');
    if (depth > 0 || !(isDirective || token === ';' || (token === '}' && isFunction))) continue;
    yield { text: source.slice(start, index + token.length).trim(), isDirective };
    start = index + token.length;
  }
  const rest = source.slice(start).trim();
  if (rest) yield { text: rest, isDirective: false };
}

/** Joins C files that Nim wrote, and keeps each declaration once. */
export function mergeC(sources: string[]): string {
  const seen = new Set<string>();
  const kept = sources.flatMap((source) =>
    [...declarationsOf(source)].filter(({ text, isDirective }) => {
      // Copies of an inline function differ in the names of their temporaries, so its signature identifies it.
      const identity = /^static N_INLINE\([^{;]*\{/.exec(text)?.[0] ?? text;
      return isDirective || (!seen.has(identity) && seen.add(identity));
    }),
  );
  return kept.map(({ text }) => `${text}\n`).join('');
}

/** Rewrites a build script to compile these modules as one file. They are paths from the main module's folder. */
export function mergeModules(scriptFile: string, modules: string[]): void {
  const script = JSON.parse(readFileSync(scriptFile, 'utf8')) as BuildScript;
  const names = new Set(modules.map((path) => `@m${path.replaceAll('/', '@s')}.c`));
  const merged = script.compile.filter(([file]) => names.has(basename(file)));
  const [first, ...others] = merged;
  if (!first) return;
  const file = join(dirname(first[0]), MERGED);
  writeFileSync(file, mergeC(merged.map(([each]) => readFileSync(each, 'utf8'))));

  const rename = (command: string): string => command.replaceAll(basename(first[0]), MERGED);
  const unused = new Set(others.map(([each]) => `${basename(each)}.o`));
  const linkcmd = rename(script.linkcmd).replace(SHELL_WORD, (word) =>
    unused.has(basename(word.replace(/['"]$/, ''))) ? '' : word,
  );
  const compile = [[file, rename(first[1])], ...script.compile.filter((entry) => !merged.includes(entry))];
  writeFileSync(scriptFile, JSON.stringify({ ...script, compile, linkcmd }));
}
