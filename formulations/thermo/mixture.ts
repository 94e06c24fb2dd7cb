import type { Operand } from '../../ad/graph.js';

/** A square table with one row and one column per component: `matrix[i][j]` is the parameter ij. */
export type PairMatrix = readonly (readonly number[])[];

export type EnergyUnit = 'J/mol' | 'cal/mol' | 'K';

/** The binary interactions in one of three forms: `tau`; `a` and `b`; or `energy` with `energyUnit`. */
export interface Interactions {
  readonly tau?: PairMatrix;
  /** NRTL: tau = a + b / T. UNIQUAC: tau = exp(a + b / T). */
  readonly a?: PairMatrix;
  readonly b?: PairMatrix;
  /** NRTL: tau = energy / RT. UNIQUAC: tau = exp(-energy / RT). */
  readonly energy?: PairMatrix;
  readonly energyUnit?: EnergyUnit;
}

export interface IdealLiquid {
  readonly model: 'ideal';
  /** The Gibbs energy of formation over RT of each pure liquid; 0 by default. */
  readonly formation?: readonly number[];
}

export interface NrtlLiquid extends Interactions {
  readonly model: 'nrtl';
  readonly G?: PairMatrix;
  /** In place of G: G_ij = exp(-alpha_ij tau_ij). */
  readonly alpha?: number | PairMatrix;
  readonly formation?: readonly number[];
}

export interface UniquacLiquid extends Interactions {
  readonly model: 'uniquac';
  readonly r: readonly number[];
  readonly q: readonly number[];
  /** The areas of the residual part; q by default. */
  readonly qPrime?: readonly number[];
  readonly formation?: readonly number[];
}

export type Liquid = IdealLiquid | NrtlLiquid | UniquacLiquid;

/** An ideal vapor, given by `formation` or by `antoine`. */
export interface Vapor {
  /** The Gibbs energy of formation over RT of each pure gas at 101325 Pa. */
  readonly formation?: readonly number[];
  /** [A, B, C] per component: log10(Psat / Pa) = A - B / (T / K + C). */
  readonly antoine?: readonly (readonly number[])[];
}

/** A phase and chemical equilibrium problem. It is plain data, with the keys of a mixture file. */
export interface Mixture {
  readonly format?: 1;
  readonly name?: string;
  readonly description?: string;
  readonly components: readonly string[];
  /** mol */
  readonly feed: readonly number[];
  /** K */
  readonly temperature?: number;
  /** Pa */
  readonly pressure?: number;
  readonly liquid: Liquid;
  readonly vapor?: Vapor;
  /** The atoms of each element per component. With it, components react and only the elements are conserved. */
  readonly elements?: Readonly<Record<string, readonly number[]>>;
  /** A cap on the number of liquid phases. */
  readonly phases?: { readonly liquid?: number };
}

/** The same keys, where any number may be an expression. */
export type Symbolic<T> = T extends number ? Operand : { readonly [Key in keyof T]: Symbolic<T[Key]> };

export type PhaseKind = 'liquid' | 'vapor';

/** A phase of a state: the moles of each component in it. */
export interface PhaseMoles {
  readonly kind: PhaseKind;
  readonly moles: readonly number[];
}

/** Pa */
export const STANDARD_PRESSURE = 101325;

/** The gas constant in each unit, per kelvin. The calorie is the thermochemical one, 4.184 J. */
export const GAS_CONSTANT: Readonly<Record<EnergyUnit, number>> = {
  'J/mol': 8.31446261815324,
  'cal/mol': 8.31446261815324 / 4.184,
  K: 1,
};

/** Half of UNIQUAC's coordination number z = 10. */
export const HALF_COORDINATION = 5;

/** The matrix A of the balances A n = A feed: a row per element, or the identity when nothing reacts. */
export function balanceMatrix({ elements, components }: Mixture): (readonly number[])[] {
  return elements ? Object.values(elements) : components.map((_, i) => components.map((_, j) => (i === j ? 1 : 0)));
}

export function totalMoles(moles: readonly number[]): number {
  return moles.reduce((total, amount) => total + amount, 0);
}

export function moleFractions(moles: readonly number[]): number[] {
  const total = totalMoles(moles);
  return moles.map((amount) => amount / total);
}

export function liquidCount(phases: readonly { readonly kind: PhaseKind }[]): number {
  return phases.filter(({ kind }) => kind === 'liquid').length;
}

/** The key of a parameter that depends on the temperature, if there is one. */
export function temperatureDependentKey({ liquid, vapor }: Mixture): string | undefined {
  if (liquid.model !== 'ideal' && liquid.b) return 'liquid.b';
  if (liquid.model !== 'ideal' && liquid.energy) return 'liquid.energy';
  return vapor?.antoine && 'vapor.antoine';
}
