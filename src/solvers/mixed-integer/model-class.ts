/** A quick look at a model, to order the routes. Nothing here decides a status. */
import { CurvatureProver } from '../../../ad/curvature/prover.js';
import { termsOf } from '../../../ad/curvature/shape.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import { isOperation } from '../../../ad/operators.js';
import { foldNodes, symbolsOf } from '../../../ad/traverse.js';
import { pairsAsDisjunctions } from '../../../formulations/disjunctive/pairs.js';
import type { Region } from '../../../formulations/disjunctive/region.js';
import { regionsOf } from '../../../formulations/disjunctive/tighten.js';
import type { Model } from '../../../formulations/model/model.js';
import { allDisjunctions, allTerms, conditionsOf, sidesOf } from '../../../formulations/model/parts.js';
import { statementGraph } from '../../../formulations/model/statement-graph.js';
import type { Constraint } from '../../../formulations/model/types.js';

/** Whether the model is linear but for abs, min and max. */
export function isPiecewiseLinear(model: Model): boolean {
  const parameters = new Set<Expr>(model.parameters.map(({ symbol }) => symbol));
  const degreeOf = (node: Expr, degrees: number[]): number => {
    if (node.kind === 'symbol') return Number(!parameters.has(node));
    const highest = degrees.reduce((most, degree) => Math.max(most, degree), 0);
    if (highest === 0 || node.kind === 'sum' || isOperation(node, ['abs', 'min', 'max'])) return highest;
    if (isOperation(node, 'mul')) return degrees[0] + degrees[1];
    return isOperation(node, 'div') && degrees[1] === 0 ? highest : Infinity;
  };
  const constraints = [...model.constraints, ...allTerms(model).flatMap(conditionsOf)];
  const graph = statementGraph(constraints, model.objective, model.complements);
  const degrees = foldNodes(graph, degreeOf);
  return graph.roots.every((root) => degrees[root] <= 1);
}

/** Whether each term is convex in its own region. An equation that defines a variable of the objective may bend. */
export function looksConvex(given: Model): boolean {
  const model = pairsAsDisjunctions(given);
  const { whole, terms } = regionsOf(model, true);
  const outer = new CurvatureProver(whole.known);
  const { objective } = model;
  const costs = objective && termsOf(objective.expr, outer).weights;
  const areConvex = (constraints: readonly Constraint[], region: Region): boolean => {
    const prover = new CurvatureProver(region.known);
    return constraints.flatMap(sidesOf).every(({ residual, isEquality }) => {
      const { isConvex, isConcave } = prover.shapeOf(residual);
      if (!isEquality || isConvex === isConcave) return isConvex;
      return costs?.size === 1 && [...termsOf(residual, prover).weights.keys()].some((term) => costs.has(term));
    });
  };
  if (objective && !outer.shapeOf(objective.expr)[objective.sense === 'maximize' ? 'isConcave' : 'isConvex'])
    return false;
  return (
    areConvex(model.constraints, whole) && [...terms].every(([term, region]) => areConvex(conditionsOf(term), region))
  );
}

/** The hull counts as small with up to this many copies for each variable of a disjunction. */
const MOST_COPIES = 1.5;

/** A term needs no copy of a variable that it fixes. So for units that are on or off, the hull is tighter at no cost. */
export function hasSmallHull(model: Model): boolean {
  const { whole, terms } = regionsOf(model, true);
  const variesIn =
    (region: Region | undefined) =>
    (x: Sym): boolean =>
      region !== undefined && region.get(x).lower < region.get(x).upper;
  let [variables, copies] = [0, 0];
  for (const disjunction of allDisjunctions(model)) {
    const sides = disjunction.terms.flatMap(conditionsOf).flatMap(sidesOf);
    const used = symbolsOf(sides.map(({ residual }) => residual)).filter(variesIn(whole));
    variables += used.length;
    for (const term of disjunction.terms) copies += used.filter(variesIn(terms.get(term))).length;
  }
  return variables > 0 && copies <= MOST_COPIES * variables;
}
