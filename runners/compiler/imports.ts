/** Walks the imports of formats, and says what a format's compiled form depends on. */
import type { Format } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import type { Formats } from './compiler.js';

/** The formats and their direct and indirect imports. An import comes before its importer, except in a cycle. */
export function closure(
  roots: readonly Format[],
  suite: Formats,
  edges = (format: Format): string[] => format.imports.map(({ id }) => id),
): Format[] {
  const seen = new Set<string>();
  const ordered: Format[] = [];
  const visit = (format: Format | undefined): void => {
    if (!format || seen.has(format.id)) return;
    seen.add(format.id);
    for (const id of edges(format)) visit(suite.formats.get(id));
    ordered.push(format);
  };
  roots.forEach(visit);
  return ordered;
}

/** A digest of the text of the format and of all its imports. It is the same on every machine. */
export function sourceDigest(format: Format, suite: Formats): string {
  const parts = closure([format], suite).flatMap(({ id, text, imports }) => [id, text, JSON.stringify(imports)]);
  return digest(...parts);
}
