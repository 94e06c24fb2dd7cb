/** A model's numbers at the current values of its parameters. Arrays follow the order of `model.variables`. */
import { evaluate } from '../../ad/evaluate.js';
import type { Sym } from '../../ad/graph.js';
import { interval, type Interval } from '../../ad/interval/arithmetic.js';
import { allDisjunctions, allTerms } from './parts.js';
import type { ModelData, Selection } from './types.js';

export function parameterValues(model: ModelData): Map<Sym, number> {
  return new Map(model.parameters.map(({ symbol, value }) => [symbol, value]));
}

export interface Bounds {
  /** Equal for a fixed variable, and whole numbers for a discrete one. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Within the bounds. The default is the point nearest to 0. */
  readonly start: Float64Array;
}

/** Keeps a bound such as 0.1 * 30 from rounding past the integer that it stands for. */
const INTEGER_BOUND_SLACK = 1e-9;

export function boundsOf(model: ModelData): Bounds {
  const parameters = parameterValues(model);
  const [lower, upper, start] = [0, 1, 2].map(() => new Float64Array(model.variables.length));
  model.variables.forEach((variable, j) => {
    lower[j] = evaluate(variable.fixed ?? variable.lower, parameters);
    upper[j] = evaluate(variable.fixed ?? variable.upper, parameters);
    if (variable.type !== 'continuous') {
      const [least, most] = variable.type === 'binary' ? [0, 1] : [-Infinity, Infinity];
      lower[j] = Math.max(least, Math.ceil(lower[j] - INTEGER_BOUND_SLACK) + 0);
      upper[j] = Math.min(most, Math.floor(upper[j] + INTEGER_BOUND_SLACK));
    }
    start[j] = Math.min(upper[j], Math.max(lower[j], variable.start ? evaluate(variable.start, parameters) : 0));
  });
  return { lower, upper, start };
}

/** The range of every symbol: variables within their bounds, parameters at their values, and terms from 0 to 1. */
export function boxOf(model: ModelData): Map<Sym, Interval> {
  const { lower, upper } = boundsOf(model);
  const box = new Map(model.variables.map(({ symbol }, j) => [symbol, interval(lower[j], upper[j])]));
  for (const { symbol, value } of model.parameters) box.set(symbol, interval(value));
  for (const { indicator } of allTerms(model)) box.set(indicator, interval(0, 1));
  return box;
}

/** The value of every symbol. Entries of x beyond the model's variables are ignored. */
export function pointOf(model: ModelData, x: ArrayLike<number>, selection: Selection = new Map()): Map<Sym, number> {
  const point = parameterValues(model);
  model.variables.forEach(({ symbol }, j) => point.set(symbol, x[j]));
  setTerms(point, model, selection);
  return point;
}

/** Gives the selected terms the value 1, and all others 0. */
export function setTerms(point: Map<Sym, number>, model: ModelData, selection: Selection): void {
  for (const { name, terms } of allDisjunctions(model)) {
    for (const term of terms) point.set(term.indicator, selection.get(name) === term.name ? 1 : 0);
  }
}
