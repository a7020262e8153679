/** Makes changed copies of formats, and drops from them what nothing uses any more. */
import { isMapping, type Mapping, type Member, type TypeSpec } from '../../ksy/declarations.js';
import type { Documents } from '../documents.js';
import { wordsOf } from '../expression-keys.js';
import { EXAMPLE_ID } from './example.js';
import { mapSources } from './renaming.js';

export type Keys = Record<string, unknown>;

export function sectionOf(type: Mapping, name: string): Keys {
  const section = type[name];
  return isMapping(section) ? section : {};
}

/** A copy that can be changed. Members and types are found by where they were in the original. */
export class Copy {
  readonly documents: Map<string, Keys>;

  constructor(documents: Documents) {
    this.documents = new Map(
      [...documents].map(([id, document]) => [id, JSON.parse(JSON.stringify(document)) as Keys]),
    );
  }

  type({ path, location }: Pick<TypeSpec, 'path' | 'location'>): Keys {
    return location.reduce((node: Keys, step) => node[step as string] as Keys, this.documents.get(path[0] ?? '') ?? {});
  }

  keys({ owner, location }: Member): Keys {
    return this.type({ path: owner.path, location });
  }

  /** Call it last, since it moves the members that follow. */
  remove(members: Iterable<Member>): this {
    const doomed = [...members].map((member) => ({ type: this.type(member.owner), keys: this.keys(member), member }));
    for (const { type, keys, member } of doomed) {
      const name = String(member.location.at(-2));
      const section = type[name];
      if (Array.isArray(section)) type[name] = section.filter((item) => item !== keys);
      else Reflect.deleteProperty(sectionOf(type, name), member.name);
    }
    return this;
  }
}

function withoutEmptySections(type: Keys): Keys {
  return Object.fromEntries(
    Object.entries(type).filter(([, value]) => typeof value !== 'object' || Object.keys(value ?? {}).length > 0),
  );
}

/** The words that the type itself uses, without those of the types that it declares. */
function wordsUsedBy(type: Keys): string[] {
  const words: string[] = [];
  const used = { ...type, types: undefined, enums: undefined, meta: sectionOf(type, 'meta').endian };
  mapSources(used, (source, key) => {
    if (key !== 'id') words.push(...wordsOf(source));
    return source;
  });
  return words;
}

/** Without unused types, enums and imports. A name counts as used wherever it stands, which may keep too much. */
export function pruned(documents: Documents): Documents {
  const used = new Set([EXAMPLE_ID]);
  const visited = new Set<Mapping>();
  const visit = (name: string, type: Keys): void => {
    if (used.has(name) && !visited.has(type)) for (const word of wordsUsedBy(type)) used.add(word);
    if (used.has(name)) visited.add(type);
    for (const [inner, keys] of Object.entries(sectionOf(type, 'types'))) if (isMapping(keys)) visit(inner, keys);
  };
  for (let count = -1; count < visited.size;) {
    count = visited.size;
    for (const [id, document] of documents) visit(id, document);
  }
  const prune = (type: Keys): Keys => {
    const { imports, ...meta } = sectionOf(type, 'meta');
    const kept = Array.isArray(imports) ? imports.filter((id) => used.has(id) && documents.has(id)) : [];
    const inUse = (section: string): [string, unknown][] =>
      Object.entries(sectionOf(type, section)).filter(([name]) => used.has(name));
    return withoutEmptySections({
      ...type,
      meta: { ...meta, ...(kept.length > 0 && { imports: kept }) },
      types: Object.fromEntries(inUse('types').map(([name, inner]) => [name, isMapping(inner) ? prune(inner) : inner])),
      enums: Object.fromEntries(inUse('enums')),
    });
  };
  const inOrder = ({ meta, ...rest }: Keys): Keys => ({ meta, ...rest });
  return new Map([...documents].filter(([id]) => used.has(id)).map(([id, document]) => [id, inOrder(prune(document))]));
}
