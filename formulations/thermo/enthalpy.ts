/** Molar enthalpies of pure components in J/mol, counted from the ideal gas at 298.15 K. */
import { ifelse, mul, pow } from '../../ad/functions.js';
import { ZERO, type Expr, type Operand } from '../../ad/graph.js';
import { add, scale, sub } from '../../ad/sum.js';
import { constantOf, type Component } from './components.js';
import { GAS_CONSTANT } from './mixture.js';

const REFERENCE_TEMPERATURE = 298.15;
const WATSON_EXPONENT = 0.38;
const PURPOSE = 'the energy balance';

/** The integral of the heat capacity. */
export function idealGasEnthalpy(component: Component, T: Operand): Expr {
  const { a } = constantOf(component, 'cpIdealGas', PURPOSE);
  const integral = (upTo: Operand): Expr =>
    a.reduceRight((higher: Expr, coefficient, k) => mul(upTo, add(coefficient / (k + 1), higher)), ZERO);
  return scale(GAS_CONSTANT['J/mol'], sub(integral(T), integral(REFERENCE_TEMPERATURE)));
}

/** Watson's rule, HvapTb ((Tc - T) / (Tc - Tb))^0.38, and 0 above the critical temperature. */
export function heatOfVaporization(component: Component, T: Operand): Expr {
  const [Tc, Tb, atBoiling] = (['Tc', 'Tb', 'HvapTb'] as const).map((key) => constantOf(component, key, PURPOSE));
  const belowCritical = sub(Tc, T);
  return ifelse(belowCritical, scale(atBoiling / (Tc - Tb) ** WATSON_EXPONENT, pow(belowCritical, WATSON_EXPONENT)), 0);
}
