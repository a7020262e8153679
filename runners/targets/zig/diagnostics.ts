/** Reads the errors that Zig prints under `-freference-trace`. */
import type { Blame } from '../../target.js';

const ERRORS_PER_FILE = 3;
const ERROR_START = /^(?=(?:\S.*:\d+:\d+: )?error: )/m;
/**
 * A place that led to an error: its own, a call or an import in a note, or a line of `referenced by:`. Other notes,
 * such as `struct declared here`, point at code that is not at fault.
 */
const PLACE =
  /^(\S.*?):(\d+):\d+: (?:error: |note: (?:called |file imported here|generic function instantiated))|^ {4}\S.*?: (\S+):(\d+):\d+$/gm;

/**
 * Blames each error on the first of `paths` that led to it. So an error inside a generic function of the standard
 * library or the runtime goes to the file that called it.
 */
export function readDiagnostics(output: string, paths: ReadonlySet<string>): Blame[] {
  const errors = new Map<string, { line: number; texts: string[] }>();
  for (const error of output.replaceAll('\r\n', '\n').split(ERROR_START)) {
    const place = Array.from(error.matchAll(PLACE), ([, path, line, referencePath = '', referenceLine]) => ({
      path: (path ?? referencePath).replaceAll('\\', '/'),
      line: Number(line ?? referenceLine),
    })).find(({ path }) => paths.has(path));
    if (!place) continue;
    const found = errors.get(place.path) ?? { line: place.line, texts: [] };
    // The rest of the trace depends on what else is in the build, so it is left out.
    const text = error.replace(/^referenced by:\n( {4}.*\n?)*/m, '').trimEnd();
    const where = `${place.path}:${place.line}`;
    found.texts.push(text.includes(`${where}:`) ? text : `${text}\nreached from ${where}`);
    errors.set(place.path, found);
  }
  return Array.from(errors, ([path, { line, texts }]) => ({
    path,
    line,
    message: texts.slice(0, ERRORS_PER_FILE).join('\n\n'),
  }));
}
