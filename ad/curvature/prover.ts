/** Proofs of convexity from the form of an expression. What is not proved is unknown, never guessed. */
import { monomial, isNorm, linearFraction, perspective, isQuadraticOverLinear, relativeEntropy } from './patterns.js';
import { mayBeQuadratic, withQuadraticPart } from './quadratic.js';
import { AFFINE, UNKNOWN, both, either, isAffine, isContinuous, signOf, times } from './shape.js';
import { isOperation } from '../operators.js';
import type { Bending, Prover, Shape } from './shape.js';
import { bySecondDerivative } from './univariate.js';
import { holdsOver, nodeRange } from '../evaluate.js';
import { constant, toExpr, type Application, type DomainCondition, type Expr, type Sum } from '../graph.js';
import { ENTIRE, NONNEGATIVE, intersect, isEmpty, type Interval } from '../interval/arithmetic.js';
import { fold, orderGraph } from '../traverse.js';

/** The range of each symbol, and of any affine expression or ratio of two for which a narrower one is known. */
export type KnownRanges = (node: Expr) => Interval | undefined;

const LONG_SUM = 12;

/** Proves curvature over the convex set where the known ranges hold and the expression is defined. */
export class CurvatureProver implements Prover {
  private readonly shapes = new Map<Expr, Shape>();
  private readonly refined = new Map<Expr, Shape>();

  private readonly premises = new Map<Expr, Interval>();

  constructor(private readonly known: KnownRanges) {}

  shapeOf(expr: Expr): Shape {
    if (!this.shapes.has(expr)) {
      const { nodes } = orderGraph([expr], (node) => this.shapes.has(node));
      for (const node of nodes) if (!this.shapes.has(node)) this.shapes.set(node, this.classify(node));
    }
    const shape = this.shapes.get(expr) as Shape;
    if (shape.isConvex || shape.isConcave) return shape;
    const better = this.refined.get(expr) ?? { ...shape, ...this.asWhole(expr) };
    this.refined.set(expr, better);
    return better;
  }

  /** Whether the expression is proved convex, for a positive sign, or concave. It gives up on a long sum at a bad term. */
  bends(expr: Expr, sign: number): boolean {
    const isBadTerm = (term: Expr, weight: number): boolean =>
      term.kind === 'application' && !times(sign * weight, this.shapeOf(term)).isConvex && !mayBeQuadratic(term, this);
    const isLong = expr.kind === 'sum' && expr.operands.length > LONG_SUM;
    if (isLong && expr.operands.some((term, i) => isBadTerm(term, expr.coefficients[i]))) return false;
    return times(sign, this.shapeOf(expr)).isConvex;
  }

  termShape(expr: Expr): Shape {
    return this.shapes.get(expr) ?? this.shapeOf(expr);
  }

  within(ranges: KnownRanges): Prover {
    return new CurvatureProver((node) => ranges(node) ?? this.known(node));
  }

  /** The known ranges, beyond those of symbols, that a proof for this expression may rest on. */
  premisesOf(expr: Expr): [Expr, Interval][] {
    this.shapeOf(expr);
    if (this.premises.size === 0) return [];
    return orderGraph([expr]).nodes.flatMap((node): [Expr, Interval][] => {
      const range = this.premises.get(node);
      return range ? [[node, range]] : [];
    });
  }

  /** 1 if the node never falls as that operand rises over its range, -1 if it never rises, and else 0. */
  slopeOf(node: Sum | Application, place: number): number {
    if (node.kind === 'sum') return Math.sign(node.coefficients[place]);
    this.termShape(node);
    const hasPole = this.domainOf(node).some(({ expr, is }) => is === 'nonzero' && signOf(this.rangeOf(expr)) === 0);
    return hasPole || !isContinuous(node) ? 0 : this.signOfPartial(node, place);
  }

  /** Over the part of the operand's range that is in the operator's domain. */
  private signOfPartial(node: Application, place: number): number {
    const operand = node.operands[place];
    const isNonnegative = this.domainOf(node).some(({ expr, is }) => expr === operand && is !== 'nonzero');
    const partial = toExpr(node.operator.partials(node.operands, node)[place]);
    return signOf(this.rangeOf(partial, isNonnegative ? operand : undefined));
  }

  private rangeOf(expr: Expr, nonnegative?: Expr): Interval {
    const visit = (node: Expr, operands: Interval[]): Interval => {
      const range = this.shapes.get(node)?.range ?? nodeRange(node, operands, (symbol) => this.known(symbol) ?? ENTIRE);
      return node === nonnegative ? intersect(range, NONNEGATIVE) : range;
    };
    return this.shapes.has(expr) ? visit(expr, []) : fold([expr], visit, (node) => this.shapes.has(node))[0];
  }

  private classify(node: Expr): Shape {
    const operands = node.operands.map((operand) => this.termShape(operand));
    const plainRange = nodeRange(
      node,
      operands.map(({ range }) => range),
      (symbol) => this.known(symbol) ?? ENTIRE,
    );
    const range = this.narrowed(node, operands, plainRange);
    if (isEmpty(range)) return { ...UNKNOWN, range, isConstant: false, isLogConvex: false };
    const isConstant = node.kind === 'symbol' ? range.lower === range.upper : operands.every((each) => each.isConstant);
    const isLeaf = isConstant || node.kind === 'symbol' || node.kind === 'constant';
    const { isConvex, isConcave } = isLeaf ? AFFINE : this.bending(node, operands);
    const isLogConvex = isConstant ? range.lower > 0 : this.isLogConvex(node, operands);
    return { isConvex, isConcave, range, isConstant, isLogConvex };
  }

  /** Only limits on affine expressions and their ratios are used, as only they leave the set convex. */
  private narrowed(node: Expr, operands: readonly Shape[], range: Interval): Interval {
    const isRatio = isOperation(node, 'div') && operands[1].range.lower > 0;
    const known = (node.kind === 'sum' || isRatio) && operands.every(isAffine) ? this.known(node) : undefined;
    if (!known || (known.lower <= range.lower && known.upper >= range.upper)) return range;
    const narrow = intersect(range, known);
    if (isEmpty(narrow)) return range;
    this.premises.set(node, narrow);
    return narrow;
  }

  private bending(node: Sum | Application, operands: readonly Shape[]): Bending {
    if (node.kind === 'sum') return operands.reduce((all, x, i) => both(all, times(node.coefficients[i], x)), AFFINE);
    const [a, b] = operands;
    if ((isOperation(node, 'mul') || isOperation(node, 'div')) && b.isConstant) return times(signOf(b.range), a);
    if (isOperation(node, 'mul') && a.isConstant) return times(signOf(a.range), b);
    // The rule for monomials asks of each factor what makes the domain convex.
    if (!this.hasConvexDomain(node)) return monomial(node, this);
    const composed = this.composition(node);
    return composed.isConvex || composed.isConcave ? composed : this.byPattern(node);
  }

  /** A convex h(g) needs each g affine, or convex where h rises, or concave where h falls. */
  private composition(node: Application): Bending {
    const { operator, operands } = node;
    const rough = operands.map((operand) => this.termShape(operand));
    const isFirstPower = operator.name === 'pow' && rough[1].range.lower === 1 && rough[1].range.upper === 1;
    if (isFirstPower) return this.shapeOf(operands[0]);
    const outer = operator.curvature(
      rough.map(({ range }) => range),
      rough.map(({ isConstant }) => !isConstant),
    );
    if (outer === 'unknown') return UNKNOWN;
    return operands.reduce(
      (all: Bending, operand, place) => {
        const inner = this.shapeOf(operand);
        if (isAffine(inner)) return all;
        return both(all, times(this.signOfPartial(node, place), inner));
      },
      { isConvex: outer === 'convex', isConcave: outer === 'concave' },
    );
  }

  private byPattern(node: Application): Bending {
    if (isOperation(node, 'log') || isOperation(node, 'log10')) {
      return { isConvex: this.termShape(node.operands[0]).isLogConvex, isConcave: false };
    }
    const isConvex = isNorm(node, this) || isQuadraticOverLinear(node, this);
    if (isConvex) return { isConvex, isConcave: false };
    return [monomial, linearFraction, relativeEntropy, perspective].reduce(
      (all, rule) => either(all, rule(node, this)),
      UNKNOWN,
    );
  }

  /** The costlier tests, for an expression whose terms do not all bend one way. */
  private asWhole(expr: Expr): Bending {
    const quadratic = withQuadraticPart(expr, this);
    return quadratic.isConvex || quadratic.isConcave ? quadratic : bySecondDerivative(expr, this);
  }

  /** A constant operand counts as its value, so that x^p with a parameter p = 2 is defined everywhere. */
  domainOf({ operator, operands }: Application): DomainCondition[] {
    const valued = operands.map((operand) => {
      const { range, isConstant } = this.termShape(operand);
      return isConstant && range.lower === range.upper ? constant(range.lower) : operand;
    });
    return operator.domain(...valued);
  }

  /** Each condition must hold everywhere, or else ask a concave expression to be positive. */
  private hasConvexDomain(node: Application): boolean {
    return this.domainOf(node).every(({ expr, is }) => {
      const range = this.rangeOf(expr);
      if (holdsOver({ expr, is }, range)) return true;
      const shape = this.shapeOf(expr);
      if (is === 'nonzero') return times(signOf(range), shape).isConcave && signOf(range) !== 0;
      return shape.isConcave || shape.isLogConvex || (is === 'nonnegative' && isNorm(node, this));
    });
  }

  /** Sums and products of exponentials of convex functions, and their quotients by positive concave ones. */
  private isLogConvex(node: Expr, operands: readonly Shape[]): boolean {
    if (isOperation(node, 'exp')) return this.shapeOf(node.operands[0]).isConvex;
    if (isOperation(node, 'div'))
      return operands[0].isLogConvex && operands[1].range.lower >= 0 && this.shapeOf(node.operands[1]).isConcave;
    const areAll = operands.every((operand) => operand.isLogConvex);
    if (node.kind === 'sum') return areAll && node.offset >= 0 && node.coefficients.every((c) => c > 0);
    return areAll && isOperation(node, 'mul');
  }
}
