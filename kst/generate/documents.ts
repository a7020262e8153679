/** Formats and tests that exist only as data: their YAML text, and their form as a suite's `Format`. */
import { posix } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import type { Mapping } from '../ksy/declarations.js';
import { importsOf } from '../ksy/imports.js';
import type { Format } from '../plan.js';

/** By id. A format imports another by its bare id, so all their files go into one folder. */
export type Documents = ReadonlyMap<string, Mapping>;

/** Mappings that hold types, instances or cases take a line for each entry. Any other fits on one line. */
function hasLinePerEntry(path: readonly unknown[]): boolean {
  const [first, , ...inner] = path;
  if (first === undefined) return true;
  if (first === 'types') return path.length === 1 || hasLinePerEntry(inner);
  if (first === 'cases') return path.length === 1 || hasLinePerEntry(inner);
  return path.length === 1 && ['seq', 'instances', 'enums', 'asserts'].includes(String(first));
}

/** The compiler reads YAML 1.1, in which words such as `on` need quotes. */
export function toYaml(content: Mapping): string {
  const document = new Document(null, { version: '1.1', aliasDuplicateObjects: false });
  const build = (value: unknown, path: unknown[]): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!hasLinePerEntry(path)) return document.createNode(value, { flow: true, aliasDuplicateObjects: false });
    if (Array.isArray(value)) return value.map((item, index) => build(item, [...path, index]));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, build(item, [...path, key])]));
  };
  document.contents = document.createNode(build(content, []), { aliasDuplicateObjects: false }) as never;
  visit(document, {
    // Writes numbers without quotes: the keys of enums and of cases, which JavaScript holds as text, and expressions.
    Pair(_, { key, value }) {
      const isExpression = isScalar(key) && /^(size|pos|repeat-expr|switch-on|value|expected)$/.test(String(key.value));
      for (const node of isExpression ? [value] : [key]) {
        if (isScalar(node) && /^(0|-?[1-9]\d*)$/.test(String(node.value))) node.value = BigInt(String(node.value));
      }
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false, singleQuote: true, directives: false });
}

/** For the reference interpreter, which needs no text. */
export function formatsOf(documents: Documents): Map<string, Format> {
  const entries = [...documents].map(([id, document]): [string, Format] => {
    const imports = importsOf(document).map(({ path }) => ({ path, id: posix.basename(path) }));
    const found = imports.filter((entry) => documents.has(entry.id));
    return [
      id,
      { id, file: `${id}.ksy`, text: '', document, own: true, imports: found, opaqueTypes: [], debug: false },
    ];
  });
  return new Map(entries);
}

/** `01 02 ff`, as `data.hex` takes it. */
export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes)
    .toString('hex')
    .replace(/..(?!$)/g, '$& ');
}
