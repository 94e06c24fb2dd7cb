/** Tie lines and triangles in the space of mole fractions. */
import type { Coexistence } from './types.js';

/** A path that stays in a triangle for less than this, in mole fraction, only touches it. */
const GRAZING = 1e-7;

/** The farthest that any phase is from its partner, in mole fraction; Infinity if their kinds differ. */
export function separation(a: Coexistence, b: Coexistence): number {
  if (a.length !== b.length || a.some(({ kind }, k) => kind !== b[k].kind)) return Infinity;
  return Math.max(
    ...a.flatMap(({ moleFractions }, k) => moleFractions.map((x, i) => Math.abs(x - b[k].moleFractions[i]))),
  );
}

/** The tie line with its ends in the order that is nearer to the reference. */
export function alignedWith(reference: Coexistence, tie: Coexistence): Coexistence {
  const reversed = tie.toReversed();
  return separation(reference, reversed) < separation(reference, tie) ? reversed : tie;
}

export function sidesOf([a, b, c]: Coexistence): Coexistence[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

export function midpoint([a, b]: Coexistence): number[] {
  return a.moleFractions.map((x, i) => (x + b.moleFractions[i]) / 2);
}

/** The middle of the stretch on which a straight path in a ternary diagram first runs through one of the triangles. */
export function firstCrossing(
  from: readonly number[],
  to: readonly number[],
  triangles: readonly Coexistence[],
): number[] | undefined {
  const length = Math.hypot(...from.map((x, i) => to[i] - x));
  const middles = triangles
    .map((triangle) => stretchWithin(triangle, from, to))
    .flatMap(([enter, leave]) => ((leave - enter) * length > GRAZING ? (enter + leave) / 2 : []));
  const share = Math.min(...middles);
  return share < Infinity ? from.map((x, i) => x + share * (to[i] - x)) : undefined;
}

/** The shares of the path between which it is on the inner side of all three sides. */
function stretchWithin(triangle: Coexistence, from: readonly number[], to: readonly number[]): [number, number] {
  const corners = triangle.map(({ moleFractions }) => moleFractions);
  let [enter, leave] = [0, 1];
  for (const [k, opposite] of corners.entries()) {
    const [a, b] = [corners[(k + 1) % 3], corners[(k + 2) % 3]];
    const area = (x: readonly number[]): number => (b[0] - a[0]) * (x[1] - a[1]) - (b[1] - a[1]) * (x[0] - a[0]);
    const [start, end] = [from, to].map((x) => area(x) / area(opposite));
    if (start < 0 && end < 0) return [0, 0];
    if (start < 0) enter = Math.max(enter, start / (start - end));
    if (end < 0) leave = Math.min(leave, start / (start - end));
    if (!Number.isFinite(start + end)) return [0, 0];
  }
  return [enter, leave];
}
