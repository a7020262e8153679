/** Reads the YAML that people write, within limits and without guessing at values. Start at `parseYaml`. */
import { Composer, isAlias, isScalar, isSeq, Lexer, LineCounter, Parser } from 'yaml';
import type { CST, Document, Pair, ParsedNode, Scalar, YAMLError, YAMLMap } from 'yaml';
import { InputError, type Place } from './errors.js';
import type { YamlFile, YamlPath } from './yaml-file.js';

export type { YamlFile, YamlPath } from './yaml-file.js';
export { checkYaml, validateYaml } from './yaml-validation.js';

export const MAX_YAML_DEPTH = 100;
/** What all aliases of one file may expand to, counting 1 for each value and for each character. */
export const MAX_ALIAS_EXPANSION = 1_000_000;

/** Gives an unquoted scalar its value. */
export type ScalarReader = (source: string, role: 'key' | 'value') => unknown;

/** A number or boolean only where it prints back as written: `010`, `1.10`, `no` and 64-bit integers stay text. */
const readLosslessly: ScalarReader = (source, role) => {
  if (role === 'key') return source;
  if (source === '' || source === '~' || source === 'null') return null;
  if (source === 'true' || source === 'false') return source === 'true';
  const number = Number(source);
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER && String(number) === source ? number : source;
};

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Fail = (message: string, offset: number) => never;

function explain(error: YAMLError, line: string): string {
  if (line.startsWith('```')) return 'this line is a Markdown fence, not YAML. Remove it.';
  if (/^[ -]*([\w-]+:)?\u00a0/.test(line)) return 'this line has a no-break space where YAML needs a plain one.';
  if (error.code === 'BLOCK_AS_IMPLICIT_KEY') {
    return 'this is not valid YAML: a value holds `: `, or the next line is indented too far. Quote the value.';
  }
  return `this is not valid YAML: ${error.message.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}.`;
}

function compose(text: string, lines: LineCounter, fail: Fail): Document.Parsed {
  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  lines.addNewLine(0);
  // The composer recurses, so depth is checked before it sees anything.
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > MAX_YAML_DEPTH + 2) fail(TOO_DEEP, parser.offset);
  }
  tokens.push(...parser.end());
  // The library's own check for duplicate keys is quadratic.
  const composer = new Composer({ schema: 'failsafe', uniqueKeys: false });
  const [document, second] = composer.compose(tokens, true, text.length);
  if (!document) return fail('this is not valid YAML.', 0);
  const [error] = document.errors;
  if (error) {
    const lineEnd = text.indexOf('\n', error.pos[1]);
    const tab = [...text.slice(0, lineEnd < 0 ? undefined : lineEnd).matchAll(/^ *\t/gm)].at(-1);
    const nearby = tab && lines.linePos(error.pos[0]).line - lines.linePos(tab.index).line <= 1;
    if (nearby) fail('this line is indented with a tab, which YAML forbids. Use spaces.', tab.index);
    const line = text.slice(text.lastIndexOf('\n', error.pos[0]) + 1).split('\n', 1)[0] ?? '';
    fail(explain(error, line), error.pos[0]);
  }
  if (second && !(isScalar(second.contents) && second.contents.source === '')) {
    fail('a second YAML document starts here. Keep one in each file.', second.range[0]);
  }
  return document;
}

const TOO_DEEP = `YAML is nested deeper than the limit of ${MAX_YAML_DEPTH} levels.`;

/** Turns nodes into plain data, and remembers what each key and alias stood for. */
class Expander {
  readonly entries = new Map<ParsedNode, Map<string, Entry>>();
  readonly targets = new Map<ParsedNode, ParsedNode>();
  private readonly anchors = new Map<string, ParsedNode>();
  private expansion = 0;

  constructor(
    private readonly readScalar: ScalarReader,
    private readonly lines: LineCounter,
    private readonly fail: Fail,
  ) {}

  /** `alias` is the offset of the outermost alias that led here. */
  expand(node: ParsedNode | null, depth: number, alias?: number, role: 'key' | 'value' = 'value'): unknown {
    if (!node) return null;
    const offset = alias ?? node.range[0];
    if (alias !== undefined) this.expansion += 1 + (isScalar(node) ? node.source.length : 0);
    else if (node.anchor) this.anchors.set(node.anchor, node);
    if (this.expansion > MAX_ALIAS_EXPANSION) {
      this.fail(`aliases expand past the limit of ${MAX_ALIAS_EXPANSION} values and characters.`, offset);
    }
    if (isAlias(node)) {
      const target = this.targets.get(node) ?? this.anchors.get(node.source);
      if (!target) return this.fail(`the alias \`*${node.source}\` has no anchor. If it is text, quote it.`, offset);
      if (target.range[0] <= node.range[0] && node.range[0] < target.range[1]) {
        this.fail(`the alias \`*${node.source}\` is inside its own anchor.`, offset);
      }
      this.targets.set(node, target);
      return this.expand(target, depth, offset, role);
    }
    if (node.tag && !/^tag:yaml\.org,2002:(str|map|seq)$/.test(node.tag)) {
      this.fail('YAML tags are not supported. If the `!` is part of the value, quote the value.', offset);
    }
    if (isScalar(node)) return isPlain(node) ? this.readScalar(node.source, role) : node.source;
    if (depth >= MAX_YAML_DEPTH) this.fail(TOO_DEEP, offset);
    if (isSeq(node)) return node.items.map((item) => this.expand(item, depth + 1, alias));
    return this.expandMap(node, depth + 1, alias);
  }

  private expandMap(node: YAMLMap.Parsed, depth: number, alias: number | undefined): unknown {
    const entries = new Map<string, Entry>();
    const values = new Map<string, unknown>();
    const merged: ParsedNode[] = [];
    for (const entry of node.items) {
      const name = this.expand(entry.key, depth, alias, 'key');
      const offset = entry.key.range[0];
      if (typeof name === 'object' && name !== null) this.fail('a key must be text. Put it in quotes.', offset);
      const key = String(name);
      const value = this.expand(entry.value, depth, alias);
      if (key === '<<' && isScalar(entry.key) && isPlain(entry.key)) {
        for (const source of [value].flat()) {
          if (typeof source !== 'object' || source === null) return this.fail('`<<` must merge a mapping.', offset);
          for (const [inner, item] of Object.entries(source)) if (!values.has(inner)) values.set(inner, item);
        }
        if (entry.value) merged.push(...(isSeq(entry.value) ? entry.value.items : [entry.value]));
        continue;
      }
      const first = entries.get(key);
      if (first) {
        const { line } = this.lines.linePos(first.key.range[0]);
        this.fail(`duplicate key \`${key}\`; it is also on line ${line}. Remove one.`, offset);
      }
      entries.set(key, entry);
      values.set(key, value);
    }
    for (const source of merged) {
      for (const [key, entry] of this.entries.get(this.targets.get(source) ?? source) ?? []) {
        if (!entries.has(key)) entries.set(key, entry);
      }
    }
    this.entries.set(node, entries);
    return Object.fromEntries(values);
  }
}

function isPlain(node: Scalar): boolean {
  return node.type === 'PLAIN' && node.tag === undefined;
}

/** Throws an `InputError` with the line for bad syntax, a duplicate key, a tab, or a file past the limits. */
export function parseYaml(text: string, file: string, readScalar = readLosslessly): YamlFile {
  const lines = new LineCounter();
  const placeAt = (offset: number): Required<Place> => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };
  const fail: Fail = (message, offset) => {
    throw new InputError(message, placeAt(offset));
  };
  const document = compose(text, lines, fail);
  const expander = new Expander(readScalar, lines, fail);
  const data = expander.expand(document.contents, 0);

  function descend(path: YamlPath): { key?: ParsedNode; node?: ParsedNode; complete: boolean } {
    let key: ParsedNode | undefined;
    let node = document.contents ?? undefined;
    for (const step of path) {
      const entry = node && expander.entries.get(node)?.get(String(step));
      const item = isSeq(node) ? node.items[Number(step)] : entry?.value;
      if (!entry && !item) return { key, node, complete: false };
      key = entry?.key;
      node = item ? (expander.targets.get(item) ?? item) : undefined;
    }
    return { key, node, complete: true };
  }

  return {
    file,
    text,
    document,
    data,
    placeAt,
    nodeAt(path) {
      const { node, complete } = descend(path);
      return complete ? node : undefined;
    },
    placeOf(path, part = 'value') {
      const { key, node, complete } = descend(path);
      return placeAt((part === 'key' || !complete ? (key ?? node) : (node ?? key))?.range[0] ?? 0);
    },
  };
}
