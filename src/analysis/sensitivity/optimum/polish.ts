/** From a solver's point to the exact solution on its active set, with no barrier error left. */
import type { Budget } from '../../../solvers/budget.js';
import type { LinearBackendName } from '../../../solvers/linear/program.js';
import { KktSystem } from '../kkt/kkt-system.js';
import { findRoot, withEstimatedMultipliers, type Root } from '../kkt/newton.js';
import { solveQuadraticProgram } from '../kkt/quadratic-program.js';
import { conditionSet, equationsFirst, independentSubset } from '../kkt/working-set.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { isSameSet, membersOf } from '../vectors.js';
import { sharpenedGuess } from './sharpen.js';

/** Distances within which a condition is guessed to be active, in the order in which they are tried. */
const ACTIVE_DISTANCES = [1e-6, 1e-4, 1e-9, 0];
/** Rounds that correct every wrong guess at once. That is fast but can cycle, so a quadratic program takes over. */
const BLOCK_ROUNDS = 3;
const MOST_ROUNDS = 8;
/** With fewer conditions, correcting them one by one costs little. */
const FEWEST_SHARPENED = 200;
/** A dependent equation may disagree with the others by the rounding of the model's data. */
const LARGEST_DISAGREEMENT = 1e-8;

/** The points near `start` that meet the first-order conditions, one for each guess of the active set that finds one. */
export async function* polish(
  program: ParametricProgram,
  start: Linearization,
  budget: Budget,
  lp?: LinearBackendName,
): AsyncGenerator<Root> {
  const tried: Uint8Array[] = [];
  for (const guess of guesses(program, start)) {
    if (tried.some((earlier) => isSameSet(earlier, guess))) continue;
    tried.push(guess);
    const root = await settle(program, start, guess, budget, lp);
    if (root) yield root;
  }
}

function* guesses(program: ParametricProgram, at: Linearization): Generator<Uint8Array> {
  const { multipliers } = at;
  const distance = (i: number): number => distanceTo(program, at, i);
  if (!program.model.objective) yield conditionSet(program, () => false);
  // At the end of an interior-point run, an active condition has a larger multiplier than slack.
  if (multipliers.some((u) => u !== 0)) {
    yield conditionSet(program, (i) => multipliers[i] * program.gradientSize(at, i) > Math.max(0, distance(i)));
  }
  for (const reach of ACTIVE_DISTANCES) yield conditionSet(program, (i) => distance(i) <= reach);
}

function distanceTo(program: ParametricProgram, at: Linearization, condition: number): number {
  return -at.residuals[condition] / (program.gradientSize(at, condition) || 1);
}

/** Solves on a working set, and corrects the set until no slack and no multiplier is negative. */
async function settle(
  program: ParametricProgram,
  start: Linearization,
  guess: Uint8Array,
  budget: Budget,
  lp?: LinearBackendName,
): Promise<Root | undefined> {
  let candidates = guess;
  for (let round = 0; round < MOST_ROUNDS && !(await budget.shouldStop()); round++) {
    const root = await solveOn(program, start, candidates, lp);
    if (!root) return undefined;
    const wrong = wrongConditions(root);
    if (wrong.length === 0) return root;

    const isInDoubt = round === 0 && candidates.length >= FEWEST_SHARPENED;
    const sharper = isInDoubt ? await sharpenedGuess(program, start, budget) : undefined;
    if (sharper) {
      candidates = sharper;
      continue;
    }
    const { system } = root;
    const isPlain = round < BLOCK_ROUNDS && isSameSet(system.working, candidates);
    if (isPlain) {
      candidates = candidates.slice();
      for (const i of wrong) candidates[i] ^= 1;
      continue;
    }
    const path = await solveQuadraticProgram(system, system.at.multipliers, budget);
    if (path.obstacle) return undefined;
    candidates = conditionSet(program, (i) => path.system.working[i] === 1);
  }
  return undefined;
}

/** Most active sets are regular, so the search for dependent gradients waits until Newton's method shows a need. */
async function solveOn(
  program: ParametricProgram,
  start: Linearization,
  candidates: Uint8Array,
  lp?: LinearBackendName,
): Promise<Root | undefined> {
  const system = new KktSystem(program, candidates, start);
  const hasMultipliers = start.multipliers.some((u) => u !== 0);
  const plain = findRoot(system, hasMultipliers ? start : withEstimatedMultipliers(system, start));
  if (plain && !plain.singularDirection) return plain;

  const onSubset = async (at: Linearization): Promise<Root | undefined> => {
    const reduced = new KktSystem(program, await independentSubset(program, at, candidates, lp), at);
    return findRoot(reduced, withEstimatedMultipliers(reduced, at), { mayAnchor: true });
  };
  const root = (await onSubset(start)) ?? plain;
  // Some gradients become dependent only at the solution itself.
  return root?.singularDirection ? await onSubset(root.system.at).then((next) => regular(next) ?? root) : root;
}

function regular(root: Root | undefined): Root | undefined {
  return root?.singularDirection ? undefined : root;
}

/** Working inequalities with a negative multiplier, and other conditions that are violated. */
export function wrongConditions({ system, noise }: Root): number[] {
  const { isEquality } = system.program;
  const { multipliers, residuals } = system.at;
  const isRight = (i: number): boolean => {
    if (system.working[i]) return isEquality[i] === 1 || multipliers[i] >= -noise.dual[i];
    return isEquality[i]
      ? Math.abs(residuals[i]) <= noise.residuals[i] + LARGEST_DISAGREEMENT
      : residuals[i] <= noise.residuals[i];
  };
  return membersOf(isEquality.map((_, i) => Number(!isRight(i))));
}

/** For a point that could not be polished: where its least-squares multipliers do worst. */
export function firstOrderFault(program: ParametricProgram, start: Linearization): string {
  if (!program.model.objective) return "Newton's method does not converge from it";
  const isNear = (i: number): boolean => distanceTo(program, start, i) <= ACTIVE_DISTANCES[0];
  const system = new KktSystem(program, equationsFirst(program, start, conditionSet(program, isNear)), start);
  const { multipliers, lagrangianGradient } = withEstimatedMultipliers(system, start);
  const inequalities = membersOf(system.working).filter((i) => !program.conditions[i].isEquality);
  const faults = [
    ...system.variables.map((j) => ({ size: Math.abs(lagrangianGradient[j]), what: `in ${program.symbols[j]}` })),
    ...inequalities.map((i) => ({ size: -multipliers[i], what: `at ${program.conditions[i].name}` })),
  ];
  const worst = faults.reduce((a, b) => (b.size > a.size || Number.isNaN(b.size) ? b : a), { size: 0, what: 'nearby' });
  return `the first-order conditions fail ${worst.what}, or the model is not smooth there`;
}
