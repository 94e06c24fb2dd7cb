/**
 * Model sensitivity (Ganesh and Biegler): one Newton step on the optimality conditions of a new model, from the old
 * optimum. The step solves a quadratic program, whose Hessian needs starting multipliers for the inequalities.
 * They are consistent when every inequality that was given one is active after the step.
 */
import { checkPoint } from '../../../../formulations/model/check.js';
import type { Model } from '../../../../formulations/model/model.js';
import { normInf } from '../../../linalg/vectors.js';
import { formatNumber } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import { holdModel } from '../program/conditions.js';
import { KktSystem } from '../kkt/kkt-system.js';
import { byName, conditionNames, listNames, multipliersFrom } from '../names.js';
import { describeObstacle, solveQuadraticProgram, type Path } from '../kkt/path.js';
import { describePath } from './prediction.js';
import { ParametricProgram, type Linearization } from '../program/program.js';
import type { GivenSolution, Prediction, SensitivityOptions } from '../result.js';
import { conditionSet, equationsFirst, membersOf } from '../kkt/working-set.js';

const MOST_SUBSETS = 4096;
const BISECTIONS = 20;
const LARGEST_CONTRACTION = 0.25;
const NEGLIGIBLE_STEP = 1e-8;

/** A prediction, or the reason why there is none. */
export async function predictModel(
  other: Model,
  old: Required<GivenSolution> & { readonly active: readonly string[] },
  selection: SensitivityOptions['selection'],
  budget: Budget,
): Promise<Prediction | string> {
  const x = Float64Array.from(other.variables, ({ name }) => old.variables[name]);
  const { terms } = checkPoint(other, x, new Map(Object.entries(old.terms)));
  const program = new ParametricProgram(holdModel(other, x, terms), []);
  const at = program.linearize(x, multipliersFrom(program, old));
  const undefinedRows = membersOf(at.residuals.map((residual) => Number(!Number.isFinite(residual))));
  if (undefinedRows.length > 0 || !Number.isFinite(at.objective)) {
    return `${listNames(conditionNames(program, undefinedRows)) || 'the objective'} is not defined at the old solution`;
  }

  const newton = new NewtonStep(program, at, budget);
  const choice = selection === 'mixed-integer' ? await newton.closestStart() : await newton.caseAOrB();
  const { path, starting } = choice.trial;
  if (!path)
    return 'the new model curves downward or is singular at the old solution, so a Newton step finds no minimum';
  if (path.obstacle) return `in the Newton step ${describeObstacle(path.system, path.obstacle)}`;
  if (path.system.anchors.length > 0) return 'the linearized new model does not determine every variable';

  const prediction = describePath(path, other, terms);
  const [before, after] = [new Set(old.active), new Set(prediction.active)];
  const changes = [
    ...old.active.filter((name) => !after.has(name)).map((name) => ({ at: 1, name, becomes: 'inactive' as const })),
    ...prediction.active
      .filter((name) => !before.has(name))
      .map((name) => ({ at: 1, name, becomes: 'active' as const })),
  ];
  const kept = newton.loaded.filter((i) => path.system.working[i] && starting[i] > 0);
  return {
    ...prediction,
    ...cautionFor(path),
    changes,
    selection: choice.rule,
    startingMultipliers: byName(program.conditions, starting, kept),
  };
}

/** A further step with the same matrix must be much shorter than the first, or the linearization was no guide. */
function cautionFor({ system, offset, multipliers }: Path): Pick<Prediction, 'reason'> {
  const { program, at } = system;
  const there = program.linearize(
    at.point.map((value, j) => value + offset[j]),
    multipliers,
  );
  const next = system.solve({ stationarity: there.lagrangianGradient, residuals: there.residuals }).primal;
  const [first, second] = [offset, next].map((step) =>
    normInf(step.map((move, j) => move / (1 + Math.abs(at.point[j])))),
  );
  if (second <= LARGEST_CONTRACTION * first + NEGLIGIBLE_STEP) return {};
  const finding = Number.isFinite(second)
    ? `a second would be ${formatNumber(second / first, 2)} times as long`
    : 'the new model is not defined where it ends';
  return { reason: `the models are too far apart for one step: ${finding}` };
}

interface Trial {
  readonly starting: Float64Array;
  /** Missing where the program is not convex on the old active set. */
  readonly path?: Path;
}

interface Choice {
  readonly rule: Prediction['selection'];
  readonly trial: Trial;
}

class NewtonStep {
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

/** Every subset of ascending positive weights, as indices, in the order of their sums. */
export function* subsetsBySum(weights: readonly number[]): Generator<number[]> {
  const frontier = [{ members: [] as number[], total: 0 }];
  for (let next = frontier.pop(); next; next = frontier.pop()) {
    const { members, total } = next;
    yield [...members];
    // Each subset comes from one other, by adding the next index or by moving its last one up.
    const index = (members.at(-1) ?? -1) + 1;
    if (index === weights.length) continue;
    frontier.push({ members: [...members, index], total: total + weights[index] });
    if (index > 0) {
      frontier.push({ members: [...members.slice(0, -1), index], total: total + weights[index] - weights[index - 1] });
    }
    frontier.sort((a, b) => b.total - a.total);
  }
}
