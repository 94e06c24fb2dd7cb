/** How far one parameter can move before the active set changes, or the solution meets a boundary. */
import { axpy } from '../../linalg/vectors.js';
import type { Budget } from '../../solvers/budget.js';
import { driveOf, type Departure, type Departures } from './departure.js';
import { KktSystem, type Step } from './kkt-system.js';
import { findRoot, type Root } from './newton.js';
import { solveCleanly } from './noise.js';
import { firstBlock, type Block } from './path.js';
import { wrongConditions } from './polish.js';
import type { ParameterLimit, ParameterRange } from './result.js';

/** Limits are made exact while the model's size times the number of parameters is at most this. */
const LARGEST_REFINED = 5000;
const MOST_CORRECTIONS = 25;
const LIMIT_TOLERANCE = 1e-11;
/** A limit this many times the parameter's size away comes from rounding in a rate. */
const HORIZON = 1e10;

export function rangeOf(parameter: number, { left, right }: Departures, budget: Budget): ParameterRange {
  return { lower: limitOf(parameter, left, -1, budget), upper: limitOf(parameter, right, 1, budget) };
}

function limitOf(parameter: number, departure: Departure, direction: 1 | -1, budget: Budget): ParameterLimit | null {
  const { start, step, obstacle } = departure;
  const { program, working, anchors } = start.system;
  const { value } = program.parameters[parameter];
  const describe = ({ condition, distance }: Block, isExact: boolean): ParameterLimit => {
    const { name } = program.conditions[condition];
    const event = working[condition] ? 'inactive' : program.held.boundaries.has(name) ? 'boundary' : 'active';
    return { value: value + direction * distance, name, event, isExact };
  };
  if (obstacle?.condition !== undefined) return describe({ condition: obstacle.condition, distance: 0 }, true);

  const estimate = firstBlock(start, step, direction * departure.direction);
  if (!estimate || estimate.distance > HORIZON * (1 + Math.abs(value))) return null;
  const size = (program.variableCount + program.conditions.length) * program.parameters.length;
  const mayRefine = size <= LARGEST_REFINED && anchors.length === 0 && !budget.isSpent;
  const exact = mayRefine && locate(start.system, parameter, direction);
  return exact ? describe(exact, true) : describe(estimate, false);
}

/** Newton's method on the distance to the nearest block, along the true solution of one working set. */
function locate({ program, working, at }: KktSystem, parameter: number, direction: number): Block | undefined {
  const place = program.variableCount + parameter;
  const system = new KktSystem(program, working, at);
  const drive = driveOf(system, parameter, direction);
  const correct = (from: typeof at, { primal, dual }: Step, distance: number): Root | undefined => {
    const [point, multipliers] = [from.point.slice(), from.multipliers.slice()];
    axpy(distance, primal, point);
    axpy(distance, dual, multipliers);
    const root = findRoot(system, program.linearize(point, multipliers), false);
    return root?.singularDirection || system.hasNegativeCurvature ? undefined : root;
  };

  let root = findRoot(system, at, false);
  for (let corrections = 0; root && corrections < MOST_CORRECTIONS;) {
    const here = system.at;
    const step = solveCleanly(system, drive);
    const block = firstBlock({ system, multipliers: here.multipliers, residuals: here.residuals }, step);
    if (!block) return undefined;
    const travelled = direction * (here.point[place] - at.point[place]);
    if (Math.abs(block.distance) <= LIMIT_TOLERANCE * (Math.abs(at.point[place]) + Math.abs(travelled))) {
      const isFirst = travelled >= 0 && wrongConditions(root).every((i) => i === block.condition);
      return isFirst ? { condition: block.condition, distance: travelled + block.distance } : undefined;
    }
    root = undefined;
    for (let distance = block.distance; !root && corrections++ < MOST_CORRECTIONS; distance /= 2) {
      root = correct(here, step, distance);
    }
  }
  return undefined;
}
