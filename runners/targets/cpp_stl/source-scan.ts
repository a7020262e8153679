/** Reads from one C++ file what decides whether it may be compiled together with others. In doubt, it may not. */
import type { SourceFile } from '../../target.js';

export interface Scan {
  /** As written, with their quotes or angle brackets, in order. */
  includes: string[];
  /** `png` for each name such as `png_t` in the code. */
  typeNames: Set<string>;
  /**
   * Its includes come first, its braces balance, and it leaves no macro or `using` behind. A file that is not
   * regular could change what its neighbours mean.
   */
  regular: boolean;
  /** It declares nothing but test cases. */
  onlyTestCases: boolean;
}

const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|^[ \t]*#[ \t]*include[ \t]*"[^"\n]*"|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/gm;
const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*("[^"\n]*"|<[^>\n]*>)/gm;
/** What generated headers have beside includes: a guard, and a check of the runtime's version. */
const HARMLESS_DIRECTIVE =
  /^#(pragma once|(ifndef|define) \w+_H_|if KAITAI_STRUCT_VERSION < \w+|error|endif)[ \t\r]*$/gm;

/** The text outside all braces, or nothing if they do not balance. */
function topLevel(code: string): string | undefined {
  let depth = 0;
  let outside = '';
  for (const piece of code.split(/([{}])/)) {
    if (piece === '{') depth++;
    else if (piece !== '}') outside += depth === 0 ? piece : '';
    else if (--depth < 0) return undefined;
  }
  return depth === 0 ? outside : undefined;
}

export function textOf({ content }: SourceFile): string {
  return typeof content === 'string' ? content : Buffer.from(content).toString('latin1');
}

export function scanSource(text: string): Scan {
  const bare = text.replace(COMMENT_OR_LITERAL, (found) => (found.trimStart().startsWith('#') ? found : ' '));
  const includes = [...bare.matchAll(INCLUDE)];
  const code = bare.replace(INCLUDE, '').replace(HARMLESS_DIRECTIVE, '');
  const outside = topLevel(code);
  const includesComeFirst = !bare.slice(0, includes.at(-1)?.index ?? 0).includes('{');
  return {
    includes: includes.map(([, name = '']) => name),
    typeNames: new Set([...code.matchAll(/\b(\w+)_t\b/g)].map(([, name = '']) => name)),
    regular: includesComeFirst && outside !== undefined && !/[#"'\\]|\/\*/.test(code) && !/\busing\b/.test(outside),
    onlyTestCases: outside?.replace(/\b(BOOST_AUTO_TEST|KSTEST)_CASE\s*\(\s*\w+\s*\)/g, '').trim() === '',
  };
}
