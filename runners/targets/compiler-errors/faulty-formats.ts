/** Makes formats of the files under test, which the suite leaves unread because they are broken on purpose. */
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Format } from '../../../kst/plan.js';
import { InputError } from '../../../support/errors.js';
import { readText } from '../../../support/text.js';
import { parseYaml } from '../../../support/yaml.js';
import type { Formats } from '../../compiler/compiler.js';

function relativeImports(text: string, file: string): string[] {
  try {
    const imports = (parseYaml(text, file).data as { meta?: { imports?: unknown } } | null)?.meta?.imports;
    const names: unknown[] = Array.isArray(imports) ? imports : [];
    return names.filter((name): name is string => typeof name === 'string' && !name.startsWith('/'));
  } catch (error) {
    // Invalid YAML is left for the compiler to report.
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** It has no import paths: the compiler prints them in one of its messages, which must be the same on every machine. */
export function noFormats(root: string): Formats {
  return { root, importPaths: [], formats: new Map() };
}

/** Adds a file and those that it imports. Each has its path as its id, since `meta/id` may be the fault. */
export function addFormat(suite: Formats, file: string): Format {
  const known = suite.formats.get(file);
  if (known) return known;
  const text = readText(join(suite.root, file), file);
  const imports = relativeImports(text, file)
    .map((path) => ({ path, id: posix.join(posix.dirname(file), `${path}.ksy`) }))
    .filter(({ id }) => existsSync(join(suite.root, id)));
  const format = { id: file, file, text, document: null, own: true, imports, opaqueTypes: [], debug: false };
  suite.formats.set(file, format);
  for (const { id } of imports) addFormat(suite, id);
  return format;
}
