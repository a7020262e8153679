/** Reads the `.ksy` files of a suite, and follows their imports. */
import { realpathSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { kindOfPath, suitePath, type SuiteFiles } from './discovery.js';
import { IDENTIFIER, metaOf, readDeclarations, textOf, typeNamesOf, typesWithin } from '../ksy/declarations.js';
import { parseKsy } from '../ksy/document.js';
import { importsOf } from '../ksy/imports.js';
import { findType } from '../ksy/names.js';
import type { CompilerErrorCase, Format } from '../plan.js';
import { addAll, findClash, FormatGraph } from './format-graph.js';
import { nearestTo } from './nearest.js';
import { noMemo, orProblem, readSource, type Memo } from './source-file.js';
import { nameOfFile, stemOf } from './test-names.js';

function headerOf(text: string): string {
  const end = text.search(/^[ \t]*[^#\s]/m);
  return (end < 0 ? text : text.slice(0, end)).trim();
}

/** A compiler error in a header comment: `# name.ksy: /seq/0:` and then `# error: ...`, on that line or the next. */
const EXPECTED_ERROR = /^# *(?:[^\s#]+\.ksy|\(main\)):.{0,500}(?:\n#[ \t]{0,20}| )(?:error|warning):/m;

/** Reads one `.ksy`, wherever it is. Its imports are not followed. */
export function readFormat(path: string, file: string, memo = noMemo): Format {
  const source = readSource(path, file);
  const { text } = source;
  const parse = (): Pick<Format, 'problem'> & { document?: unknown } =>
    orProblem(file, () => ({ document: parseKsy(text, file).data }));
  const { document = null, problem = source.problem } = source.problem ? {} : memo(['ksy', file, text], parse);
  const meta = metaOf(document);
  // Find the id even in a file that is not valid YAML, so that its tests report that error and not an unknown id.
  const written = problem ? /^meta:.*\n(?:[ #].*\n|\n){0,50}? +id: *(\w+)/m.exec(text)?.[1] : textOf(meta.id);
  const id = written !== undefined && IDENTIFIER.test(written) ? written : stemOf(file);
  const debug = meta['ks-debug'] === true;
  return { id, file, text, document, own: true, imports: [], opaqueTypes: [], debug, ...(problem && { problem }) };
}

/** The format and all that it imports or uses as an opaque type, directly or not. */
export function closureOf(format: Format, formats: ReadonlyMap<string, Format>): Format[] {
  const found = new Set([format]);
  for (const { imports, opaqueTypes } of found) {
    for (const id of [...imports.map((entry) => entry.id), ...opaqueTypes]) found.add(formats.get(id) ?? format);
  }
  return [...found];
}

/** The names of the types that a format uses and does not declare. */
function undeclaredTypesOf({ id, document }: Format): Set<string> {
  const members = typesWithin(readDeclarations(id, document).root).flatMap((type) => [...type.members.values()]);
  return new Set(
    members.flatMap((member) =>
      typeNamesOf(member).flatMap(([, name = '']) => {
        const names = name.replace(/\[\]$/, '').split('::');
        return findType({ names }, member.owner, () => undefined) ? [] : names.slice(0, 1);
      }),
    ),
  );
}

/** The system follows a symbolic link before it applies `..`, and `join` does not. */
function fileAt(folder: string, name: string): string | undefined {
  const [asWritten, joined] = [`${folder}/${name}.ksy`, join(folder, `${name}.ksy`)];
  if (kindOfPath(asWritten) !== 'file') return undefined;
  if (!name.includes('..')) return joined;
  const real = realpathSync.native(asWritten);
  return kindOfPath(joined) && realpathSync.native(joined) === real ? joined : real;
}

interface Unlinked {
  format: Format;
  path: string;
  /** The import that led to it, when that was looked up in the import paths. */
  importedAs?: string;
}

export class FormatLoader {
  /** The first set of formats. It holds them all, unless two have one id. */
  readonly formats = new Map<string, Format>();
  /** See `format-sets.ts`. */
  readonly sets = [this.formats];
  readonly graph = new FormatGraph();
  readonly compilerErrorCases: CompilerErrorCase[] = [];
  private readonly byPath = new Map<string, Format>();
  private readonly caseNames = new Set<string>();
  private unlinked: Unlinked[] = [];

  constructor(
    readonly found: SuiteFiles,
    private readonly memo: Memo,
  ) {
    for (const path of found.faultyFormats) {
      if (headerOf(readSource(path, path).text) !== '') this.addErrorCase(path);
    }
    for (const path of found.formats) {
      const format = this.read(path);
      if (found.layout === 'side-by-side' && EXPECTED_ERROR.test(headerOf(format.text))) this.addErrorCase(path);
      else this.add({ format, path });
    }
    this.link();
  }

  /**
   * The format files that `id` can mean in the file `from`: the nearest of the suite's own, or else `<id>.ksy` from an
   * import path. Several are returned when they differ and are equally near.
   */
  candidates(id: string, from: string): Format[] {
    const path = this.graph.byId.has(id) ? undefined : this.found.importable.find((at) => basename(at) === `${id}.ksy`);
    if (path) {
      this.import(path);
      this.link();
    }
    return this.nearest(id, from);
  }

  /**
   * The formats that the expressions of the test file `from` can name, by id: `needed` with their imports, and for
   * each other id the nearest format that does not clash with those.
   */
  visibleFrom(from: string, needed: readonly Format[]): Map<string, Format> {
    const visible = new Map<string, Format>();
    const nearest = [...this.graph.byId.keys()].map((id) => this.nearest(id, from));
    for (const format of [...needed, ...nearest.filter(({ length }) => length === 1).flat()]) {
      if (!visible.has(format.id)) addAll(visible, this.graph.closureOf([format]));
    }
    return visible;
  }

  /** Puts formats, with their imports, into the first set where they do not clash. Returns the index of the set. */
  place(formats: readonly Format[]): number {
    const closure = this.graph.closureOf(formats);
    const index = this.sets.findIndex((set) => addAll(set, closure));
    return index >= 0 ? index : this.sets.push(new Map(closure.map((format) => [format.id, format]))) - 1;
  }

  private nearest(id: string, from: string): Format[] {
    const files = this.graph.byId.get(id) ?? [];
    const own = files.filter((format) => format.own);
    const nearest = nearestTo(from, own.length > 0 ? own : files);
    return [...new Map(nearest.map((format) => [this.graph.originalOf(format), format])).values()];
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

  private add(file: Unlinked): Format {
    this.byPath.set(file.path, file.format);
    this.graph.add(file.format);
    this.unlinked.push(file);
    return file.format;
  }

  private import(path: string, importedAs?: string): Format {
    return this.byPath.get(path) ?? this.add({ format: { ...this.read(path), own: false }, path, importedAs });
  }

  /** Finds what the formats that were just read need, and gives each of them a set. */
  private link(): void {
    // Following an import may add to the list.
    for (const file of this.unlinked) this.followImports(file);
    const formats = this.unlinked.map(({ format }) => format);
    this.unlinked = [];
    for (const format of formats) {
      if (metaOf(format.document)['ks-opaque-types'] === true) this.findOpaqueTypes(format);
    }
    this.graph.findCopies();
    if (this.graph.hasSharedIds()) this.refuseClashes(formats);
    for (const format of formats) this.place([format]);
  }

  private followImports({ format, path, importedAs }: Unlinked): void {
    for (const { path: written } of importsOf(format.document)) {
      // In a file from an import path, the compiler looks up a relative import in all the import paths too.
      const inherited = importedAs === undefined ? undefined : `${posix.dirname(importedAs)}/${written}`;
      const absolute = written.startsWith('/') ? written : inherited;
      const folders = absolute === undefined ? [dirname(path)] : this.found.importPaths;
      const [target] = folders.flatMap((folder) => fileAt(folder, absolute ?? written) ?? []);
      if (target === undefined) continue;
      const imported = this.import(target, absolute);
      format.imports.push({ path: written, id: imported.id });
      this.graph.connect(format, imported);
    }
  }

  private findOpaqueTypes(format: Format): void {
    const imported = this.graph.closureOf([format]);
    for (const id of undeclaredTypesOf(format)) {
      if (id === format.id || format.imports.some((entry) => entry.id === id)) continue;
      const known = imported.find((other) => other.id === id);
      // With two that are equally near, `refuseClashes` names both.
      const found = known ? [known] : nearestTo(format.file, this.graph.byId.get(id) ?? []);
      if (found.length > 0) format.opaqueTypes.push(id);
      for (const other of found) this.graph.connect(format, other);
    }
  }

  /** The compiler keeps one format for each id. Of two that are imported, it silently takes the one that loads first. */
  private refuseClashes(formats: readonly Format[]): void {
    const clashes = formats.map((format) => ({ format, clash: findClash(this.graph.closureOf([format])) }));
    for (const { format, clash } of clashes) {
      if (!clash) continue;
      const [first, second] = clash;
      const place = parseKsy(format.text, format.file).placeOf(importsOf(format.document)[0]?.location ?? ['meta']);
      const message = `this format needs both ${first.file} and ${second.file}, which have the same id \`${first.id}\`. Give one of them another id.`;
      Object.assign(format, { problem: { ...place, message }, imports: [], opaqueTypes: [] });
      this.graph.disconnect(format);
    }
  }
}
