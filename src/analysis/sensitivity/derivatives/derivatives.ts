/** The derivatives of an optimum with respect to each parameter, from one factorization where it is regular. */
import type { Expr } from '../../../../ad/graph.js';
import { orderGraph, symbolsOf } from '../../../../ad/traverse.js';
import { statementGraph } from '../../../../formulations/model/statement-graph.js';
import { normInf } from '../../../linalg/vectors.js';
import { listNames } from '../../../report/format.js';
import type { Budget } from '../../../solvers/budget.js';
import { describeObstacle } from '../kkt/path.js';
import { conditionNames } from '../names.js';
import { hasDerivatives, type Optimum } from '../optimum/regularity.js';
import { isBound } from '../program/conditions.js';
import { membersOf } from '../vectors.js';
import { cornerLabel, Corners, hasJump } from './corners.js';
import { hasCorner } from '../../../../ad/operators.js';
import { departures, type Departure, type Departures } from './departure.js';
import { NamedExpressions } from './named-expressions.js';
import { commonRates, ratesDiffer, ratesOn, undefinedRates, type Rates } from './rates.js';

export interface ParameterDerivatives {
  readonly rates: Rates;
  /** Only where they differ. */
  readonly sides?: { readonly left?: Rates; readonly right?: Rates };
  readonly departures?: Departures;
  /** Whether the linearized model is a guide to what this parameter does. */
  readonly isSmooth: boolean;
  readonly warnings: readonly string[];
}

export interface Derivatives {
  readonly byParameter: readonly ParameterDerivatives[];
  readonly expressionValues: readonly number[];
  readonly warnings: readonly string[];
}

export async function differentiate(optimum: Optimum, budget: Budget): Promise<Derivatives> {
  const { program } = optimum.system;
  const corners = new Corners(optimum, decidingExpressions(optimum));
  const expressions = new NamedExpressions(optimum);
  const warnings = cornerWarnings(optimum, corners);
  const isUsable = hasDerivatives(optimum) && warnings.length === 0;

  const byParameter: ParameterDerivatives[] = [];
  for (const [k, { name }] of program.parameters.entries()) {
    if (!isUsable) byParameter.push(without(optimum));
    else if (await budget.shouldStop())
      byParameter.push(without(optimum, `no derivatives by ${name}: the time ran out`));
    else byParameter.push(derivativesAlong(await departures(optimum, k, budget), k, { optimum, corners, expressions }));
  }
  warnings.push(...byParameter.flatMap((each) => each.warnings));
  return { byParameter, expressionValues: expressions.values, warnings };
}

/** The expressions whose corners can spoil a derivative: the objective, tight conditions, and jumps in any condition. */
function decidingExpressions({ system: { program }, isTight }: Optimum): Expr[] {
  const { constraints, objective, complements } = program.model;
  // The check's graph shows without a walk that most models have no corner outside their bounds.
  const isSmooth = !statementGraph(constraints, objective, complements).nodes.some(hasCorner);
  const tight: Expr[] = isSmooth ? [] : [program.objective];
  const slack: Expr[] = [];
  program.conditions.forEach((condition, i) => {
    if (isBound(condition) ? condition.limit.kind === 'constant' : isSmooth) return;
    (isTight[i] ? tight : slack).push(isBound(condition) ? condition.limit : condition.residual);
  });
  return [...tight, ...orderGraph(slack).nodes.filter(hasJump)];
}

function without({ system }: Optimum, ...warnings: string[]): ParameterDerivatives {
  return { rates: undefinedRates(system.program), isSmooth: false, warnings };
}

/** At a corner in a variable that is free to move, the conditions that were solved do not describe an optimum. */
function cornerWarnings({ system }: Optimum, corners: Corners): string[] {
  const { program, variables, rows } = system;
  if (corners.nodes.length === 0 || variables.length === rows.length) return [];
  const free = new Set(variables.map((j) => program.symbols[j]));
  const corner = corners.nodes.find((node) => symbolsOf(node).some((symbol) => free.has(symbol)));
  return corner ? [`the solution lies on the corner of ${cornerLabel(corner)}, so no derivatives are given`] : [];
}

function derivativesAlong(
  both: Departures,
  parameter: number,
  { optimum, corners, expressions }: { optimum: Optimum; corners: Corners; expressions: NamedExpressions },
): ParameterDerivatives {
  const { program } = optimum.system;
  const { name } = program.parameters[parameter];
  const lacking = (cause: string): ParameterDerivatives => without(optimum, `no derivatives by ${name}: ${cause}`);
  const sides = [...new Set([both.left, both.right])];
  const [corner] = sides.flatMap(({ step }) => corners.crossedBy(step.primal));
  if (!sides.every(({ step }) => normInf(step.primal) < Infinity)) return lacking('a slope in the model is infinite');
  if (corner) return lacking(`it moves the solution across the corner of ${cornerLabel(corner)}`);
  if (optimum.entangled.has(parameter)) {
    return { ...lacking('it multiplies a variable that is not determined'), isSmooth: true };
  }

  const [left, right] = sides.map((side) =>
    side.obstacle ? undefined : ratesOn(side, optimum, expressions, parameter),
  );
  if (left && Number.isNaN(left.objective[0])) return lacking('a slope in the model is infinite');
  const found = { departures: both, isSmooth: true };
  if (left && sides.length === 1) return { ...found, rates: left, warnings: [] };
  const rates = left && right ? commonRates(left, right) : undefinedRates(program);
  if (left && right && !ratesDiffer(left, right)) return { ...found, rates, warnings: [] };
  const warnings = sides.flatMap((side) => obstacleWarnings(name, side));
  if (left || right) warnings.push(`${name} has only one-sided derivatives${switchedBy(both)}`);
  return { ...found, rates, sides: { left, right }, warnings };
}

function switchedBy({ left, right }: Departures): string {
  const { working, program } = left.start.system;
  const switched = membersOf(working.map((isWorking, i) => isWorking ^ right.start.system.working[i]));
  return switched.length > 0 ? `, because of ${listNames(conditionNames(program, switched))}` : '';
}

function obstacleWarnings(name: string, { obstacle, direction, start }: Departure): string[] {
  if (!obstacle) return [];
  return [`as ${name} ${direction > 0 ? 'rises' : 'falls'}, ${describeObstacle(start.system, obstacle)}`];
}
