/** The direction in which an optimum sets out as one parameter moves. */
import type { Budget } from '../../../solvers/budget.js';
import type { Drive, KktSystem, Step } from '../kkt/kkt-system.js';
import { solveCleanly } from '../kkt/noise.js';
import type { Obstacle, PathStart } from '../kkt/path.js';
import type { Optimum } from '../optimum/regularity.js';
import { setOut } from './set-out.js';

export interface Departure {
  /** The optimum, with the working set and the multipliers of this direction. */
  readonly start: PathStart;
  /** For a change of the parameter by `direction`. */
  readonly step: Step;
  readonly direction: 1 | -1;
  readonly obstacle?: Obstacle;
}

/** As the parameter falls, and as it rises. They are one object where the working set cannot change at once. */
export interface Departures {
  readonly left: Departure;
  readonly right: Departure;
}

/** Above this many unknowns, rounding noise stays in the derivatives of a regular optimum: removing it takes solves. */
const LARGEST_CLEANED = 2000;

export function driveOf({ program }: KktSystem, parameter: number, direction: number): Drive {
  return { parameters: program.parameters.map((_, k) => (k === parameter ? direction : 0)) };
}

export async function departures(optimum: Optimum, parameter: number, budget: Budget): Promise<Departures> {
  const { system } = optimum;
  if (optimum.isDegenerate) {
    return { left: await pivoted(optimum, parameter, -1, budget), right: await pivoted(optimum, parameter, 1, budget) };
  }
  const drive = driveOf(system, parameter, 1);
  const isSmall = system.variables.length + system.rows.length <= LARGEST_CLEANED;
  const both: Departure = {
    start: optimum,
    step: isSmall ? solveCleanly(system, drive) : system.solve(drive),
    direction: 1,
  };
  return { left: both, right: both };
}

async function pivoted(optimum: Optimum, parameter: number, direction: 1 | -1, budget: Budget): Promise<Departure> {
  const path = await setOut(optimum, driveOf(optimum.system, parameter, direction), budget);
  if (path.hasJumped.primal) path.obstacle ??= { kind: 'nonconvex', condition: path.changes.at(-1)?.condition };
  return { start: path, step: path.step, direction, obstacle: path.obstacle };
}
