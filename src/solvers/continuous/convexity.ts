/** What can be proved about a program from its expressions. */
import { CurvatureProver } from '../../../ad/curvature/prover.js';
import { ZERO, type Expr } from '../../../ad/graph.js';
import type { Interval } from '../../../ad/interval/arithmetic.js';
import { scale, sub } from '../../../ad/sum.js';
import { Region, type Condition } from '../../../formulations/disjunctive/region.js';
import { statementGraph } from '../../../formulations/model/statement-graph.js';
import { boxOf } from '../../../formulations/model/values.js';
import type { ModelProgram, Row } from '../model-program.js';
import { checkFirstOrder, negligibleGain, OPTIMALITY_TOLERANCE } from '../nonlinear/first-order.js';
import type { NonlinearProgram, PrimalDualPoint } from '../nonlinear/program.js';
import { hasHiddenSlope } from './hidden-slope.js';
import { findNonconvexity } from './probe.js';

/** An interior point leaves a small multiplier on every row. Above this one, the row surely matters. */
const LARGEST_IDLE_MULTIPLIER = 1e-4;
/** The most nodes of a graph on which a proof is tried against the numerical evidence. */
const LARGEST_LONG_SHOT = 300;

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
    return this.settle();
  }

  /** Decides `isConvex` now. */
  settle(): boolean {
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
    if (hasHiddenSlope(bounds, point)) return false;
    if (this.isConvexAtBest && tolerance <= OPTIMALITY_TOLERANCE / 100) return true;
    const flaw = findNonconvexity(bounds, point);
    if (flaw === 'near') return false;
    const holdsOver = (proofs: Proofs): boolean => this.hasConvexLagrangian(bounds, point, proofs, tolerance);
    if (flaw === undefined && holdsOver(this.asStated)) return true;
    // A model that is nonconvex within its bounds is seldom convex within its constraints.
    const { constraints, objective } = this.program.model;
    if (flaw && statementGraph(constraints, objective).nodes.length > LARGEST_LONG_SHOT) return false;
    return this.program.rows.length > 0 && this.tightened.region.isNarrowed && holdsOver(this.tightened);
  }

  private hasConvexLagrangian(
    bounds: NonlinearProgram,
    { x, rowMultipliers }: PrimalDualPoint,
    proofs: Proofs,
    tolerance: number,
  ): boolean {
    if (!this.bends(rowMultipliers.length, 1, proofs)) return false;
    const usable = rowMultipliers.slice();
    let needsCheck = tolerance > OPTIMALITY_TOLERANCE / 100;
    for (const [i, y] of rowMultipliers.entries()) {
      if (y === 0 || this.bends(i, y, proofs)) continue;
      if (Math.abs(y) > LARGEST_IDLE_MULTIPLIER) return false;
      [usable[i], needsCheck] = [0, true];
    }
    if (!needsCheck) return true;
    const { optimalityError, dualityGap, objective } = checkFirstOrder(bounds, x, usable);
    return optimalityError <= OPTIMALITY_TOLERANCE && dualityGap <= negligibleGain(objective);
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

  /** Whether the row, times the sign, is convex. */
  private bends(row: number, sign: number, { prover }: Proofs): boolean {
    return this.program.functions.isLinearRow[row] === 1 || prover.bends(this.bodies[row], sign);
  }

  private isConvexOver(proofs: Proofs): boolean {
    const { rows } = this.program;
    const isConvexRow = ({ lower, upper }: Row, i: number): boolean =>
      (upper === Infinity || this.bends(i, 1, proofs)) && (lower === -Infinity || this.bends(i, -1, proofs));
    return this.bends(rows.length, 1, proofs) && rows.every(isConvexRow);
  }
}
