import type { Point, ProcessResult } from '../../../analysis/process/result.js';
import { Grid } from '../charts/grid.js';

/** The points of a flash or a column with ranges. The settings are in the units of the file. */
export function processGrid<Solution>({ points, units }: ProcessResult<Solution>): Grid<Point<Solution>> {
  const labelOf = (name: string): string =>
    name === 'temperature' || name === 'pressure' ? `${name} (${units[name].symbol})` : name;
  return new Grid(
    points,
    ({ settings }) => settings,
    ({ solution }) => solution !== undefined,
    labelOf,
  );
}

export const UNSTABLE_NOTE = 'An answer that is marked unstable solves the equations, but is not the equilibrium.';
