/** How far one parameter can move before the active set changes, or the solution meets a boundary. */
import { axpy } from '../../../linalg/vectors.js';
import type { Budget } from '../../../solvers/budget.js';
import { KktSystem, type Step } from '../kkt/kkt-system.js';
import { findRoot, type Root } from '../kkt/newton.js';
import { solveCleanly } from '../kkt/noise.js';
import { firstBlock, type Block } from '../kkt/path.js';
import { wrongConditions } from '../optimum/polish.js';
import type { Linearization } from '../program/program.js';
import type { ParameterLimit, ParameterRange } from '../result.js';
import { driveOf, type Departure, type Departures } from './departure.js';

/** Without a condition, the solution itself could not be followed further. */
interface End {
  readonly condition?: number;
  readonly distance: number;
  readonly isExact: boolean;
}

/** The true solution is followed while the model's size times the number of parameters is at most this. */
const LARGEST_FOLLOWED = 5000;
const MOST_STRIDES = 60;
/** A stride that needs more Newton steps is too long. */
const MOST_CORRECTIONS = 7;
const LARGEST_CORRECTION = 0.3;
/** Relative to the parameter: the accuracy of a limit, and the stride at which the solution is taken to end. */
const LIMIT_TOLERANCE = 1e-11;
const SHORTEST_STRIDE = 1e-5;
/** Relative to the parameter: blocks this near each other are one event. */
const SAME_PLACE = 1e-9;
/** A limit this many times the parameter's size away comes from rounding in a rate. */
const HORIZON = 1e10;

export function rangeOf(parameter: number, { left, right }: Departures, budget: Budget): ParameterRange {
  return { lower: limitOf(parameter, left, -1, budget), upper: limitOf(parameter, right, 1, budget) };
}

function limitOf(parameter: number, departure: Departure, direction: 1 | -1, budget: Budget): ParameterLimit | null {
  const { start, step, obstacle } = departure;
  const { program, working, anchors } = start.system;
  const { value } = program.parameters[parameter];
  const describe = ({ condition, distance, isExact }: End): ParameterLimit => {
    const place = { value: value + direction * distance, isExact };
    if (condition === undefined) return { ...place, name: null, event: 'singular' };
    const { name } = program.conditions[condition];
    const event = program.held.boundaries.has(name) && !working[condition] ? 'boundary' : 'active';
    return { ...place, name, event: working[condition] ? 'inactive' : event };
  };
  if (obstacle) return describe({ condition: obstacle.condition, distance: 0, isExact: obstacle.kind !== 'limit' });

  const estimate = firstBlock(start, step, direction * departure.direction);
  if (!estimate || estimate.distance > HORIZON * (1 + Math.abs(value))) return null;
  const size = (program.variableCount + program.conditions.length) * program.parameters.length;
  if (size > LARGEST_FOLLOWED || anchors.length > 0 || budget.isSpent) return describe({ ...estimate, isExact: false });
  const end = follow(start.system, parameter, direction);
  return end ? describe(end) : null;
}

/**
 * Newton's method on the distance to the nearest block, along the true solution of one working set. Undefined if the
 * block goes out of sight.
 */
function follow({ program, working, at }: KktSystem, parameter: number, direction: number): End | undefined {
  const place = program.variableCount + parameter;
  const system = new KktSystem(program, working, at);
  const drive = driveOf(system, parameter, direction);
  let root = findRoot(system, at);
  let end: End = { distance: 0, isExact: false };
  let halfway = Infinity;
  let longest = Math.abs(at.point[place]) / 2 || Infinity;
  for (let strides = 0; root && strides < MOST_STRIDES;) {
    const here = system.at;
    const step = solveCleanly(system, drive);
    const block = firstBlock({ system, multipliers: here.multipliers, residuals: here.residuals }, step);
    const travelled = direction * (here.point[place] - at.point[place]);
    const scale = Math.abs(at.point[place]) + Math.abs(travelled);
    if (!block || travelled + block.distance > HORIZON * (1 + Math.abs(at.point[place]))) return undefined;
    end = { condition: block.condition, distance: Math.max(0, travelled + block.distance), isExact: false };
    if (Math.abs(block.distance) <= LIMIT_TOLERANCE * scale) return { ...end, ...eventAt(root, step, block, scale) };
    if (strides <= MOST_STRIDES / 2) halfway = Math.abs(block.distance);
    for (root = undefined; !root && strides++ < MOST_STRIDES;) {
      const stride = Math.min(longest, Math.abs(block.distance));
      root = corrected(system, here, step, Math.sign(block.distance) * stride);
      longest = root ? Math.max(longest, 2 * stride) : stride / 4;
      if (root || stride > SHORTEST_STRIDE * scale) continue;
      // At a fold, the distance to a block falls only as the root of the stride. At a domain's edge, both fall alike.
      if (stride < block.distance / 100) return { distance: travelled, isExact: false };
      if (stride > block.distance / 5) return end;
    }
    // The block keeps receding as exp(-p) nears 0, but comes steadily nearer as p^3 does.
    if (strides >= MOST_STRIDES && Math.abs(block.distance) > halfway / 10) return undefined;
  }
  return end;
}

/** Of the conditions that block at one place, a boundary says most: a phase ends where its amount reaches a bound. */
function eventAt(root: Root, step: Step, block: Block, scale: number): Pick<End, 'condition' | 'isExact'> {
  const { program, working, at } = root.system;
  const blocksHere = (i: number): boolean => {
    const [value, rate] = working[i] ? [-at.multipliers[i], -step.dual[i]] : [at.residuals[i], step.residuals[i]];
    return i === block.condition || (rate > 0 && Math.abs(value) <= SAME_PLACE * scale * rate);
  };
  const boundary = program.conditions.findIndex(({ name }, i) => program.held.boundaries.has(name) && blocksHere(i));
  return { condition: boundary < 0 ? block.condition : boundary, isExact: wrongConditions(root).every(blocksHere) };
}

/** The regular solution near a point on the tangent. */
function corrected(system: KktSystem, from: Linearization, { primal, dual }: Step, stride: number): Root | undefined {
  const [point, multipliers] = [from.point.slice(), from.multipliers.slice()];
  axpy(stride, primal, point);
  axpy(stride, dual, multipliers);
  const root = findRoot(system, system.program.linearize(point, multipliers), { mostIterations: MOST_CORRECTIONS });
  // A large correction may have passed a pole, or landed on another branch.
  const isNear = point.every((guess, j) => {
    const reach = 1 + Math.abs(from.point[j]) + Math.abs(stride * primal[j]);
    return Math.abs(system.at.point[j] - guess) <= LARGEST_CORRECTION * reach;
  });
  return isNear && !root?.singularDirection && !system.hasNegativeCurvature ? root : undefined;
}
