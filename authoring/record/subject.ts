/** One `.ksy` that is named on the command line, with its imports and the suite around it. Start at `openSubject`. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { loadSettings } from '../../ci/pipeline/settings.js';
import { findSuiteFiles, kindOfPath, suitePath } from '../../kst/suite/discovery.js';
import { closureOf, FormatLoader, readFormat } from '../../kst/suite/formats.js';
import { readKstFile, type TestDraft } from '../../kst/suite/kst-file.js';
import { BrokenFormat, type Model } from '../../kst/ksy/model.js';
import type { Constant, Format, Suite, Test } from '../../kst/plan.js';
import { interpreterOf, type Interpreter } from '../../kst/reference/interpreter.js';
import { noMemo } from '../../kst/suite/source-file.js';
import { planTest } from '../../kst/suite/test-plan.js';
import { formatProblem, InputError, messageOf, type Problem } from '../../support/errors.js';
import { renderKst, type KstBody } from './kst-text.js';

/** Stands for the `.kst` of a test that exists only in memory. */
const NO_FILE = 'sample.kst';

const ROOT_MARKS = ['kstest.yaml', 'native', 'spec/ks'];

/** The nearest folder at or above the file's that looks like the root of a suite, else the file's own. */
export function suiteRootOf(file: string): string {
  const start = dirname(resolve(file));
  for (let folder = start; ; folder = dirname(folder)) {
    // A `native` folder further up probably belongs to another project.
    const marks =
      folder === start || folder === process.cwd() ? ROOT_MARKS : ROOT_MARKS.filter((mark) => mark !== 'native');
    if (marks.some((mark) => existsSync(join(folder, mark)))) return folder;
    if (folder === dirname(folder)) return start;
  }
}

export function requireFile(path: string): void {
  const kind = kindOfPath(path);
  if (kind === 'folder') throw new InputError('this is a folder, not a file.', { file: path });
  if (kind === 'file') return;
  throw new InputError(
    existsSync(path) ? 'this is a pipe or a device. Save its bytes to a file first.' : 'there is no such file.',
    { file: path },
  );
}

export function readSample(path: string): Buffer {
  requireFile(path);
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot be read: ${messageOf(error)}.`, { file: path });
  }
}

function failure([first, ...others]: readonly Problem[]): InputError {
  return new InputError([first?.message, ...others.map(formatProblem)].join('\n'), first);
}

function withImportHint(problem: Problem): Problem {
  const isLostAbsoluteImport = problem.message.startsWith('the import `/');
  return isLostAbsoluteImport
    ? { ...problem, message: `${problem.message} Name the folder that holds it with -I.` }
    : problem;
}

export class Subject {
  readonly format: Format;
  readonly model: Model;
  readonly interpreter: Interpreter;
  /** It has no tests. */
  readonly suite: Suite;
  private readonly loader: FormatLoader;

  constructor(ksy: string, root: string, importPaths: readonly string[]) {
    requireFile(ksy);
    const path = resolve(ksy);
    const found = findSuiteFiles(root, { importPaths });
    const read = readFormat(path, suitePath(root, path));
    const others = found.formats.filter((other) => other !== path);
    const files = {
      ...found,
      // Reading every format of a large collection takes seconds, and only an opaque type can name one without an import.
      formats: read.text.includes('ks-opaque-types') ? [path, ...others] : [path],
      importable: [...others, ...found.importable],
      faultyFormats: [],
      // `kstest run` in the current folder would find imports there.
      importPaths: [...new Set([...found.importPaths, process.cwd()])],
    };
    this.loader = new FormatLoader(files, noMemo);
    const { formats } = this.loader;
    const format = formats.get(read.id);
    if (format?.file !== read.file) throw new InputError('its header says that it must not compile.', { file: ksy });
    this.format = format;
    this.interpreter = interpreterOf({ formats });
    this.model = this.interpreter.model;
    const flaws = closureOf(format, formats).flatMap((each) => this.model.flawOf(each) ?? []);
    if (flaws.length > 0) throw failure(flaws.map(withImportHint));
    const { layout } = found;
    this.suite = {
      root,
      layout,
      importPaths: files.importPaths,
      formats,
      tests: [],
      compilerErrorCases: [],
      testSources: new Map(),
    };
  }

  /** Throws what keeps the interpreter from reading the format. */
  requireReadable(): void {
    try {
      this.interpreter.load(this.format.id);
    } catch (error) {
      throw error instanceof BrokenFormat ? failure([error.problem]) : error;
    }
  }

  /** A test with no file and no data. Throws what is wrong with it. */
  planInMemory(body: Omit<KstBody, 'data'>): Test {
    const [draft] = this.draftsOf(renderKst({ id: this.format.id, data: { hex: '' }, ...body }), NO_FILE);
    if (!draft) throw new Error('a .kst without cases is one test');
    return this.plan(draft, NO_FILE);
  }

  /** The arguments of the top-level type, from the expressions of `--param`. */
  params(expressions: readonly string[] = []): Constant[] {
    try {
      return this.planInMemory({ params: expressions }).params;
    } catch (error) {
      if (!(error instanceof InputError) || error.place?.file !== NO_FILE) throw error;
      throw new InputError(`${error.detail.replace('`params`', '--param')} Give each one as --param EXPRESSION.`);
    }
  }

  /** What the `data` of a `.kst` at this path is relative to. */
  dataFolderOf(kst: string): string {
    const { root, layout } = this.suite;
    const inSpecs = suitePath(root, resolve(kst)).startsWith('spec/ks/');
    return layout === 'upstream' && inSpecs ? join(root, 'src') : dirname(resolve(kst));
  }

  /** Throws an error if the draft is invalid. `file` is the `.kst` that it is in, or would be in. */
  plan(draft: TestDraft, file: string): Test {
    const context = { file, dataFolder: this.dataFolderOf(file), loader: this.loader, model: this.model };
    const body = planTest(draft, this.format, context);
    if ('problems' in body) throw failure(body.problems);
    if (body.untyped) throw failure([body.untyped]);
    return { kind: 'test', name: 'Sample', identifier: 'sample', file, line: draft.line, ...body };
  }

  /** The tests of a `.kst` of this format. */
  draftsOf(text: string, file: string): TestDraft[] {
    const kst = readKstFile(text, file);
    if ('problems' in kst) throw failure(kst.problems);
    if (kst.id.text === this.format.id) return kst.drafts;
    throw new InputError(`this is a test of \`${kst.id.text}\`, not of \`${this.format.id}\`.`, {
      file,
      line: kst.id.line,
    });
  }
}

/** `importPaths` are those of `-I`. The ones in the suite's `kstest.yaml` are searched after them. */
export async function openSubject(ksy: string, importPaths: readonly string[] = []): Promise<Subject> {
  requireFile(ksy);
  const root = suiteRootOf(ksy);
  return new Subject(ksy, root, [...importPaths, ...(await loadSettings(root)).importPaths]);
}
