/** Refreshes the expectations of a `.kst` in place. Only the values that changed are rewritten, so all else stays. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isMap, isScalar, type Scalar } from 'yaml';
import { fitValue } from '../../kst/suite/expected-value.js';
import { printValue } from '../../kst/expression/printer.js';
import type { AssertionDraft, TestDraft, Written } from '../../kst/suite/kst-file.js';
import type { Check, Test } from '../../kst/plan.js';
import type { Seen } from '../../runners/observe/observation.js';
import { observe } from '../../runners/observe/observe.js';
import { InputError, type Problem } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { parseYaml, type YamlFile, type YamlPath } from '../../support/yaml.js';
import { valueOf } from './assertions.js';
import { yamlValue } from './kst-text.js';
import type { Context } from './context.js';
import { requireFile } from './subject.js';

/** Whatever an assertion compares whole is taken whole, up to this. */
const WHOLE = { values: 1, items: 4096, bytes: 65536 };
const FLOAT_TOLERANCE = 1e-6;

type Expectation = { key: 'expected' | 'exception'; text: string };

export interface Update {
  text: string;
  changes: Problem[];
  /** Assertions that were left as they are, and why. */
  stale: Problem[];
}

function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function isSame(old: Check, fresh: Check): boolean {
  if (old.kind === 'throws' && fresh.kind === 'throws') return old.exception.name === fresh.exception.name;
  if (old.kind !== 'equal' || fresh.kind !== 'equal') return old.kind === fresh.kind;
  // An expectation in terms of other fields is a rule, and not a recorded value.
  if (old.expected.kind !== 'constant' || fresh.expected.kind !== 'constant') return true;
  const [before, after] = [old.expected.value, fresh.expected.value];
  if (before.kind === 'float' && after.kind === 'float') return Math.abs(before.value - after.value) < FLOAT_TOLERANCE;
  return printValue(before) === printValue(after);
}

class Updater {
  readonly changes: Problem[] = [];
  readonly stale: Problem[] = [];
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(
    private readonly context: Context,
    private readonly yaml: YamlFile,
  ) {}

  text(): string {
    return this.edits
      .toSorted((left, right) => right.start - left.start)
      .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), this.yaml.text);
  }

  private leave(line: number, message: string): void {
    this.stale.push({ file: this.yaml.file, line, message: `left as it is: ${message}` });
  }

  /** Replaces the `expected` or `exception` of the mapping at that path. */
  private replace(path: YamlPath, line: number, subject: string, { key, text }: Expectation): void {
    const owner = this.yaml.document.getIn(path, true);
    const pair =
      isMap(owner) &&
      owner.items.find((item) => isScalar(item.key) && /^ex(pected|ception)$/.test(String(item.key.value)));
    const [name, value] = pair ? ([pair.key, pair.value] as (Scalar | undefined)[]) : [];
    if (!isMap(owner) || !name?.range || !value?.range || owner.anchor || value.anchor) {
      return this.leave(line, `${subject} is now ${text}, but its expectation is shared through a YAML anchor.`);
    }
    const old = this.yaml.text.slice(value.range[0], value.range[1]).trimEnd();
    this.edits.push({ start: name.range[0], end: name.range[1], text: key });
    this.edits.push({ start: value.range[0], end: value.range[0] + old.length, text: yamlValue(text) });
    this.changes.push({ file: this.yaml.file, line, message: `${subject}: ${old} -> ${yamlValue(text)}` });
  }

  private checkOf(draft: TestDraft, { line, actual }: AssertionDraft, { key, text }: Expectation): Check | InputError {
    const written: Written = { ...actual, text, verbatim: false };
    const assertion =
      key === 'expected'
        ? { line, actual, expected: written }
        : { line, actual, exception: { type: written, messages: {} } };
    return this.planned(draft, assertion);
  }

  private planned(draft: TestDraft, assertion: AssertionDraft): Check | InputError {
    return attempt(() => this.plan({ ...draft, asserts: [assertion] }).checks[0] as Check);
  }

  private plan(draft: TestDraft): Test {
    return this.context.subject.plan(draft, this.yaml.file);
  }

  private expectationOf(seen: Seen, { actual }: Check): Expectation | string {
    if (seen.kind === 'error')
      return seen.name ? { key: 'exception', text: seen.name } : `it fails with ${seen.message}`;
    if (seen.kind === 'null') return { key: 'expected', text: 'null' };
    const value = valueOf(seen);
    if (!value) return 'its value is too large, or of a kind that a test cannot spell.';
    return { key: 'expected', text: printValue(fitValue(this.context.subject.model, value, actual.type) ?? value) };
  }

  private refresh(draft: TestDraft, path: YamlPath, assertion: AssertionDraft, question: Check, seen: Seen): void {
    const expectation = this.expectationOf(seen, question);
    if (typeof expectation === 'string') return this.leave(assertion.line, expectation);
    const fresh = this.checkOf(draft, assertion, expectation);
    if (fresh instanceof InputError) return this.leave(assertion.line, fresh.detail);
    const old = this.planned(draft, assertion);
    if (old instanceof InputError || !isSame(old, fresh))
      this.replace(path, assertion.line, question.text, expectation);
  }

  async update(draft: TestDraft, path: YamlPath): Promise<void> {
    const { subject, bench, python } = this.context;
    // A stale expectation may not even be of the right type, so each `actual` is typed without its own.
    const asked = draft.asserts.flatMap((assertion, index) => {
      const question = this.checkOf(draft, assertion, { key: 'exception', text: 'EndOfStreamError' });
      if (!(question instanceof InputError)) return [{ assertion, question, at: [...path, 'asserts', index] }];
      this.leave(assertion.line, question.detail);
      return [];
    });
    const { exception, ...parsing } = this.plan({ ...draft, asserts: [] });
    const test = { ...parsing, checks: asked.map(({ question }) => question) };
    const { root, answers } = await observe(bench, python, {
      test,
      model: subject.model,
      sampling: WHOLE,
      answersOnly: true,
    });

    const anew = 'Record it anew with --force.';
    if (root.kind === 'error' && exception && root.name) {
      if (root.name !== exception.name)
        this.replace(path, exception.line, 'parsing', { key: 'exception', text: root.name });
    } else if (root.kind === 'error') this.leave(draft.line, `parsing now fails with ${root.message}. ${anew}`);
    else if (exception) this.leave(exception.line, `parsing no longer fails. ${anew}`);
    answers.forEach((seen, index) => {
      const each = asked[index];
      if (each) this.refresh(draft, each.at, each.assertion, each.question, seen);
    });
  }
}

/** Refreshes those tests of the file whose input is `data`. */
export async function updateTest(context: Context, data: string, kst: string): Promise<Update> {
  requireFile(data);
  const { subject } = context;
  const text = readText(kst);
  const drafts = subject.draftsOf(text, kst);
  const hasData = (draft: TestDraft): boolean =>
    draft.data instanceof Uint8Array
      ? readFileSync(data).equals(draft.data)
      : resolve(subject.dataFolderOf(kst), draft.data.text) === resolve(data);
  if (!drafts.some(hasData)) throw new InputError(`no test in this file has ${data} as its \`data\`.`, { file: kst });

  const updater = new Updater(context, parseYaml(text, kst));
  const cases = drafts.filter(({ caseName }) => caseName);
  for (const draft of drafts.filter(hasData))
    await updater.update(draft, draft.caseName ? ['cases', cases.indexOf(draft)] : []);
  const lineEnd = readFileSync(kst).includes('\r\n') ? '\r\n' : '\n';
  return { text: updater.text().replaceAll('\n', lineEnd), changes: updater.changes, stale: updater.stale };
}
