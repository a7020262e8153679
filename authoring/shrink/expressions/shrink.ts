/**
 * Shrinks failing expressions to their smallest forms. A round tries the next step of every failure in one run, so the
 * number of builds follows the depth of the shrinking, not the number of failures.
 */
import { isFailure, type Verdict } from '../../../aggregate/results/result.js';
import { fieldsOf } from '../../../kst/generate/expressions/fields.js';
import { shapeOf, smallerShapes, smallerValues } from '../../../kst/generate/expressions/smaller.js';
import { printTerm, type Term } from '../../../kst/generate/expressions/term.js';

/** Runs terms on one job. The verdicts are in their order. */
export type Judge = (terms: readonly Term[]) => Promise<Verdict[]>;

export interface Finding {
  term: Term;
  verdict: Verdict;
  /** The names of the tests that shrank to it. */
  tests: string[];
}

function keyOf(term: Term): string {
  const { seq, data } = fieldsOf(term);
  return JSON.stringify([printTerm(term), seq, data.toString('hex')]);
}

/** A wrong value must not shrink to a build error, which would be another bug. */
function kindOf({ status, reason }: Verdict): string {
  return `${status} ${reason}`;
}

/** Joins failures of the same kind and shape, so that only one of them is shrunk further. */
function merged(findings: readonly Finding[]): Finding[] {
  const byShape = new Map<string, Finding>();
  for (const finding of findings) {
    const key = `${kindOf(finding.verdict)} ${shapeOf(finding.term)}`;
    const first = byShape.get(key);
    byShape.set(key, first ? { ...first, tests: [...first.tests, ...finding.tests] } : finding);
  }
  return [...byShape.values()];
}

class Shrinker {
  private readonly verdicts = new Map<string, Verdict | undefined>();

  constructor(private readonly judge: Judge) {}

  /** Runs the terms that have not run yet. */
  async learn(terms: readonly Term[]): Promise<void> {
    const unknown = new Map(terms.map((term) => [keyOf(term), term]));
    for (const key of this.verdicts.keys()) unknown.delete(key);
    const verdicts = unknown.size > 0 ? await this.judge([...unknown.values()]) : [];
    [...unknown.keys()].forEach((key, index) => this.verdicts.set(key, verdicts[index]));
  }

  verdictOf(term: Term): Verdict | undefined {
    return this.verdicts.get(keyOf(term));
  }

  /** Undefined when no finding has a smaller form among `smaller`. */
  async step(findings: readonly Finding[], smaller: (term: Term) => Term[]): Promise<Finding[] | undefined> {
    await this.learn(findings.flatMap(({ term }) => smaller(term)));
    const next = findings.map((finding) => {
      for (const term of smaller(finding.term)) {
        const verdict = this.verdictOf(term);
        if (verdict && kindOf(verdict) === kindOf(finding.verdict)) return { ...finding, term, verdict };
      }
      return finding;
    });
    return next.some((finding, index) => finding !== findings[index]) ? merged(next) : undefined;
  }
}

/** Runs the tests, and gives the smallest form of each failure. Those that the most tests shrank to come first. */
export async function shrinkFailures(tests: ReadonlyMap<string, Term>, judge: Judge): Promise<Finding[]> {
  const shrinker = new Shrinker(judge);
  await shrinker.learn([...tests.values()]);
  let findings = merged(
    [...tests].flatMap(([name, term]) => {
      const verdict = shrinker.verdictOf(term);
      return verdict && isFailure(verdict.status) ? [{ term, verdict, tests: [name] }] : [];
    }),
  );
  // Values have far more candidates than shapes, so they wait until the failures have merged.
  for (;;) {
    const next = (await shrinker.step(findings, smallerShapes)) ?? (await shrinker.step(findings, smallerValues));
    if (!next) return findings.sort((left, right) => right.tests.length - left.tests.length);
    findings = next;
  }
}
