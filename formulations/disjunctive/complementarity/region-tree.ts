/** Regions that tile the box, as a tree of two-way choices. */
import { scaleCondition, type Alternative, type Condition } from './conditions.js';
import type { Zone } from './zone.js';

export type RegionTree = Alternative | Fork;

/** The first branch applies where the boundary's residual is at most 0, and the second where it is at least 0. */
export interface Fork {
  readonly boundary: Condition;
  readonly branches: readonly [RegionTree, RegionTree];
}

export function isFork(tree: RegionTree): tree is Fork {
  return 'boundary' in tree;
}

/** The inequality that holds in one branch. */
export function sideOf({ boundary }: Pick<Fork, 'boundary'>, branch: number): Condition {
  return scaleCondition(branch === 0 ? 1 : -1, boundary);
}

/** Each leaf, with the inequalities on the way to it. */
export function pathsOf(tree: RegionTree): { leaf: Alternative; path: Condition[] }[] {
  if (!isFork(tree)) return [{ leaf: tree, path: [] }];
  return tree.branches.flatMap((branch, i) =>
    pathsOf(branch).map(({ leaf, path }) => ({ leaf, path: [sideOf(tree, i), ...path] })),
  );
}

/** The alternatives on each side, if none straddles the boundary and neither side is empty. */
function divide(alternatives: readonly Alternative[], boundary: Condition, zone: Zone): Alternative[][] | undefined {
  const sides: Alternative[][] = [[], []];
  for (const alternative of alternatives) {
    const { lower, upper } = zone.and(alternative.region).range(boundary.form);
    if (upper > 0 && lower < 0) return undefined;
    sides[upper <= 0 ? 0 : 1].push(alternative);
  }
  return sides.every((side) => side.length > 0) ? sides : undefined;
}

/** Undefined unless every leaf's path is proved to be exactly its region: no overlap, no gap, no further inequality. */
export function regionTree(
  alternatives: readonly Alternative[],
  everywhere: Zone,
  path = everywhere,
): RegionTree | undefined {
  if (alternatives.length === 1) {
    return alternatives[0].region.every(({ form }) => path.implies(form)) ? alternatives[0] : undefined;
  }
  // Boundaries from the middle of the list come first, so that a long chain of ranges gives a shallow tree.
  const middle = Math.floor((alternatives.length - 1) / 2);
  for (const boundary of [...alternatives.slice(middle), ...alternatives.slice(0, middle)].flatMap(
    ({ region }) => region,
  )) {
    const sides = divide(alternatives, boundary, everywhere);
    if (!sides) continue;
    const [below, above] = sides.map((side, branch) =>
      regionTree(side, everywhere, path.and([sideOf({ boundary }, branch)])),
    );
    return below && above && { boundary, branches: [below, above] };
  }
  return undefined;
}
