import { nodeValue } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import type { OrderedGraph } from '../../ad/traverse.js';

/** An expression of a statement at a point. */
export interface Evaluated {
  readonly expr: Expr;
  readonly value: number;
  /** The size of the largest term that it sums. */
  readonly magnitude: number;
}

/** Each call of the result gives the next root of the graph. */
export function evaluateRoots(graph: OrderedGraph, point: ReadonlyMap<Sym, number>): () => Evaluated {
  const { nodes, operandStart, operands, roots } = graph;
  const values = new Float64Array(nodes.length);
  const magnitudes = new Float64Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    const first = operandStart[i];
    const inputs = new Array<number>(operandStart[i + 1] - first);
    for (let k = 0; k < inputs.length; k++) inputs[k] = values[operands[first + k]];
    values[i] = nodeValue(node, inputs, point);
    if (node.kind !== 'sum') magnitudes[i] = Math.abs(values[i]);
    else {
      for (let k = 0; k < inputs.length; k++) {
        magnitudes[i] = Math.max(magnitudes[i], magnitudes[operands[first + k]] * Math.abs(node.coefficients[k]));
      }
    }
  }
  let taken = 0;
  return () => {
    const at = roots[taken++];
    return { expr: nodes[at], value: values[at], magnitude: magnitudes[at] };
  };
}
