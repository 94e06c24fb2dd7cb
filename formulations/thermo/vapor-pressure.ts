import { div, log, pow } from '../../ad/functions.js';
import type { Expr, Operand } from '../../ad/graph.js';
import { scale, sub, sum } from '../../ad/sum.js';
import { logAntoinePressure } from './activity.js';
import { constantOf, type Component } from './components.js';

export const VAPOR_PRESSURE_CORRELATIONS = ['antoine', 'antoineHigh', 'vaporPressureWide'] as const;
export type VaporPressureCorrelation = (typeof VAPOR_PRESSURE_CORRELATIONS)[number];

/** The preferred correlation if the component has it, and otherwise the first that it has. */
export function correlationFor(component: Component, preferred: VaporPressureCorrelation): VaporPressureCorrelation {
  return [preferred, ...VAPOR_PRESSURE_CORRELATIONS].find((key) => component[key]) ?? preferred;
}

/** ln(Psat / Pa) at a temperature in K. */
export function logVaporPressure(component: Component, preferred: VaporPressureCorrelation, T: Operand): Expr {
  const correlation = correlationFor(component, preferred);
  if (correlation !== 'vaporPressureWide') {
    const { A, B, C } = constantOf(component, correlation, 'the vapor pressure');
    return logAntoinePressure([A, B, C], T);
  }
  const { A, B, C, D, E } = constantOf(component, correlation, 'the vapor pressure');
  return sum(A, div(B, T), scale(C, log(T)), scale(D, pow(T, E)));
}

/** The temperature at and below which the correlation has no meaning: Antoine's equation has a pole at T = -C. */
export function poleOf(component: Component, preferred: VaporPressureCorrelation): number {
  const correlation = correlationFor(component, preferred);
  return correlation === 'vaporPressureWide' ? 0 : -constantOf(component, correlation, 'the vapor pressure').C;
}

/** Wilson's estimate, ln Psat = ln Pc + 5.373 (1 + omega) (1 - Tc / T). It goes on above the critical point. */
export function logWilsonPressure(component: Component, T: Operand): Expr {
  const [Tc, Pc, omega] = (['Tc', 'Pc', 'omega'] as const).map((key) => constantOf(component, key, 'SRK'));
  return sum(Math.log(Pc), scale(5.373 * (1 + omega), sub(1, div(Tc, T))));
}
