/** Drops the terms of a model that no derivative in a parameter can see. */
import { ZERO, type Expr, type Sym } from '../../../../ad/graph.js';
import { linearCombination } from '../../../../ad/sum.js';
import type { OrderedGraph } from '../../../../ad/traverse.js';
import { objectiveSignOf } from '../../../../formulations/model/parts.js';
import { statementGraph } from '../../../../formulations/model/statement-graph.js';
import type { ModelData } from '../../../../formulations/model/types.js';

/** Deeper sums stay whole, so that shared ones are not written out again and again. */
const DEEPEST_SUM = 4;

/** factor times expr. A lone term keeps its factor apart, which saves building and splitting a sum for it. */
export interface Part {
  readonly factor: number;
  readonly expr: Expr;
}

/** For the objective to minimize, and then each side of each constraint: the sum of its terms that hold a parameter. */
export function parametricParts({ constraints, objective }: ModelData, parameters: readonly Sym[]): Part[] {
  const graph = statementGraph(constraints, objective);
  const { nodes, operandStart, operands, roots } = graph;
  const holds = nodesHolding(graph, new Set(parameters));
  const factors: number[] = [];
  const terms: Expr[] = [];
  const collect = (position: number, factor: number, depth = 0): void => {
    const node = nodes[position];
    if (!holds[position]) return;
    if (node.kind !== 'sum' || depth === DEEPEST_SUM) return void (factors.push(factor), terms.push(node));
    for (let k = 0; k < node.coefficients.length; k++) {
      collect(operands[operandStart[position] + k], factor * node.coefficients[k], depth + 1);
    }
  };
  const collected = (): Part => {
    const part =
      terms.length > 1
        ? { factor: 1, expr: linearCombination(factors, terms) }
        : { factor: factors[0] ?? 1, expr: terms[0] ?? ZERO };
    factors.length = terms.length = 0;
    return part;
  };

  if (objective) collect(roots[roots.length - 1], objectiveSignOf({ objective }));
  const parts = [collected()];
  let at = 0;
  for (const { relation } of constraints) {
    const sign = relation.sense === '>=' ? -1 : 1;
    for (let pairs = relation.sense === 'between' ? 2 : 1; pairs > 0; pairs--) {
      collect(roots[at], sign);
      collect(roots[++at], -sign);
      parts.push(collected());
    }
    at++;
  }
  return parts;
}

function nodesHolding({ nodes, operandStart, operands }: OrderedGraph, symbols: ReadonlySet<Expr>): Uint8Array {
  const holds = new Uint8Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    if (operandStart[i] === operandStart[i + 1]) holds[i] = Number(symbols.has(nodes[i]));
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) holds[i] |= holds[operands[k]];
  }
  return holds;
}
