/**
 * Shrinks failing examples. A round runs a few candidates for each of them in one build, so the number of builds
 * follows the depth of the shrinking, and not the number of failures.
 */
import { isFailure, type Verdict } from '../../../aggregate/results/result.js';
import { sizeOf, type Example } from '../../../kst/generate/examples/example.js';
import { smallerExamples } from '../../../kst/generate/examples/smaller-examples.js';
import type { ExampleRunner } from './example-runner.js';
import { symptomOf } from './symptom.js';

export interface Failing {
  example: Example;
  verdict: Verdict;
  symptom: string;
}

export type Runner = Pick<ExampleRunner, 'run' | 'hasRun' | 'verdictOf'>;

/** Candidates come smallest first, so more in a round would mostly be built for nothing. Fewer would take more builds. */
const CANDIDATES_PER_ROUND = 12;

export function failingOf(example: Example, verdict: Verdict | undefined): Failing | undefined {
  return verdict && isFailure(verdict.status) ? { example, verdict, symptom: symptomOf(verdict, example) } : undefined;
}

class Shrinking {
  isDone = false;
  private candidates: Iterator<Example>;
  private batch: Example[] = [];

  constructor(
    public smallest: Failing,
    private readonly runner: Runner,
  ) {
    this.candidates = this.candidatesOfSmallest();
  }

  nextBatch(): Example[] {
    this.batch = [];
    for (let fresh = 0; fresh < CANDIDATES_PER_ROUND;) {
      const next = this.candidates.next();
      if (next.done) break;
      this.batch.push(next.value);
      if (!this.runner.hasRun(next.value)) fresh++;
    }
    this.isDone = this.batch.length === 0;
    return this.batch;
  }

  takeVerdicts(): void {
    const size = ({ example }: Failing): number => sizeOf(example.documents, example.data);
    const [smaller] = this.batch
      .flatMap((example) => failingOf(example, this.runner.verdictOf(example)) ?? [])
      .filter(({ symptom }) => symptom === this.smallest.symptom)
      .sort((left, right) => size(left) - size(right));
    if (!smaller) return;
    this.smallest = smaller;
    this.candidates = this.candidatesOfSmallest();
  }

  private candidatesOfSmallest(): Iterator<Example> {
    const { example, verdict } = this.smallest;
    return smallerExamples(example, verdict.status !== 'format_build_failed');
  }
}

/** For each failure, an example with the same symptom of which no smaller one has that symptom. */
export async function shrinkExamples(failures: readonly Failing[], runner: Runner): Promise<Failing[]> {
  const all = failures.map((failure) => new Shrinking(failure, runner));
  for (let open = all; open.length > 0; open = open.filter(({ isDone }) => !isDone)) {
    await runner.run(open.flatMap((each) => each.nextBatch()));
    for (const each of open) each.takeVerdicts();
  }
  return all.map(({ smallest }) => smallest);
}
