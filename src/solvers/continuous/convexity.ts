/** What can be proved about a program from its expressions. */
import { CurvatureProver } from '../../../ad/curvature.js';
import { AFFINE, type Bending } from '../../../ad/curvature-shape.js';
import { ZERO, type Expr } from '../../../ad/graph.js';
import type { Interval } from '../../../ad/interval/arithmetic.js';
import { scale, sub } from '../../../ad/sum.js';
import { Region, type Condition } from '../../../formulations/disjunctive/region.js';
import { boxOf } from '../../../formulations/model/values.js';
import type { ModelProgram, Row } from '../model-program.js';
import { checkFirstOrder } from '../nonlinear/first-order.js';
import type { NonlinearProgram, PrimalDualPoint } from '../nonlinear/program.js';

/** As loose as the interior-point method's own test of a solution. */
const OPTIMALITY_TOLERANCE = 1e-6;
const CLEARLY_NEGATIVE = -1e-6;

export interface Knowledge {
  readonly impliedRanges?: ReadonlyMap<Expr, Interval>;
  /** Rows that need not hold. */
  readonly optionalRows?: ReadonlySet<number>;
}

/** A prover, and the region over which its proofs hold. The region contains every feasible point. */
export interface Proofs {
  readonly prover: CurvatureProver;
  readonly region: Region;
}

function conditionsOf({ body, lower, upper }: Row): Condition[] {
  if (lower === upper) return [{ residual: sub(body, upper), isEquality: true }];
  const residuals = [...(upper < Infinity ? [sub(body, upper)] : []), ...(lower > -Infinity ? [sub(lower, body)] : [])];
  return residuals.map((residual) => ({ residual, isEquality: false }));
}

export class Convexity {
  /** The rows' bodies, and then the objective that is minimized. */
  readonly bodies: readonly Expr[];
  private stated?: Proofs;
  private tight?: Proofs & { readonly isEmpty: boolean };
  private isConvexAsStated?: boolean;
  private isConvexAtBest?: boolean;

  constructor(
    private readonly program: ModelProgram,
    private readonly knowledge: Knowledge = {},
  ) {
    const { rows, model, objectiveSign } = program;
    this.bodies = [...rows.map(({ body }) => body), scale(objectiveSign, model.objective?.expr ?? ZERO)];
  }

  /** Whether the objective and every constraint are convex. */
  get isConvex(): boolean {
    return (this.isConvexAtBest ??= this.isConvexOver(this.proofs));
  }

  /** Whether interval arithmetic alone shows that there is no feasible point. */
  get isEmpty(): boolean {
    return this.tightened.isEmpty;
  }

  /** Over the stated bounds if those are enough, and else over the bounds that the constraints imply. */
  get proofs(): Proofs {
    return this.needsNoTightening ? this.asStated : this.tightened;
  }

  /**
   * A first-order point is a global minimum if the Lagrangian is convex: each row with a multiplier must bend the way
   * that its sign asks. So an equation that is only pressed from its convex side does no harm.
   */
  provesOptimal(bounds: NonlinearProgram, point: PrimalDualPoint, tolerance = 0): boolean {
    const isAccurate = tolerance <= OPTIMALITY_TOLERANCE / 100;
    if (this.isConvexAtBest && isAccurate) return true;
    if (!this.tight && this.isPlainlyNonconvex(bounds, point)) return false;
    if (this.isConvex && isAccurate) return true;
    const { proofs } = this;
    if (!this.bendingOf(point.rowMultipliers.length, proofs).isConvex) return false;
    const usable = point.rowMultipliers.map((y, i) =>
      y !== 0 && this.bendingOf(i, proofs)[y > 0 ? 'isConvex' : 'isConcave'] ? y : 0,
    );
    return checkFirstOrder(bounds, point.x, usable).optimalityError <= OPTIMALITY_TOLERANCE;
  }

  private get needsNoTightening(): boolean {
    return (this.isConvexAsStated ??= this.isConvexOver(this.asStated));
  }

  private get asStated(): Proofs {
    return (this.stated ??= this.proofsOver(new Region(boxOf(this.program.model))));
  }

  private get tightened(): Proofs & { readonly isEmpty: boolean } {
    if (this.tight) return this.tight;
    const { model, rows } = this.program;
    const region = new Region(boxOf(model));
    const isEmpty = !region.impose(rows.filter((_, i) => !this.knowledge.optionalRows?.has(i)).flatMap(conditionsOf));
    return (this.tight = { ...this.proofsOver(region), isEmpty });
  }

  private proofsOver(region: Region): Proofs {
    const { impliedRanges } = this.knowledge;
    return { region, prover: new CurvatureProver((node) => impliedRanges?.get(node) ?? region.known(node)) };
  }

  private bendingOf(row: number, { prover }: Proofs): Bending {
    return this.program.functions.isLinearRow[row] ? AFFINE : prover.shapeOf(this.bodies[row]);
  }

  private isConvexOver(proofs: Proofs): boolean {
    const { rows } = this.program;
    const isConvexRow = ({ lower, upper }: Row, i: number): boolean => {
      const { isConvex, isConcave } = this.bendingOf(i, proofs);
      return (isConvex || upper === Infinity) && (isConcave || lower === -Infinity);
    };
    return this.bendingOf(rows.length, proofs).isConvex && rows.every(isConvexRow);
  }

  /** A negative minor of order 1 or 2 in the Lagrangian's Hessian saves the search for a proof. */
  private isPlainlyNonconvex(
    { functions, lower, upper }: NonlinearProgram,
    { x, rowMultipliers }: PrimalDualPoint,
  ): boolean {
    const { rowStart, columns } = functions.hessianPattern;
    const hessian = new Float64Array(columns.length);
    const weights = new Float64Array(functions.rowCount).fill(1);
    weights.set(rowMultipliers);
    functions.hessian(x, weights, hessian);
    const diagonal = x.map((_, j) =>
      rowStart[j + 1] > rowStart[j] && columns[rowStart[j + 1] - 1] === j ? hessian[rowStart[j + 1] - 1] : 0,
    );
    for (let j = 0; j < x.length; j++) {
      for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
        const i = columns[k];
        const minor = i === j ? diagonal[j] : 1.001 * diagonal[i] * diagonal[j] - hessian[k] ** 2;
        if (minor < CLEARLY_NEGATIVE && lower[i] < upper[i] && lower[j] < upper[j]) return true;
      }
    }
    return false;
  }
}
