/**
 * A feasible point is a vertex optimum when d = 0 is the only solution of the linearized problem. Then f rises at
 * first order in every feasible direction, so the point is a strict local minimum. If another solution existed, one
 * of two opposite small tilts of the cost would move the LP's answer to it.
 */
import { normInf } from '../../linalg/vectors.js';
import type { LinearBackend, LinearProgram } from '../linear/program.js';
import { seededRandom } from '../random.js';
import type { Linearization, PenaltyFunction } from './penalty-function.js';
import { stepProgram } from './subproblem.js';

/** Directions are sought in a box this small, in the variables' units. */
const REACH = 1e-3;
/** A move within this part of the box comes from the point's own error. */
const NO_MOVE = 1e-3;
const TILT = 1e-5;
/** A side of a pair this small, in its unit, is 0. */
const ZERO_SIDE = 1e-8;
const MOST_ENUMERATED_PAIRS = 6;

/** The pairs with both sides at 0: there the feasible set branches. */
export function tiedPairs({ program, variableUnit }: PenaltyFunction, x: Float64Array): number[] {
  return [...program.pairs.keys()].filter((k) => program.pairs[k].every((j) => x[j] <= ZERO_SIDE * variableUnit[j]));
}

export function isVertexOptimum(backend: LinearBackend, penalty: PenaltyFunction, point: Linearization): boolean {
  const { pairs } = penalty.program;
  const linearized = stepProgram(penalty, point, { radius: REACH, magnification: REACH });
  const ties = tiedPairs(penalty, point.x);
  const held = penalty.zeroSides(point.x).filter((_, k) => !ties.includes(k));
  if (hasOnlyZero(backend, linearized, held)) return true;
  if (ties.length === 0 || ties.length > MOST_ENUMERATED_PAIRS) return false;
  return Array.from({ length: 2 ** ties.length }, (_, branch) =>
    ties.map((k, bit) => pairs[k][(branch >> bit) & 1]),
  ).every((sides) => hasOnlyZero(backend, linearized, [...held, ...sides]));
}

function hasOnlyZero(backend: LinearBackend, program: LinearProgram, held: readonly number[]): boolean {
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  for (const j of held) lower[j] = upper[j] = 0;
  const random = seededRandom(1);
  const tilt = program.cost.map(() => TILT * Math.max(1, normInf(program.cost)) * (1 + random()));
  return [1, -1].every((sign) => {
    const cost = program.cost.map((c, j) => c + sign * tilt[j]);
    const { status, x } = backend.solve({ ...program, cost, lower, upper });
    return status === 'optimal' && x !== undefined && normInf(x) <= NO_MOVE;
  });
}
