import { InputError } from '../../ad/errors.js';
import { assemblyTree, singleFront, type AssemblyTree } from './ldl/assembly-tree.js';
import { eliminationTree } from './ldl/elimination-tree.js';
import { adjacencyOf } from './graph.js';
import { minimumDegreeOrder } from './minimum-degree.js';
import { MultifrontalLdl } from './ldl/multifrontal.js';
import type { SymmetricFactorization, SymmetricPattern } from './symmetric.js';

/** Up to this size an ordering costs more than it saves. */
const LARGEST_DENSE = 24;

/**
 * Prepares the LDL' factorization of matrices with this pattern. A matrix with a NaN or infinite value is reported
 * as all zero pivots, and solves with it give NaN.
 */
export function analyzeSymmetric(pattern: SymmetricPattern): SymmetricFactorization {
  checkPattern(pattern);
  return new MultifrontalLdl(
    pattern,
    pattern.size <= LARGEST_DENSE ? singleFront(pattern.size) : sparseFronts(pattern),
  );
}

function sparseFronts(pattern: SymmetricPattern): AssemblyTree {
  const graph = adjacencyOf(pattern);
  return assemblyTree(graph, eliminationTree(graph, minimumDegreeOrder(graph)));
}

function checkPattern({ size, rows, columns }: SymmetricPattern): void {
  if (rows.length !== columns.length) {
    throw new InputError(
      `the pattern has ${rows.length} row indices but ${columns.length} column indices`,
      'Give one of each for every entry',
    );
  }
  for (let k = 0; k < rows.length; k++) {
    if (columns[k] >= 0 && columns[k] <= rows[k] && rows[k] < size) continue;
    throw new InputError(
      `entry ${k} at (${rows[k]}, ${columns[k]}) is outside the lower triangle of a matrix of size ${size}`,
      'Give entries with 0 <= column <= row < size',
    );
  }
}
