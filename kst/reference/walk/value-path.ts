/** Where a walk is, as a path from the root object such as `chunks[0].body.width`. */
import type { TypePath } from '../../plan.js';

/** Stands where a path would, for the input as a whole. */
export const PARSING = '(parsing)';

/** A member's name, an item's index, or the type that a switch turned out to hold. */
type Step = string | number | TypePath;

export class ValuePath {
  readonly steps: Step[] = [];

  private spell(cast: (type: TypePath) => string): string {
    const parts = this.steps.map((step) => {
      if (typeof step === 'object') return cast(step);
      return typeof step === 'number' ? `[${step}]` : `.${step}`;
    });
    return parts.join('').slice(1) || PARSING;
  }

  toString(): string {
    return this.spell(() => '');
  }

  /** With the casts that an assertion needs. */
  toExpression(): string {
    return this.spell((type) => `.as<${type.join('::')}>`);
  }
}
