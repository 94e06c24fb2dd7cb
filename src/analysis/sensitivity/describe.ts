/** An optimum and its derivatives as the plain data of a result. */
import { evaluate } from '../../../ad/evaluate.js';
import type { Model } from '../../../formulations/model/model.js';
import type { Budget } from '../../solvers/budget.js';
import type { ParameterDerivatives } from './derivatives/derivatives.js';
import { rangeOf } from './derivatives/ranges.js';
import { rankParameters } from './derivatives/ranking.js';
import type { Rates } from './derivatives/rates.js';
import { byName, describeActiveSet, shownConditions, tablesByName } from './names.js';
import type { Located } from './optimum/locate.js';
import type { Optimum } from './optimum/regularity.js';
import type { OneSidedDerivatives, SensitivityResult } from './result.js';

/** The keys of a result that polishing replaces. */
export type SolutionKey =
  'objective' | 'variables' | 'expressions' | 'terms' | 'violation' | 'value' | 'multipliers' | 'boundMultipliers';
export type Solution = Pick<SensitivityResult, SolutionKey | 'active'>;

export function describeSolution(
  model: Model,
  { optimum, verdict }: Located,
  expressionValues: readonly number[],
): Solution {
  const { program, at } = optimum.system;
  return {
    objective: verdict.objective ?? null,
    variables: byName(model.variables, at.point),
    expressions: byName(model.expressions, expressionValues),
    terms: Object.fromEntries(verdict.terms),
    violation: verdict.violation,
    ...describeActiveSet(program, optimum.isTight, optimum.multipliers),
    value: (item) => evaluate(typeof item === 'string' ? model.get(item) : item, verdict.point),
  };
}

export const NO_DERIVATIVES = {
  sensitivity: {},
  expressionSensitivity: {},
  multiplierSensitivity: {},
  objectiveSensitivity: {},
  objectiveHessian: {},
  oneSided: {},
  ranges: {},
  ranking: [],
} as const;

export function describeDerivatives(
  optimum: Optimum,
  derivatives: readonly ParameterDerivatives[],
  budget: Budget,
): Pick<SensitivityResult, keyof typeof NO_DERIVATIVES> {
  const { program } = optimum.system;
  const { model, parameters, conditions } = program;
  const rates = derivatives.map((each) => each.rates);
  const { constraints, bounds } = shownConditions(program, optimum.isTight);
  const tight = model.objective ? [...constraints.filter((i) => optimum.isTight[i]), ...bounds] : [];
  const byParameter = <T>(entryOf: (k: number) => T | undefined): Record<string, T> =>
    Object.fromEntries(parameters.map(({ name }, k) => [name, entryOf(k)]).filter(([, entry]) => entry !== undefined));
  const columns = (part: keyof Rates): Float64Array[] => rates.map((each) => each[part]);
  const describeSide = (side?: Rates): OneSidedDerivatives | null =>
    side
      ? {
          variables: byName(model.variables, side.variables),
          expressions: byName(model.expressions, side.expressions),
          multipliers: byName(conditions, side.multipliers, tight),
          objective: model.objective ? side.objective[0] + 0 : null,
        }
      : null;
  // The mean is exactly symmetric, and is NaN if either order of differentiation is.
  const hessianRow = (k: number): number[] =>
    rates.map((other, l) => (rates[k].objective[1 + l] + other.objective[1 + k]) / 2);
  return {
    sensitivity: tablesByName(parameters, model.variables, columns('variables')),
    expressionSensitivity: tablesByName(parameters, model.expressions, columns('expressions')),
    multiplierSensitivity: model.objective ? tablesByName(parameters, conditions, columns('multipliers'), tight) : {},
    objectiveSensitivity: model.objective ? byParameter((k) => rates[k].objective[0] + 0) : {},
    objectiveHessian: model.objective ? byParameter((k) => byName(parameters, hessianRow(k))) : {},
    oneSided: byParameter((k) => {
      const { sides } = derivatives[k];
      return sides && { left: describeSide(sides.left), right: describeSide(sides.right) };
    }),
    ranges: byParameter((k) => {
      const { departures } = derivatives[k];
      return departures && rangeOf(k, departures, budget);
    }),
    ranking: rankParameters(optimum, rates),
  };
}
