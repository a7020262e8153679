/** Reads the `.ksy` files of a suite, and follows their imports. */
import { basename, dirname, join } from 'node:path';
import { kindOfPath, suitePath, type SuiteFiles } from './discovery.js';
import {
  IDENTIFIER,
  isMapping,
  metaOf,
  readDeclarations,
  textOf,
  typeNamesOf,
  typesWithin,
} from '../ksy/declarations.js';
import { parseKsy } from '../ksy/document.js';
import { findType } from '../ksy/names.js';
import type { CompilerErrorCase, Format } from '../plan.js';
import { noMemo, orProblem, readSource, type Memo } from './source-file.js';
import { nameOfFile, stemOf } from './test-names.js';

function headerOf(text: string): string {
  const end = text.search(/^[ \t]*[^#\s]/m);
  return (end < 0 ? text : text.slice(0, end)).trim();
}

/** `# name.ksy: /seq/0:` and then `# error: ...`, on that line or the next. */
const COMPLAINT = /^# *(?:[^\s#]+\.ksy|\(main\)):.{0,500}(?:\n#[ \t]{0,20}| )(?:error|warning):/m;

/** Reads one `.ksy`, wherever it is. Its imports are not followed. */
export function readFormat(path: string, file: string, memo = noMemo): Format {
  const source = readSource(path, file);
  const { text } = source;
  const parse = (): Pick<Format, 'problem'> & { document?: unknown } =>
    orProblem(file, () => ({ document: parseKsy(text, file).data }));
  const { document = null, problem = source.problem } = source.problem ? {} : memo(['ksy', file, text], parse);
  const meta = metaOf(document);
  // Even a file that is not YAML should take the blame for the tests that name it.
  const written = problem ? /^meta:.*\n(?:[ #].*\n|\n){0,50}? +id: *(\w+)/m.exec(text)?.[1] : textOf(meta.id);
  const id = written !== undefined && IDENTIFIER.test(written) ? written : stemOf(file);
  const debug = meta['ks-debug'] === true;
  return { id, file, text, document, own: true, imports: [], opaqueTypes: [], debug, ...(problem && { problem }) };
}

/** `meta/imports`, which a nested type may have too. */
function importsOf(type: unknown): string[] {
  const { imports } = metaOf(type);
  const nested = isMapping(type) && isMapping(type.types) ? Object.values(type.types).flatMap(importsOf) : [];
  return [...(Array.isArray(imports) ? imports.flatMap((entry) => textOf(entry) ?? []) : []), ...nested];
}

/** The format and all that it imports or uses as an opaque type, at any remove. */
export function closureOf(format: Format, formats: ReadonlyMap<string, Format>): Format[] {
  const found = new Set([format]);
  for (const { imports, opaqueTypes } of found) {
    for (const id of [...imports.map((entry) => entry.id), ...opaqueTypes]) found.add(formats.get(id) ?? format);
  }
  return [...found];
}

export class FormatLoader {
  readonly formats = new Map<string, Format>();
  readonly compilerErrorCases: CompilerErrorCase[] = [];
  private readonly idsByPath = new Map<string, string>();
  private readonly caseNames = new Set<string>();
  private readonly unlinked: [Format, path: string][] = [];

  constructor(
    readonly found: SuiteFiles,
    private readonly memo: Memo,
  ) {
    for (const path of found.faultyFormats) {
      if (headerOf(readSource(path, path).text) !== '') this.addErrorCase(path);
    }
    for (const path of found.formats) {
      const format = this.read(path);
      if (found.layout === 'side-by-side' && COMPLAINT.test(headerOf(format.text))) this.addErrorCase(path);
      else this.add(format, path);
    }
    this.link();
  }

  /** The format with that id: the suite's own, or else `<id>.ksy` from an import path. */
  find(id: string): Format | undefined {
    const path = this.formats.has(id)
      ? undefined
      : this.found.importable.find((path) => basename(path) === `${id}.ksy`);
    if (path) {
      this.import(path);
      this.link();
    }
    return this.formats.get(id);
  }

  private read(path: string): Format {
    return readFormat(path, suitePath(this.found.root, path), this.memo);
  }

  private addErrorCase(path: string): void {
    const file = suitePath(this.found.root, path);
    const name = nameOfFile(file);
    this.compilerErrorCases.push({ name: this.caseNames.has(name) ? `${name} (${file})` : name, file });
    this.caseNames.add(name);
  }

  private add(format: Format, path: string): string {
    const { id, file, text } = format;
    const first = this.formats.get(id);
    this.idsByPath.set(path, id);
    if (!first) {
      this.formats.set(id, format);
      this.unlinked.push([format, path]);
    } else if (first.text !== text) {
      const place = first.problem ?? parseKsy(first.text, first.file).placeOf(['meta', 'id']);
      first.problem ??= { ...place, message: `${file} has the id \`${id}\` too. Give each format its own.` };
    }
    return id;
  }

  private import(path: string): string {
    return this.idsByPath.get(path) ?? this.add({ ...this.read(path), own: false }, path);
  }

  private link(): void {
    for (let next; (next = this.unlinked.pop());) {
      const [format, path] = next;
      for (const entry of importsOf(format.document)) {
        const folders = entry.startsWith('/') ? this.found.importPaths : [dirname(path)];
        const target = folders.map((folder) => join(folder, `${entry}.ksy`)).find((at) => kindOfPath(at) === 'file');
        if (target) format.imports.push({ path: entry, id: this.import(target) });
      }
      if (metaOf(format.document)['ks-opaque-types'] === true) format.opaqueTypes = this.opaqueTypesOf(format);
    }
  }

  private opaqueTypesOf({ id, document, imports }: Format): string[] {
    const members = typesWithin(readDeclarations(id, document).root).flatMap((type) => [...type.members.values()]);
    const ids = members.flatMap((member) =>
      typeNamesOf(member).flatMap(([, name = '']) => {
        const names = name.replace(/\[\]$/, '').split('::');
        return findType({ names }, member.owner, () => undefined) ? [] : names.slice(0, 1);
      }),
    );
    const isImported = (other: string): boolean => other === id || imports.some((entry) => entry.id === other);
    return [...new Set(ids)].filter((other) => !isImported(other) && this.formats.has(other));
  }
}
