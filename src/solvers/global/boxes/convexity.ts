/** Proves sums of terms convex on a model's box, in all variables or in some while the others are held. */
import { additiveForms } from '../../../../ad/additive.js';
import { CurvatureProver } from '../../../../ad/curvature/prover.js';
import { rangeOf } from '../../../../ad/evaluate.js';
import { symbol, type Expr, type Sym } from '../../../../ad/graph.js';
import { ENTIRE, interval, type Interval } from '../../../../ad/interval/arithmetic.js';
import { OPERATORS } from '../../../../ad/operators.js';
import { toText } from '../../../../ad/print.js';
import { neg, scale, sum } from '../../../../ad/sum.js';
import { fold, withOperands } from '../../../../ad/traverse.js';
import type { BoxedModel } from './boxed-model.js';
import { sumOfTerms, type Term } from './terms.js';

const LONGEST_QUOTE = 60;

/** How a node depends on the variables that move. */
type Dependence = 'held' | 'affine' | 'curved';

export function quote(term: Term): string {
  const text = toText(sumOfTerms([term]));
  return `the term ${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text}`;
}

export class Convexity {
  private readonly symbols: readonly Sym[];
  private readonly ranges: Map<Expr, Interval>;
  private readonly prover = new CurvatureProver((node) => this.ranges.get(node));

  constructor({ reader, box }: BoxedModel) {
    this.symbols = reader.symbols;
    this.ranges = new Map(this.symbols.map((each, j) => [each, interval(box.lower[j], box.upper[j])]));
  }

  /** In the variables `moving`, by default all, for every value of the others. */
  isConvex(terms: readonly Term[], moving?: readonly number[]): boolean {
    const expr = sumOfTerms(terms);
    if (this.prover.shapeOf(expr).isConvex) return true;
    if (!moving) return false;
    const variables = moving.map((j) => this.symbols[j]);
    const together: Expr[] = [];
    for (const { coefficient, term } of additiveForms([expr], variables)[0].nonlinear) {
      const plain = this.withoutHeld(term, new Set(variables));
      const { lower, upper } = this.rangeOf(coefficient);
      if (coefficient.kind === 'constant') together.push(scale(coefficient.value, plain));
      else if ((lower < 0 && upper > 0) || !this.prover.shapeOf(lower < 0 ? neg(plain) : plain).isConvex) return false;
    }
    return this.prover.shapeOf(sum(together)).isConvex;
  }

  /** Names a term that keeps a sum from being proved convex. */
  culprit(terms: readonly Term[], moving?: readonly number[]): string {
    return quote(terms.find((term) => !this.isConvex([term], moving)) ?? terms[0]);
  }

  private rangeOf(expr: Expr): Interval {
    return rangeOf(expr, (each) => this.ranges.get(each) ?? ENTIRE);
  }

  /**
   * Puts a new symbol for each product that is affine in the moving variables, and for each function of the held ones.
   * A function that is convex in these symbols is convex in the moving variables.
   */
  private withoutHeld(expr: Expr, moving: ReadonlySet<Sym>): Expr {
    const visit = (node: Expr, operands: { plain: Expr; is: Dependence }[]): { plain: Expr; is: Dependence } => {
      const dependences = operands.map((operand) => operand.is);
      const plainOperands = operands.map(({ plain }) => plain);
      const is = dependenceOf(node, dependences, moving);
      if (node.kind !== 'application' || is === 'curved') return { is, plain: withOperands(node, plainOperands) };
      const standIn = symbol('affine');
      this.ranges.set(standIn, this.rangeOf(node));
      return { is, plain: standIn };
    };
    return fold([expr], visit)[0].plain;
  }
}

function dependenceOf(node: Expr, operands: readonly Dependence[], moving: ReadonlySet<Sym>): Dependence {
  if (node.kind === 'symbol') return moving.has(node) ? 'affine' : 'held';
  if (operands.every((is) => is === 'held')) return 'held';
  if (operands.includes('curved')) return 'curved';
  if (node.kind !== 'application') return 'affine';
  const isScaling =
    node.operator === OPERATORS.mul
      ? operands.includes('held')
      : node.operator === OPERATORS.div && operands[1] === 'held';
  return isScaling ? 'affine' : 'curved';
}
