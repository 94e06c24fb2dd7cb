import type { NonlinearProgram, PrimalDualPoint } from '../nonlinear/program.js';

/** Relative to max(1, |objective|). */
const NEGLIGIBLE_GAIN = 1e-6;

/**
 * Whether a cost so small that it passed the first-order test still matters, as -1e-9 x does for a large x. The
 * Lagrangian falls at a constant rate along a variable that enters linearly, so the gain is that rate times the room.
 */
export function hasHiddenSlope(program: NonlinearProgram, { x, rowMultipliers }: PrimalDualPoint): boolean {
  const { functions, lower, upper } = program;
  const { rowStart, columns } = functions.jacobianPattern;
  const [values, jacobian] = [new Float64Array(functions.rowCount), new Float64Array(columns.length)];
  functions.jacobian(x, values, jacobian);
  const objectiveRow = rowMultipliers.length;
  const [costs, slopes] = [new Float64Array(x.length), new Float64Array(x.length)];
  for (let k = rowStart[objectiveRow]; k < rowStart[objectiveRow + 1]; k++) costs[columns[k]] = jacobian[k];
  slopes.set(costs);
  rowMultipliers.forEach((y, i) => {
    if (y !== 0) for (let k = rowStart[i]; k < rowStart[i + 1]; k++) slopes[columns[k]] += y * jacobian[k];
  });

  const isCurved = curvedVariables(program);
  const negligible = NEGLIGIBLE_GAIN * Math.max(1, Math.abs(values[objectiveRow]));
  return costs.some((cost, j) => {
    const isUnbalanced = cost !== 0 && !isCurved[j] && slopes[j] / cost > 0.5;
    return isUnbalanced && Math.abs(cost) * (cost < 0 ? upper[j] - x[j] : x[j] - lower[j]) > negligible;
  });
}

function curvedVariables({ functions }: NonlinearProgram): Uint8Array {
  const { rowStart, columns } = functions.hessianPattern;
  const isCurved = Uint8Array.from({ length: functions.variableCount }, (_, j) =>
    Number(rowStart[j + 1] > rowStart[j]),
  );
  for (const j of columns) isCurved[j] = 1;
  return isCurved;
}
