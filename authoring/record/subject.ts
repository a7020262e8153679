/** One `.ksy`, named on the command line, in the suite around it. Tests of it can be planned without being on disk. */
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { findSuiteFiles, kindOfPath, suitePath } from '../../kst/suite/discovery.js';
import { closureOf, FormatLoader, readFormat } from '../../kst/suite/formats.js';
import { readKstFile, type TestDraft } from '../../kst/suite/kst-file.js';
import { Model } from '../../kst/ksy/model.js';
import type { Format, Suite, Test } from '../../kst/plan.js';
import { noMemo } from '../../kst/suite/source-file.js';
import { planTest } from '../../kst/suite/test-plan.js';
import { formatProblem, InputError, type Problem } from '../../support/errors.js';

const ROOT_MARKS = ['kstest.yaml', 'native', 'spec/ks'];

/** The nearest folder at or above the file's that looks like the root of a suite, else the file's own. */
export function suiteRootOf(file: string): string {
  const start = dirname(resolve(file));
  for (let folder = start; ; folder = dirname(folder)) {
    // Far above, a `native` folder is more likely someone else's.
    const marks =
      folder === start || folder === process.cwd() ? ROOT_MARKS : ROOT_MARKS.filter((mark) => mark !== 'native');
    if (marks.some((mark) => existsSync(join(folder, mark)))) return folder;
    if (folder === dirname(folder)) return start;
  }
}

export function requireFile(path: string): void {
  const kind = kindOfPath(path);
  if (kind !== 'file')
    throw new InputError(kind ? 'this is a folder, not a file.' : 'there is no such file.', { file: path });
}

function failure([first, ...others]: readonly Problem[]): InputError {
  return new InputError([first?.message, ...others.map(formatProblem)].join('\n'), first);
}

export class Subject {
  readonly format: Format;
  readonly model: Model;
  /** It has no tests. */
  readonly suite: Suite;
  private readonly loader: FormatLoader;

  constructor(ksy: string, root: string, importPaths: readonly string[]) {
    requireFile(ksy);
    const path = resolve(ksy);
    const found = findSuiteFiles(root, { importPaths });
    const files = {
      ...found,
      formats: [path, ...found.formats.filter((other) => other !== path)],
      faultyFormats: [],
      // `kstest run` in the current folder would find imports there.
      importPaths: [...new Set([...found.importPaths, process.cwd()])],
    };
    this.loader = new FormatLoader(files, noMemo);
    const { formats } = this.loader;
    const read = readFormat(path, suitePath(root, path));
    const format = formats.get(read.id);
    if (format?.file !== read.file) throw new InputError('its header says that it must not compile.', { file: ksy });
    this.format = format;
    this.model = new Model(formats);
    const flaws = closureOf(format, formats).flatMap((each) => this.model.flawOf(each) ?? []);
    if (flaws.length > 0) throw failure(flaws);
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

  /** What the `data` of a `.kst` at this path is relative to. */
  dataFolderOf(kst: string): string {
    const { root, layout } = this.suite;
    const inSpecs = suitePath(root, resolve(kst)).startsWith('spec/ks/');
    return layout === 'upstream' && inSpecs ? join(root, 'src') : dirname(resolve(kst));
  }

  /** Throws what is wrong with the draft. `file` is the `.kst` that it is in, or would be in. */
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
