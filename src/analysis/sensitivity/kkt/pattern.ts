/** Where the entries of a program's Hessian and Jacobian stand in the matrix of a working set. */
import type { SparsePattern } from '../../../../ad/compile/functions.js';
import { identityPermutation } from '../../../linalg/arrays.js';
import type { SymmetricPattern } from '../../../linalg/symmetric.js';
import type { ParametricProgram } from '../program/program.js';

/** The entries are a diagonal, then these of the Hessian, then these of the Jacobian. */
export interface KktPattern extends SymmetricPattern {
  readonly hessianSlots: readonly number[];
  readonly jacobianSlots: readonly number[];
}

interface Block {
  readonly rows: number[];
  readonly columns: number[];
  readonly slots: number[];
}

export function kktPattern(
  program: ParametricProgram,
  variables: readonly number[],
  conditions: readonly number[],
): KktPattern {
  const placeOf = placesOf(variables, program.symbols.length);
  const hessian = blockOf(program.hessianPattern, variables, placeOf, 0);
  const jacobian = blockOf(program.jacobianPattern, conditions, placeOf, variables.length);
  const size = variables.length + conditions.length;
  const [rows, columns] = (['rows', 'columns'] as const).map((part) => {
    const indices = new Int32Array(size + hessian.slots.length + jacobian.slots.length);
    indices.set(identityPermutation(size));
    indices.set(hessian[part], size);
    indices.set(jacobian[part], size + hessian.slots.length);
    return indices;
  });
  return { size, rows, columns, hessianSlots: hessian.slots, jacobianSlots: jacobian.slots };
}

/** The place of each index in the list, or -1. */
export function placesOf(list: readonly number[], size: number): Int32Array {
  const placeOf = new Int32Array(size).fill(-1);
  for (let place = 0; place < list.length; place++) placeOf[list[place]] = place;
  return placeOf;
}

/** The entries of some rows in the columns that have a place. The rows are numbered from `first`. */
export function blockOf(
  { rowStart, columns }: SparsePattern,
  rows: readonly number[],
  placeOf: Int32Array,
  first = 0,
): Block {
  const block: Block = { rows: [], columns: [], slots: [] };
  for (let place = 0; place < rows.length; place++) {
    for (let k = rowStart[rows[place]]; k < rowStart[rows[place] + 1]; k++) {
      if (placeOf[columns[k]] < 0) continue;
      block.rows.push(first + place);
      block.columns.push(placeOf[columns[k]]);
      block.slots.push(k);
    }
  }
  return block;
}
