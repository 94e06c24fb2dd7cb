/**
 * Michelsen's stability test, for any property model. A phase x is unstable if some trial phase w lies below its
 * tangent plane: D(w) = sum_i w_i (ln w_i + ln phi_i(w) - ln x_i - ln phi_i(x)) < 0. The search is local, from several
 * starts, so a trial below the plane proves instability, while finding none proves nothing.
 */
import type { StageState } from '../../../formulations/process/equilibrium-stage.js';
import { moleFractions, type PhaseKind } from '../../../formulations/thermo/mixture.js';
import type { Condition, Properties } from './properties.js';

export interface Phase {
  readonly kind: PhaseKind;
  readonly x: readonly number[];
}

export interface Trial extends Phase {
  /** D */
  readonly distance: number;
}

/** Distances above this are the error of the tested solution. */
export const UNSTABLE_BELOW = -1e-8;
const MOST_SUBSTITUTIONS = 3000;
/** Relative, so that a trace settles too. */
const SETTLED = 1e-10;
const IMPURITY = 1e-3;

/** The phase that a stage is tested by. Where it has two, they share their tangent plane. */
export function presentPhase({ L, V, x, y, shift }: StageState): Phase {
  return shift > 0 || (shift === 0 && L === 0 && V > 0) ? { kind: 'vapor', x: y } : { kind: 'liquid', x };
}

/** The local minima of D, lowest first. The tested phase itself is usually among them. */
export function trialPhases(properties: Properties, condition: Condition, { kind, x }: Phase): Trial[] {
  const logPhi = properties.logFugacityCoefficients[kind](condition, x);
  const plane = x.map((xi, i) => Math.log(xi) + logPhi[i]);
  const K = properties.logVolatilities(condition).map(Math.exp);
  const nearlyPure = [...x.keys()].filter((i) => x[i] > 0).map((i) => x.map((xj, j) => (i === j ? 1 : IMPURITY * xj)));
  const starts: Phase[] = [
    { kind: 'vapor', x: x.map((xi, i) => xi * K[i]) },
    { kind: 'liquid', x: x.map((xi, i) => xi / K[i]) },
    ...nearlyPure.map((amounts): Phase => ({ kind: 'liquid', x: amounts })),
  ];
  return starts
    .map((start) => descend(properties, condition, plane, start))
    .filter(({ distance }) => Number.isFinite(distance))
    .sort((a, b) => a.distance - b.distance);
}

/** Successive substitution, w := exp(plane - ln phi(w)), with steps that are halved when D rises. */
function descend(properties: Properties, condition: Condition, plane: readonly number[], { kind, x }: Phase): Trial {
  const visit = (w: readonly number[]): Trial & { next: number[] } => {
    const logPhi = properties.logFugacityCoefficients[kind](condition, w);
    const logW = plane.map((level, i) => level - logPhi[i]);
    const distance = w.reduce((total, wi, i) => (wi > 0 ? total + wi * (Math.log(wi) - logW[i]) : total), 0);
    const largest = Math.max(...logW);
    return { kind, x: w, distance, next: moleFractions(logW.map((value) => Math.exp(value - largest))) };
  };
  let current = visit(moleFractions(x));
  for (let count = 0, length = 1; count < MOST_SUBSTITUTIONS; count++) {
    const { x: w, next } = current;
    if (!next.some((value, i) => length * Math.abs(value - w[i]) > SETTLED * Math.max(value, w[i]))) break;
    const trial = visit(w.map((value, i) => value + length * (next[i] - value)));
    if (trial.distance <= current.distance + 1e-14) current = trial;
    else length /= 2;
  }
  return { kind, x: current.x, distance: current.distance };
}
