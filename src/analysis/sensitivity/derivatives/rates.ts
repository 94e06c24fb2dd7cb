/** The numbers that a departure gives, and what the two sides of a parameter have in common. */
import { addTransposedProduct } from '../../../linalg/products.js';
import { norm1 } from '../../../linalg/vectors.js';
import { KktSystem, type Step } from '../kkt/kkt-system.js';
import type { PathStart } from '../kkt/path.js';
import { flatVariables, type Optimum } from '../optimum/regularity.js';
import type { ParametricProgram } from '../program/program.js';
import { isSameSet } from '../vectors.js';
import type { Departure } from './departure.js';
import type { NamedExpressions } from './named-expressions.js';

/** Derivatives with respect to one parameter. NaN stands for one that does not exist. */
export interface Rates {
  readonly variables: Float64Array;
  readonly expressions: Float64Array;
  readonly multipliers: Float64Array;
  /** Of the objective as written: the derivative, and then the Hessian's column. */
  readonly objective: Float64Array;
}

const SAME_RATE = 1e-8;
const PARTS = ['variables', 'expressions', 'multipliers', 'objective'] as const;

export function ratesOn(
  { start, step, direction }: Departure,
  optimum: Optimum,
  expressions: NamedExpressions,
  parameter: number,
): Rates {
  const { program, at } = start.system;
  const { variableCount, objectiveSign } = program;
  const beyond = start.system === optimum.system ? [] : undeterminedBeyond(start, step);
  const primal = scaled(step.primal, direction, [...optimum.undetermined, ...beyond]);
  const multipliers = scaled(step.dual, direction, optimum.dependent);

  // The envelope theorem: df/dp is the derivative of L in p alone.
  let slopes = at.lagrangianGradient;
  if (start !== optimum) {
    slopes = at.objectiveGradient.slice();
    addTransposedProduct(program.jacobianPattern, at.jacobian, start.multipliers, slopes);
  }
  const curvatures = scaled(step.gradient.subarray(variableCount), direction);
  return {
    variables: primal.subarray(0, variableCount),
    expressions: scaled(expressions.along(primal), 1),
    multipliers,
    objective: scaled(Float64Array.of(slopes[variableCount + parameter], ...curvatures), objectiveSign),
  };
}

/** A solution that is unique here need not be so once it has moved: a condition without a multiplier holds nothing. */
function undeterminedBeyond({ system, multipliers }: PathStart, { dual }: Step): number[] {
  const { program, working, at } = system;
  const holds = (i: number): boolean => program.conditions[i].isEquality || multipliers[i] > 0 || dual[i] > 0;
  const holding = working.map((isWorking, i) => Number(isWorking && holds(i)));
  if (isSameSet(holding, working)) return flatVariables(system);
  const looser = new KktSystem(program, holding, at);
  return looser.factorAnchored() && !looser.hasNegativeCurvature ? flatVariables(looser) : looser.variables;
}

export function undefinedRates({ variableCount, conditions, parameters, model }: ParametricProgram): Rates {
  const none = (length: number): Float64Array => new Float64Array(length).fill(NaN);
  return {
    variables: none(variableCount),
    expressions: none(model.expressions.length),
    multipliers: none(conditions.length),
    objective: none(1 + parameters.length),
  };
}

/** The derivatives on which both sides agree. */
export function commonRates(left: Rates, right: Rates): Rates {
  const [variables, expressions, multipliers, objective] = PARTS.map((part) =>
    right[part].map((rate, k) => (isSame(rate, left[part][k]) ? rate : NaN)),
  );
  if (Number.isNaN(objective[0])) objective.fill(NaN);
  return { variables, expressions, multipliers, objective };
}

export function ratesDiffer(left: Rates, right: Rates): boolean {
  return PARTS.some((part) =>
    left[part].some((rate, k) => !isSame(rate, right[part][k]) && !Object.is(rate, right[part][k])),
  );
}

function isSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME_RATE * Math.max(Math.abs(a), Math.abs(b));
}

/** NaN where the product is not finite, and at `lacking`. Where that changes nothing, `values` itself. */
function scaled(values: Float64Array, factor: number, lacking: readonly number[] = []): Float64Array {
  if (factor === 1 && lacking.length === 0 && norm1(values) < Infinity) return values;
  const result = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) result[k] = Number.isFinite(values[k]) ? factor * values[k] : NaN;
  for (const k of lacking) result[k] = NaN;
  return result;
}
