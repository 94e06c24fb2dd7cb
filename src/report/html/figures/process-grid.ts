import type { Point, ProcessResult } from '../../../analysis/process/result.js';
import { settingTitle } from '../../results/process.js';
import { Grid } from '../charts/grid.js';

/** The points of a flash or a column with ranges. The settings are in the units of the file. */
export function processGrid<Solution>(result: ProcessResult<Solution>): Grid<Point<Solution>> {
  return new Grid(
    result.points,
    ({ settings }) => settings,
    ({ solution }) => solution !== undefined,
    (name) => settingTitle(result, name),
  );
}

export const UNSTABLE_NOTE = 'An answer that is marked unstable solves the equations, but is not the equilibrium.';
