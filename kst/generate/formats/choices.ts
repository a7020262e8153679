/** The random choices behind one generated format: which constructs it may use, and what its parts are called. */
import type { Construct } from '../constructs.js';
import type { Random } from '../random.js';
import { COLLIDING_NAMES, SINGLE_NAMES } from '../risky-names.js';

/** A way to go on, how likely it is beside the others, and whether it is possible here. */
export type Option<Result> = [isPossible: boolean, weight: number, take: () => Result];

/** Most risky names fail in some language. With more in one format, the first would hide the others. */
const MAX_RISKY_NAMES = 2;

export class Choices {
  /** How many more members the format should get. It is kept small, so that one bug seldom hides another. */
  membersLeft: number;
  private count = 0;
  private readonly risky: string[];
  private readonly used = new Map<string, string>();

  constructor(
    readonly random: Random,
    private readonly constructs: ReadonlySet<Construct>,
  ) {
    this.membersLeft = random.between(4, 12);
    const singles = Array.from({ length: random.between(1, MAX_RISKY_NAMES) }, () => random.pick(SINGLE_NAMES));
    this.risky = !this.has('names') ? [] : [...new Set(random.chance(15) ? random.pick(COLLIDING_NAMES) : singles)];
  }

  has(construct: Construct): boolean {
    return this.constructs.has(construct);
  }

  /** Sometimes true, if the format may use the construct. */
  tries(construct: Construct, percent: number): boolean {
    return this.has(construct) && this.random.chance(percent);
  }

  /** At least one option must be possible. */
  choose<Result>(...options: Option<Result>[]): Result {
    const possible = options.filter(([isPossible]) => isPossible);
    let roll = this.random.below(possible.reduce((sum, [, weight]) => sum + weight, 0));
    for (const [, weight, take] of possible) if ((roll -= weight) < 0) return take();
    throw new Error('no option is possible');
  }

  /**
   * A new name such as `num3`. With the construct `names` it may be a risky word, or the name of something of another
   * kind: a field may be called like a type.
   */
  name(kind: 'member' | 'type' | 'enum' | 'constant', stem: string): string {
    const risky = this.random.chance(30) ? this.risky.pop() : undefined;
    const others = this.tries('names', 6)
      ? [...this.used].filter(([, usedAs]) => usedAs !== kind && usedAs !== '')
      : [];
    const [shared] = risky === undefined && others.length > 0 ? this.random.pick(others) : [];
    const name = risky ?? shared ?? `${stem}${++this.count}`;
    this.used.set(name, shared === undefined ? kind : '');
    return name;
  }
}
