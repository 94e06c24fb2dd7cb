import type { AdditiveGraph } from '../additive.js';
import type { Expr } from '../graph.js';
import { isOperation, type OperatorName } from '../operators.js';

/** A function of a sum of w terms has w (w + 1) / 2 second derivatives. From this width on, none is written out. */
export const WIDE = 16;

const BRANCHING: readonly OperatorName[] = ['ifelse', 'gate', 'min', 'max'];

/**
 * The innermost wide sums that are arguments of nonlinear operators. Those on a branch are left alone: they may be
 * undefined where the branch is not taken, and a product of matrices would spread that.
 */
export function findWideSums(source: AdditiveGraph): Expr[] {
  const { nodes, operandStart, operands } = source.graph;
  const { varies } = source;
  const isOnBranch = markBranches(source);
  const width = new Float64Array(nodes.length).fill(1);
  const holdsFound = new Uint8Array(nodes.length);
  const found = new Set<Expr>();
  for (let i = 0; i < nodes.length; i++) {
    const isLinear = varies[i] && source.isLinearOperation(i);
    if (isLinear) width[i] = 0;
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) {
      const operand = operands[k];
      if (!varies[operand]) continue;
      holdsFound[i] |= holdsFound[operand];
      if (isLinear) {
        width[i] += width[operand];
      } else if (width[operand] >= WIDE && !holdsFound[operand] && !isOnBranch[operand]) {
        found.add(nodes[operand]);
        holdsFound[i] = 1;
      }
    }
  }
  return [...found];
}

function markBranches({ graph: { nodes, operandStart, operands } }: AdditiveGraph): Uint8Array {
  const isOnBranch = new Uint8Array(nodes.length);
  for (let i = nodes.length - 1; i >= 0; i--) {
    if (!isOnBranch[i] && !isOperation(nodes[i], BRANCHING)) continue;
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) isOnBranch[operands[k]] = 1;
  }
  return isOnBranch;
}
