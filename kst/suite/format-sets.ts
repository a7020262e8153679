/**
 * Generated code names a class after its format's id, so two formats of one id cannot be built together. A suite that
 * has such formats keeps them in separate sets, and each set is compiled and run as a suite of its own.
 */
import { upperCamel } from '../../support/names.js';
import type { Format, Suite } from '../plan.js';

/**
 * One suite for each set, in which ids are unique. Each test is in exactly one of them. A format that several sets
 * need is `own` only in the first. With no shared id, the result is the suite itself.
 */
export function splitSuite(suite: Suite): [Suite, ...Suite[]] {
  const { moreFormats = [], ...common } = suite;
  if (moreFormats.length === 0) return [suite];
  const testsOf = (set: number): Suite['tests'] => suite.tests.filter(({ formatSet = 0 }) => formatSet === set);
  const seen = new Set([...suite.formats.values()].map(({ file }) => file));
  const later = moreFormats.map((set, index): Suite => {
    const formats = new Map(
      [...set].map(([id, format]) => [id, seen.has(format.file) ? { ...format, own: false } : format]),
    );
    for (const { file } of set.values()) seen.add(file);
    return { ...common, formats, tests: testsOf(index + 1), compilerErrorCases: [], subfolder: `formats-${index + 2}` };
  });
  return [{ ...common, tests: testsOf(0) }, ...later];
}

/** The formats of all sets, each once. */
export function everyFormat({ formats, moreFormats = [] }: Pick<Suite, 'formats' | 'moreFormats'>): Format[] {
  const all = [formats, ...moreFormats].flatMap((set) => [...set.values()]);
  return [...new Map(all.map((format) => [format.file, format])).values()];
}

/** What results call a format: `Png`, or `V2Msg` for `v2/msg.ksy` when another format has the id `msg` too. */
export function nameOfFormat({ id, name }: Format): string {
  return name ?? upperCamel(id);
}
