/** The edges of functions' domains, such as u >= 0 for sqrt(u). An optimum may lie on one, and a solver must see it. */
import { CurvatureProver } from '../../ad/curvature/prover.js';
import type { Application, Expr } from '../../ad/graph.js';
import { isChoice, isOperation } from '../../ad/operators.js';
import { ge } from '../../ad/relation.js';
import { orderGraph } from '../../ad/traverse.js';
import type { Model } from '../model/model.js';
import { boxOf } from '../model/values.js';
import { Draft } from './draft.js';
import { expressionsOf } from './kinks.js';
import { Region } from './region.js';

/** Whether the node's domain may be closed at an edge. That of a power depends on the value of its exponent. */
export function mayHaveEdge(node: Expr): node is Application {
  if (node.kind !== 'application') return false;
  if (isOperation(node, 'pow') && node.operands[1].kind !== 'constant') return true;
  return node.operator.domain(...node.operands).some(({ is }) => is === 'nonnegative');
}

/** The concave expressions that must be nonnegative for these to be defined, and that the box does not keep so. */
export function domainEdges(expressions: readonly Expr[], region: Region): Expr[] {
  const prover = new CurvatureProver((node) => (node.kind === 'symbol' ? region.get(node) : undefined));
  const edges = orderGraph(expressions, isChoice)
    .nodes.filter(mayHaveEdge)
    .flatMap((node) => prover.domainOf(node));
  const closed = new Set(edges.filter(({ is }) => is === 'nonnegative').map(({ expr }) => expr));
  return [...closed].filter((expr) => prover.termShape(expr).range.lower < 0 && prover.shapeOf(expr).isConcave);
}

/** The same model, with those edges outside its terms as constraints. */
export function withDomainEdges(model: Model): Model {
  const edges = domainEdges(expressionsOf(model), new Region(boxOf(model)));
  if (edges.length === 0) return model;
  const draft = new Draft(model);
  for (const edge of edges) draft.constraint('model.domain', ge(edge, 0));
  return draft.build();
}
