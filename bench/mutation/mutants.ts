/** A mutant is a runtime's source with one small bug in it. */
import { createHash } from 'node:crypto';

export interface Mutant {
  /** The characters from `start` up to `end` are replaced with `replacement`. */
  start: number;
  end: number;
  replacement: string;
  /** Where `start` is. Both count from 1. */
  line: number;
  column: number;
  /** The first line of the statement that holds the change. */
  statementLine: number;
  /** The function that holds the change. */
  within: string;
}

/** Such as `312:9 >=`. `harmless.yaml` names mutants in the same way. */
export function nameOf({ line, column, replacement }: Mutant): string {
  return `${line}:${column} ${replacement}`;
}

export function mutate(source: string, { start, end, replacement }: Mutant): string {
  return source.slice(0, start) + replacement + source.slice(end);
}

/** A random sample that depends only on the seed, in the order of the source. */
export function sample(mutants: readonly Mutant[], seed: string, count: number): Mutant[] {
  const rank = (mutant: Mutant): string =>
    createHash('sha256')
      .update(`${seed} ${nameOf(mutant)}`)
      .digest('hex');
  return mutants
    .map((mutant) => ({ mutant, rank: rank(mutant) }))
    .sort((left, right) => (left.rank < right.rank ? -1 : 1))
    .slice(0, count)
    .map(({ mutant }) => mutant)
    .sort((left, right) => left.start - right.start);
}
