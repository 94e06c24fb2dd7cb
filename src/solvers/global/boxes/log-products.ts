import { div, log, mul } from '../../../../ad/functions.js';
import type { Expr, Sum } from '../../../../ad/graph.js';
import { isOperation } from '../../../../ad/operators.js';
import { linearCombination } from '../../../../ad/sum.js';
import { fold, withOperands } from '../../../../ad/traverse.js';

/**
 * Multiplies out each variable times a sum that holds a logarithm, which is how Gibbs energies are often written:
 * n (c + ln n - ln u) becomes c n + n ln(n / u), whose terms have a known curvature.
 */
export function spreadLogProducts(expr: Expr): Expr {
  return fold<Expr>([expr], (node, operands) => {
    const variable = isOperation(node, 'mul') ? operands.find(({ kind }) => kind === 'symbol') : undefined;
    const factor = operands.find((operand) => operand.kind === 'sum');
    const isSpreadable = variable && factor?.operands.some((operand) => isOperation(operand, 'log'));
    return isSpreadable && factor ? spread(variable, factor) : withOperands(node, operands);
  })[0];
}

function spread(variable: Expr, { operands, coefficients, offset }: Sum): Expr {
  const own = operands.findIndex((term) => isOperation(term, 'log') && term.operands[0] === variable);
  const partner = operands.findIndex((term, k) => isOperation(term, 'log') && coefficients[k] === -coefficients[own]);
  const factors = operands.map((term, k) =>
    k === own && partner >= 0 ? log(div(variable, operands[partner].operands[0])) : term,
  );
  return linearCombination(
    [offset, ...coefficients.map((coefficient, k) => (k === partner ? 0 : coefficient))],
    [variable, ...factors.map((factor) => mul(variable, factor))],
  );
}
