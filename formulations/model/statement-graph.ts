/** The ordered graph of some statements, kept so that checking another point walks nothing. */
import type { Expr } from '../../ad/graph.js';
import { partsOf } from '../../ad/relation.js';
import { orderGraph, type OrderedGraph } from '../../ad/traverse.js';
import type { Complement, Constraint, Objective } from './types.js';

type Statement = Constraint | Complement | Objective;

/** Keyed by one of the statements, so that the graph goes when the model does. */
const orderings = new WeakMap<Statement, { statements: readonly Statement[]; graph: OrderedGraph }>();

function expressionsOf(statement: Statement): Expr[] {
  if ('relation' in statement) return partsOf(statement.relation);
  return 'expr' in statement ? [statement.expr] : [statement.a, statement.b];
}

/** Its roots are the parts of each constraint, the members of each complement, and last the objective. */
export function statementGraph(
  constraints: readonly Constraint[],
  objective?: Objective,
  complements: readonly Complement[] = [],
): OrderedGraph {
  const statements = [...constraints, ...complements, ...(objective ? [objective] : [])];
  const key = constraints.at(-1) ?? statements.at(-1);
  const kept = key && orderings.get(key);
  if (kept?.statements.length === statements.length && kept.statements.every((each, i) => each === statements[i]))
    return kept.graph;
  const graph = orderGraph(statements.flatMap(expressionsOf));
  if (key) orderings.set(key, { statements, graph });
  return graph;
}
