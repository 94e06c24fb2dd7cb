/**
 * Equation 5.16 of Rico-Ramirez (1998), applied at each fork of a tree of regions.
 *
 * Source: [g <= 0, rA_k = 0] or [g >= 0, rB_k = 0], for k = 1..n.
 * Target: rA_k = +-pA_k, rB_k = +-pB_k and g = pA_0 - pB_0, with p >= 0, and for k = 0..n
 *
 *     (pA_k + SA) complementary to (pB_k + SB),     SA = sum_k pA_k,  SB = sum_k pB_k.
 *
 * Like 5.16, these n + 1 equations hold every product pA_i pB_j and keep the system square. Grouped this way each is
 * a plain complement, and their Jacobian is regular whenever one term is violated, where the cyclic sums of 5.16 are
 * singular at equal residuals. With more terms, a leaf's residual is the sum of the +-p_k along its path.
 *
 * A residual of unknown sign is split into p+ - p-. The pair p+ p- = 0 would be degenerate while its term holds, so it
 * is regularized to p+ complementary to (p- + S), with the S of the other term.
 */
import { mul, step } from '../../../ad/functions.js';
import { ONE, type Expr } from '../../../ad/graph.js';
import { eq } from '../../../ad/relation.js';
import { add, sub, sum } from '../../../ad/sum.js';
import { isOnBoundary } from './conditions.js';
import type { Lifting } from './lifting.js';
import { isFork, type Fork, type RegionTree } from './region-tree.js';
import { assign, symbolsIn, valueOf, type Parts } from './signed-parts.js';
import { inferSigns, type Sign } from './signs.js';
import type { Zone } from './zone.js';

/** Sets the variables of a subtree, and returns the residuals of the leaf that applies within it. */
type Completion = (watched: readonly number[], x: Float64Array) => number[];

class ResidualForm {
  private forks = 0;

  constructor(
    private readonly name: string,
    private readonly slotCount: number,
    private readonly everywhere: Zone,
    private readonly lifting: Lifting,
  ) {}

  /**
   * `offsets` are the sums of the residual variables on the path to this subtree, by slot. `weight` is 1 where
   * that path is taken, and else 0.
   */
  write(tree: RegionTree, weight: Expr, offsets?: readonly Expr[]): Completion {
    if (isFork(tree)) return this.writeFork(tree, weight, offsets);
    this.lifting.addWeight(tree.terms, weight);
    const places = tree.equations.map(({ name, residual }, slot) => {
      this.lifting.constraint(`${name}.residual`, eq(residual, offsets?.[slot] ?? 0));
      return this.lifting.watch(residual);
    });
    return (watched) => places.map((place) => watched[place]);
  }

  private writeFork(fork: Fork, weight: Expr, offsets?: readonly Expr[]): Completion {
    const stem = `${this.name}.fork${++this.forks}`;
    const slots = inferSigns(fork, this.slotCount, this.everywhere, offsets === undefined);
    const residuals = [0, 1].map((branch) =>
      slots.map(({ signs }, k) => this.parts(stem, branch, k + 1, signs[branch])),
    );
    const needsSlacks = !slots.some(({ marksBoundary }) => marksBoundary);
    const slacks = needsSlacks ? [0, 1].map((branch) => this.parts(stem, branch, 0, 1)) : [[], []];
    if (needsSlacks)
      this.lifting.constraint(
        `${stem}.boundary`,
        eq(fork.boundary.residual, sub(valueOf(slacks[0]), valueOf(slacks[1]))),
      );
    const branches = residuals.map((each, branch) => (needsSlacks ? [slacks[branch], ...each] : each));
    const totals = branches.map((each) => sum(each.flatMap(symbolsIn)));
    this.writeComplements(stem, branches, totals);
    // A branch holds where its total is 0. Unlike the sign of the boundary, this also decides at a jump.
    const isSecond = step(sub(totals[0], totals[1]));

    const boundary = this.lifting.watch(fork.boundary.residual);
    const completions = fork.branches.map((tree, branch) =>
      this.write(
        tree,
        mul(weight, branch === 0 ? sub(1, isSecond) : isSecond),
        residuals[branch].map((parts, k) => add(offsets?.[k] ?? 0, valueOf(parts))),
      ),
    );
    return (watched, x) => {
      const values = completions.map((completion) => completion(watched, x));
      const isAbove = isOnBoundary(fork.boundary, watched[boundary])
        ? Math.hypot(...values[1]) < Math.hypot(...values[0])
        : watched[boundary] > 0;
      const applying = values[Number(isAbove)];
      for (const branch of [0, 1]) {
        assign(slacks[branch], branch === 0 ? watched[boundary] : -watched[boundary], x);
        residuals[branch].forEach((parts, k) => assign(parts, values[branch][k] - applying[k], x));
      }
      return applying;
    };
  }

  private parts(stem: string, branch: number, slot: number, sign: Sign): Parts {
    const name = `${stem}.p${'AB'[branch]}${slot}`;
    if (sign !== 0) return [{ ...this.lifting.variable(name), sign }];
    return [1, -1].map((each) => ({ ...this.lifting.variable(`${name}_${each > 0 ? 'plus' : 'minus'}`), sign: each }));
  }

  private writeComplements(stem: string, branches: readonly (readonly Parts[])[], totals: readonly Expr[]): void {
    branches[0].forEach((_, k) => {
      const [a, b] = branches.map((slots, branch) =>
        slots.length === 1 ? totals[branch] : sum(symbolsIn(slots[k]), totals[branch]),
      );
      this.lifting.complement(`${stem}.pair${k + 1}`, a, b);
      branches.forEach((slots, branch) => {
        if (slots[k].length === 1) return;
        const [plus, minus] = symbolsIn(slots[k]);
        const pair = [plus, add(minus, totals[1 - branch])];
        this.lifting.complement(`${stem}.split${'AB'[branch]}${k + 1}`, pair[branch], pair[1 - branch]);
      });
    });
  }
}

/** Every leaf has `slotCount` equations, aligned with one another. */
export function writeResidualForm(
  name: string,
  tree: RegionTree,
  slotCount: number,
  everywhere: Zone,
  lifting: Lifting,
): void {
  lifting.onComplete(new ResidualForm(name, slotCount, everywhere, lifting).write(tree, ONE));
}
