/**
 * Groups failing tests by cause. Shrinking each would take too long, so a few are shrunk at a time, and the others are
 * put with a cause when they fail alike and have all that its smallest example is made of.
 */
import { open, sizeOf, type Example } from '../../../kst/generate/examples/example.js';
import { traitsOf } from '../../../kst/generate/examples/traits.js';
import { failingOf, shrinkExamples, type Failing, type Runner } from './shrink-examples.js';
import { areAlike, isMisreading } from './symptom.js';

export interface FailingTest extends Failing {
  name: string;
}

export interface Cause extends Failing {
  traits: string[];
  /** The tests that were shrunk to it. */
  shrunk: string[];
  /** The tests that were not shrunk, and probably fail for this cause too. */
  similar: string[];
  /** The test of a known cause that this is the same as. */
  knownAs?: string;
}

export interface Grouping {
  /** Those of the most tests come first. */
  causes: Cause[];
  /** The tests that fail, but pass with the reference interpreter's values in place of their own assertions. */
  notReproduced: string[];
  /** The tests that were left when `limit` was reached. */
  left: string[];
}

/** A wrong value says nothing of its cause, so several such tests are shrunk at once. */
const MISREADINGS_PER_WAVE = 3;

function traitsOfExample(example: Example): string[] {
  const tools = open(example);
  return tools ? traitsOf(tools.model) : [];
}

type Described = Failing & { traits: string[] };

function covers(cause: Described, test: Described): boolean {
  return areAlike(cause.symptom, test.symptom) && cause.traits.every((trait) => test.traits.includes(trait));
}

function isSame(first: Described, second: Described): boolean {
  return covers(first, second) && covers(second, first);
}

/** The first test of each symptom, and no two of one format. */
function nextWave<Test extends Failing>(tests: readonly Test[], most: number): Test[] {
  const counts = new Map<string, number>();
  const formats = new Set<string>();
  const wave = tests.filter(({ symptom, example }) => {
    const [key, places] = isMisreading(symptom) ? ['', MISREADINGS_PER_WAVE] : [symptom, 1];
    const format = JSON.stringify([...example.documents]);
    if (counts.get(key) === places || formats.has(format)) return false;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    formats.add(format);
    return true;
  });
  return wave.slice(0, most);
}

/** `known` are small failing tests whose causes need no report. At most `limit` tests are shrunk. */
export async function groupByCause(
  tests: readonly FailingTest[],
  known: readonly FailingTest[],
  runner: Runner,
  limit: number,
): Promise<Grouping> {
  const describe = <Test extends Failing>(test: Test): Test & Described => ({
    ...test,
    traits: traitsOfExample(test.example),
  });
  const knownCauses = known.map((test): Cause => ({ ...describe(test), shrunk: [], similar: [], knownAs: test.name }));
  // Many formats have all the traits of a known wrong value by chance. Such a cause counts only once a test shrinks to it.
  const causes = knownCauses.filter(({ symptom }) => !isMisreading(symptom));
  const notReproduced: string[] = [];
  let left = tests
    .map((test) => ({ ...describe(test), size: sizeOf(test.example.documents, test.example.data) }))
    .sort((first, second) => first.size - second.size);
  for (let budget = limit; ;) {
    left = left.filter((test) => !causes.find((cause) => covers(cause, test))?.similar.push(test.name));
    const wave = nextWave(left, budget);
    if (wave.length === 0) break;
    budget -= wave.length;
    left = left.filter((test) => !wave.includes(test));
    await runner.run(wave.map(({ example }) => example));
    const again = wave.flatMap(({ name, example }) => {
      const failing = failingOf(example, runner.verdictOf(example));
      if (failing && failing.verdict.reason !== 'invalid_test') return { ...failing, name };
      notReproduced.push(name);
      return [];
    });
    for (const [at, smallest] of (await shrinkExamples(again, runner)).map(describe).entries()) {
      const cause = [...causes, ...knownCauses].find((other) => isSame(other, smallest)) ?? {
        ...smallest,
        shrunk: [],
        similar: [],
      };
      cause.shrunk.push(again[at]?.name ?? '');
      if (!causes.includes(cause)) causes.push(cause);
    }
  }
  const count = ({ shrunk, similar }: Cause): number => shrunk.length + similar.length;
  const found = causes.filter((cause) => count(cause) > 0).sort((first, second) => count(second) - count(first));
  return { causes: found, notReproduced, left: left.map(({ name }) => name) };
}
