/** Adds up how far a point is from meeting bounds, constraints and complements. */
import type { Expr } from '../../ad/graph.js';
import { sub } from '../../ad/sum.js';
import { isNegligible, reachOf, type Slopes } from './small-scale.js';
import type { Evaluated } from './statement-values.js';
import type { Complement, Constraint, Variable } from './types.js';

/** A constraint holds if it is off by no more than this, plus the rounding error of its own terms. */
export const FEASIBILITY_TOLERANCE = 1e-6;
const ROUNDING_ALLOWANCE = 1e-12;
/** Below this, a residual whose terms all vanish is taken for 0. */
const NOISE = 1e-9;

export interface Violations {
  readonly isFeasible: boolean;
  /**
   * Feasible, and not merely through the absolute tolerance, as i = 9e-7 is for i = 3e-7. A point at which a solver
   * did not converge counts as a solution only with this.
   */
  readonly isClearlyFeasible: boolean;
  /** The largest violation; Infinity where something is undefined. */
  readonly violation: number;
  /** What is violated most, for messages. */
  readonly worst?: string;
}

/** A violation within the tolerance that may still be large for its own scale. Telling takes a gradient. */
interface Doubt {
  readonly label: string;
  readonly amount: number;
  readonly isLarge: () => boolean;
  /** That of a constraint. */
  readonly residual?: Expr;
}

function sizeOf(left: Evaluated, right: Evaluated): number {
  return Math.max(Math.abs(left.value), left.magnitude, Math.abs(right.value), right.magnitude);
}

export class Tally {
  private isFeasible = true;
  private violation = 0;
  private worst?: string;
  private readonly doubts: Doubt[] = [];
  private readonly equations: [Evaluated, Evaluated][] = [];

  constructor(private readonly slopes: Slopes) {}

  /** `kind` and `name` are joined only when needed, as most statements hold. */
  record(kind: string, name: string, amount: number, magnitude = 0): void {
    const violation = Number.isNaN(amount) ? Infinity : amount;
    const allowed = FEASIBILITY_TOLERANCE + ROUNDING_ALLOWANCE * magnitude;
    if (violation === Infinity || violation > allowed) this.isFeasible = false;
    if (violation > this.violation) [this.violation, this.worst] = [violation, `${kind} ${name}`];
  }

  recordVariable({ name, type }: Variable, value: number, lower: number, upper: number): void {
    const excess = Math.max(lower - value, value - upper);
    this.record('the bounds of', name, excess, Math.abs(value));
    if (!isNegligible(excess, reachOf(value, lower, upper)))
      this.doubts.push({ label: `the bounds of ${name}`, amount: excess, isLarge: () => true });
    if (type !== 'continuous') this.record('the integrality of', name, Math.abs(value - Math.round(value)));
  }

  recordConstraint({ name, relation: { sense } }: Constraint, next: () => Evaluated): void {
    const [first, second] = [next(), next()];
    if (sense === '>=') this.recordComparison(name, second, first, false);
    else this.recordComparison(name, first, second, sense === '=');
    if (sense === 'between') this.recordComparison(name, second, next(), false);
  }

  /** left <= right, or left = right. */
  private recordComparison(name: string, left: Evaluated, right: Evaluated, isEquality: boolean): void {
    const excess = Number.isFinite(left.value - right.value) ? left.value - right.value : NaN;
    const amount = isEquality ? Math.abs(excess) : excess;
    this.record('the constraint', name, amount, Math.max(left.magnitude, right.magnitude));
    if (isEquality) this.equations.push([left, right]);
    if (!this.isFeasible || isNegligible(amount, sizeOf(left, right))) return;
    const residual = sub(left.expr, right.expr);
    const isLarge = (): boolean => !isNegligible(amount, this.slopes.largestChange(residual));
    this.doubts.push({ label: `the constraint ${name}`, amount, isLarge, residual });
  }

  /** For its scale, a pair fails when a member is clearly negative, or both are clearly positive. */
  recordComplement({ name }: Complement, next: () => Evaluated): void {
    const members = [next(), next()];
    const least = Math.min(members[0].value, members[1].value);
    this.record('the complement', name, Math.abs(least));
    const offending = least > 0 ? members : members.filter(({ value }) => value < 0);
    const suspects = offending.filter(({ value, magnitude }) => !isNegligible(Math.abs(value), magnitude));
    if (!this.isFeasible || suspects.length < (least > 0 ? 2 : 1)) return;
    const isClear = ({ expr, value }: Evaluated): boolean =>
      !isNegligible(Math.abs(value), this.slopes.largestChange(expr));
    const isLarge = (): boolean => (least > 0 ? suspects.every(isClear) : suspects.some(isClear));
    this.doubts.push({ label: `the complement ${name}`, amount: Math.abs(least), isLarge });
  }

  /** A constraint that is off by more than noise, and by much once the equations have told its variables' units. */
  private largeAmongEquations(): Doubt | undefined {
    const doubts = this.doubts.filter(({ amount }) => amount > NOISE);
    const residuals = doubts.flatMap(({ residual }) => residual ?? []);
    if (residuals.length === 0) return undefined;
    const equations = this.equations.map(([a, b]) => ({ residual: sub(a.expr, b.expr), size: sizeOf(a, b) }));
    const reaches = this.slopes.reachesUnder(equations, residuals);
    return doubts.find(
      ({ amount, residual }) => residual && !isNegligible(amount, this.slopes.largestChange(residual, reaches)),
    );
  }

  finish(): Violations {
    const { violation, doubts } = this;
    const tiny = this.isFeasible ? (doubts.find((doubt) => doubt.isLarge()) ?? this.largeAmongEquations()) : undefined;
    const isFeasible = this.isFeasible && !tiny;
    return {
      isFeasible,
      isClearlyFeasible: isFeasible && doubts.every(({ amount }) => amount <= NOISE),
      violation,
      worst: tiny ? `${tiny.label}, whose terms are so small that it needs rescaling,` : this.worst,
    };
  }
}
