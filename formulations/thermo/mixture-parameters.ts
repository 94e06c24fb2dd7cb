import {
  GAS_CONSTANT,
  STANDARD_PRESSURE,
  type Mixture,
  type NrtlLiquid,
  type PairMatrix,
  type UniquacLiquid,
} from './mixture.js';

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

/** The pair (a, b) with tau = a + b / T for NRTL, and ln tau = a + b / T for UNIQUAC. */
export function temperatureCoefficients(liquid: NrtlLiquid | UniquacLiquid, i: number, j: number): [number, number] {
  const { a, b, energy, energyUnit = 'K', model } = liquid;
  if (energy) return [0, ((model === 'nrtl' ? 1 : -1) * energy[i][j]) / GAS_CONSTANT[energyUnit]];
  return [a?.[i][j] ?? 0, b?.[i][j] ?? 0];
}

export function nonRandomness({ alpha = 0 }: NrtlLiquid, i: number, j: number): number {
  return typeof alpha === 'number' ? alpha : alpha[i][j];
}

function liquidAtTemperature({ liquid, components, temperature = Infinity }: Mixture): LiquidParameters {
  if (liquid.model === 'ideal') return { model: 'ideal' };
  const pairs = (entry: (i: number, j: number) => number): PairMatrix =>
    components.map((_, i) => components.map((_, j) => entry(i, j)));
  const interaction = (i: number, j: number): number => {
    const [a, b] = temperatureCoefficients(liquid, i, j);
    return a + b / temperature;
  };
  if (liquid.model === 'uniquac') {
    const { r, q, qPrime = q, tau = pairs((i, j) => Math.exp(interaction(i, j))) } = liquid;
    return { model: 'uniquac', r, q, qPrime, tau };
  }
  const tau = liquid.tau ?? pairs(interaction);
  return { model: 'nrtl', tau, G: liquid.G ?? pairs((i, j) => Math.exp(-nonRandomness(liquid, i, j) * tau[i][j])) };
}

function vaporFormation(mixture: Mixture, liquidFormation: readonly number[]): number[] | undefined {
  const { vapor, pressure = NaN, temperature = NaN } = mixture;
  if (!vapor?.antoine) return vapor?.formation?.map((energy) => energy + Math.log(pressure / STANDARD_PRESSURE));
  return vapor.antoine.map(
    ([A, B, C], i) => liquidFormation[i] + Math.log(pressure) - Math.LN10 * (A - B / (temperature + C)),
  );
}
