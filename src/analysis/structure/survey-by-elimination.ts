/**
 * A survey without enumeration. Let the excess be |S| - |W|, over an alternative, a set S of its equations, and a
 * set W of free variables that has all those in S. By Hall's theorem every alternative can be matched exactly when
 * the greatest excess is 0. A variable then cannot be fixed exactly when some W that has it reaches 0 too. Both are
 * maxima under local constraints, which elimination finds for all alternatives and variables at once.
 */
import { ChoiceNetwork } from './choice-network.js';
import type { Elimination, Literal } from './elimination.js';
import type { Matchable, Survey, Surveyor, Task } from './survey.js';
import { variablesInEvery, type Alternative, type System } from './system.js';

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
  const sure = new Set(variablesInEvery(system));
  const variables = new Map<number, Literal>();
  for (const [j, literals] of conditions)
    variables.set(j, sure.has(j) ? always : network.countWithin([...literals], 1, literals.size));
  const elimination = network.plan(mostCells);
  return elimination && { network, elimination, equations, variables };
}

function* weightsOf({ equations, variables }: Tally, isFixed: Uint8Array, sign: 1 | -1): Generator<[Literal, number]> {
  for (const literal of equations) yield [literal, sign];
  for (const [j, literal] of variables) if (!isFixed[j]) yield [literal, -sign];
}

interface Worst {
  readonly excess: number;
  readonly alternative: Alternative;
  /** At an excess of 0: whether every alternative can be matched without this free variable. */
  readonly isSpare: (variable: number) => boolean;
}

/** Each of these is undefined if the system is too closely knit for `mostCells`. Its calls must keep `isFixed` fixed. */
export function excessSurveyor(
  system: System,
  isFixed: Uint8Array,
  mostCells: number,
): ((isFixed: Uint8Array) => Worst) | undefined {
  const tally = excessTally(system, isFixed, mostCells);
  if (!tally) return undefined;
  return (nowFixed) => {
    const { value, values, bestWith } = tally.elimination.maximize(weightsOf(tally, nowFixed, 1));
    const isSpare = (j: number): boolean => {
      const isInW = tally.variables.get(j);
      return !isInW || bestWith(isInW) < 0;
    };
    return { excess: value, alternative: tally.network.alternativeAt(values), isSpare };
  };
}

/** With the free variables that appear in some alternative. Undefined if there is no alternative. */
export type FreedomSurveyor = (
  isFixed: Uint8Array,
) => (Omit<Matchable, 'kind' | 'eligible'> & { readonly appearing: readonly number[] }) | undefined;

export function freedomSurveyor(system: System, isFixed: Uint8Array, mostCells: number): FreedomSurveyor | undefined {
  const tally = freedomTally(system, isFixed, mostCells);
  if (!tally) return undefined;
  return (nowFixed) => {
    const leastFreedom = 0 - tally.elimination.maximize(weightsOf(tally, nowFixed, 1)).value;
    const { value, values, bestWith } = tally.elimination.maximize(weightsOf(tally, nowFixed, -1));
    if (value === -Infinity) return undefined;
    const appearing = [...tally.variables]
      .filter(([j, appears]) => !nowFixed[j] && bestWith(appears) > -Infinity)
      .map(([j]) => j);
    return { leastFreedom, mostFreedom: value, alternative: tally.network.alternativeAt(values), appearing };
  };
}

export function eliminationSurveyor(system: System, isFixed: Uint8Array, mostCells: number): Surveyor | undefined {
  const worstOf = excessSurveyor(system, isFixed, mostCells);
  const freedomOf = worstOf && freedomSurveyor(system, isFixed, mostCells);
  if (!worstOf || !freedomOf) return undefined;
  return function* (nowFixed): Task<Survey> {
    yield;
    const freedom = freedomOf(nowFixed);
    if (!freedom) return { kind: 'no-alternative' };
    const { excess, alternative, isSpare } = worstOf(nowFixed);
    if (excess > 0) return { kind: 'over-specified', alternative };
    const { appearing, ...range } = freedom;
    return { kind: 'matchable', eligible: new Set(appearing.filter(isSpare)), ...range };
  };
}
