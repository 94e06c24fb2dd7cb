import type { PhaseKind } from '../../../formulations/thermo/mixture.js';

export interface DiagramPhase {
  readonly kind: PhaseKind;
  readonly moleFractions: readonly number[];
}

/** Phases that are certified to be in equilibrium: two for a tie line, three for a three-phase region. */
export type Coexistence = readonly DiagramPhase[];

export interface TieLine {
  readonly phases: Coexistence;
  /** K; only in a T-x diagram. */
  readonly temperature?: number;
}

/** A connected two-phase region, as tie lines in order. Each keeps its ends in the same order. */
export type Region = readonly TieLine[];

/** The G/RT of a mole of one phase above that of the pure liquids, against the first mole fraction. */
export interface GibbsCurve {
  readonly kind: PhaseKind;
  readonly points: readonly (readonly [x: number, energy: number])[];
}

/** What is drawn. */
export interface DiagramGeometry {
  readonly kind: 'gibbs-curve' | 'temperature-composition' | 'ternary';
  readonly regions: readonly Region[];
  /** The triangles of a ternary diagram, or the three-phase lines of a T-x diagram. */
  readonly threePhase: readonly TieLine[];
  /** Only in a Gibbs curve. They pass through the ends of the tie lines. */
  readonly curves?: readonly GibbsCurve[];
  /** K; only in a T-x diagram. */
  readonly temperatureRange?: readonly [number, number];
}

export interface PhaseDiagram extends DiagramGeometry {
  /** `limit` if the run was stopped or some equilibrium was not certified. Only certified tie lines are kept. */
  readonly status: 'certified' | 'limit';
  readonly name: string;
  readonly components: readonly string[];
  readonly temperature?: number;
  readonly pressure?: number;
  /** How many equilibria were solved. */
  readonly equilibria: number;
  readonly seconds: number;
}
