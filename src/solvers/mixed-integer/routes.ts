import { bigM } from '../../../formulations/disjunctive/big-m.js';
import { complementarity } from '../../../formulations/disjunctive/complementarity.js';
import { hull } from '../../../formulations/disjunctive/hull.js';
import { native } from '../../../formulations/formulation.js';
import type { Model } from '../../../formulations/model/model.js';
import { allDisjunctions, sizeOf } from '../../../formulations/model/parts.js';
import { interiorPoint } from '../continuous/interior-point.js';
import { routesOf, type Route, type Solver } from '../solver.js';
import { hybrid } from './hybrid.js';
import { milp } from './milp.js';
import { hasSmallHull, isPiecewiseLinear, looksConvex } from './model-class.js';
import { outerApproximation } from './outer-approximation.js';
import { pairBranchAndBound, scholtesRelaxation } from './pairs/solvers.js';
import { nonlinearBranchAndBound } from './tree.js';

const MIXED_INTEGER_SOLVERS = [milp, nonlinearBranchAndBound, outerApproximation, hybrid];

export const OPTIMIZATION_ROUTES: readonly Route[] = [
  ...routesOf(native, [interiorPoint, ...MIXED_INTEGER_SOLVERS, scholtesRelaxation]),
  ...routesOf(bigM, MIXED_INTEGER_SOLVERS),
  ...routesOf(hull, MIXED_INTEGER_SOLVERS),
  ...routesOf(complementarity, [scholtesRelaxation, pairBranchAndBound]),
];

/** With more pairs than this, the local scheme goes before a search of all branches. */
const MOST_PAIRS_SEARCHED = { convex: 30, other: 8 };

/** Up to so many combinations of terms, the complementarity formulation gets its tree before its local scheme. */
const MOST_COMBINATIONS = 2 ** 20;

function hasFewChoices(model: Model): boolean {
  const { discrete, complements } = sizeOf(model);
  const ofTerms = allDisjunctions(model).reduce((product, { terms }) => product * terms.length, 1);
  return ofTerms * 2 ** (discrete + complements) <= MOST_COMBINATIONS;
}

/** The solvers for a model with discrete choices, the likely fastest first. */
function mixedIntegerSolvers(model: Model): Solver[] {
  if (isPiecewiseLinear(model)) return [milp, nonlinearBranchAndBound];
  return looksConvex(model) ? [hybrid] : [nonlinearBranchAndBound, outerApproximation];
}

/** The routes that `solve` tries for a model, in order. */
export function defaultOptimizationRoutes(model: Model): Route[] {
  const { discrete, disjunctions, complements } = sizeOf(model);
  const isDiscrete = discrete + disjunctions + model.rules.length > 0;
  if (!isDiscrete && complements === 0)
    return routesOf(native, isPiecewiseLinear(model) ? [milp, interiorPoint] : [interiorPoint]);
  const solvers = mixedIntegerSolvers(model);
  if (disjunctions + complements === 0) return routesOf(native, solvers);

  const isConvex = solvers[0] !== nonlinearBranchAndBound;
  const formulations = hasSmallHull(model) ? [hull, bigM] : [bigM, hull];
  const onTerms = routesOf(native, [nonlinearBranchAndBound]);
  const rewritten = solvers.flatMap((solver) => formulations.map((formulation) => ({ formulation, solver })));
  const searches = [
    rewritten[0],
    ...(isConvex ? [rewritten[1], ...onTerms] : [...onTerms, rewritten[1]]),
    ...rewritten.slice(2),
  ];
  const onPairs = hasFewChoices(model) ? routesOf(complementarity, [pairBranchAndBound]) : [];
  if (isDiscrete) return [...searches, ...onPairs];
  const local = routesOf(native, [scholtesRelaxation]);
  return complements <= MOST_PAIRS_SEARCHED[isConvex ? 'convex' : 'other']
    ? [...searches, ...onPairs, ...local]
    : [...local, ...searches];
}
