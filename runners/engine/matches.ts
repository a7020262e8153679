/** `matches` in a `.kst`: compares every value of a test's data with the reference's, or with a snapshot. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { failedVerdict, type Failure, type Verdict } from '../../aggregate/results/result.js';
import { BrokenFormat } from '../../kst/ksy/model.js';
import type { Suite, Test } from '../../kst/plan.js';
import { ReadError } from '../../kst/reference/errors.js';
import { Interpreter, type Reading } from '../../kst/reference/interpreter.js';
import { bytesOfTest } from '../../kst/reference/judge.js';
import { compareValues, GAPS, type Comparison } from '../../kst/reference/walk/compare.js';
import { nameOfMember, outlineOf, type Outline } from '../../kst/reference/walk/outline.js';
import { valuesOfReading } from '../../kst/reference/walk/reference-values.js';
import { renderSnapshot, valuesOfSnapshot } from '../../kst/reference/walk/snapshot.js';
import { decisionAt, type ExpectedValues } from '../../kst/reference/walk/value-file.js';
import { suitePath } from '../../kst/suite/discovery.js';
import { InputError } from '../../support/errors.js';
import { readText } from '../../support/text.js';
import { checkLabel } from '../codegen/assertion-message.js';
import { invalidVerdict } from './entries.js';
import { walkInputs, type WalkInput, type WalkRequest } from './walk.js';

const MAX_SNAPSHOT_BYTES = 256 * 1024 * 1024;

function skipped(message: string): Verdict {
  return { status: 'skipped', elapsed: 0, failure: { message } };
}

/** The verdict of a test whose expected values cannot be had. */
function verdictForError(error: unknown): Verdict {
  if (error instanceof ReadError) return skipped(`the reference cannot list the values: ${error.describe()}`);
  if (error instanceof BrokenFormat) return invalidVerdict([error.problem]);
  if (error instanceof InputError) return invalidVerdict([error.toProblem({ file: '' })]);
  throw error;
}

/** The expected values of the `matches` tests of one suite, as files in one folder. */
export class Expectations {
  private readonly outlines = new Map<string, Outline>();
  private files = 0;

  constructor(
    private readonly suite: Suite,
    private readonly folder: string,
    private readonly interpreter = new Interpreter(suite.formats),
  ) {}

  private outlineOf({ format }: Test): Outline {
    const outline = this.outlines.get(format) ?? outlineOf(this.interpreter.model, format);
    this.outlines.set(format, outline);
    return outline;
  }

  private newFile(): string {
    return join(this.folder, `expected-${this.files++}.txt`);
  }

  private read(test: Test): Reading {
    return this.interpreter.read(test.format, bytesOfTest(test), { params: test.params });
  }

  private fromReference(test: Test, reading = this.read(test)): ExpectedValues {
    return valuesOfReading(this.outlineOf(test), reading, this.newFile());
  }

  private fromSnapshot(test: Test, path: string, line: number): ExpectedValues {
    const file = suitePath(this.suite.root, path);
    if (!existsSync(path)) {
      const message = `the snapshot ${file} does not exist. Write it with \`kstest run --update-snapshots\`.`;
      throw new InputError(message, { file: test.file, line });
    }
    return valuesOfSnapshot(this.outlineOf(test), readText(path, file, MAX_SNAPSHOT_BYTES), file, this.newFile());
  }

  /** Or the test's verdict, when there is nothing to compare with. */
  inputFor(test: Test): WalkInput | Verdict {
    const { matches } = test;
    try {
      const expected =
        matches?.kind === 'snapshot' ? this.fromSnapshot(test, matches.path, matches.line) : this.fromReference(test);
      return { test, outline: this.outlineOf(test), expected };
    } catch (error) {
      return verdictForError(error);
    }
  }

  /** The text of the test's snapshot, as the reference reads its data. Throws a `ReadError` if it cannot. */
  snapshotFor(test: Test): string {
    const reading = this.read(test);
    if (reading.error) throw reading.error;
    return renderSnapshot(this.outlineOf(test), this.fromReference(test, reading).file);
  }

  /** The reference's own verdict on a test's `matches`. Nothing means that it holds. */
  judgeReference(test: Test): Verdict | undefined {
    const input = this.inputFor(test);
    if ('status' in input) return input;
    try {
      const own = test.matches?.kind === 'snapshot' ? this.fromReference(test) : input.expected;
      return this.verdictOf(test, compareValues(input.outline, input.expected.file, own.file));
    } catch (error) {
      return verdictForError(error);
    }
  }

  private mismatch(test: Test, { differences }: Comparison): Verdict | undefined {
    const all = [...differences.values()];
    const first = all[0]?.first;
    if (!first || !test.matches) return undefined;
    const { path, expected, actual, place } = first;
    const { matches } = test;
    const file = matches.kind === 'snapshot' ? suitePath(this.suite.root, matches.path) : test.file;
    const line = place.line ?? matches.line;
    const others = all.reduce((sum, { count }) => sum + count, -1);
    const message = [
      checkLabel({ ...test, file }, { line, text: path }),
      `  expected: ${expected}`,
      `  actual:   ${actual}`,
      ...(others > 0 ? [`  ${others} later ${others === 1 ? 'value differs' : 'values differ'} too`] : []),
    ].join('\n');
    const failure: Failure = { message, file_name: file, line_num: String(line), expression: path, expected, actual };
    return failedVerdict('failed', 'assertion', { ...failure, decision: decisionAt(place) });
  }

  /** Nothing when every value matches. A value that was not compared keeps the test from passing. */
  verdictOf(test: Test, comparison: Comparison): Verdict | undefined {
    const mismatch = this.mismatch(test, comparison);
    if (mismatch) return mismatch;
    if (comparison.endedAt !== undefined) {
      return failedVerdict('failed', 'not_run', { message: `the list of values breaks off at ${comparison.endedAt}` });
    }
    for (const [member, gaps] of comparison.gaps) {
      const gap = (['notShown', 'deep'] as const).find((each) => gaps.has(each));
      if (gap && member) return skipped(`${nameOfMember(member)} was not compared: ${GAPS[gap]}`);
    }
    return comparison.compared === 0 ? skipped('the format has no value to compare') : undefined;
  }
}

/** For tests that have passed so far. `report` is called once for each, with no verdict when all its values match. */
export async function checkMatches(
  walk: Omit<WalkRequest<WalkInput>, 'inputs' | 'report'>,
  tests: readonly Test[],
  report: (test: Test, verdict: Verdict | undefined) => void,
): Promise<void> {
  const { suite, target } = walk.context;
  const expectations = new Expectations(suite, walk.attempts.newFolder('work', 'expected'));
  const inputs = tests.flatMap((test) => {
    const input = expectations.inputFor(test);
    if ('status' in input) report(test, input);
    return 'status' in input ? [] : [input];
  });
  if (inputs.length === 0) return;
  await walkInputs({
    ...walk,
    inputs,
    report({ test, outline, expected }, { values, failure }) {
      if (failure) return report(test, failure);
      report(
        test,
        expectations.verdictOf(test, compareValues(outline, expected.file, values, target.readsAbsentAsZero)),
      );
    },
  });
}
