/** When two floats count as equal. The assertions of every target follow this rule, each in its own language. */
export const ABSOLUTE_TOLERANCE = 1e-6;
export const RELATIVE_TOLERANCE = 1e-5;

/** Both bounds must hold, so `0.333333` matches the `f4` nearest to a third, and `1.0e-7` does not match `-1.0e-7`. */
export function floatsMatch(first: number, second: number): boolean {
  if (first === second || (Number.isNaN(first) && Number.isNaN(second))) return true;
  const difference = Math.abs(first - second);
  const size = Math.max(Math.abs(first), Math.abs(second));
  return difference <= ABSOLUTE_TOLERANCE && difference <= RELATIVE_TOLERANCE * size;
}
