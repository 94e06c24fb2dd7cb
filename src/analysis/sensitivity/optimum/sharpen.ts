/**
 * Tells active from inactive where a solver's point leaves many in doubt, as along the edge of a contact region.
 * Corrections of a working set move such an edge by one condition each; a few more interior-point steps move it at once.
 *
 * With slacks s, a step towards s u = target solves the usual conditions with  J dz - (s / u) du = -(g + target / u)
 * for each inequality g <= 0. The row of a bound is eliminated into the diagonal.
 */
import { axpy, dot } from '../../../linalg/vectors.js';
import type { Budget } from '../../../solvers/budget.js';
import { KktSystem, type Diagonal, type Drive } from '../kkt/kkt-system.js';
import { conditionSet } from '../kkt/working-set.js';
import { isBound } from '../program/conditions.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { isSameSet, membersOf } from '../vectors.js';

const MOST_STEPS = 15;
/** Each step aims at this part of the mean of s u. */
const CENTERING = 0.02;
const TO_BOUNDARY = 0.995;

/** A guess of the active set. Undefined unless the start has slacks and multipliers from an interior point. */
export async function sharpenedGuess(
  program: ParametricProgram,
  start: Linearization,
  budget: Budget,
): Promise<Uint8Array | undefined> {
  const inequalities = membersOf(program.isEquality.map((isEquality, i) => +(!isEquality && program.hasMovable(i))));
  const products = Float64Array.from(inequalities.map((i) => -start.residuals[i] * start.multipliers[i]));
  const positive = products.filter((product) => product > 0).sort();
  if (positive.length === 0) return undefined;
  const iterate = new InteriorIterate(program, inequalities, start, positive[positive.length >> 1]);
  let guess: Uint8Array | undefined;
  for (let step = 0; step < MOST_STEPS && !(await budget.shouldStop()); step++) {
    const next = iterate.advance();
    if (!next || (guess && isSameSet(guess, next))) break;
    guess = next;
  }
  return guess;
}

type Direction = Record<'primal' | 'dual' | 'slacks', Float64Array>;

class InteriorIterate {
  private readonly system: KktSystem;
  private readonly point: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly slacks: Float64Array;

  /** `barrier` is the typical s u, from which a missing slack or multiplier is made up. */
  constructor(
    private readonly program: ParametricProgram,
    private readonly inequalities: readonly number[],
    start: Linearization,
    barrier: number,
  ) {
    const working = conditionSet(program, (i) => !isBound(program.conditions[i]) && program.hasMovable(i));
    this.system = new KktSystem(program, working, start);
    this.point = start.point.slice();
    this.multipliers = start.multipliers.slice();
    this.slacks = new Float64Array(working.length);
    for (const i of inequalities) {
      const [slack, u] = [-start.residuals[i], start.multipliers[i]];
      this.slacks[i] = slack > 0 ? slack : u > 0 ? barrier / u : Math.sqrt(barrier);
      if (!(u > 0)) this.multipliers[i] = barrier / this.slacks[i];
    }
  }

  /** Takes a step, and returns the conditions whose slack it shrinks by more than their multiplier (Tapia's test). */
  advance(): Uint8Array | undefined {
    const { program, system, point, slacks, multipliers } = this;
    if (!system.factor(program.linearize(point, multipliers), this.diagonal())) return undefined;
    const mean = dot(slacks, multipliers) / this.inequalities.length;
    const targets = new Float64Array(slacks.length).fill(CENTERING * mean);
    this.correct(targets, this.direction(targets));
    const step = this.direction(targets);

    const active = program.isEquality.slice();
    const length = TO_BOUNDARY / this.fastestFall(step, active);
    if (!(length > 0)) return undefined;
    axpy(length, step.primal, point);
    axpy(length, step.dual, multipliers);
    axpy(length, step.slacks, slacks);
    return active;
  }

  private diagonal(): Diagonal {
    const { program, inequalities, slacks: s, multipliers: u } = this;
    const diagonal = { variables: new Float64Array(program.variableCount), conditions: new Float64Array(s.length) };
    for (const i of inequalities) {
      const condition = program.conditions[i];
      if (isBound(condition)) diagonal.variables[condition.variable] += u[i] / s[i];
      else diagonal.conditions[i] = -s[i] / u[i];
    }
    return diagonal;
  }

  private drive(targets: Float64Array): Drive {
    const { program, system, inequalities, slacks: s, multipliers: u } = this;
    const drive = { stationarity: system.at.lagrangianGradient.slice(), residuals: system.at.residuals.slice() };
    for (const i of inequalities) {
      const condition = program.conditions[i];
      const residual = (drive.residuals[i] += targets[i] / u[i]);
      if (isBound(condition)) drive.stationarity[condition.variable] += (condition.sign * residual * u[i]) / s[i];
    }
    return drive;
  }

  private direction(targets: Float64Array): Direction {
    const { system, inequalities, slacks: s, multipliers: u } = this;
    const { primal, dual, residuals } = system.solve(this.drive(targets), 'rough');
    const direction = { primal, dual, slacks: new Float64Array(s.length) };
    for (const i of inequalities) {
      if (!system.working[i]) dual[i] = (residuals[i] * u[i]) / s[i];
      direction.slacks[i] = targets[i] / u[i] - residuals[i] - s[i];
    }
    return direction;
  }

  /** Mehrotra's corrector: the targets allow for the term ds du that a Newton step leaves out. */
  private correct(targets: Float64Array, { slacks, dual }: Direction): void {
    for (const i of this.inequalities) targets[i] -= slacks[i] * dual[i];
  }

  /** The fastest relative fall of a slack or a multiplier. Sets `active` where the slack falls faster. */
  private fastestFall({ slacks, dual }: Direction, active: Uint8Array): number {
    let fastest = TO_BOUNDARY;
    for (const i of this.inequalities) {
      const ofSlack = slacks[i] / this.slacks[i];
      const ofMultiplier = dual[i] / this.multipliers[i];
      active[i] = Number(ofSlack < ofMultiplier);
      fastest = Math.max(fastest, -ofSlack, -ofMultiplier);
    }
    return fastest;
  }
}
