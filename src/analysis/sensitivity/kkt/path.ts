/**
 * Follows the solution of a quadratic program whose linear parts move with t. It is piecewise linear in t: a piece
 * ends where a slack or a multiplier reaches 0, and one condition then enters or leaves the working set.
 */
import { addTransposedProduct } from '../../../linalg/products.js';
import { axpy } from '../../../linalg/vectors.js';
import type { Budget } from '../../../solvers/budget.js';
import { KktSystem, type Drive, type Step } from './kkt-system.js';
import { solveCleanly } from './noise.js';

/** A point that solves the program at t = 0. Working conditions have residuals of exactly 0, the others no multiplier. */
export interface PathStart {
  readonly system: KktSystem;
  readonly multipliers: Float64Array;
  readonly residuals: Float64Array;
}

export interface PathChange {
  readonly at: number;
  readonly condition: number;
  readonly becomes: 'active' | 'inactive';
}

/**
 * Why a path ends early: nothing feasible lies beyond, the optimum runs off or jumps, conditions with dependent
 * gradients curve apart, or the work ran out.
 */
export interface Obstacle {
  readonly kind: 'infeasible' | 'unbounded' | 'nonconvex' | 'tangent' | 'limit';
  readonly condition?: number;
}

export interface Block {
  readonly condition: number;
  readonly distance: number;
}

/** What remains of a gradient, relative to it, when it lies in the span of the working set. */
const DEPENDENCE = 1e-9;
/** Relative differences up to this are ties. */
const ROUNDING = 1e-11;

/** The first condition whose slack or multiplier reaches 0 along a step. Ties go to the lowest index (Murty's rule). */
export function firstBlock(
  { system, multipliers, residuals }: PathStart,
  step: Step,
  direction = 1,
): Block | undefined {
  const [{ isEquality }, { working }] = [system.program, system];
  let [condition, nearest] = [-1, Infinity];
  for (let i = 0; i < working.length; i++) {
    if (isEquality[i] && working[i]) continue;
    const rate = direction * (working[i] ? -step.dual[i] : step.residuals[i]);
    if (!((isEquality[i] ? Math.abs(rate) : rate) > 0)) continue;
    const distance = isEquality[i] ? 0 : (working[i] ? multipliers[i] : -residuals[i]) / rate;
    if (distance < nearest) [condition, nearest] = [i, distance];
  }
  return condition < 0 ? undefined : { condition, distance: nearest };
}

export class Path implements PathStart {
  system: KktSystem;
  readonly multipliers: Float64Array;
  readonly residuals: Float64Array;
  /** The change of z so far. */
  readonly offset: Float64Array;
  /** The rates on the current piece. */
  step: Step;
  position = 0;
  readonly changes: PathChange[] = [];
  obstacle?: Obstacle;
  /** Whether the variables, or the multipliers, have moved at a single t. */
  readonly hasJumped = { primal: false, dual: false };

  constructor(
    start: PathStart,
    private readonly drive: Drive,
  ) {
    this.system = start.system;
    this.multipliers = start.multipliers.slice();
    this.residuals = start.residuals.slice();
    this.step = solveCleanly(this.system, drive);
    this.offset = new Float64Array(this.step.primal.length);
  }

  /** Goes on to t = `end`. With an end of 0 it finds the piece on which the path sets out. */
  async follow(end: number, budget: Budget): Promise<this> {
    const mostChanges = 50 + 10 * this.multipliers.length;
    for (;;) {
      const isPulled = this.system.anchors.some((j) => this.step.primal[j] !== 0);
      const condition = isPulled ? undefined : this.advanceTo(end);
      if (!isPulled && condition === undefined) return this;
      const isSpent = this.changes.length > mostChanges || (await budget.shouldStop());
      const kind = isSpent ? 'limit' : this.pivot(condition);
      if (kind) return Object.assign(this, { obstacle: { kind, condition } });
      this.step = solveCleanly(this.system, this.drive);
    }
  }

  /** Gives the Hessian the present multipliers, as it needs once they have jumped. */
  relinearize(): Obstacle['kind'] | undefined {
    const { program, working, at } = this.system;
    const there = program.linearize(at.point, this.multipliers.slice());
    const system = new KktSystem(program, working, { ...there, jacobian: at.jacobian });
    if (!system.factorAnchored() || system.hasNegativeCurvature) return 'nonconvex';
    this.system = system;
    this.step = solveCleanly(system, this.drive);
    this.hasJumped.dual = false;
    return undefined;
  }

  /** Moves along the current piece, and returns the condition that ends it before t = `end`. */
  private advanceTo(end: number): number | undefined {
    const block = firstBlock(this, this.step);
    const left = end - this.position;
    const isClear = !block || block.distance > left - ROUNDING * end;
    const distance = isClear ? left : Math.max(0, block.distance);
    this.move(this.step, distance);
    this.position = isClear ? end : this.position + distance;
    return isClear ? undefined : block.condition;
  }

  private pivot(condition: number | undefined): Obstacle['kind'] | undefined {
    if (condition !== undefined) {
      const sign = Math.sign(this.step.residuals[condition]);
      return this.system.working[condition] ? this.release(condition) : this.take(condition, sign);
    }
    // The drive tilts a direction that was flat.
    const stationarity = new Float64Array(this.offset.length);
    for (const j of this.system.anchors) stationarity[j] = -this.step.primal[j];
    return this.slide(solveCleanly(this.system, { stationarity }));
  }

  private move({ primal, dual, residuals }: Step, distance: number): void {
    if (distance === 0) return;
    axpy(distance, primal, this.offset);
    axpy(distance, dual, this.multipliers);
    axpy(distance, residuals, this.residuals);
  }

  /** `sign` is that of its violation. A gradient that depends on the working set takes over one member's multiplier. */
  take(entering: number, sign: number): Obstacle['kind'] | undefined {
    const shares = expressInWorkingSet(this.system, [entering]);
    if (!shares) return this.switchTo({ entering });
    const dual = shares.map((share) => -sign * share);
    const still = new Float64Array(dual.length);
    const block = firstBlock(this, { ...this.step, dual, residuals: still });
    if (!block) return 'infeasible';
    dual[entering] = sign;
    dual.forEach((rate, i) => {
      const [before, change] = [this.multipliers[i], block.distance * rate];
      this.multipliers[i] = Math.abs(before + change) <= ROUNDING * Math.abs(change) ? 0 : before + change;
    });
    this.hasJumped.dual ||= block.distance > 0;
    return this.switchTo({ entering, leaving: block.condition });
  }

  private release(leaving: number): Obstacle['kind'] | undefined {
    const residuals = new Float64Array(this.residuals.length);
    residuals[leaving] = 1;
    const away = solveCleanly(this.system, { residuals });
    const curvature = away.dual[leaving];
    if (curvature > 0) return this.switchTo({ leaving });
    away.residuals[leaving] = -1;
    return curvature === 0 ? this.slide(away, leaving) : 'nonconvex';
  }

  /** Along a direction without curvature, as in an LP, the solution goes at once to the next condition. */
  private slide(direction: Step, leaving?: number): Obstacle['kind'] | undefined {
    const block = firstBlock(this, direction);
    if (!block) return 'unbounded';
    if (this.system.working[block.condition]) return 'nonconvex';
    this.move(direction, block.distance);
    this.hasJumped.primal ||= block.distance > 0;
    return this.switchTo({ entering: block.condition, leaving });
  }

  private switchTo({ entering, leaving }: { entering?: number; leaving?: number }): Obstacle['kind'] | undefined {
    const working = this.system.working.slice();
    if (leaving !== undefined) [working[leaving], this.multipliers[leaving]] = [0, 0];
    if (entering !== undefined) [working[entering], this.residuals[entering]] = [1, 0];
    const system = new KktSystem(this.system.program, working, this.system.at);
    if (!system.factorAnchored() || system.hasNegativeCurvature) return 'nonconvex';
    this.system = system;
    if (leaving !== undefined) this.changes.push({ at: this.position, condition: leaving, becomes: 'inactive' });
    if (entering !== undefined) this.changes.push({ at: this.position, condition: entering, becomes: 'active' });
    return undefined;
  }
}

/**
 * The factors with which the working set's gradients add up to the sum of these conditions' gradients, each times
 * its weight. Undefined if there are none.
 */
export function expressInWorkingSet(
  system: KktSystem,
  conditions: readonly number[],
  weights: ArrayLike<number> = [1],
): Float64Array | undefined {
  const { program, at } = system;
  const negated = new Float64Array(program.conditions.length);
  conditions.forEach((i, k) => (negated[i] = -weights[k]));
  const remainder = new Float64Array(at.point.length);
  addTransposedProduct(program.jacobianPattern, at.jacobian, negated, remainder);
  const size = remainder.reduce((most, entry, j) => (program.isMovable(j) ? Math.max(most, Math.abs(entry)) : most), 0);
  const { dual } = solveCleanly(system, { stationarity: remainder });
  addTransposedProduct(program.jacobianPattern, at.jacobian, dual, remainder);
  return system.variables.every((j) => Math.abs(remainder[j]) <= DEPENDENCE * size) ? dual : undefined;
}

export function describeObstacle({ program }: KktSystem, { kind, condition }: Obstacle): string {
  const name = condition === undefined ? undefined : program.conditions[condition].name;
  const place = name === undefined ? '' : ` at ${name}`;
  if (kind === 'limit') return `the changes of the active set did not end within the limits${place}`;
  if (kind === 'unbounded') return `the linearized model becomes unbounded${place}`;
  if (kind === 'tangent') return `constraints with dependent gradients curve apart${place}`;
  if (kind === 'nonconvex') return `the optimum jumps${place}`;
  return name !== undefined && program.held.boundaries.has(name)
    ? `the solution crosses the boundary ${name}`
    : `the linearized constraints cannot be met beyond ${name}`;
}
