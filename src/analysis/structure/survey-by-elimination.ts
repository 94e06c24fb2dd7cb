/**
 * A survey without enumeration. Let the excess be |S| - |W|, over an alternative, a set S of its equations, and a
 * set W of free variables that has all those in S. By Hall's theorem every alternative can be matched exactly when
 * the greatest excess is 0. A variable then cannot be fixed exactly when some W that has it reaches 0 too. Both are
 * maxima under local constraints, which elimination finds for all alternatives and variables at once.
 */
import { ChoiceNetwork } from './choice-network.js';
import type { Elimination, Literal } from './elimination.js';
import type { Survey, Surveyor, Task } from './survey.js';
import type { System } from './system.js';

/** A sum of 1 or -1 for each equation, and of the opposite for each free variable, whose literal is true. */
interface Tally {
  readonly network: ChoiceNetwork;
  readonly elimination: Elimination;
  readonly equations: readonly Literal[];
  readonly variables: ReadonlyMap<number, Literal>;
}

/** The literals say what is in S and in W. */
function excessTally(system: System, isFixed: Uint8Array, mostCells: number): Tally | undefined {
  const network = new ChoiceNetwork(system);
  const variables = new Map<number, Literal>();
  const equations = network.equations.map(({ equation, condition }) => {
    const isInS = network.addFlag();
    if (condition) network.requireImplication(isInS, condition);
    for (const j of equation.variables.filter((each) => !isFixed[each])) {
      const isInW = variables.get(j) ?? network.addFlag();
      variables.set(j, isInW);
      network.requireImplication(isInS, isInW);
    }
    return isInS;
  });
  const elimination = network.plan(mostCells);
  return elimination && { network, elimination, equations, variables };
}

/** The literals say which equations hold and which variables appear. */
function freedomTally(system: System, isFixed: Uint8Array, mostCells: number): Tally | undefined {
  const network = new ChoiceNetwork(system);
  const always = network.countWithin([], 0, 0);
  const conditions = new Map<number, Set<Literal>>();
  const equations = network.equations.map(({ equation, condition = always }) => {
    for (const j of equation.variables)
      if (!isFixed[j]) conditions.set(j, (conditions.get(j) ?? new Set()).add(condition));
    return condition;
  });
  const anyOf = (literals: Set<Literal>): Literal =>
    literals.has(always) ? always : network.countWithin([...literals], 1, literals.size);
  const variables = new Map(Array.from(conditions, ([j, literals]) => [j, anyOf(literals)]));
  const elimination = network.plan(mostCells);
  return elimination && { network, elimination, equations, variables };
}

function* weightsOf({ equations, variables }: Tally, isFixed: Uint8Array, sign: 1 | -1): Generator<[Literal, number]> {
  for (const literal of equations) yield [literal, sign];
  for (const [j, literal] of variables) if (!isFixed[j]) yield [literal, -sign];
}

function* survey(excess: Tally, freedom: Tally, isFixed: Uint8Array): Task<Survey> {
  yield;
  const worst = excess.elimination.maximize(weightsOf(excess, isFixed, 1));
  if (worst.value === -Infinity) return { kind: 'no-alternative' };
  if (worst.value > 0) return { kind: 'over-specified', alternative: excess.network.alternativeAt(worst.values) };

  const leastFreedom = 0 - freedom.elimination.maximize(weightsOf(freedom, isFixed, 1)).value;
  const loosest = freedom.elimination.maximize(weightsOf(freedom, isFixed, -1));
  const eligible = new Set<number>();
  for (const [j, isInW] of excess.variables) if (!isFixed[j] && worst.bestWith(isInW) < 0) eligible.add(j);
  for (const [j, appears] of freedom.variables) if (loosest.bestWith(appears) === -Infinity) eligible.delete(j);
  const alternative = freedom.network.alternativeAt(loosest.values);
  return { kind: 'matchable', eligible, leastFreedom, mostFreedom: loosest.value, alternative };
}

/** Undefined if the system is too closely knit for `mostCells`. The surveys must keep `isFixed` fixed. */
export function eliminationSurveyor(system: System, isFixed: Uint8Array, mostCells: number): Surveyor | undefined {
  const excess = excessTally(system, isFixed, mostCells);
  const freedom = excess && freedomTally(system, isFixed, mostCells);
  return freedom && ((nowFixed) => survey(excess, freedom, nowFixed));
}
