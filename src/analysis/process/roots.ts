const BISECTIONS = 55;

/** By bisection. Without a change of sign, the end that is nearer to one. */
export function rootOfFalling(f: (x: number) => number, lower: number, upper: number): number {
  if (f(lower) <= 0) return lower;
  if (f(upper) >= 0) return upper;
  for (let count = 0; count < BISECTIONS; count++) {
    const middle = (lower + upper) / 2;
    if (f(middle) > 0) lower = middle;
    else upper = middle;
  }
  return (lower + upper) / 2;
}
