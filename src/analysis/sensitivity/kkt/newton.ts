/** Newton's method on the optimality conditions of one working set, to the limit of rounding. */
import { axpy } from '../../../linalg/vectors.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { largestMagnitudes, membersOf } from '../vectors.js';
import type { KktSystem, Step } from './kkt-system.js';
import { disturbance, envelope, ERROR_MARGIN, termSizes, type EquationSizes } from './noise.js';

/** A root of the conditions. Its system is factored there, and `system.at` holds the point. */
export interface Root {
  readonly system: KktSystem;
  /** Below these sizes a residual or a multiplier counts as zero. */
  readonly noise: Step;
  /** The direction in which the matrix is singular within the accuracy of the root, if there is one. */
  readonly singularDirection?: Float64Array;
}

const MOST_ITERATIONS = 50;
const MOST_HALVINGS = 30;
const CONVERGED = 1e-14;
/** A step this small ends the iteration once the error has stopped falling. */
const SMALL_STEP = 1e-9;
const POINT_NOISE = 1e-12;
/** At a root of multiplicity m, the next step changes the matrix by about 1 / 2 or more. */
const LARGEST_DRIFT = 0.02;
const SETTLED_DRIFT = 1e-6;

/** Undefined if the iteration fails. `mayAnchor` needs a working set with independent gradients. */
export function findRoot(
  system: KktSystem,
  start: Linearization,
  { mayAnchor = false, mostIterations = MOST_ITERATIONS } = {},
): Root | undefined {
  let at: Linearization | undefined = linearizePinned(system, start.point, start.multipliers);
  let sizes = sizesAt(system.program, start);
  let previousError = Infinity;
  for (let iteration = 0; at && iteration < mostIterations; iteration++) {
    if (!(mayAnchor ? system.factorAnchored(at) : system.factor(at))) return undefined;
    const current = sizesAt(system.program, at);
    sizes = largerOf(sizes, current);
    const error = relativeError(system, sizes);
    const step = system.solve({ stationarity: at.lagrangianGradient, residuals: at.residuals });
    if (error <= CONVERGED) return describeRoot(system, step, sizes);
    const isStalled = error > previousError / 2 && isSmall(step.primal, at.point) && isLevel(system, sizes);
    // A trace amount takes small steps too, but they still change the matrix.
    const isSettled =
      isStalled &&
      (iteration === MOST_ITERATIONS - 1 || system.driftTo(moved(system, step, 1)).radius <= SETTLED_DRIFT);
    if (isSettled) return describeRoot(system, step, sizes);
    previousError = error;
    at = advance(system, step);
  }
  return undefined;
}

/** The start with the least-squares multipliers of a working set. Nothing stays of its own, which may be huge. */
export function withEstimatedMultipliers(system: KktSystem, { point, multipliers }: Linearization): Linearization {
  const { program } = system;
  const at = linearizePinned(system, point, new Float64Array(multipliers.length));
  const hasEstimate =
    program.model.objective && system.factor({ ...at, hessian: new Float64Array(at.hessian.length) }, 1);
  return program.linearize(
    point,
    hasEstimate ? system.solve({ stationarity: at.objectiveGradient }).dual : at.multipliers,
  );
}

/** With pinned variables exactly on their bounds, and multipliers only for the rows of the matrix. */
function linearizePinned(system: KktSystem, point: Float64Array, multipliers: Float64Array): Linearization {
  return system.program.linearize(pinned(system, point), only(system.rows, multipliers));
}

function pinned({ program, pins }: KktSystem, point: Float64Array): Float64Array {
  const z = point.slice();
  for (const { bound } of pins) z[bound.variable] = program.limitOf(bound, z);
  return z;
}

/** A copy with these entries times a factor, and 0 elsewhere. */
function only(indices: readonly number[], values: Float64Array, factor = 1): Float64Array {
  const kept = new Float64Array(values.length);
  for (const i of indices) kept[i] = factor * values[i];
  return kept;
}

/** The full step, or the longest halving of it that stays within the functions' domain. */
function advance(system: KktSystem, step: Step): Linearization | undefined {
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const next = moved(system, step, 0.5 ** halvings);
    const isDefined =
      Number.isFinite(next.objective) &&
      system.rows.every((i) => Number.isFinite(next.residuals[i])) &&
      system.variables.every((j) => Number.isFinite(next.lagrangianGradient[j]));
    if (isDefined) return next;
  }
  return undefined;
}

function moved(system: KktSystem, { primal, dual }: Pick<Step, 'primal' | 'dual'>, length: number): Linearization {
  const [point, multipliers] = [system.at.point.slice(), system.at.multipliers.slice()];
  axpy(length, primal, point);
  axpy(length, dual, multipliers);
  return linearizePinned(system, point, multipliers);
}

function sizesAt(program: ParametricProgram, at: Linearization): EquationSizes {
  const drive = { stationarity: at.objectiveGradient, residuals: at.residuals };
  return termSizes(program, at, { primal: at.point, dual: at.multipliers }, drive);
}

/** Terms that vanish at the root are measured by the size that they had on the way. */
function largerOf(a: EquationSizes, b: EquationSizes): EquationSizes {
  return {
    stationarity: largestMagnitudes([a.stationarity, b.stationarity]),
    residuals: largestMagnitudes([a.residuals, b.residuals]),
  };
}

function relativeError({ at, variables, rows }: KktSystem, sizes: EquationSizes): number {
  return Math.max(
    largestRatio(variables, at.lagrangianGradient, sizes.stationarity),
    largestRatio(rows, at.residuals, sizes.residuals),
  );
}

function largestRatio(indices: readonly number[], values: Float64Array, sizes: Float64Array): number {
  let largest = 0;
  for (const i of indices) largest = Math.max(largest, Math.abs(values[i]) / (sizes[i] || 1));
  return largest;
}

/** Whether nothing pulls on the anchors. A pull moves them by small steps without end. */
function isLevel({ at, anchors }: KktSystem, sizes: EquationSizes): boolean {
  return anchors.every((j) => Math.abs(at.lagrangianGradient[j]) <= POINT_NOISE * sizes.stationarity[j]);
}

function isSmall(step: Float64Array, point: Float64Array): boolean {
  return step.every((change, j) => Math.abs(change) <= SMALL_STEP * (1 + Math.abs(point[j])));
}

/** `next` is the Newton step that was not taken: it measures the error that is left. */
function describeRoot(system: KktSystem, next: Step, sizes: EquationSizes): Root {
  const { program, at, pins } = system;
  const samples = [1, 2].map((seed) => disturbance(system, sizes, POINT_NOISE, seed));
  const noise = envelope([marginOfError(system), ...samples]);

  const doubt = { primal: next.primal.slice(), dual: next.dual.slice() };
  axpy(1, samples[0].primal, doubt.primal);
  axpy(1, samples[0].dual, doubt.dual);
  const neighbour = moved(system, doubt, 1);
  const { radius, direction } = system.driftTo(neighbour);

  if (pins.length > 0) system.at = program.linearize(at.point, withPinMultipliers(system));
  dropDoubtfulSlopes(system.at, neighbour);
  return { system, noise, singularDirection: radius <= LARGEST_DRIFT ? undefined : direction };
}

/** The answer to a multiple of the errors that are left. A pin has none: its multiplier is yet to be set. */
function marginOfError(system: KktSystem): Step {
  const { at, variables, rows, working } = system;
  const stationarity = only(variables, at.lagrangianGradient, ERROR_MARGIN);
  const residuals = only(membersOf(working), at.residuals, ERROR_MARGIN);
  const error = system.solve({ stationarity, residuals }, 'rough');
  return { ...error, dual: only(rows, error.dual) };
}

function withPinMultipliers({ at, pins }: KktSystem): Float64Array {
  const multipliers = at.multipliers.slice();
  for (const { condition, bound } of pins)
    multipliers[condition] = 0 - bound.sign * at.lagrangianGradient[bound.variable];
  return multipliers;
}

/** The slope of x^2 at a computed x of 1e-17 is 0. Left as it is, it would make dependent gradients look independent. */
function dropDoubtfulSlopes({ jacobian }: Linearization, neighbour: Linearization): void {
  for (let k = 0; k < jacobian.length; k++) {
    const doubt = ERROR_MARGIN * Math.abs(neighbour.jacobian[k] - jacobian[k]);
    if (Math.abs(jacobian[k]) <= doubt && doubt < Infinity) jacobian[k] = 0;
  }
}
