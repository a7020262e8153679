/** Reads what GCC, Clang and their linkers print. */
import type { Blame } from '../../target.js';
import { FOLDERS } from './layout.js';

const MAX_LINES = 30;
/** A workspace file and its line. The linker makes the path absolute, and a group's includes put `./` before it. */
const PLACE = new RegExp(`.*(?<![\\w.-])((?:${Object.values(FOLDERS).join('|')})/[^:\\n]+):(\\d+)|`);
const LINK_ERROR = /undefined reference to|multiple definition of/;

function placeIn(line: string): { path: string; line: number } | undefined {
  const [, path, number] = PLACE.exec(/^.*?:\d+/.exec(line)?.[0] ?? '') ?? [];
  return path === undefined ? undefined : { path, line: Number(number) };
}

/**
 * The files that have an error, or that instantiate a template which has one. The files that include a header with an
 * error are named too, unless it is a system header: that is included by whichever file of a group comes first.
 */
export function filesNamed(output: string): Set<string> {
  const named = new Set<string>();
  let includers: string[] = [];
  for (const line of output.split('\n')) {
    const path = placeIn(line)?.path;
    if (/^(In file included| +) from /.test(line)) {
      if (path !== undefined) includers.push(path);
    } else if (/^[^|]*:\d+: /.test(line)) {
      if (path !== undefined && /: (fatal )?error: /.test(line))
        [path, ...includers].forEach((each) => named.add(each));
      else if (path !== undefined && /required from|requested here/.test(line)) named.add(path);
      includers = [];
    }
  }
  return named;
}

/** For a file that failed when compiled alone. `own` is that file, then its header. */
export function compileBlame(output: string, own: string[]): Blame | undefined {
  const lines = output.trimEnd().split('\n');
  const first = lines.findIndex((line) => /\berror:/.test(line));
  if (first < 0) return undefined;
  const ordered = [...lines.slice(first), ...lines.slice(0, first)];
  const place = [lines[first] ?? '', ...lines].map(placeIn).find((each) => each && own.includes(each.path));
  return { path: own[0] ?? '', ...place, message: ordered.slice(0, MAX_LINES).join('\n') };
}

/**
 * GNU ld gives each error a source line, or else the object, after a line that names the object and the function.
 * `objects` has the sources of each object, by its file name. A line in a header is ignored, since it does
 * not say which source is at fault.
 */
export function linkBlames(output: string, objects: Map<string, string[]>): Blame[] {
  const blames = new Map<string, Blame>();
  let members: string[] = [];
  for (const line of output.split('\n')) {
    const start = line.search(LINK_ERROR);
    const object = /([\w-]+\.o):(?:\(| in function)/.exec(start < 0 ? line : line.slice(0, start))?.[1];
    if (object) members = objects.get(object) ?? [];
    if (start < 0 || line.includes('more undefined references')) continue;
    const place = placeIn(line.slice(0, start));
    const named = place && members.includes(place.path) ? place : undefined;
    const path = named?.path ?? (members.length === 1 ? members[0] : undefined);
    if (path === undefined || blames.has(path)) continue;
    const cause = line.slice(start).replace(/; .*first defined here$/, '');
    blames.set(path, { path, line: named?.line, message: `${path}${named ? `:${named.line}` : ''}: ${cause}` });
  }
  return [...blames.values()];
}
