/** What one `.ksy` declares: its types, enums and members, with no name resolved yet. Start at `TypeSpec`. */
import type { YamlPath } from '../../support/yaml.js';
import type { Field, TypePath } from '../plan.js';

export type Mapping = Readonly<Record<string, unknown>>;

export interface TypeSpec {
  path: TypePath;
  /** Where it is in the document. */
  location: YamlPath;
  /** The type in whose `types` it is declared. */
  outer: TypeSpec | undefined;
  /** `le` or `be`, unless it is chosen at run time or not at all. */
  byteOrder: string | undefined;
  types: Map<string, TypeSpec>;
  enums: Map<string, EnumSpec>;
  /** Parameters, then `seq`, then instances, each in the order written. */
  members: Map<string, Member>;
}

export interface EnumSpec {
  path: TypePath;
  members: Map<string, bigint>;
  names: Map<bigint, string>;
}

export interface Member {
  /** `_unnamed2` for the third item of `seq` or `params` when it has no `id`. */
  name: string;
  owner: TypeSpec;
  role: Exclude<Field['role'], 'special'>;
  location: YamlPath;
  /** Its keys, as in the document. */
  keys: Mapping;
  conditional: boolean;
  repeated: boolean;
  /** Its bytes are cut out before they are parsed: by `size`, `size-eos` or `terminator`. */
  delimited: boolean;
}

/** A part of the document that is not valid, and was skipped. */
export interface Flaw {
  location: YamlPath;
  message: string;
}

export const IDENTIFIER = /^[a-z][a-z0-9_]*$/;
const TYPE_KEYS = /^(-.*|meta|doc|doc-ref|to-string|params|seq|types|instances|enums)$/;
const MEMBER_KEYS =
  /^(-.*|id|doc|doc-ref|type|if|terminator|consume|include|eos-error|valid|repeat|repeat-expr|repeat-until|contents|size|size-eos|pad-right|parent|process|encoding|enum|pos|io|value)$/;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The `meta` of a document or a type; empty where there is none. */
export function metaOf(source: unknown): Mapping {
  return isMapping(source) && isMapping(source.meta) ? source.meta : {};
}

/** The compiler takes a number or a boolean wherever it wants text. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'object' || value === undefined ? undefined : String(value);
}

/** The `type` of a member, or of each of its cases, by label and without arguments. */
export function typeNamesOf({ keys }: Member): [label: string | undefined, name: string | undefined][] {
  const bare = (type: unknown): string | undefined => textOf(type)?.split('(', 1)[0]?.trim();
  if (!isMapping(keys.type)) return [[undefined, bare(keys.type)]];
  return Object.entries(isMapping(keys.type.cases) ? keys.type.cases : {}).map(([label, type]) => [label, bare(type)]);
}

/** The source of a member's `switch-on`; empty where it has none. */
export function switchOnOf({ keys }: Member): string {
  return (isMapping(keys.type) && textOf(keys.type['switch-on'])) || '';
}

/** The type and all that are declared inside it. */
export function typesWithin(type: TypeSpec): TypeSpec[] {
  return [type, ...[...type.types.values()].flatMap(typesWithin)];
}

class Reader {
  readonly flaws: Flaw[] = [];

  private mapping(value: unknown, location: YamlPath, keys?: RegExp): Mapping {
    if (value !== undefined && !isMapping(value)) this.flaws.push({ location, message: 'this must be a mapping.' });
    if (!isMapping(value)) return {};
    const unknown = keys && Object.keys(value).find((key) => !keys.test(key));
    if (unknown) this.flaws.push({ location: [...location, unknown], message: `unknown key \`${unknown}\`.` });
    return value;
  }

  private name(value: unknown, location: YamlPath): string {
    const name = textOf(value) ?? '';
    if (!IDENTIFIER.test(name)) this.flaws.push({ location, message: `\`${name}\` is not a valid name.` });
    return name;
  }

  private member(owner: TypeSpec, section: string, step: string | number, source: unknown): void {
    const location = [...owner.location, section, step];
    const keys = this.mapping(source, location, MEMBER_KEYS);
    const unnamed = section !== 'instances' && keys.id === undefined;
    const name = unnamed ? `_unnamed${step}` : this.name(section === 'instances' ? step : keys.id, location);
    if (owner.members.has(name)) this.flaws.push({ location, message: `\`${name}\` is declared twice.` });
    const instance = 'value' in keys ? 'value-instance' : 'parse-instance';
    owner.members.set(name, {
      name,
      owner,
      role: section === 'seq' ? 'seq' : section === 'params' ? 'param' : instance,
      location,
      keys,
      conditional: 'if' in keys,
      repeated: 'repeat' in keys,
      delimited: 'size' in keys || keys['size-eos'] === true || 'terminator' in keys,
    });
  }

  private enum(source: unknown, path: TypePath, location: YamlPath): EnumSpec {
    const members = new Map<string, bigint>();
    for (const [key, entry] of Object.entries(this.mapping(source, location))) {
      const name = this.name(isMapping(entry) ? entry.id : entry, [...location, key]);
      if (/^(-?\d{1,40}|0x[\da-f]{1,40})$/i.test(key)) members.set(name, BigInt(key));
      else this.flaws.push({ location: [...location, key], message: `\`${key}\` is not an integer.` });
    }
    return { path, members, names: new Map(Array.from(members, ([name, value]) => [value, name])) };
  }

  type(source: unknown, path: TypePath, location: YamlPath, outer?: TypeSpec): TypeSpec {
    const keys = this.mapping(source, location, TYPE_KEYS);
    const { endian } = metaOf(keys);
    const byteOrder = endian === undefined ? outer?.byteOrder : textOf(endian);
    const type: TypeSpec = { path, location, outer, byteOrder, types: new Map(), enums: new Map(), members: new Map() };
    const entries = (key: string): [string, unknown][] => Object.entries(this.mapping(keys[key], [...location, key]));
    for (const section of ['params', 'seq']) {
      const items = keys[section] ?? [];
      if (Array.isArray(items)) items.forEach((item, index) => this.member(type, section, index, item));
      else this.flaws.push({ location: [...location, section], message: 'this must be a list.' });
    }
    for (const [name, item] of entries('instances')) this.member(type, 'instances', name, item);
    for (const [name, item] of entries('enums')) {
      const at = [...location, 'enums', name];
      type.enums.set(name, this.enum(item, [...path, this.name(name, at)], at));
    }
    for (const [name, item] of entries('types')) {
      const at = [...location, 'types', name];
      type.types.set(name, this.type(item, [...path, this.name(name, at)], at, type));
    }
    return type;
  }
}

/** Never throws: it is the compiler that reports an invalid `.ksy`. */
export function readDeclarations(id: string, document: unknown): { root: TypeSpec; flaws: Flaw[] } {
  const reader = new Reader();
  return { root: reader.type(document, [id], []), flaws: reader.flaws };
}
