import { Sum, beginPass, constant, intern, rejectNaN, toExpr, type Expr, type Operand } from './graph.js';

/** Longer inner sums stay nested, so that adding terms one at a time takes linear time. */
const LONGEST_FLATTENED_SUM = 16;

/**
 * offset + sum_i coefficients[i] terms[i]. Like terms merge, and short inner sums are flattened where that takes no
 * multiplication.
 */
export function linearCombination(coefficients: ArrayLike<number>, terms: readonly Operand[], offset = 0): Expr {
  const pass = beginPass();
  const operands: Expr[] = [];
  const factors: number[] = [];
  let total = offset;
  const include = (factor: number, term: Expr): void => {
    if (term.mark === pass) {
      factors[term.slot] += factor;
      return;
    }
    term.mark = pass;
    term.slot = operands.push(term) - 1;
    factors.push(factor);
  };

  for (let i = 0; i < terms.length; i++) {
    const [inner, term] = splitFactor(toExpr(terms[i]));
    const factor = coefficients[i] * inner;
    rejectNaN(factor);
    if (factor === 0) continue;
    if (term.kind === 'constant') {
      total += factor * term.value;
    } else if (term.kind === 'sum' && Math.abs(factor) === 1 && term.operands.length <= LONGEST_FLATTENED_SUM) {
      total += factor * term.offset;
      for (let j = 0; j < term.operands.length; j++) include(factor * term.coefficients[j], term.operands[j]);
    } else {
      include(factor, term);
    }
  }

  const kept = operands.filter((_, i) => factors[i] !== 0);
  if (kept.length === 0) return constant(total);
  const keptFactors = factors.filter((factor) => factor !== 0);
  if (kept.length === 1 && keptFactors[0] === 1 && total === 0) return kept[0];
  // Copies of exact length: arrays that grew by pushing hold room for 17 entries.
  return intern(new Sum(kept.slice(), keptFactors.slice(), total));
}

/** Writes a node as a number times the rest. */
export function splitFactor(node: Expr): [number, Expr] {
  const isMultiple = node.kind === 'sum' && node.operands.length === 1 && node.offset === 0;
  return isMultiple ? [node.coefficients[0], node.operands[0]] : [1, node];
}

export function scale(factor: number, term: Operand): Expr {
  return factor === 1 ? toExpr(term) : linearCombination([factor], [term]);
}

/** The sum of the arguments, each of which may be a list. */
export function sum(...terms: (Operand | readonly Operand[])[]): Expr {
  const flat = terms.flat();
  return linearCombination(new Array<number>(flat.length).fill(1), flat);
}

export function add(a: Operand, b: Operand): Expr {
  return linearCombination([1, 1], [a, b]);
}

export function sub(a: Operand, b: Operand): Expr {
  return linearCombination([1, -1], [a, b]);
}

export function neg(a: Operand): Expr {
  return scale(-1, a);
}
