/** Caches what the reference adds to a failure, so that a rerun with nothing changed does not load the interpreter. */
import { isFailure, type Verdicts } from '../../aggregate/results/result.js';
import { digest } from '../../support/digest.js';
import { isTest, type RunnableEntry } from './entries.js';
import type { ReferenceReview } from './reference-review.js';
import type { VerdictCache } from './verdict-cache.js';

function hasFailureToExplain({ source }: RunnableEntry, verdicts: Verdicts): boolean {
  return isTest(source) && [...verdicts.values()].some(({ status }) => isFailure(status));
}

/** `inputs` is the key of the entry's verdicts. */
function keyOf(verdicts: Verdicts, inputs: string | undefined): string | undefined {
  return inputs && digest('explained', inputs, JSON.stringify([...verdicts]));
}

export class Explanations {
  constructor(
    private readonly review: ReferenceReview,
    private readonly cache: VerdictCache,
  ) {}

  /** The review must be loaded. */
  forFresh(entry: RunnableEntry, verdicts: Verdicts, inputs: string | undefined): Verdicts {
    if (!hasFailureToExplain(entry, verdicts)) return verdicts;
    const explained = new Map([...verdicts].map(([name, verdict]) => [name, this.review.explain(entry, verdict)]));
    this.cache.write(keyOf(verdicts, inputs), explained);
    return explained;
  }

  /** For verdicts that needed no run. */
  async forKnown(entry: RunnableEntry, verdicts: Verdicts, inputs: string | undefined): Promise<Verdicts> {
    const cached = hasFailureToExplain(entry, verdicts) ? this.cache.read(keyOf(verdicts, inputs)) : verdicts;
    if (cached) return cached;
    await this.review.load();
    return this.forFresh(entry, verdicts, inputs);
  }
}
