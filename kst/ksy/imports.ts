/** Lists the imports that a `.ksy` writes. */
import type { YamlPath } from '../../support/yaml.js';
import { isMapping, metaOf, textOf } from './declarations.js';

export interface WrittenImport {
  path: string;
  location: YamlPath;
}

/** `meta/imports` is a list or a single path, and a nested type may have it too. */
export function importsOf(type: unknown, location: YamlPath = []): WrittenImport[] {
  const { imports } = metaOf(type);
  const at = [...location, 'meta', 'imports'];
  const entries: [unknown, YamlPath][] = Array.isArray(imports)
    ? imports.map((entry, index) => [entry, [...at, index]])
    : [[imports, at]];
  const own = entries.flatMap(([entry, location]) => {
    const path = textOf(entry);
    return path === undefined ? [] : { path, location };
  });
  const nested = isMapping(type) && isMapping(type.types) ? Object.entries(type.types) : [];
  return [...own, ...nested.flatMap(([name, inner]) => importsOf(inner, [...location, 'types', name]))];
}
