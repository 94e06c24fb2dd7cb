import type { Optimum } from '../optimum/regularity.js';
import type { ScaledEffect } from '../result.js';
import type { Rates } from './rates.js';

/** An objective this small beside its first-order change counts as 0. */
const ZERO_OBJECTIVE = 1e-12;

/** The scaled effects of the parameters, largest first. One that is not defined goes last. */
export function rankParameters({ system, noise }: Optimum, rates: readonly Rates[]): ScaledEffect[] {
  const { program, at } = system;
  const { model } = program;
  const termSize = at.objectiveGradient.reduce((total, slope, j) => total + (Math.abs(slope * at.point[j]) || 0), 0);
  const isZero = Math.abs(at.objective) <= ZERO_OBJECTIVE * Math.min(1, termSize || 1);
  const objectiveUnit = isZero ? 1 : Math.abs(at.objective);
  const sizes = at.point.map((value, j) => (Math.abs(value) > noise.primal[j] ? Math.abs(value) : 1));
  const effects = program.parameters.map(({ name, value }, k): ScaledEffect => {
    const { variables, objective } = rates[k];
    const unit = Math.abs(value) || 1;
    const { variable, effect } = largestEffect(variables, unit, sizes);
    return {
      parameter: name,
      value,
      objective: model.objective ? (unit * objective[0]) / objectiveUnit + 0 : null,
      variable: variable < 0 ? null : model.variables[variable].name,
      variableEffect: effect,
    };
  });
  const rank = (effect: number | null): number => (Number.isNaN(effect) ? -1 : Math.abs(effect ?? 0));
  return effects.sort(
    (a, b) => rank(b.objective) - rank(a.objective) || rank(b.variableEffect) - rank(a.variableEffect),
  );
}

/** The variable is -1 where nothing is known to move. The effect is then NaN if something may. */
function largestEffect(rates: Float64Array, unit: number, sizes: Float64Array): { variable: number; effect: number } {
  let variable = -1;
  let largest = 0;
  for (let j = 0; j < rates.length; j++) {
    const size = Math.abs((unit * rates[j]) / sizes[j]);
    if (!(size > largest)) continue;
    variable = j;
    largest = size;
  }
  return {
    variable,
    effect: variable < 0 ? (rates.includes(NaN) ? NaN : 0) : (unit * rates[variable]) / sizes[variable],
  };
}
