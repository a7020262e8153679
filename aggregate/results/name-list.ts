/**
 * The keys of `known-failures.yaml`: names with commas between them. `*` and `?` are wildcards, a leading `!`
 * excludes, and a backslash makes the next character plain.
 */

export interface NamePattern {
  /** As written. */
  source: string;
  excludes: boolean;
  /** The one name that it stands for, if it has no wildcard. */
  literal?: string;
  matches(name: string): boolean;
}

function parsePattern(source: string): NamePattern {
  const excludes = source.startsWith('!');
  const tokens = source.slice(excludes ? 1 : 0).match(/\\.|\*+|./gsu) ?? [];
  const plain = (token: string): string => token.replace(/^\\(?=.)/s, '');
  if (!tokens.some((token) => /^[*?]/.test(token))) {
    const literal = tokens.map(plain).join('');
    return { source, excludes, literal, matches: (name) => name === literal };
  }
  const parts = tokens.map((token) =>
    token === '?' ? '.' : token.startsWith('*') ? '.*' : plain(token).replace(/[$()*+.?[\\\]^{|}]/, '\\$&'),
  );
  const pattern = new RegExp(`^${parts.join('')}$`, 'su');
  return { source, excludes, matches: (name) => pattern.test(name) };
}

export function parseNameList(key: string): NamePattern[] {
  const sources = key.match(/(?:\\.?|[^\\,])+/gs) ?? [];
  return sources.flatMap((source) => source.trim() || []).map(parsePattern);
}

/** Whether the list matches one of these names, and excludes none of them. */
export function listCovers(list: readonly NamePattern[], ...names: string[]): boolean {
  const hits = list.filter((pattern) => names.some(pattern.matches));
  return hits.length > 0 && !hits.some(({ excludes }) => excludes);
}

export function escapeName(name: string): string {
  return name.replace(/[\\*?,]|^!/g, '\\$&');
}

/** Takes names out of a key: `A, B*` without `A` and `Bx` is `B*, !Bx`. The result is empty if nothing is left. */
export function keyWithout(key: string, names: readonly string[], aliases = (name: string) => [name]): string {
  const kept = parseNameList(key).filter(({ excludes, literal }) => excludes || !names.some((n) => n === literal));
  if (kept.every(({ excludes }) => excludes)) return '';
  const exclusions = names.filter((name) => listCovers(kept, ...aliases(name))).map((name) => `!${escapeName(name)}`);
  return [...kept.map(({ source }) => source), ...exclusions].join(', ');
}
