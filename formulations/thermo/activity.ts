/** Gibbs energies and activity coefficients as expressions. Moles, temperature and parameters may all be symbolic. */
import { gradient } from '../../ad/differentiate.js';
import { div, dot, exp, xlogx } from '../../ad/functions.js';
import { symbol, ZERO, type Expr, type Operand } from '../../ad/graph.js';
import { add, scale, sub, sum } from '../../ad/sum.js';
import { substituteAll } from '../../ad/traverse.js';
import type { Liquid, NrtlLiquid, UniquacLiquid } from './mixture.js';
import { nonRandomness, temperatureCoefficients, type LiquidParameters } from './mixture-parameters.js';
import { nrtlExcess, nrtlWeight } from './nrtl.js';
import { uniquacExcess } from './uniquac.js';

/** The parameters of a liquid model at a temperature in K. */
export function liquidParametersAt(liquid: Liquid, temperature: Operand): LiquidParameters<Operand> {
  if (liquid.model === 'ideal') return { model: 'ideal' };
  if (liquid.model === 'uniquac') {
    const { r, q, qPrime = q } = liquid;
    const tau = liquid.tau ?? interactions(liquid, temperature).map((row) => row.map((entry) => exp(entry)));
    return { model: 'uniquac', r, q, qPrime, tau };
  }
  const tau: readonly (readonly Operand[])[] = liquid.tau ?? interactions(liquid, temperature);
  const G = liquid.G ?? tau.map((row, i) => row.map((entry, j) => nrtlWeight(nonRandomness(liquid, i, j), entry)));
  return { model: 'nrtl', tau, G };
}

function interactions(liquid: NrtlLiquid | UniquacLiquid, temperature: Operand): Operand[][] {
  return (liquid.a ?? liquid.b ?? liquid.energy ?? []).map((row, i) =>
    row.map((_, j) => {
      const [a, b] = temperatureCoefficients(liquid, i, j);
      return b === 0 ? a : add(a, div(b, temperature));
    }),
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
