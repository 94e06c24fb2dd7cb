import { addRow } from '../../linalg/products.js';
import { negligibleGain } from '../nonlinear/first-order.js';
import { linearize, type NonlinearProgram, type PrimalDualPoint } from '../nonlinear/program.js';

/**
 * Whether a cost so small that it passed the first-order test still matters, as -1e-9 x does for a large x. The
 * Lagrangian falls at a constant rate along a variable that enters linearly, so the gain is that rate times the room.
 * A cold search walks down such slopes itself; a warm one, as in a tree, does not take the time.
 */
export function hasHiddenSlope(program: NonlinearProgram, { x, rowMultipliers }: PrimalDualPoint): boolean {
  const { functions, lower, upper } = program;
  const { values, jacobian } = linearize(functions, x);
  const objectiveRow = rowMultipliers.length;
  const costs = new Float64Array(x.length);
  addRow(functions.jacobianPattern, jacobian, objectiveRow, 1, costs);
  const slopes = costs.slice();
  rowMultipliers.forEach((y, i) => addRow(functions.jacobianPattern, jacobian, i, y, slopes));

  const isCurved = curvedVariables(program);
  const negligible = negligibleGain(values[objectiveRow]);
  return costs.some((cost, j) => {
    const isUnbalanced = cost !== 0 && !isCurved[j] && slopes[j] / cost > 0.5;
    return isUnbalanced && Math.abs(cost) * (cost < 0 ? upper[j] - x[j] : x[j] - lower[j]) > negligible;
  });
}

function curvedVariables({ functions }: NonlinearProgram): Uint8Array {
  const { rowStart, columns } = functions.hessianPattern;
  const isCurved = new Uint8Array(functions.variableCount).map((_, j) => Number(rowStart[j + 1] > rowStart[j]));
  for (const j of columns) isCurved[j] = 1;
  return isCurved;
}
