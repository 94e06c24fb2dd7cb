/** The curvature of a smooth function of one variable, from intervals of its second derivative. */
import { UNKNOWN, isContinuous, signOf, valueOf, type Bending, type Prover } from './shape.js';
import { isOperation } from '../operators.js';
import { derivative } from '../differentiate.js';
import { evaluate, isDefinedOn, rangeOf } from '../evaluate.js';
import type { Expr, Sym } from '../graph.js';
import { interval, type Interval } from '../interval/arithmetic.js';
import { orderGraph } from '../traverse.js';

const MOST_NODES = 60;
const MOST_PIECES = 48;
/** Where in the range the second derivative is tried first, as a change of sign ends the search. */
const SAMPLES = [0, 0.3, 0.5, 0.7, 1];

function isSmooth(node: Expr): boolean {
  if (node.kind !== 'application') return true;
  return isContinuous(node) && !isOperation(node, ['abs', 'min', 'max']);
}

export function bySecondDerivative(expr: Expr, prover: Prover): Bending {
  let seen = 0;
  const { nodes } = orderGraph([expr], () => ++seen > MOST_NODES);
  if (nodes.length > MOST_NODES) return UNKNOWN;
  const variables = nodes.filter((node): node is Sym => node.kind === 'symbol' && !prover.termShape(node).isConstant);
  if (variables.length !== 1 || !nodes.every(isSmooth)) return UNKNOWN;
  const [x] = variables;
  const second = derivative(derivative(expr, x), x);
  const signOn = (piece: Interval): number => {
    const box = (symbol: Sym): Interval => (symbol === x ? piece : prover.termShape(symbol).range);
    // A second derivative that exists everywhere rules out corners such as that of sqrt(x^2).
    return isDefinedOn(expr, box) && isDefinedOn(second, box) ? signOf(rangeOf(second, box)) : 0;
  };

  const pieces = [prover.termShape(x).range];
  const samples = SAMPLES.map((fraction) => {
    const { lower, upper } = pieces[0];
    return evaluate(second, (symbol) =>
      symbol === x ? lower + fraction * (upper - lower) : valueOf(prover.termShape(symbol)),
    );
  });
  if (samples.some((value) => value < 0) && samples.some((value) => value > 0)) return UNKNOWN;
  let sign = 0;
  for (const { lower, upper } of pieces) {
    const found = signOn(interval(lower, upper));
    const middle = lower / 2 + upper / 2;
    if (found * sign < 0 || pieces.length > MOST_PIECES || (found === 0 && !Number.isFinite(middle))) return UNKNOWN;
    if (found === 0) pieces.push(interval(lower, middle), interval(middle, upper));
    sign ||= found;
  }
  return { isConvex: sign > 0, isConcave: sign < 0 };
}
