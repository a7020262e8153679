/** Replaces names, or whole paths, wherever a format uses them. */
import { isMapping, type Mapping } from '../../ksy/declarations.js';
import type { Documents } from '../documents.js';

/** Their values are not names or expressions. */
const PLAIN_KEYS = /^(-.*|contents|doc|doc-ref|encoding|repeat|title|xref|license|application|file-extension|tags)$/;
/** The keys inside these are names or expressions. */
const NAMING_KEYS = /^(types|instances|enums|cases)$/;

/** Applies `change` to the parts of an expression that are outside its strings. */
export function outsideStrings(source: string, change: (code: string) => string): string {
  return source
    .split(/((?<!\bf)"(?:\\.|[^"\\])*"|'[^']*')/)
    .map((part, at) => (at % 2 === 0 ? change(part) : part))
    .join('');
}

/** Applies `change` to each name and expression. `key` is the key that it stands under. */
export function mapSources(node: unknown, change: (source: string, key: string) => string, key = ''): unknown {
  if (typeof node === 'string') return change(node, key);
  if (Array.isArray(node)) return node.map((item) => mapSources(item, change, key));
  if (!isMapping(node)) return node;
  const isNaming = NAMING_KEYS.test(key);
  const entries = Object.entries(node).map(([name, value]) => {
    if (isNaming)
      return [change(name, key === 'cases' ? 'label' : 'id'), mapSources(value, change, key === 'cases' ? 'type' : '')];
    return [name, PLAIN_KEYS.test(name) ? value : mapSources(value, change, name)];
  });
  return Object.fromEntries(entries);
}

export function renamedIn(source: string, names: ReadonlyMap<string, string>): string {
  return outsideStrings(source, (code) => code.replace(/\w+/g, (word) => names.get(word) ?? word));
}

/** Everything of that name is renamed alike, be it a format, a type or a field, so the meaning stays. */
export function renamed(documents: Documents, names: ReadonlyMap<string, string>): Documents {
  const change = (source: string): string => renamedIn(source, names);
  return new Map([...documents].map(([id, document]) => [change(id), mapSources(document, change) as Mapping]));
}
