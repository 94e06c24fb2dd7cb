/** How far one parameter can move before the active set changes, or the solution meets a boundary. */
import type { Budget } from '../../../solvers/budget.js';
import { firstBlock } from '../kkt/path.js';
import type { ParameterLimit, ParameterRange } from '../result.js';
import { follow, horizonOf, type End } from './continuation.js';
import type { Departure, Departures } from './departure.js';

/** The true solution is followed while the model's size times the number of parameters is at most this. */
const LARGEST_FOLLOWED = 5000;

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
  if (!estimate || estimate.distance > horizonOf(value)) return null;
  const size = (program.variableCount + program.conditions.length) * program.parameters.length;
  if (size > LARGEST_FOLLOWED || anchors.length > 0 || budget.isSpent) return describe({ ...estimate, isExact: false });
  const end = follow(start.system, parameter, direction);
  return end ? describe(end) : null;
}
