/** The phases at other settings: first order in the moles, and second in G/RT. */
import { formatNumber } from '../../../report/format.js';
import type { ByName, Prediction, PredictionCheck } from '../result.js';
import type { EquilibriumDerivatives } from './derivatives.js';

export interface EquilibriumPrediction extends Pick<
  Prediction,
  'isComplete' | 'reason' | 'parameters' | 'variables' | 'objective'
> {
  readonly check?: Pick<PredictionCheck, 'status' | 'objective' | 'variables' | 'error'>;
}

/** It ends where moles would turn negative. Null without the derivatives that it needs. */
export function extrapolate(
  found: EquilibriumDerivatives & { readonly objective: number },
  settings: ReadonlyMap<string, number>,
  target: ByName,
): EquilibriumPrediction | null {
  const { variables, sensitivity, objective, objectiveSensitivity, objectiveHessian } = found;
  const moves = Object.entries(target).map(([name, value]) => ({ name, by: value - (settings.get(name) ?? NaN) }));
  const along = (rateOf: (parameter: string) => number): number =>
    moves.reduce((total, { name, by }) => total + by * rateOf(name), 0);
  const lines = Object.entries(variables).map(([name, moles]) => {
    const rate = along((parameter) => sensitivity[parameter]?.[name]);
    return { name, moles, rate, end: rate < 0 ? moles / -rate : Infinity };
  });
  if (!lines.every(({ rate }) => Number.isFinite(rate))) return null;

  const first = lines.reduce((a, b) => (b.end < a.end ? b : a));
  const way = Math.min(1, first.end);
  const curvature = along((p) => along((q) => objectiveHessian[p][q]));
  return {
    isComplete: way === 1,
    ...(way < 1 && {
      reason: `the prediction ends ${formatNumber(100 * way, 3)}% of the way, where ${first.name} reaches 0`,
    }),
    parameters: Object.fromEntries(moves.map(({ name, by }) => [name, target[name] - (1 - way) * by])),
    variables: Object.fromEntries(lines.map(({ name, moles, rate }) => [name, Math.max(0, moles + way * rate)])),
    objective: objective + way * along((p) => objectiveSensitivity[p]) + (way * way * curvature) / 2,
  };
}
