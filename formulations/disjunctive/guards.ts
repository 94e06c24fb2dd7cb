/**
 * Keeps a term's functions defined while the term is off. An argument u that may leave a function's domain is replaced
 * by a variable w whose bounds lie within it, and the term gains the constraint w = u.
 */
import { isDefinedOn, rangeOf } from '../../ad/evaluate.js';
import { constant, symbol, type Application, type Expr, type Sym } from '../../ad/graph.js';
import { contains, interval, isEmpty, type Interval } from '../../ad/interval/arithmetic.js';
import { isChoice, isOperation } from '../../ad/operators.js';
import { neg, sub } from '../../ad/sum.js';
import { fold, symbolsOf, withOperands } from '../../ad/traverse.js';
import type { Side } from '../model/parts.js';
import { Region } from './region.js';

interface Guard {
  readonly symbol: Sym;
  /** What it equals while the term holds. */
  readonly meaning: Expr;
}

/** The guards of one term. Their ranges go into the term's region. */
export class Guards {
  readonly all: Guard[] = [];
  /** The constraints w = u. */
  readonly links: Side[] = [];
  private readonly byMeaning = new Map<Expr, Sym>();

  /** `evaluatedOn` gives the range over which each symbol of the term's functions will be evaluated. */
  constructor(
    private readonly region: Region,
    private readonly evaluatedOn: (symbol: Sym) => Interval,
    private readonly nameOf: () => string,
  ) {}

  /** The same ranges, with those of the guards. */
  readonly box = (each: Sym): Interval => (this.has(each) ? this.region.get(each) : this.evaluatedOn(each));

  private has(each: Sym): boolean {
    return this.all.some((guard) => guard.symbol === each);
  }

  /** The guard for an expression of `side`, within `limits`. */
  standIn(meaning: Expr, limits: Interval, side: Side): Sym {
    let guard = this.byMeaning.get(meaning);
    if (!guard) {
      guard = symbol(this.nameOf());
      this.byMeaning.set(meaning, guard);
      this.all.push({ symbol: guard, meaning });
      this.links.push({ name: side.name, residual: sub(guard, meaning), isEquality: true, origin: side.origin });
    }
    this.region.narrow(guard, limits);
    return guard;
  }

  /** The side with guards inside its functions. A choice such as `ifelse` guards its own branches. */
  protect(side: Side): Side {
    if (isDefinedOn(side.residual, this.box)) return side;
    const visit = (node: Expr, operands: Expr[]): Expr => {
      if (node.kind !== 'application' || isChoice(node)) return withOperands(node, operands);
      return withOperands(node, this.guardedOperands(node, operands, side));
    };
    return { ...side, residual: fold([side.residual], visit, isChoice)[0] };
  }

  private guardedOperands(node: Application, operands: readonly Expr[], side: Side): Expr[] {
    const ranges = operands.map((operand) => rangeOf(operand, this.box));
    // A parameter counts as its value: x^p is defined for every x when p is 2.
    const places = ranges.map(({ lower, upper }) => (lower === upper ? constant(lower) : symbol('operand')));
    const mayBeWholePower =
      isOperation(node, 'pow') && ranges[1].lower < ranges[1].upper && Math.ceil(ranges[1].lower) <= ranges[1].upper;
    if (mayBeWholePower && ranges[0].lower < 0) return [...operands];
    const placed = (each: Sym): Interval => ranges[places.indexOf(each)];
    const doubtful = node.operator.domain(...places).filter(({ expr, is }) => {
      const range = rangeOf(expr, placed);
      return is === 'nonzero' ? contains(range, 0) : is === 'positive' ? !(range.lower > 0) : !(range.lower >= 0);
    });
    const guarded = symbolsOf(doubtful.map(({ expr }) => expr));
    const domain = new Region(
      new Map(guarded.map((each) => [each, this.region.rangeOf(operands[places.indexOf(each)])])),
    );
    domain.impose(
      doubtful.filter(({ is }) => is !== 'nonzero').map(({ expr }) => ({ residual: neg(expr), isEquality: false })),
    );
    return operands.map((operand, i) => {
      const place = places[i];
      if (place.kind !== 'symbol' || !guarded.includes(place)) return operand;
      const limits = isEmpty(domain.get(place)) ? interval(-Infinity, Infinity) : domain.get(place);
      const isGuarded =
        operand.kind === 'symbol' &&
        this.has(operand) &&
        limits.lower <= ranges[i].lower &&
        limits.upper >= ranges[i].upper;
      return isGuarded ? operand : this.standIn(operand, limits, side);
    });
  }
}
