/**
 * The linear program (16) of Bullard and Biegler: minimize omega f'd + sum (p + n) subject to h + J d = p - n, the
 * bounds, and a box around the current point. In each pair the side that is to be 0 has a cost, like a slack.
 */
import { LinearProgramBuilder } from '../linear/builder.js';
import type { LinearBackend, LinearProgram } from '../linear/program.js';
import type { Linearization, PenaltyFunction } from './penalty-function.js';

/** Where a step leads, and the linearized mu there. */
export interface Step {
  readonly target: Float64Array;
  readonly predicted: number;
}

/** The LP is solved for d / magnification, so that its fixed tolerances shrink with the residuals. */
const SMALLEST_MAGNIFICATION = 1e-6;
const MOST_BRANCH_CHANGES = 20;
/** A reduced cost counts as negative below this part of the cost of a slack. */
const REDUCED_COST_NOISE = 1e-9;

export interface StepLimits {
  /** The half-width of the box, in the variables' units. */
  readonly radius: number;
  readonly timeLimit: number;
}

/** Solves the LP, and again on other branches of the pairs as long as that promises less. */
export function linearStep(
  backend: LinearBackend,
  penalty: PenaltyFunction,
  point: Linearization,
  { radius, timeLimit }: StepLimits,
): Step | undefined {
  const { pairs } = penalty.program;
  const residual = penalty.infeasibility(point.x, point.values);
  const magnification = Math.min(1, radius, Math.max(residual, SMALLEST_MAGNIFICATION));
  const elastic = stepProgram(penalty, point, { radius, magnification, slackCost: 1 / penalty.weight });
  let zeros = penalty.zeroSides(point.x);
  let best: Step | undefined;
  for (let round = 0; round <= MOST_BRANCH_CHANGES; round++) {
    const cost = elastic.cost.slice();
    for (const j of zeros) cost[j] += penalty.pairWeight / penalty.weight;
    const { status, x: move, boundMultipliers } = backend.solve({ ...elastic, cost }, { timeLimit });
    if (status !== 'optimal' || !move || !boundMultipliers) return best;
    const target = targetOf(penalty, point.x, move, elastic, magnification);
    const predicted = penalty.value(target, penalty.predict(point, target));
    if (best && predicted >= best.predicted) return best;
    best = { target, predicted };

    const wouldRise = (j: number): boolean =>
      -boundMultipliers[j] * penalty.weight < penalty.pairWeight - REDUCED_COST_NOISE;
    const nearer = penalty.zeroSides(target);
    const next = pairs.map(([a, b], k) => {
      const isTie = target[a] === 0 && target[b] === 0;
      return !isTie ? nearer[k] : wouldRise(zeros[k]) ? a + b - zeros[k] : zeros[k];
    });
    if (next.every((j, k) => j === zeros[k])) break;
    zeros = next;
  }
  return best;
}

interface ProgramShape {
  readonly radius: number;
  readonly magnification: number;
  /** Without it the rows get no slacks, and are widened to hold at d = 0. */
  readonly slackCost?: number;
}

/** The first columns are d, in the variables' units over the magnification. */
export function stepProgram(
  { program, variableUnit, rowUnit, rowCount }: PenaltyFunction,
  { x, values, entries }: Linearization,
  { radius, magnification, slackCost }: ProgramShape,
): LinearProgram {
  const { rowStart, columns } = program.functions.jacobianPattern;
  const coefficient = (i: number, k: number): number => (entries[k] * variableUnit[columns[k]]) / rowUnit[i];
  const builder = new LinearProgramBuilder();
  x.forEach((value, j) =>
    builder.addVariable({
      lower: Math.max(-radius, (program.lower[j] - value) / variableUnit[j]) / magnification,
      upper: Math.min(radius, (program.upper[j] - value) / variableUnit[j]) / magnification,
    }),
  );
  for (let k = rowStart[rowCount]; k < rowStart[rowCount + 1]; k++)
    builder.setCost(columns[k], coefficient(rowCount, k));
  for (let i = 0; i < rowCount; i++) {
    const variables = Array.from(columns.subarray(rowStart[i], rowStart[i + 1]));
    const coefficients = variables.map((_, k) => withoutDust(coefficient(i, rowStart[i] + k)));
    const lower = (program.rowLower[i] - values[i]) / rowUnit[i] / magnification;
    const upper = (program.rowUpper[i] - values[i]) / rowUnit[i] / magnification;
    if (slackCost === undefined) {
      builder.addRow(variables, coefficients, ...widened(lower, upper));
      continue;
    }
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? lower : upper)) continue;
      variables.push(builder.addVariable({ lower: 0, cost: slackCost }));
      coefficients.push(sign);
    }
    builder.addRow(variables, coefficients, lower, upper);
  }
  return builder.build();
}

function widened(lower: number, upper: number): [number, number] {
  return lower === upper ? [0, 0] : [Math.min(0, lower), Math.max(0, upper)];
}

/** Entries this far below their row's unit, such as a trace's, only spoil the scaling of the simplex method. */
function withoutDust(coefficient: number): number {
  return Math.abs(coefficient) < 1e-12 ? 0 : coefficient;
}

/** A variable that the LP puts on a bound lands on it exactly. */
function targetOf(
  { program: { lower, upper }, variableUnit }: PenaltyFunction,
  x: Float64Array,
  move: Float64Array,
  box: LinearProgram,
  magnification: number,
): Float64Array {
  return x.map((value, j) => {
    const reaches = (bound: number): boolean => move[j] === (bound - value) / variableUnit[j] / magnification;
    if (move[j] === box.lower[j] && reaches(lower[j])) return lower[j];
    if (move[j] === box.upper[j] && reaches(upper[j])) return upper[j];
    return Math.min(upper[j], Math.max(lower[j], value + move[j] * magnification * variableUnit[j]));
  });
}
