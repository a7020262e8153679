/** Finds the failures to shrink, and the known causes to set aside. */
import { applyKnownFailures, loadKnownFailures } from '../../../aggregate/known-failures/known-failures.js';
import { failedVerdict, isFailure } from '../../../aggregate/results/result.js';
import { loadSuite } from '../../../ci/api.js';
import { membersOf } from '../../../kst/generate/constructs.js';
import { exampleOf, open, type Example } from '../../../kst/generate/examples/example.js';
import type { Suite, Test } from '../../../kst/plan.js';
import { interpreterOf } from '../../../kst/reference/interpreter.js';
import { bytesOfTest, judgeTest } from '../../../kst/reference/judge.js';
import { splitSuite } from '../../../kst/suite/format-sets.js';
import { packagePath } from '../../../support/package-path.js';
import type { FailingTest } from './causes.js';
import { verdictOf, type ExampleRunner } from './example-runner.js';
import { failingOf } from './shrink-examples.js';

export interface Failures {
  failing: FailingTest[];
  /** The failures that are not shrunk, each with the reason. */
  skipped: { name: string; why: string }[];
  ran: number;
}

/** A test of the built-in suite stands for a known cause only if it is this small. A larger one has too many traits. */
const MAX_KNOWN_MEMBERS = 6;

/** A string says why the test cannot be shrunk. */
function exampleOfTest(test: Test, suite: Suite, needsReading: boolean): Example | string {
  const format = suite.formats.get(test.format);
  if (!format || test.untyped) return 'its format has an error';
  const example = exampleOf(format, suite.formats, bytesOfTest(test), test.params);
  if (!open(example)) return 'the reference interpreter rejects its format';
  const isSound = !needsReading || judgeTest(test, interpreterOf(suite)).kind === 'passed';
  return isSound ? example : 'the reference interpreter does not pass it either';
}

export async function failuresOfSuite(
  suite: Suite,
  filters: string[] | undefined,
  runner: ExampleRunner,
): Promise<Failures> {
  const verdicts = await runner.runSuite(suite, filters);
  const failures: Failures = { failing: [], skipped: [], ran: verdicts.size };
  for (const set of splitSuite(suite)) {
    for (const test of set.tests) {
      const { name } = test;
      const verdict = verdictOf(verdicts, name);
      if (!verdict || !isFailure(verdict.status)) continue;
      const needsReading = verdict.status !== 'format_build_failed';
      const example = test.kind === 'test' ? exampleOfTest(test, set, needsReading) : 'the test has an error';
      const failing = typeof example === 'string' ? undefined : failingOf(example, verdict);
      if (verdict.known !== undefined) failures.skipped.push({ name, why: 'it is a known failure' });
      else if (failing) failures.failing.push({ ...failing, name });
      else failures.skipped.push({ name, why: String(example) });
    }
  }
  return failures;
}

export async function failuresOfExamples(
  examples: ReadonlyMap<string, Example>,
  runner: ExampleRunner,
): Promise<Failures> {
  await runner.run([...examples.values()]);
  const failing = [...examples].flatMap(([name, example]) => {
    const found = failingOf(example, runner.verdictOf(example));
    return found ? { ...found, name } : [];
  });
  return { failing, skipped: [], ran: examples.size };
}

function examplesOf(suite: Suite, isWanted: (test: Test) => boolean = () => true): [string, Example][] {
  return splitSuite(suite).flatMap((set) =>
    set.tests.flatMap((test): [string, Example][] => {
      const example = test.kind === 'test' && isWanted(test) ? exampleOfTest(test, set, true) : undefined;
      return typeof example === 'object' ? [[test.name, example]] : [];
    }),
  );
}

/** The small tests of the built-in suite that its `known-failures.yaml` lists for the job. */
async function builtInCauses(job: string): Promise<[string, Example][]> {
  const suite = loadSuite(packagePath('specs'));
  const failed = failedVerdict('failed', 'assertion', { message: '' });
  const listed = applyKnownFailures(
    await loadKnownFailures(suite.root),
    job,
    new Map(suite.tests.map(({ name }) => [name, failed])),
  );
  const isListed = ({ name }: Test): boolean => (listed.get(name)?.known ?? listed.get(name)?.pinned) !== undefined;
  return examplesOf(suite, isListed).filter(([, example]) => {
    const model = open(example)?.model;
    return model !== undefined && membersOf(model).length <= MAX_KNOWN_MEMBERS;
  });
}

/** Runs the known causes on the job, and returns those that still fail. `folders` are suites of small examples. */
export async function knownCauses(folders: readonly string[], runner: ExampleRunner): Promise<FailingTest[]> {
  const examples = [
    ...(await builtInCauses(runner.job)),
    ...folders.flatMap((folder) => examplesOf(loadSuite(folder))),
  ];
  return (await failuresOfExamples(new Map(examples), runner)).failing;
}
