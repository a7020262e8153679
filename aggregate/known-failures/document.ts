/**
 * `known-failures.yaml` as a document that can be edited without losing a comment or breaking an alias.
 * The pins are left out of it: `update-pins.ts` writes them anew.
 */
import { isAlias, isMap, isScalar, Pair, Scalar, visit, YAMLMap } from 'yaml';
import type { Alias, Document, Node } from 'yaml';
import type { YamlFile } from '../../support/yaml.js';
import { PINS_KEY } from './file.js';

/** A test's key and its reason. */
export type Entry = Pair<Scalar<string>, Scalar<string> | Alias>;
/** A job's key and its entries. */
export type Section = Pair<Scalar<string>, YAMLMap<Scalar<string>, Scalar<string> | Alias>>;

function joinComments(...comments: (string | null | undefined)[]): string | undefined {
  return comments.filter(Boolean).join('\n') || undefined;
}

export function newEntry(key: string, reason: string): Entry {
  const value = new Scalar(reason);
  // The document's schema has no null, so it would write these bare.
  if (/^(~|null)$/.test(reason)) value.type = 'QUOTE_SINGLE';
  return new Pair(new Scalar(key), value);
}

export class KnownFailuresDocument {
  private readonly document: Document;
  private readonly root: YAMLMap;
  /** What each alias stood for before any edit. */
  private readonly aliased = new Map<Alias, Node | undefined>();

  constructor(private readonly yaml: YamlFile) {
    const document: Document = yaml.document;
    const { contents } = document;
    this.document = document;
    this.root = isMap(contents) ? contents : new YAMLMap();
    if (!isMap(contents)) this.root.commentBefore = joinComments(contents?.commentBefore, contents?.comment);
    // The pins are appended as text, which needs a mapping in block style with no end marker after it.
    this.root.flow = false;
    if (document.directives) document.directives.docEnd = false;
    document.contents = this.root;
    visit(document, { Alias: (_, alias) => void this.aliased.set(alias, alias.resolve(document)) });
    const data = (yaml.data ?? {}) as Record<string, Record<string, string> | null>;
    const jobKeys = Object.keys(data).filter((key) => key !== PINS_KEY);
    this.spellOut(this.root, jobKeys, (key) => new Pair(new Scalar(key), null));
    for (const section of this.root.items as Pair<Scalar<string>, Node | null>[]) {
      const reasons = data[section.key.value] ?? {};
      const tests = isMap(section.value) ? section.value : new YAMLMap();
      if (tests !== section.value) {
        section.key.commentBefore = joinComments(section.key.commentBefore, section.value?.comment);
      }
      if (tests.items.length === 0) tests.flow = false;
      this.spellOut(tests, Object.keys(reasons), (key) => newEntry(key, reasons[key] ?? ''));
      section.value = tests;
    }
  }

  /** A mapping that is shared by an alias or by `<<` cannot be edited for one job alone, so each gets a copy. */
  private spellOut(map: YAMLMap, keys: string[], create: (key: string) => Pair): void {
    const keyOf = ({ key }: Pair): unknown => (isScalar(key) ? key.value : undefined);
    const wanted = new Set<unknown>(keys);
    for (const pair of map.items.filter((each) => !wanted.has(keyOf(each)))) this.remove(map, pair);
    const written = new Set(map.items.map(keyOf));
    map.items.push(...keys.filter((key) => !written.has(key)).map(create));
    delete map.anchor;
  }

  get sections(): Section[] {
    return [...(this.root.items as Section[])];
  }

  reasonOf({ value }: Entry): string {
    const node = isAlias(value) ? this.aliased.get(value) : value;
    return isScalar(node) ? String(node.value) : '';
  }

  /** Adds the job's section if there is none. An entry that it has already is left as it is. */
  add(jobKey: string, entry: Entry): void {
    let section = this.sections.find(({ key }) => key.value === jobKey);
    if (!section) {
      section = new Pair(new Scalar(jobKey), new YAMLMap<Scalar<string>, Scalar<string> | Alias>());
      section.key.spaceBefore = this.root.items.length > 0;
      this.root.items.push(section);
    }
    if (!section.value?.has(entry.key.value)) section.value?.items.push(entry);
  }

  /** A comment on lines of its own may be about more than this entry, so it stays where it is. */
  remove(map: YAMLMap, pair: Pair): void {
    const index = map.items.indexOf(pair);
    map.items.splice(index, 1);
    const inner = isMap(pair.value) ? [pair.value.commentBefore, pair.value.comment] : [];
    const comment = joinComments((pair.key as Node).commentBefore, ...inner);
    const next = map.items[index]?.key as Node | undefined;
    if (!next) map.comment = joinComments(comment, map.comment);
    else {
      next.commentBefore = joinComments(comment, next.commentBefore);
      next.spaceBefore = index > 0 && (next.spaceBefore || (pair.key as Node).spaceBefore);
    }
  }

  toString(): string {
    for (const section of this.sections) if (section.value?.items.length === 0) this.remove(this.root, section);
    if (this.root.items.length === 0) {
      this.root.commentBefore = joinComments(this.root.commentBefore, this.root.comment);
      delete this.root.comment;
    }
    // Where the entry that held an anchor is gone or has moved down, the first alias takes its text.
    const anchors = new Map<string, Node>();
    visit(this.document, {
      Scalar: (_, node) => void (node.anchor && anchors.set(node.anchor, node)),
      Alias: (_, alias) => {
        const target = this.aliased.get(alias);
        const held = anchors.get(alias.source);
        if (!isScalar(target) || (isScalar(held) && held.value === target.value)) return undefined;
        return Object.assign(target.clone() as Scalar, { comment: alias.comment });
      },
    });
    return this.document.toString({ lineWidth: Math.max(120, longestLine(this.yaml.text)), singleQuote: true });
  }
}

/** A line that a person wrote is not folded again. */
function longestLine(text: string): number {
  return text.split('\n').reduce((longest, line) => Math.max(longest, line.length), 0);
}
