/** The sources of a job as units that are built or dropped together: compiled formats, helpers and specs. */
import { posix } from 'node:path';
import { failedVerdict, type Verdict } from '../../aggregate/results/result.js';
import type { Format } from '../../kst/plan.js';
import { digest } from '../../support/digest.js';
import { looseName } from '../../support/names.js';
import type { Compiled, Compiler, GeneratedFile } from '../compiler/compiler.js';
import { closure } from '../compiler/imports.js';
import { rejection } from '../compiler/rejection.js';
import type { Contents, FormatUnit, Spec, Unit } from '../target.js';
import { invalidVerdict, isTest, mentionFinder, type RunnableEntry } from './entries.js';
import type { NativeFile } from './native.js';
import type { JobContext } from './workspace.js';

export interface EngineSpec extends Spec {
  /** Each test in it has a verdict of its own. */
  split: boolean;
}

export interface EngineContents extends Contents {
  specs: EngineSpec[];
}

const formatKey = (id: string): string => `format:${id}`;

function dependencies(format: Format): string[] {
  return [...format.imports.map(({ id }) => id), ...format.opaqueTypes];
}

/** The names by which a format may use hand-written code: its processors, and its types if they can be opaque. */
function helperNames({ text }: Format): string[] {
  const keys = text.includes('ks-opaque-types') ? 'process|type' : 'process';
  return [...text.matchAll(new RegExp(`\\b(?:${keys})['"]?: *['"]?(?:\\w+\\.)*(\\w+)`, 'g'))].map(
    ([, name = '']) => name,
  );
}

export class Sources {
  private readonly digests = new Map<string, string>();
  private readonly compiled = new Map<string, Compiled>();
  private readonly helpers: Unit[];
  /** Ids of the formats that hand-written helpers seem to use. */
  private readonly helperMentions: string[];

  constructor(
    private readonly context: JobContext,
    natives: readonly NativeFile[],
  ) {
    const helpers = natives.filter(({ name }) => name === undefined);
    this.helpers = helpers.map(({ path, content }) => ({
      key: `helper:${path}`,
      files: [{ path, content }],
      needs: [],
    }));
    const mentionsIn = helpers.length > 0 ? mentionFinder(context.suite) : () => [];
    this.helperMentions = [...new Set(helpers.flatMap(({ content }) => mentionsIn(content)))];
  }

  private reach(ids: readonly string[]): Format[] {
    const { suite } = this.context;
    return closure(
      ids.flatMap((id) => suite.formats.get(id) ?? []),
      suite,
      dependencies,
    );
  }

  private formatsOf(entries: readonly RunnableEntry[]): Format[] {
    return this.reach([...entries.flatMap(({ needs, mentions }) => [...needs, ...mentions]), ...this.helperMentions]);
  }

  async compile(compiler: Compiler, entries: readonly RunnableEntry[], onWork?: () => void): Promise<void> {
    const { suite, target } = this.context;
    const results = await compiler.compile(this.formatsOf(entries), suite, target.compile, onWork);
    // `a_1` and `a1` both become `A1`. Neither may be tested on the other's code.
    const owners = new Map<string, string>();
    for (const [id, result] of results) {
      this.compiled.set(id, result);
      for (const { path } of result.kind === 'compiled' ? result.files : []) {
        const other = owners.get(path) ?? id;
        owners.set(path, id);
        if (other === id) continue;
        const message = `\`${other}\` and \`${id}\` both compile to ${path}. Rename one.`;
        for (const each of [id, other]) {
          this.compiled.set(each, rejection([{ file: suite.formats.get(each)?.file ?? each, path: [], message }]));
        }
      }
    }
  }

  /** The verdict of an entry that cannot get as far as the build. */
  verdictBeforeBuild({ needs, source }: RunnableEntry): Verdict | undefined {
    for (const { id } of this.reach(needs).reverse()) {
      const result = this.compiled.get(id);
      if (result?.kind !== 'rejected') continue;
      const [first] = result.problems;
      const failure = { message: result.message, file_name: first?.file, line_num: first?.line?.toString() };
      return failedVerdict('format_build_failed', 'compiler_error', failure);
    }
    return isTest(source) && source.untyped ? invalidVerdict([source.untyped]) : undefined;
  }

  /** What the compiler made of a format. It is empty if the format was rejected. */
  generatedFiles(id: string): GeneratedFile[] {
    const result = this.compiled.get(id);
    return result?.kind === 'compiled' ? result.files : [];
  }

  private formatDigest(format: Format): string {
    const files = this.generatedFiles(format.id).flatMap(({ path, content }) => [path, content]);
    const known = this.digests.get(format.id) ?? digest(format.file, format.text, ...files);
    this.digests.set(format.id, known);
    return known;
  }

  helperDigest(): string {
    return digest(...this.helpers.flatMap(({ files }) => files.flatMap(({ path, content }) => [path, content])));
  }

  /** A digest of the entry, its data and snapshot, and the text and generated code of each format that it reaches. */
  entryDigest(entry: RunnableEntry): string {
    const { source } = entry;
    const { data } = this.context;
    const own = isTest(source)
      ? [JSON.stringify({ ...source, data: data.digestOf(source) }, keepExact), data.snapshotDigestOf(source)]
      : [source.path, source.content];
    return digest(entry.name, ...own, ...this.formatsOf([entry]).map((format) => this.formatDigest(format)));
  }

  private formatUnit(format: Format): FormatUnit[] {
    const result = this.compiled.get(format.id);
    const isBlocked = this.reach([format.id]).some(({ id }) => this.compiled.get(id)?.kind !== 'compiled');
    if (isBlocked || result?.kind !== 'compiled') return [];
    const { formatFolder } = this.context.target;
    const files = result.files.map(({ path, content }) => ({ path: posix.join(formatFolder, path), content }));
    const names = this.helpers.length > 0 ? helperNames(format) : [];
    const helpers = this.helpers.filter(({ key }) =>
      names.some((name) => looseName(name) === looseName(posix.parse(key.slice('helper:'.length)).name)),
    );
    const needs = [...dependencies(format).map(formatKey), ...helpers.map(({ key }) => key)];
    return [{ key: formatKey(format.id), files, needs, format }];
  }

  private spec({ identifier, name, source, needs, mentions, split = false }: RunnableEntry): EngineSpec {
    const { target, suite, environment, data } = this.context;
    const generatedFiles = (id: string): GeneratedFile[] => this.generatedFiles(id);
    const file = isTest(source)
      ? target.translate(source, { suite, environment, dataPath: data.pathOf(source), generatedFiles })
      : { path: source.path, content: source.content };
    const unit = { key: `spec:${identifier}`, files: [file], needs: needs.map(formatKey) };
    const wants = [...mentions, ...this.helperMentions].map(formatKey);
    return { ...unit, wants, split, identifier, name, path: file.path, test: isTest(source) ? source : undefined };
  }

  /** Translates the entries. None of them may have a `verdictBeforeBuild`. */
  contents(entries: readonly RunnableEntry[]): EngineContents {
    const formats = this.formatsOf(entries).flatMap((format) => this.formatUnit(format));
    return { formats, helpers: this.helpers, specs: entries.map((entry) => this.spec(entry)) };
  }
}

/** For `JSON.stringify`, which refuses a bigint, writes NaN and both infinities as `null`, and writes -0 as 0. */
function keepExact(_key: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value)) ? String(value) : value;
}
