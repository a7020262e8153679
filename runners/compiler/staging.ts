/**
 * Lays out decoded copies of formats for a compiler that reads files. The JVM build takes UTF-8 alone, and a copy
 * cannot change between being digested and being compiled.
 */
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import type { Format } from '../../kst/plan.js';
import type { Formats } from './compiler.js';

export interface Stage {
  /** The copy of the suite's folder. */
  root: string;
  importPaths: string[];
}

/** The copies keep their whole path below `folder`, so that every relative import still leads to its format. */
export function stage(formats: readonly Format[], suite: Formats, folder: string): Stage {
  const mirror = (path: string): string => join(folder, path.slice(parse(path).root.length));
  const put = (format: Format | undefined, path: string): void => {
    if (!format || existsSync(mirror(path))) return;
    mkdirSync(dirname(mirror(path)), { recursive: true });
    writeFileSync(mirror(path), format.text);
    for (const { path: name, id } of format.imports) {
      const places = (name.startsWith('/') ? suite.importPaths : [dirname(path)]).map((base) =>
        join(base, `${name}.ksy`),
      );
      const place = places.find(existsSync) ?? places[0];
      if (place !== undefined) put(suite.formats.get(id), place);
    }
  };
  mkdirSync(mirror(suite.root), { recursive: true });
  for (const format of formats) put(format, resolve(suite.root, format.file));
  return { root: mirror(suite.root), importPaths: suite.importPaths.map(mirror) };
}
