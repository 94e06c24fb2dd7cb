/**
 * Both sides of the claim. Above: the energy of a feasible state. Below: with mu = A'lambda and the tangent plane
 * distance D(x) = g(x) - mu'x, every state has G = mu'feed + sum of (moles of a phase) D(its x) >= mu'feed + N min(0, D).
 */
import { checkBalances, possibleComponents, readDecimal } from './balances.js';
import { demand, LIMITS, readList, readObject, readVector, type Witness } from './certificate.js';
import { expand } from './expansion.js';
import { add, around, div, dot, down, exact, exp, log, mul, neg, sum, up, ZERO, type Interval } from './interval.js';
import { readProblem, restrict, type Energy, type Problem } from './problem.js';

export interface Duality {
  /** At least the G/RT of the state. */
  readonly upper: number;
  /** mu'feed */
  readonly plane: Interval;
  /** N: at least the total moles of any state. */
  readonly mostMoles: number;
  readonly totalFeed: Interval;
  /** D of a liquid, over the possible components; undefined if the mixture allows no liquid. */
  readonly liquidDistance?: Energy;
  /** At most the least D of a vapor; Infinity without one. */
  readonly vaporMinimum: number;
}

/** Checks the state, and works out all that the proof needs except the least D of a liquid. */
export function checkWitness(witness: Partial<Record<keyof Witness, unknown>>): Duality {
  const problem = readProblem(witness.mixture);
  const upper = stateEnergy(problem, witness.phases, witness.divisor);
  const possible = possibleComponents(problem, witness.absence);
  const lambda = readVector(witness.potentials, 'potentials', problem.balances.length).map(exact);
  const atoms = possible.map((i) => problem.balances.map((row) => around(row[i])));
  const mu = atoms.map((column, k) => (problem.reacts ? dot(lambda, column) : lambda[possible[k]]));
  const feed = possible.map((i) => around(problem.feed[i]));
  // Each molecule has at least the fewest atoms, and the number of atoms is conserved.
  const sizes = atoms.map(sum);
  const mostMoles = div(dot(sizes, feed), exact(Math.min(...sizes.map(({ lo }) => lo)))).hi;
  return {
    upper,
    plane: dot(mu, feed),
    mostMoles,
    totalFeed: sum(feed),
    liquidDistance: problem.mostLiquids > 0 ? restrict(problem.liquid, possible, mu) : undefined,
    vaporMinimum: problem.vapor ? idealMinimum(restrict(problem.vapor, possible, mu)) : Infinity,
  };
}

/** A number below the G/RT of every state, given one below the D of every liquid. */
export function lowerBound({ plane, mostMoles, vaporMinimum }: Duality, liquidMinimum: number): number {
  const bound = add(plane, mul(exact(mostMoles), exact(Math.min(0, vaporMinimum, liquidMinimum)))).lo;
  return Number.isNaN(bound) ? -Infinity : bound;
}

export function isWithinGap({ totalFeed }: Duality, objective: number, bound: number, gap: number): boolean {
  return gap >= 0 && up(objective - bound) <= down(gap * totalFeed.lo);
}

/** By Gibbs' inequality the least c'y + sum y ln y over the simplex is -ln sum exp(-c_i). */
export function idealMinimum({ linear }: Energy): number {
  const least = exact(Math.min(...linear.map(({ lo }) => lo)));
  const shifted = linear.map(({ lo }) => exp(add(least, exact(-lo))));
  return add(least, neg(log(sum(shifted)))).lo;
}

function stateEnergy(problem: Problem, phaseList: unknown, divisor: unknown): number {
  const phases = readList(phaseList, 'phases', 1, LIMITS.phases).map((phase) => readObject(phase, 'a phase'));
  const amounts = phases.map(({ moles }) => readList(moles, 'moles', problem.feed.length));
  checkBalances(problem, amounts, divisor);
  const liquids = phases.filter(({ kind }) => kind === 'liquid').length;
  demand(liquids <= problem.mostLiquids, 'the state has more liquids than the mixture allows');
  let total = ZERO;
  for (const [k, { kind }] of phases.entries()) {
    const energy = kind === 'liquid' ? problem.liquid : kind === 'vapor' ? problem.vapor : undefined;
    demand(energy, `phase ${k} is of a kind that the mixture does not have`);
    const held = [...problem.feed.keys()].filter((i) => readDecimal(amounts[k][i], 'moles') > 0n);
    demand(held.length > 0, `phase ${k} is empty`);
    const moles = held.map((i) => div(around(Number(amounts[k][i])), around(Number(divisor))));
    total = add(total, mul(sum(moles), expand(restrict(energy, held), moles).value));
  }
  demand(Number.isFinite(total.hi), "the state's energy is out of the range of doubles");
  return total.hi;
}
