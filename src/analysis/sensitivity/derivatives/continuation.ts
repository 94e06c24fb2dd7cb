/** Follows the true solution of one working set as a parameter moves, until a slack or a multiplier reaches 0. */
import { axpy } from '../../../linalg/vectors.js';
import { KktSystem, type Drive, type Step } from '../kkt/kkt-system.js';
import { findRoot } from '../kkt/newton.js';
import { solveCleanly } from '../kkt/noise.js';
import { firstBlock, type Block } from '../kkt/path.js';
import { wrongConditions } from '../optimum/polish.js';
import type { Linearization } from '../program/program.js';
import { driveOf } from './departure.js';

/** Without a condition, the solution itself could not be followed further. */
export interface End {
  readonly condition?: number;
  readonly distance: number;
  readonly isExact: boolean;
}

/** A regular solution on the way. */
interface Station {
  readonly distance: number;
  readonly at: Linearization;
  readonly noise: Step;
  readonly tangent: Step;
  /** The nearest along the tangent. One that has been passed is at a negative distance. */
  readonly block?: Block;
  readonly wrong: readonly number[];
}

const MOST_STRIDES = 80;
/** A stride that needs more Newton steps is too long. */
const MOST_CORRECTIONS = 7;
/** By how much a chord may lie outside the tangents at its ends, relative to the flatter one, and to the variable. */
const CHORD_SLACK = { slope: 0.25, value: 1e-3 };
/** Relative to the parameter: the accuracy of a limit, and the stride at which the solution is taken to end. */
const LIMIT_TOLERANCE = 1e-11;
const SHORTEST_STRIDE = 1e-5;
/** Relative to the parameter: blocks this near each other are one event. */
const SAME_PLACE = 1e-9;

/** A limit further than this from a parameter's value comes from rounding in a rate. */
export function horizonOf(value: number): number {
  return 1e10 * (1 + Math.abs(value));
}

/**
 * Newton's method on the distance to the nearest block, within a bracket once it has been passed. Undefined if the
 * block goes out of sight.
 */
export function follow({ program, working, at }: KktSystem, parameter: number, direction: number): End | undefined {
  const { value } = program.parameters[parameter];
  const system = new KktSystem(program, working, at);
  const drive = driveOf(system, parameter, direction);
  let here = stationNear(system, drive, at, 0);
  let end: End = { distance: 0, isExact: false };
  let [inside, outside]: [number, End] = [0, { distance: Infinity, isExact: false }];
  let [longest, ahead, aheadHalfway] = [Math.abs(value) / 2 || Infinity, Infinity, Infinity];
  for (let strides = 0; here && strides < MOST_STRIDES; strides++) {
    const { distance, block, wrong } = here;
    const scale = Math.abs(value) + distance;
    const event = eventAt(system, here, scale);
    if (event) return event;
    const passed = wrong[0] ?? (block && block.distance < 0 ? block.condition : undefined);
    if (passed === undefined) inside = distance;
    else outside = { condition: passed, distance, isExact: false };

    const aim = distance + (block?.distance ?? Infinity);
    const isInBracket = aim > inside && aim < outside.distance;
    end = isInBracket
      ? { condition: block?.condition, distance: aim, isExact: false }
      : { ...outside, distance: (inside + outside.distance) / 2 };
    if (end.distance > horizonOf(value)) return undefined;
    if (outside.distance - inside <= LIMIT_TOLERANCE * scale) return end;
    ahead = Math.abs(end.distance - distance);
    if (strides <= MOST_STRIDES / 2) aheadHalfway = ahead;

    const stride = Math.min(longest, ahead);
    const next = stationAfter(system, drive, here, Math.sign(end.distance - distance) * stride);
    longest = next ? Math.max(longest, 2 * stride) : stride / 4;
    here = next ?? here;
    if (next || stride > SHORTEST_STRIDE * scale) continue;
    // At a fold, the distance to a block falls only as the root of the stride. At a domain's edge, both fall alike.
    if (stride < ahead / 100) return { distance, isExact: false };
    if (stride > ahead / 5) return end;
  }
  // A block keeps receding as exp(-p) nears 0, but comes steadily nearer as p^5 does.
  return here && outside.condition === undefined && ahead > aheadHalfway / 10 ? undefined : end;
}

/** Of the conditions that block at one place, a boundary says most: a phase ends where its amount reaches a bound. */
function eventAt({ program, working }: KktSystem, station: Station, scale: number): End | undefined {
  const { at, tangent, block, wrong } = station;
  if (!block || Math.abs(block.distance) > LIMIT_TOLERANCE * scale) return undefined;
  const blocksHere = (i: number): boolean => {
    const [value, rate] = working[i] ? [-at.multipliers[i], -tangent.dual[i]] : [at.residuals[i], tangent.residuals[i]];
    return i === block.condition || (rate > 0 && Math.abs(value) <= SAME_PLACE * scale * rate);
  };
  if (!wrong.every(blocksHere)) return undefined;
  const boundary = program.conditions.findIndex(({ name }, i) => program.held.boundaries.has(name) && blocksHere(i));
  const distance = Math.max(0, station.distance + block.distance);
  return { condition: boundary < 0 ? block.condition : boundary, distance, isExact: true };
}

/** Undefined if the stride leaves the branch, or the domain of a function. */
function stationAfter(system: KktSystem, drive: Drive, from: Station, stride: number): Station | undefined {
  const [point, multipliers] = [from.at.point.slice(), from.at.multipliers.slice()];
  axpy(stride, from.tangent.primal, point);
  axpy(stride, from.tangent.dual, multipliers);
  const to = stationNear(system, drive, system.program.linearize(point, multipliers), from.distance + stride);
  return to && isOneBranch(from, to, stride) ? to : undefined;
}

function stationNear(system: KktSystem, drive: Drive, guess: Linearization, distance: number): Station | undefined {
  const root = findRoot(system, guess, { mostIterations: MOST_CORRECTIONS });
  const { at } = system;
  if (!root || root.singularDirection || system.hasNegativeCurvature || at.residuals.includes(NaN)) return undefined;
  const tangent = solveCleanly(system, drive);
  const block = firstBlock({ system, multipliers: at.multipliers, residuals: at.residuals }, tangent);
  return { distance, at, noise: root.noise, tangent, block, wrong: wrongConditions(root) };
}

/** On a short piece of one branch, each chord lies between the tangents at its ends. Past a pole or a fold it does not. */
function isOneBranch(from: Station, to: Station, stride: number): boolean {
  return from.at.point.every((value, j) => {
    const [a, b] = [stride * from.tangent.primal[j], stride * to.tangent.primal[j]];
    const chord = to.at.point[j] - value;
    const noise = from.noise.primal[j] + to.noise.primal[j];
    const slack = CHORD_SLACK.slope * Math.min(Math.abs(a), Math.abs(b)) + CHORD_SLACK.value * Math.abs(value) + noise;
    return chord >= Math.min(a, b) - slack && chord <= Math.max(a, b) + slack;
  });
}
