/** The ordered graph of some constraints and an objective, kept so that checking another point walks nothing. */
import { partsOf } from '../../ad/relation.js';
import { orderGraph, type OrderedGraph } from '../../ad/traverse.js';
import type { Constraint, Objective } from './types.js';

interface Ordering {
  readonly constraints: readonly Constraint[];
  readonly objective?: Objective;
  readonly graph: OrderedGraph;
}

/** Keyed by the last statement, so that the graph goes when the model does. */
const orderings = new WeakMap<Constraint | Objective, Ordering>();

/** Its roots are the parts of each constraint, and then the objective. */
export function statementGraph(constraints: readonly Constraint[], objective?: Objective): OrderedGraph {
  const key = constraints.at(-1) ?? objective;
  const kept = key && orderings.get(key);
  const isSameList = kept?.constraints.length === constraints.length;
  if (isSameList && kept.objective === objective && kept.constraints.every((each, i) => each === constraints[i])) {
    return kept.graph;
  }
  const roots = constraints.flatMap(({ relation }) => partsOf(relation));
  if (objective) roots.push(objective.expr);
  const graph = orderGraph(roots);
  if (key) orderings.set(key, { constraints: [...constraints], objective, graph });
  return graph;
}
