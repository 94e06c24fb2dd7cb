/** What a term says, in the shape that the rewrites need: residuals that are defined on the whole box. */
import type { Origin } from '../../../ad/errors.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import type { Interval } from '../../../ad/interval/arithmetic.js';
import { neg, scale } from '../../../ad/sum.js';
import { conditionsOf, sidesOf } from '../../model/parts.js';
import type { Disjunction, ModelData, Term } from '../../model/types.js';
import { boundsOf, boxOf, parameterValues } from '../../model/values.js';
import { extendBeyondDomain } from './extension.js';
import { linearFormOf, scaleForm } from './linear-form.js';
import { Zone, type Fact } from './zone.js';

/** residual = 0, or residual <= 0. */
export interface Condition extends Fact {
  readonly name: string;
  readonly residual: Expr;
  readonly origin?: Origin;
}

/** One way to satisfy a disjunction: a term, with one term of each disjunction nested in it. */
export interface Alternative {
  readonly terms: readonly Term[];
  readonly equations: readonly Condition[];
  /** Every inequality that the bounds do not imply, from `when` or not. */
  readonly region: readonly Condition[];
}

export function scaleCondition(factor: number, condition: Condition): Condition {
  if (factor === 1) return condition;
  return { ...condition, residual: scale(factor, condition.residual), form: scaleForm(factor, condition.form) };
}

/** Whether a value of the residual is 0 but for rounding. */
export function isOnBoundary({ form }: Condition, value: number): boolean {
  return Math.abs(value) <= 1e-13 * Math.max(1, Math.abs(form.offset));
}

/** Nested disjunctions multiply out to at most this many alternatives for each term. */
export const MOST_NESTED_ALTERNATIVES = 64;

/** Reads the terms of one model. */
export class TermReader {
  readonly parameters: ReadonlyMap<Sym, number>;
  /** The bounds of the variables. */
  readonly everywhere: Zone;
  /** A point near the start but off the bounds, where gradients show their usual directions. */
  readonly sample: ReadonlyMap<Sym, number>;

  constructor(model: ModelData) {
    const box = boxOf(model);
    this.parameters = parameterValues(model);
    this.everywhere = new Zone(box);
    this.sample = samplePoint(model, box);
  }

  /** The term's own conditions, then those that keep its functions defined. */
  conditions(term: Term): Condition[] {
    const written = conditionsOf(term)
      .flatMap(sidesOf)
      .map((side) => ({ ...side, form: linearFormOf(side.residual, this.parameters) }));
    const inTerm = this.everywhere.and(written.filter((each) => !each.isEquality));
    const rangeIn = (zone: Zone) => (expr: Expr) => zone.range(linearFormOf(expr, this.parameters));
    const ranges = { everywhere: rangeIn(this.everywhere), inTerm: rangeIn(inTerm) };
    const conditions = written.flatMap((condition) => {
      const { extended, mustBeNonnegative } = extendBeyondDomain(condition.residual, ranges);
      const guards = mustBeNonnegative.map((expr, i) =>
        this.restate({ ...condition, name: `${condition.name}.domain${i + 1}`, isEquality: false }, neg(expr)),
      );
      return [extended === condition.residual ? condition : this.restate(condition, extended), ...guards];
    });
    return conditions.filter(({ isEquality, form }) => isEquality || !this.everywhere.implies(form));
  }

  /** Undefined when nesting gives too many. */
  alternatives(disjunction: Disjunction): Alternative[] | undefined {
    const all: Alternative[] = [];
    for (const term of disjunction.terms) {
      const own = this.conditions(term);
      const [equations, region] = [true, false].map((kind) => own.filter((each) => each.isEquality === kind));
      let found: Alternative[] = [{ terms: [term], equations, region }];
      for (const nested of term.disjunctions) {
        const inner = this.alternatives(nested);
        if (!inner || found.length * inner.length > MOST_NESTED_ALTERNATIVES) return undefined;
        found = found.flatMap((outer) => inner.map((each) => join(outer, each)));
      }
      all.push(...found);
    }
    return all;
  }

  private restate(condition: Condition, residual: Expr): Condition {
    return { ...condition, residual, form: linearFormOf(residual, this.parameters) };
  }
}

function join(a: Alternative, b: Alternative): Alternative {
  return {
    terms: [...a.terms, ...b.terms],
    equations: [...a.equations, ...b.equations],
    region: [...a.region, ...b.region],
  };
}

const SAMPLE_SHIFT = 0.0137;

function samplePoint(model: ModelData, box: ReadonlyMap<Sym, Interval>): Map<Sym, number> {
  const point = new Map(Array.from(box, ([symbol, range]) => [symbol, (range.lower + range.upper) / 2]));
  const { lower, upper, start } = boundsOf(model);
  model.variables.forEach(({ symbol }, j) => {
    const shift = SAMPLE_SHIFT * Math.min(upper[j] - lower[j], Math.max(1, Math.abs(start[j])));
    point.set(symbol, start[j] + (start[j] + shift < upper[j] ? shift : -shift));
  });
  return point;
}
