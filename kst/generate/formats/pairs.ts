/** Counts the pairs of constructs that generated formats combine. */
import type { Member } from '../../ksy/declarations.js';
import { CONSTRUCTS, constructsOf, typesReadBy, type Construct } from '../constructs.js';
import type { GeneratedFormat } from './formats.js';

export interface Pair {
  first: Construct;
  second: Construct;
  /** How many formats combine the two. */
  formats: number;
}

/** Two constructs are combined when one is on a member, and the other on or inside that member or its neighbour. */
function pairsIn({ model, reached }: GeneratedFormat): Set<string> {
  const constructs = new Map([...reached].map((member) => [member, constructsOf(member, model)]));
  const pairs = new Set<string>();
  for (const [member, own] of constructs) {
    const siblings = [...member.owner.members.values()];
    const at = siblings.indexOf(member);
    const near = new Set<Member>(siblings.slice(Math.max(0, at - 1), at + 2));
    for (const each of near)
      for (const type of typesReadBy(each, model)) for (const inner of type.members.values()) near.add(inner);
    for (const other of new Set([...near].flatMap((each) => constructs.get(each) ?? []))) {
      for (const construct of own) pairs.add(`${construct} ${other}`).add(`${other} ${construct}`);
    }
  }
  return pairs;
}

export class PairCounter {
  private readonly counts = new Map<string, number>();

  add(format: GeneratedFormat): void {
    for (const pair of pairsIn(format)) this.counts.set(pair, (this.counts.get(pair) ?? 0) + 1);
  }

  /** Every pair of the constructs that are not turned off. */
  pairs(without: ReadonlySet<string>): Pair[] {
    const constructs = CONSTRUCTS.filter((construct) => !without.has(construct));
    return constructs.flatMap((first, at) =>
      constructs
        .slice(at + 1)
        .map((second) => ({ first, second, formats: this.counts.get(`${first} ${second}`) ?? 0 })),
    );
  }
}
