/** Reads one `.kst` into drafts of its tests: all that can be known without the format or the disk. */
import { isScalar, isSeq } from 'yaml';
import { InputError, type Place, type Problem } from '../../support/errors.js';
import { checkYaml, parseYaml, type YamlFile, type YamlPath } from '../../support/yaml.js';
import { decodeInline, type InlineEncoding } from './inline-data.js';
import { kstSchemaFor, type KstData, type KstException, type KstTestKeys } from './kst-schema.js';
import { MAX_PROBLEMS, orProblem } from './source-file.js';

/** A scalar, and where its first character is. */
export interface Written {
  text: string;
  line: number;
  column: number;
  /** The text stands on one line with no escapes, so an offset in `text` can be added to `column`. */
  verbatim: boolean;
}

export interface ExceptionDraft {
  type: Written;
  messages: Record<string, string>;
}

export type AssertionDraft = { line: number; actual: Written } & (
  { expected: Written } | { exception: ExceptionDraft }
);

export interface TestDraft {
  /** Absent for the test that the file's top level makes. */
  caseName?: Written;
  line: number;
  data: Written | Uint8Array;
  params: Written[];
  imports: Written[];
  asserts: AssertionDraft[];
  /** `reference`, or the path of a snapshot. */
  matches?: Written;
  exception?: ExceptionDraft;
  roundtrip?: boolean;
}

export type KstFile = { id: Written; drafts: TestDraft[] } | { id?: Written; problems: Problem[] };

export function placeIn(file: string, { line, column, verbatim }: Written, offset = 0): Required<Place> {
  return { file, line, column: column + (verbatim ? offset : 0) };
}

class DraftReader {
  constructor(private readonly yaml: YamlFile) {}

  private fail(path: YamlPath, message: string, part: 'key' | 'value' = 'key'): never {
    throw new InputError(message, this.yaml.placeOf(path, part));
  }

  /** A list in brackets is taken as it is written, since YAML would strip the quotes from its strings. */
  written(path: YamlPath): Written {
    const node = this.yaml.nodeAt(path);
    const label = `\`${String(path.findLast((step) => typeof step === 'string'))}\``;
    if (isSeq(node) && !node.flow) this.fail(path, `${label} must be an expression. Write a list in brackets: [1, 2].`);
    const source = node ? this.yaml.text.slice(node.range[0], node.range[1]) : '';
    const text = isScalar(node) ? node.source : source;
    if (text.trim() === '') this.fail(path, `${label} is empty.`);
    const { line, column } = this.yaml.placeOf(path);
    const quote = /^["']/.test(source) ? 1 : 0;
    const verbatim = !source.includes('\n') && source.startsWith(text, quote);
    return { text, line, column: column + (verbatim ? quote : 0), verbatim };
  }

  private data(data: KstData, path: YamlPath): TestDraft['data'] {
    if (typeof data === 'string') return this.written(path);
    const [encoding, second] = Object.keys(data) as InlineEncoding[];
    if (!encoding || second) this.fail(path, '`data` takes exactly one of `hex`, `base64` and `text`.');
    const bytes = decodeInline(encoding, String(data[encoding]));
    return typeof bytes === 'string' ? this.fail([...path, encoding], bytes, 'value') : bytes;
  }

  private exception(exception: KstException, path: YamlPath): ExceptionDraft {
    if (typeof exception === 'string') return { type: this.written(path), messages: {} };
    const entries = Object.entries(exception.messages ?? {});
    if (exception.messages && entries.length === 0) this.fail([...path, 'messages'], '`messages` is empty.');
    if (exception.message !== undefined) {
      if (exception.messages?.python !== undefined) {
        this.fail([...path, 'message'], "`message` is Python's message, and `messages` has one too. Keep one.");
      }
      entries.push(['python', exception.message]);
    }
    const messages = Object.fromEntries(entries.map(([language, message]) => [language, String(message)]));
    return { type: this.written([...path, 'type']), messages };
  }

  private assertions({ asserts = [] }: KstTestKeys, base: YamlPath): AssertionDraft[] {
    return asserts.map(({ expected, exception }, index) => {
      const path = [...base, 'asserts', index];
      if ((expected === undefined) === (exception === undefined)) {
        this.fail(path, 'an assertion takes exactly one of `expected` and `exception`.');
      }
      const common = {
        line: this.yaml.placeOf([...path, 'actual'], 'key').line,
        actual: this.written([...path, 'actual']),
      };
      if (exception === undefined) return { ...common, expected: this.written([...path, 'expected']) };
      return { ...common, exception: this.exception(exception, [...path, 'exception']) };
    });
  }

  /** The keys that a case may take from the top level. */
  inputs({ data, params, imports, roundtrip }: KstTestKeys, path: YamlPath): Partial<TestDraft> {
    const each = (key: string, items: unknown[]): Written[] => items.map((_, at) => this.written([...path, key, at]));
    return {
      ...(data !== undefined && { data: this.data(data, [...path, 'data']) }),
      ...(params && { params: each('params', params) }),
      ...(imports && { imports: each('imports', imports) }),
      ...(roundtrip !== undefined && { roundtrip }),
    };
  }

  draft(keys: KstTestKeys, path: YamlPath, inputs: Partial<TestDraft>): TestDraft {
    const { data, params = [], imports = [], roundtrip } = inputs;
    if (data === undefined && keys.matches !== undefined && 'cases' in keys) {
      this.fail(
        ['matches'],
        'cases do not inherit `matches`, and the top level has no `data`. Move it into each case.',
      );
    }
    if (data === undefined) this.fail(path, '`data` is missing. Name a file, or write `data: {hex: 01 02}`.');
    if (keys.asserts && keys.exception !== undefined) {
      this.fail([...path, 'exception'], 'when parsing must fail, `asserts` would never run. Keep one of the two.');
    }
    if (keys.matches !== undefined && keys.exception !== undefined) {
      this.fail(
        [...path, 'exception'],
        'when parsing must fail, `matches` has no values to compare. Keep one of the two.',
      );
    }
    return {
      ...(path.length > 0 && { caseName: this.written([...path, 'name']) }),
      line: this.yaml.placeOf(path).line,
      data,
      params,
      imports,
      asserts: this.assertions(keys, path),
      ...(keys.matches !== undefined && { matches: this.written([...path, 'matches']) }),
      ...(roundtrip === false && { roundtrip }),
      ...(keys.exception !== undefined && { exception: this.exception(keys.exception, [...path, 'exception']) }),
    };
  }
}

function readDrafts(yaml: YamlFile, languages?: readonly string[]): KstFile {
  const checked = checkYaml(yaml, kstSchemaFor(languages));
  if ('problems' in checked) return { problems: checked.problems.slice(0, MAX_PROBLEMS) };
  const reader = new DraftReader(yaml);
  const top = checked.value;
  const shared = reader.inputs(top, []);
  const isTest = !top.cases || top.asserts || top.matches !== undefined || top.exception !== undefined;
  const cases = (top.cases ?? []).map((keys, index) =>
    reader.draft(keys, ['cases', index], { ...shared, ...reader.inputs(keys, ['cases', index]) }),
  );
  return { id: reader.written(['id']), drafts: isTest ? [reader.draft(top, [], shared), ...cases] : cases };
}

/** `languages` are the keys that `messages` may have. Without them, any key is accepted. */
export function readKstFile(text: string, file: string, languages?: readonly string[]): KstFile {
  const yaml = orProblem(file, () => parseYaml(text, file, (source) => (source === '' ? null : source)));
  if ('problem' in yaml) return { problems: [yaml.problem] };
  const result = orProblem(file, () => readDrafts(yaml, languages));
  if ('drafts' in result) return result;
  const id = orProblem(file, () => new DraftReader(yaml).written(['id']));
  return { ...('text' in id && { id }), problems: 'problem' in result ? [result.problem] : result.problems };
}
