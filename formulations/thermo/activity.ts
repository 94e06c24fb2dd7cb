/** Gibbs energies and activity coefficients as expressions. Moles, temperature and parameters may all be symbolic. */
import { gradient } from '../../ad/differentiate.js';
import { div, dot, exp, log, xlogx } from '../../ad/functions.js';
import { symbol, ZERO, type Expr, type Operand } from '../../ad/graph.js';
import { add, scale, sub, sum } from '../../ad/sum.js';
import { substituteAll } from '../../ad/traverse.js';
import {
  STANDARD_PRESSURE,
  type Liquid,
  type Mixture,
  type NrtlLiquid,
  type Symbolic,
  type UniquacLiquid,
} from './mixture.js';
import { energyPerKelvin, type LiquidParameters } from './mixture-parameters.js';
import { nrtlExcess, nrtlWeight } from './nrtl.js';
import { uniquacExcess } from './uniquac.js';

/** The parameters of a liquid model at a temperature in K. */
export function liquidParametersAt(liquid: Symbolic<Liquid>, temperature: Operand): LiquidParameters<Operand> {
  if (liquid.model === 'ideal') return { model: 'ideal' };
  if (liquid.model === 'uniquac') {
    const { r, q, qPrime = q } = liquid;
    const tau = liquid.tau ?? interactions(liquid, temperature).map((row) => row.map((entry) => exp(entry)));
    return { model: 'uniquac', r, q, qPrime, tau };
  }
  const { tau = interactions(liquid, temperature), alpha = 0 } = liquid;
  const alphaOf = (i: number, j: number): Operand =>
    typeof alpha === 'number' || 'kind' in alpha ? alpha : alpha[i][j];
  const G = liquid.G ?? tau.map((row, i) => row.map((entry, j) => nrtlWeight(alphaOf(i, j), entry)));
  return { model: 'nrtl', tau, G };
}

/** a + b / T, which is NRTL's tau and the logarithm of UNIQUAC's. */
function interactions(liquid: Symbolic<NrtlLiquid | UniquacLiquid>, temperature: Operand): Operand[][] {
  const { a, b, energy } = liquid;
  const perKelvin = energyPerKelvin(liquid.model, liquid.energyUnit);
  return (a ?? b ?? energy ?? []).map((row, i) =>
    row.map((_, j) => {
      const [constant, slope] = energy ? [0, div(energy[i][j], perKelvin)] : [a?.[i][j] ?? 0, b?.[i][j] ?? 0];
      return slope === 0 || slope === ZERO ? constant : add(constant, div(slope, temperature));
    }),
  );
}

/** The G/RT of each pure gas at the mixture's temperature and pressure; none without a vapor. */
export function vaporFormationOf(mixture: Symbolic<Mixture>): Expr[] {
  const { liquid, vapor = {}, temperature = NaN, pressure = NaN } = mixture;
  if (!vapor.antoine)
    return (vapor.formation ?? []).map((energy) => add(energy, log(div(pressure, STANDARD_PRESSURE))));
  return vapor.antoine.map((constants, i) =>
    sub(add(liquid.formation?.[i] ?? 0, log(pressure)), logAntoinePressure(constants, temperature)),
  );
}

/** The excess G/RT of a liquid with these moles. Mole fractions give it per mole. */
export function excessEnergy(liquid: LiquidParameters<Operand>, moles: readonly Operand[]): Expr {
  if (liquid.model === 'ideal') return ZERO;
  return liquid.model === 'nrtl' ? nrtlExcess(liquid, moles) : uniquacExcess(liquid, moles);
}

/** ln gamma_i, the derivative of the excess G/RT by n_i. Takes moles or mole fractions, which may be any expressions. */
export function logActivityCoefficients(liquid: LiquidParameters<Operand>, composition: readonly Operand[]): Expr[] {
  const moles = composition.map((_, i) => symbol(`n${i}`));
  const derivatives = gradient(excessEnergy(liquid, moles), moles);
  return substituteAll(derivatives, new Map(moles.map((amount, i) => [amount, composition[i]])));
}

/** The G/RT of an ideal liquid or gas: sum_i n_i (formation_i + ln x_i). It is defined where amounts are 0. */
export function idealEnergy(formation: readonly Operand[], moles: readonly Operand[]): Expr {
  return sub(
    sum(
      dot(formation, moles),
      moles.map((amount) => xlogx(amount)),
    ),
    xlogx(sum(moles)),
  );
}

/** The G/RT of a liquid: sum_i n_i (formation_i + ln x_i + ln gamma_i). The total must be positive. */
export function liquidEnergy(
  liquid: LiquidParameters<Operand>,
  formation: readonly Operand[],
  moles: readonly Operand[],
): Expr {
  return add(idealEnergy(formation, moles), excessEnergy(liquid, moles));
}

/** ln(Psat / Pa) from log10(Psat / Pa) = A - B / (T / K + C). */
export function logAntoinePressure([A, B, C]: readonly Operand[], temperature: Operand): Expr {
  return scale(Math.LN10, sub(A, div(B, add(temperature, C))));
}
