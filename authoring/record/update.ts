/** Refreshes the expectations of a `.kst` in place. Only the values that changed are rewritten, so comments and layout are kept. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isMap, isScalar, type Scalar } from 'yaml';
import { printValue } from '../../kst/expression/printer.js';
import type { Model } from '../../kst/ksy/model.js';
import type { Check, Test } from '../../kst/plan.js';
import { AssertionEvaluator, meetsExpectation } from '../../kst/reference/assertions.js';
import { asReadError, ReadError } from '../../kst/reference/errors.js';
import { isExpected, readTest } from '../../kst/reference/judge.js';
import type { Limits } from '../../kst/reference/limits.js';
import { fromConstant, toConstant } from '../../kst/reference/spelling.js';
import { List, type Struct, type Value } from '../../kst/reference/values.js';
import { leavesOf } from '../../kst/suite/expected-value.js';
import type { AssertionDraft, TestDraft, Written } from '../../kst/suite/kst-file.js';
import { globOf } from '../../kst/suite/samples.js';
import { InputError, type Problem } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { parseYaml, type YamlFile, type YamlPath } from '../../support/yaml.js';
import { hasOwnName } from './assertions.js';
import { yamlValue } from './kst-text.js';
import { readSample, requireFile, type Subject } from './subject.js';

/** The longest array and byte array that are written as one expectation. */
const MAX_ITEMS = 4096;
const MAX_BYTES = 65536;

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

function answerTo({ actual }: Check, evaluator: AssertionEvaluator): Value | ReadError {
  try {
    return evaluator.evaluate(actual);
  } catch (error) {
    return asReadError(error);
  }
}

function stillHolds(old: Check, answer: Value | ReadError, model: Model): boolean {
  if (answer instanceof ReadError)
    return old.kind === 'throws' && answer.isParseError && isExpected(answer, old.exception);
  if (old.kind !== 'equal' || answer === null) return old.kind === 'null' && answer === null;
  // An expectation in terms of other fields is a rule, and not a recorded value.
  return old.expected.kind !== 'constant' || meetsExpectation(answer, fromConstant(old.expected.value, model));
}

/** Or why there is none. */
function expectationFor(answer: Value | ReadError): Expectation | string {
  if (answer instanceof ReadError) {
    return hasOwnName(answer) ? { key: 'exception', text: answer.kind } : `it fails with ${answer.describe()}`;
  }
  if (answer === null) return { key: 'expected', text: 'null' };
  const isTooLong =
    answer instanceof List ? answer.length > MAX_ITEMS : answer instanceof Uint8Array && answer.length > MAX_BYTES;
  const constant = isTooLong ? undefined : toConstant(answer);
  const isFinite = constant && leavesOf(constant).every((leaf) => leaf.kind !== 'float' || Number.isFinite(leaf.value));
  if (!isFinite) return 'its value is too large, or of a kind that a test cannot spell.';
  return { key: 'expected', text: printValue(constant) };
}

class Updater {
  readonly changes: Problem[] = [];
  readonly stale: Problem[] = [];
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly yaml: YamlFile,
    private readonly limits: Limits,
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
    return this.subject.plan(draft, this.yaml.file);
  }

  private refresh(draft: TestDraft, path: YamlPath, assertion: AssertionDraft, question: Check, root: Struct): void {
    const answer = answerTo(question, new AssertionEvaluator(root, this.subject.model));
    const old = this.planned(draft, assertion);
    if (!(old instanceof InputError) && stillHolds(old, answer, this.subject.model)) return;
    const expectation = expectationFor(answer);
    if (typeof expectation === 'string') return this.leave(assertion.line, expectation);
    const fresh = this.checkOf(draft, assertion, expectation);
    if (fresh instanceof InputError) return this.leave(assertion.line, fresh.detail);
    this.replace(path, assertion.line, question.text, expectation);
  }

  private refreshParsing(test: Test, path: YamlPath, error: ReadError | undefined): void {
    const { exception } = test;
    const anew = 'Record it anew with --force.';
    if (error && !error.isParseError) this.leave(test.line, error.describe());
    else if (error && !exception) this.leave(test.line, `parsing now fails with ${error.describe()} ${anew}`);
    else if (exception && !error) this.leave(exception.line, `parsing no longer fails. ${anew}`);
    else if (exception && error && !isExpected(error, exception)) {
      this.replace(path, exception.line, 'parsing', { key: 'exception', text: error.kind });
    }
  }

  update(draft: TestDraft, path: YamlPath): void {
    const test = this.plan({ ...draft, asserts: [] });
    const reading = readTest(test, this.subject.interpreter, { limits: this.limits, skipsCustomProcessors: true });
    if ('kind' in reading) {
      return this.leave(test.line, 'problem' in reading ? reading.problem.message : reading.error.describe());
    }
    this.refreshParsing(test, path, reading.error);
    draft.asserts.forEach((assertion, index) => {
      // A stale expectation may not even be of the right type, so each `actual` is typed without its own.
      const question = this.checkOf(draft, assertion, { key: 'exception', text: 'EndOfStreamError' });
      if (question instanceof InputError) this.leave(assertion.line, question.detail);
      else if (!reading.error) this.refresh(draft, [...path, 'asserts', index], assertion, question, reading.root);
    });
  }
}

/** Refreshes each test of the file whose input is one of `samples`. */
export function updateTest(subject: Subject, samples: readonly string[], kst: string, limits: Limits): Update {
  samples.forEach(requireFile);
  const text = readText(kst);
  const drafts = subject.draftsOf(text, kst);
  const dataFolder = subject.dataFolderOf(kst);
  const reads = (draft: TestDraft, sample: string): boolean =>
    draft.data instanceof Uint8Array
      ? readSample(sample).equals(draft.data)
      : resolve(dataFolder, draft.data.text) === resolve(sample);
  const unused = samples.find((sample) => !drafts.some((draft) => reads(draft, sample)));
  if (unused !== undefined) {
    const hasGlob = drafts.some((draft) => globOf(draft, { root: subject.suite.root, file: kst, dataFolder }));
    const hint = hasGlob ? ' The assertions of a glob hold for all its files, so one file cannot refresh them.' : '';
    throw new InputError(`no test in this file has ${unused} as its \`data\`.${hint}`, { file: kst });
  }

  const updater = new Updater(subject, parseYaml(text, kst), limits);
  const cases = drafts.filter(({ caseName }) => caseName);
  for (const draft of drafts.filter((one) => samples.some((sample) => reads(one, sample)))) {
    updater.update(draft, draft.caseName ? ['cases', cases.indexOf(draft)] : []);
  }
  const lineEnd = readFileSync(kst).includes('\r\n') ? '\r\n' : '\n';
  return { text: updater.text().replaceAll('\n', lineEnd), changes: updater.changes, stale: updater.stale };
}
