import type { SparsePattern } from '../../../../ad/compile/functions.js';

/**
 * The shape of a problem with equations and bounds only. Its variables are the program's n, and then slacks: each
 * slack enters one row, with the coefficient 1 or -1, and has no second derivative with any other variable.
 * Fixed variables and ignored rows keep their places with zero derivatives, so that one pattern serves all bounds.
 */
export interface Layout {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly jacobianPattern: SparsePattern;
  readonly isLinearRow: Uint8Array;
  readonly isFixed: Uint8Array;
  readonly isIgnoredRow: Uint8Array;
  readonly slackRow: Int32Array;
  readonly slackSign: Int8Array;
}

/** The number of variables, slacks included. */
export function sizeOf(layout: Layout): number {
  return layout.variableCount + layout.slackRow.length;
}

/** Adds J' y to `sum`, where J has the given entries and the slacks' columns. */
export function addTransposeProduct(layout: Layout, jacobian: Float64Array, y: Float64Array, sum: Float64Array): void {
  const { variableCount, rowCount, slackRow, slackSign } = layout;
  const { rowStart, columns } = layout.jacobianPattern;
  for (let s = 0; s < slackRow.length; s++) sum[variableCount + s] += slackSign[s] * y[slackRow[s]];
  for (let i = 0; i < rowCount; i++) {
    const weight = y[i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) sum[columns[k]] += weight * jacobian[k];
  }
}
