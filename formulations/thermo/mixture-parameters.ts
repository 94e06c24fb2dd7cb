/** A mixture's parameters as plain numbers, for searches that need no expressions. activity.ts has the symbolic form. */
import { GAS_CONSTANT, STANDARD_PRESSURE, type EnergyUnit, type Mixture, type PairMatrix } from './mixture.js';

export interface NrtlParameters<T = number> {
  readonly model: 'nrtl';
  readonly tau: readonly (readonly T[])[];
  readonly G: readonly (readonly T[])[];
}

export interface UniquacParameters<T = number> {
  readonly model: 'uniquac';
  readonly tau: readonly (readonly T[])[];
  readonly r: readonly T[];
  readonly q: readonly T[];
  readonly qPrime: readonly T[];
}

/** A liquid model at one temperature. The entries are numbers, or expressions where they are to stay symbolic. */
export type LiquidParameters<T = number> = { readonly model: 'ideal' } | NrtlParameters<T> | UniquacParameters<T>;

/** The numbers of a mixture at its temperature and pressure. */
export interface MixtureParameters {
  readonly liquid: LiquidParameters;
  /** G/RT of a mole of each pure liquid. */
  readonly liquidFormation: readonly number[];
  /** G/RT of a mole of each pure gas at the mixture's pressure; absent without a vapor. */
  readonly vaporFormation?: readonly number[];
}

export function mixtureParameters(mixture: Mixture): MixtureParameters {
  const liquidFormation = mixture.liquid.formation ?? mixture.components.map(() => 0);
  return {
    liquid: liquidAtTemperature(mixture),
    liquidFormation,
    vaporFormation: vaporFormation(mixture, liquidFormation),
  };
}

/** `energy` over this is b, where tau = a + b / T for NRTL and ln tau = a + b / T for UNIQUAC. */
export function energyPerKelvin(model: 'nrtl' | 'uniquac', unit: EnergyUnit = 'K'): number {
  return (model === 'nrtl' ? 1 : -1) * GAS_CONSTANT[unit];
}

function liquidAtTemperature({ liquid, components, temperature = Infinity }: Mixture): LiquidParameters {
  if (liquid.model === 'ideal') return { model: 'ideal' };
  const pairs = (entry: (i: number, j: number) => number): PairMatrix =>
    components.map((_, i) => components.map((_, j) => entry(i, j)));
  const { a, b, energy } = liquid;
  const perKelvin = energyPerKelvin(liquid.model, liquid.energyUnit);
  const interaction = (i: number, j: number): number =>
    (a?.[i][j] ?? 0) + (energy ? energy[i][j] / perKelvin : (b?.[i][j] ?? 0)) / temperature;
  if (liquid.model === 'uniquac') {
    const { r, q, qPrime = q, tau = pairs((i, j) => Math.exp(interaction(i, j))) } = liquid;
    return { model: 'uniquac', r, q, qPrime, tau };
  }
  const { tau = pairs(interaction), alpha = 0 } = liquid;
  const G = liquid.G ?? pairs((i, j) => Math.exp(-(typeof alpha === 'number' ? alpha : alpha[i][j]) * tau[i][j]));
  return { model: 'nrtl', tau, G };
}

function vaporFormation(mixture: Mixture, liquidFormation: readonly number[]): number[] | undefined {
  const { vapor, pressure = NaN, temperature = NaN } = mixture;
  if (!vapor?.antoine) return vapor?.formation?.map((energy) => energy + Math.log(pressure / STANDARD_PRESSURE));
  return vapor.antoine.map(
    ([A, B, C], i) => liquidFormation[i] + Math.log(pressure) - Math.LN10 * (A - B / (temperature + C)),
  );
}
