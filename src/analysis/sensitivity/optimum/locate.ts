/** Finds the exact local solution that a point stands for, and checks it against the model as the user wrote it. */
import { InputError, suggest } from '../../../../ad/errors.js';
import { evaluate } from '../../../../ad/evaluate.js';
import { checkPoint, type Verdict } from '../../../../formulations/model/check.js';
import type { Model } from '../../../../formulations/model/model.js';
import { findTerm } from '../../../../formulations/model/parts.js';
import type { Parameter } from '../../../../formulations/model/types.js';
import { parameterValues } from '../../../../formulations/model/values.js';
import { formatNumber } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import type { LinearBackendName } from '../../../solvers/linear/program.js';
import { multipliersFrom } from '../names.js';
import { holdModel } from '../program/conditions.js';
import { ParametricProgram } from '../program/program.js';
import type { GivenSolution } from '../result.js';
import { firstOrderFault, polish } from './polish.js';
import { examine, type Optimum } from './regularity.js';

export interface Located {
  readonly optimum: Optimum;
  readonly verdict: Verdict;
}

export interface LocateOptions {
  readonly parameters: readonly Parameter[];
  /** Also take a better solution further off, as a solver that stopped within its gap may need. */
  readonly mayImprove: boolean;
  /** The back-end that chooses among dependent conditions. */
  readonly lp?: LinearBackendName;
}

/** Polishing may move each variable by this part of max(1, |x|): a weakly active bound leaves the root of mu. */
const LARGEST_MOVE = 1e-3;
/** It may move further where the objective stays the same within this part of max(1, |f|). */
const SAME_OBJECTIVE = 1e-6;

/** The solution, or why the point is none. */
export async function locateOptimum(
  model: Model,
  given: GivenSolution,
  options: LocateOptions,
  budget: Budget,
): Promise<Located | string> {
  const located = await locateOnSides(model, given, options, budget);
  if (typeof located === 'string') return located;
  const zeroSides = betterZeroSides(located.optimum);
  if (!zeroSides) return located;
  const turned = await locateOnSides(model, given, options, budget, zeroSides);
  return typeof turned === 'string' && options.mayImprove ? located : turned;
}

/**
 * Where both members of a complement are 0, the one to hold is the one that the objective presses to 0. The other may
 * then rise. Undefined if that is so already.
 */
function betterZeroSides({ system: { program }, isTight, multipliers, noise }: Optimum): Set<string> | undefined {
  const { model, conditions, held } = program;
  if (!model.objective || model.complements.length === 0) return undefined;
  const placeOf = new Map(conditions.map(({ name }, i) => [name, i]));
  const pressure = (i: number): number => (Math.abs(multipliers[i]) > noise.dual[i] ? Math.sign(multipliers[i]) : 0);
  const chosen = model.complements.map(({ name }) => {
    const [a, b] = ['a', 'b'].map((member) => placeOf.get(`${name}.${member}`) ?? -1);
    const [zero, other] = conditions[a].isEquality ? [a, b] : [b, a];
    return conditions[isTight[other] && pressure(zero) < pressure(other) ? other : zero].name;
  });
  return chosen.every((name) => held.zeroSides.has(name)) ? undefined : new Set(chosen);
}

async function locateOnSides(
  model: Model,
  given: GivenSolution,
  { parameters, mayImprove, lp }: LocateOptions,
  budget: Budget,
  zeroSides?: ReadonlySet<string>,
): Promise<Located | string> {
  const x = variablesOf(model, given);
  const named = new Map(Object.entries(given.terms ?? {}).flatMap((choice) => [...findTerm(model, choice.join('.'))]));
  let verdictOfGiven: Verdict | undefined;
  const checkGiven = (): Verdict => (verdictOfGiven ??= checkPoint(model, x, named));
  const terms = model.disjunctions.length > 0 ? checkGiven().terms : named;
  const program = new ParametricProgram(holdModel(model, x, terms, zeroSides), parameters);
  const start = program.linearize(program.pointAt(x), multipliersFrom(program, given));

  let fault: string | undefined;
  for await (const root of polish(program, start, budget, lp)) {
    const { point, objective } = root.system.at;
    const far = x.findIndex((value, j) => !(Math.abs(point[j] - value) <= LARGEST_MOVE * Math.max(1, Math.abs(value))));
    const gain = (start.objective - objective) / Math.max(1, Math.abs(objective));
    const isAsGood = gain >= -SAME_OBJECTIVE && (mayImprove || gain <= SAME_OBJECTIVE);
    if (far >= 0 && !((model.objective || mayImprove) && isAsGood && checkGiven().isFeasible)) {
      const values = `${formatNumber(point[far])}, not ${formatNumber(x[far])}`;
      fault = `the optimality conditions lead to ${model.variables[far].name} = ${values}`;
      continue;
    }
    const optimum = examine(root);
    const verdict = checkPoint(model, optimum.system.at.point, terms);
    if (verdict.isFeasible) return { optimum, verdict };
  }
  const { isFeasible, worst, violation } = checkGiven();
  if (!isFeasible) return `it violates ${worst} by ${formatNumber(violation, 2)}`;
  return budget.isSpent ? 'the time ran out' : (fault ?? firstOrderFault(program, start));
}

function variablesOf(model: Model, { variables }: GivenSolution): Float64Array {
  if (typeof variables !== 'object' || variables === null) {
    throw new InputError('the solution has no "variables"', 'Give a result of solve, or {variables: {name: value}}');
  }
  const parameters = parameterValues(model);
  let found = 0;
  const x = Float64Array.from(model.variables, ({ name, fixed }) => {
    const isGiven = Object.hasOwn(variables, name);
    if (isGiven && Number.isFinite(variables[name])) return (found++, variables[name]);
    if (!isGiven && fixed) return evaluate(fixed, parameters);
    throw new InputError(`the solution has no finite value for ${name}`, 'Give a number for each variable');
  });
  const keys = Object.keys(variables);
  if (keys.length === found) return x;
  const known = new Set(model.variables.map(({ name }) => name));
  const stranger = keys.find((name) => !known.has(name)) ?? '';
  throw new InputError(`the solution has the variable "${stranger}", which the model lacks`, suggest(stranger, known));
}
