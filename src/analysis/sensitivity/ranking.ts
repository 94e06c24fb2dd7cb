import type { Rates } from './rates.js';
import type { Optimum } from './regularity.js';
import type { ScaledEffect } from './result.js';

/** An objective this small beside its first-order change counts as 0. */
const ZERO_OBJECTIVE = 1e-12;

/** The scaled effects of the parameters, largest first. One that is not defined goes last. */
export function rankParameters({ system, pointNoise }: Optimum, rates: readonly Rates[]): ScaledEffect[] {
  const { program, at } = system;
  const { model } = program;
  const termSize = at.objectiveGradient.reduce((total, slope, j) => total + (Math.abs(slope * at.point[j]) || 0), 0);
  const isZero = Math.abs(at.objective) <= ZERO_OBJECTIVE * Math.min(1, termSize || 1);
  const objectiveUnit = isZero ? 1 : Math.abs(at.objective);
  const effects = program.parameters.map(({ name, value }, k): ScaledEffect => {
    const { variables, objective } = rates[k];
    const unit = Math.abs(value) || 1;
    let [variable, variableEffect] = [-1, variables.some(Number.isNaN) ? NaN : 0];
    for (let j = 0; j < variables.length; j++) {
      const size = Math.abs(at.point[j]);
      const effect = (unit * variables[j]) / (size > pointNoise[j] ? size : 1);
      if (Math.abs(effect) > (Math.abs(variableEffect) || 0)) [variable, variableEffect] = [j, effect];
    }
    return {
      parameter: name,
      value,
      objective: model.objective ? (unit * objective[0]) / objectiveUnit + 0 : null,
      variable: variable < 0 ? null : model.variables[variable].name,
      variableEffect,
    };
  });
  const rank = (effect: number | null): number => (Number.isNaN(effect) ? -1 : Math.abs(effect ?? 0));
  return effects.sort(
    (a, b) => rank(b.objective) - rank(a.objective) || rank(b.variableEffect) - rank(a.variableEffect),
  );
}
