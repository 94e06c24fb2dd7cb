/**
 * One Newton step on the optimality conditions of a new model, from the old optimum. The step solves a quadratic
 * program, whose Hessian needs starting multipliers for the inequalities. They are consistent when every inequality
 * that was given one is active after the step.
 */
import type { Budget } from '../../../solvers/budget.js';
import { KktSystem } from '../kkt/kkt-system.js';
import type { Path } from '../kkt/path.js';
import { solveQuadraticProgram } from '../kkt/quadratic-program.js';
import { conditionSet, equationsFirst } from '../kkt/working-set.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import type { Prediction } from '../result.js';
import { membersOf } from '../vectors.js';
import { subsetsBySum } from './subsets.js';

const MOST_SUBSETS = 4096;
const BISECTIONS = 20;

interface Trial {
  readonly starting: Float64Array;
  /** Missing where the program is not convex on the old active set. */
  readonly path?: Path;
}

interface Choice {
  readonly rule: Prediction['selection'];
  readonly trial: Trial;
}

export class NewtonStep {
  /** The inequalities that have a multiplier at the old optimum. */
  readonly loaded: number[];
  private readonly working: Uint8Array;

  constructor(
    private readonly program: ParametricProgram,
    private readonly at: Linearization,
    private readonly budget: Budget,
  ) {
    const candidates = conditionSet(program, (i) => at.multipliers[i] > 0);
    this.loaded = membersOf(candidates).filter((i) => !program.conditions[i].isEquality);
    this.working = equationsFirst(program, at, candidates);
  }

  /** Case A keeps the old multipliers. If that is not consistent, case B starts them all from 0. */
  async caseAOrB(): Promise<Choice> {
    const kept = await this.attempt(this.without([]));
    if (isConsistent(kept, this.loaded)) return { rule: 'case A', trial: kept };
    return { rule: 'case B', trial: await this.attempt(this.without(this.loaded)) };
  }

  /**
   * Appendix IV: the consistent starting multipliers of the largest sum, none above its old value. Linear inequalities
   * do not enter the Hessian. The nonlinear ones to drop are searched in the order of their sum, so the first
   * consistent set is the best; each dropped one then gets back as much as stays consistent.
   */
  async closestStart(): Promise<Choice> {
    const { multipliers } = this.at;
    const curved = this.loaded.filter((i) => !this.program.isLinear(i)).sort((a, b) => multipliers[a] - multipliers[b]);
    let tried = 0;
    for (const places of subsetsBySum(curved.map((i) => multipliers[i]))) {
      if (tried++ >= MOST_SUBSETS || (await this.budget.shouldStop())) break;
      const dropped = places.map((place) => curved[place]);
      let trial = await this.attempt(this.without(dropped));
      if (!isConsistent(trial, curved)) continue;
      for (const i of dropped.reverse()) trial = await this.raise(trial, i, curved);
      return { rule: 'mixed-integer', trial };
    }
    return { rule: 'case B', trial: await this.attempt(this.without(this.loaded)) };
  }

  private async raise(consistent: Trial, condition: number, curved: readonly number[]): Promise<Trial> {
    let [best, tooMuch] = [consistent, this.at.multipliers[condition]];
    for (let k = 0; k < BISECTIONS && best.path?.system.working[condition]; k++) {
      const starting = best.starting.slice();
      starting[condition] = (starting[condition] + tooMuch) / 2;
      const trial = await this.attempt(starting);
      if (isConsistent(trial, curved)) best = trial;
      else tooMuch = starting[condition];
    }
    return best;
  }

  private without(dropped: readonly number[]): Float64Array {
    const starting = this.at.multipliers.slice();
    for (const i of dropped) starting[i] = 0;
    return starting;
  }

  private async attempt(starting: Float64Array): Promise<Trial> {
    const { program, at } = this;
    const system = new KktSystem(program, this.working, program.linearize(at.point, starting));
    if (!system.factorAnchored() || system.hasNegativeCurvature) return { starting };
    return { starting, path: await solveQuadraticProgram(system, at.multipliers, this.budget) };
  }
}

function isConsistent({ starting, path }: Trial, inequalities: readonly number[]): boolean {
  return !!path && !path.obstacle && inequalities.every((i) => starting[i] === 0 || path.system.working[i]);
}
