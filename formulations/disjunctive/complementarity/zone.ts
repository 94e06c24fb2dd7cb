import { rangeOf } from '../../../ad/evaluate.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import { ENTIRE, intersect, interval, isEmpty, type Interval } from '../../../ad/interval/arithmetic.js';
import { addMultiple, type LinearForm } from './linear-form.js';

/** form = 0, or form <= 0. */
export interface Fact {
  readonly form: LinearForm;
  readonly isEquality: boolean;
}

/** sum + factor x, without outward rounding, which would hide that a bound is exactly 0. */
function addScaled(sum: Interval, factor: number, x: Interval): Interval {
  const [low, high] = factor > 0 ? [x.lower, x.upper] : [x.upper, x.lower];
  return interval(sum.lower + factor * low, sum.upper + factor * high);
}

const MOST_FACTS_TO_COMBINE = 4;
/** Facts contradict one another only by more than this share of their constants. */
const CLEAR_GAP = 1e-9;

const allowedBy = (fact: Fact): Interval => interval(fact.isEquality ? 0 : -Infinity, 0);
/** Outward rounding leaves the range of a nonlinear atom about this far beyond 0. */
const UNDERFLOW = 1e-300;
const flush = (bound: number): number => (Math.abs(bound) < UNDERFLOW ? 0 : bound);

/** The part of a box where some facts hold. It proves signs: a range from here encloses the true one. */
export class Zone {
  private readonly narrowed = new Map<Expr, Interval>();

  constructor(
    private readonly box: ReadonlyMap<Sym, Interval>,
    private readonly facts: readonly Fact[] = [],
  ) {
    for (const fact of facts) {
      if (fact.form.atoms.size !== 1) continue;
      const [[atom, coefficient]] = fact.form.atoms;
      const range = addScaled(interval(-fact.form.offset / coefficient), 1 / coefficient, allowedBy(fact));
      this.narrowed.set(atom, intersect(range, this.narrowed.get(atom) ?? ENTIRE));
    }
  }

  and(facts: readonly Fact[]): Zone {
    return new Zone(this.box, [...this.facts, ...facts]);
  }

  /** True only when the facts are proved to contradict one another. */
  get isEmpty(): boolean {
    return this.facts.some((fact) => {
      const range = intersect(this.range(fact.form), allowedBy(fact));
      return range.lower > range.upper + CLEAR_GAP * Math.abs(fact.form.offset);
    });
  }

  /** Plain intervals, sharpened by eliminating an atom with a fact in every way, and once more if the facts are few. */
  range(form: LinearForm): Interval {
    const coupling = this.facts.filter((fact) => fact.form.atoms.size > 1);
    return this.rangeUsing(form, this.facts, coupling.length <= MOST_FACTS_TO_COMBINE ? coupling : []);
  }

  implies(form: LinearForm): boolean {
    return this.range(form).upper <= 0;
  }

  private rangeUsing(form: LinearForm, facts: readonly Fact[], further: readonly Fact[]): Interval {
    let range = this.plainRange(form);
    for (const fact of facts) {
      for (const [atom, coefficient] of fact.form.atoms) {
        const factor = (form.atoms.get(atom) ?? 0) / coefficient;
        if (factor === 0) continue;
        const rest = this.rangeUsing(
          addMultiple(form, -factor, fact.form),
          further.filter((each) => each !== fact),
          [],
        );
        range = intersect(range, orEntire(addScaled(rest, factor, allowedBy(fact))));
      }
    }
    return range;
  }

  private plainRange({ offset, atoms }: LinearForm): Interval {
    let range = interval(offset);
    for (const [atom, coefficient] of atoms) range = addScaled(range, coefficient, this.atomRange(atom));
    return orEntire(range);
  }

  private atomRange(atom: Expr): Interval {
    const narrow = (node: Expr, range: Interval): Interval => intersect(range, this.narrowed.get(node) ?? ENTIRE);
    const ofSymbol = (symbol: Sym): Interval => narrow(symbol, this.box.get(symbol) ?? ENTIRE);
    if (atom.kind === 'symbol') return ofSymbol(atom);
    const range = rangeOf(atom, ofSymbol);
    return narrow(atom, isEmpty(range) ? ENTIRE : interval(flush(range.lower), flush(range.upper)));
  }
}

function orEntire(range: Interval): Interval {
  return Number.isNaN(range.lower) || Number.isNaN(range.upper) ? ENTIRE : range;
}
