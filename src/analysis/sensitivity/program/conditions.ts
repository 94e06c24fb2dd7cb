/** A model near one of its solutions: terms, integers and complements held, and the rest as a list of conditions. */
import { evaluateAll } from '../../../../ad/evaluate.js';
import { constant, isSame, type Expr } from '../../../../ad/graph.js';
import { neg } from '../../../../ad/sum.js';
import { holdTerms } from '../../../../formulations/model/hold-terms.js';
import type { Model } from '../../../../formulations/model/model.js';
import { allTerms, sidesOf, type Side } from '../../../../formulations/model/parts.js';
import type { Constraint, Selection, Variable } from '../../../../formulations/model/types.js';
import { pointOf } from '../../../../formulations/model/values.js';

/** sign (x[variable] - limit) <= 0, or = 0 for a variable that is held. */
export interface Bound {
  readonly name: string;
  readonly isEquality: boolean;
  readonly variable: number;
  readonly sign: 1 | -1;
  readonly limit: Expr;
}

export type Condition = Side | Bound;

export function isBound(condition: Condition): condition is Bound {
  return 'limit' in condition;
}

export interface HeldModel {
  /** Without disjunctions. Its parameters end with the indicators of the terms. */
  readonly model: Model;
  readonly sides: readonly Side[];
  readonly bounds: readonly Bound[];
  /** The names of the conditions that end a term's region or a complement's side. */
  readonly boundaries: ReadonlySet<string>;
  /** The members of complements that are held at 0, as `name.a` or `name.b`. */
  readonly zeroSides: ReadonlySet<string>;
}

/** Without `zeroSides`, the smaller member of each complement is held at 0. */
export function holdModel(
  original: Model,
  x: Float64Array,
  terms: Selection,
  zeroSides?: ReadonlySet<string>,
): HeldModel {
  const model = original.disjunctions.length > 0 ? holdTerms(original, terms) : original;
  const pairs = complementSides(model, x, zeroSides);
  const sides = [...model.constraints.flatMap(lazySidesOf), ...pairs];
  const regions = allTerms(original).flatMap(({ when }) => when.flatMap(sidesOf));
  return {
    model,
    sides,
    bounds: model.variables.flatMap((variable, j) => boundsOn(variable, j, x[j])),
    boundaries: new Set([...regions, ...pairs].filter((side) => !side.isEquality).map((side) => side.name)),
    zeroSides: new Set(pairs.filter((side) => side.isEquality).map((side) => side.name)),
  };
}

/** The side of a comparison. A large model's derivatives come from the solver's kernels, and seldom need its residual. */
class LazySide implements Side {
  readonly name: string;
  readonly isEquality: boolean;

  constructor(private readonly constraint: Constraint) {
    this.name = constraint.name;
    this.isEquality = constraint.relation.sense === '=';
  }

  get residual(): Expr {
    return sidesOf(this.constraint)[0].residual;
  }
}

function lazySidesOf(constraint: Constraint): Side | Side[] {
  return constraint.relation.sense === 'between' ? sidesOf(constraint) : new LazySide(constraint);
}

/** One member of each pair stays 0, and the other stays nonnegative. */
function complementSides(model: Model, x: Float64Array, zeroSides?: ReadonlySet<string>): Side[] {
  if (model.complements.length === 0) return [];
  const members = model.complements.flatMap(({ a, b }) => [a, b]);
  const values = evaluateAll(members, pointOf(model, x));
  return model.complements.flatMap(({ name, a, b }, k) => {
    const isFirstZero = zeroSides ? zeroSides.has(`${name}.a`) : values[2 * k] <= values[2 * k + 1];
    return [
      { name: `${name}.a`, residual: neg(a), isEquality: isFirstZero },
      { name: `${name}.b`, residual: neg(b), isEquality: !isFirstZero },
    ];
  });
}

function boundsOn({ name, type, lower, upper, fixed }: Variable, variable: number, value: number): Bound[] {
  const ends: Bound[] = [];
  if (isSet(lower)) ends.push({ name: `${name}.lower`, isEquality: false, variable, sign: -1, limit: lower });
  if (isSet(upper)) ends.push({ name: `${name}.upper`, isEquality: false, variable, sign: 1, limit: upper });
  if (type !== 'continuous') {
    const limits = fixed ? [holding(`${name}.fixed`, variable, fixed), ...ends] : ends;
    const moving = limits.filter(({ limit }) => limit.kind !== 'constant');
    return [holding(`${name}.integer`, variable, constant(Math.round(value))), ...moving];
  }
  if (!fixed) return isSame(lower, upper) ? [holding(`${name}.fixed`, variable, lower)] : ends;
  // The bounds of a fixed variable matter only where a parameter moves it, or them.
  const moving = ends.filter(({ limit }) => limit.kind !== 'constant' || fixed.kind !== 'constant');
  return [holding(`${name}.fixed`, variable, fixed), ...moving];
}

function holding(name: string, variable: number, limit: Expr): Bound {
  return { name, isEquality: true, variable, sign: 1, limit };
}

function isSet(limit: Expr): boolean {
  return limit.kind !== 'constant' || Number.isFinite(limit.value);
}
