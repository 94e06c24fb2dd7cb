/** Walks over the graph. None recurses, and each visits a shared node once. */
import { InputError } from './errors.js';
import { apply, beginPass, isExpr, toExpr, type DomainCondition, type Expr, type Operand, type Sym } from './graph.js';
import { linearCombination } from './sum.js';

/** The nodes under some roots, operands before their users. */
export interface OrderedGraph {
  readonly nodes: readonly Expr[];
  /** Node i has the operands at positions `operands[operandStart[i] .. operandStart[i + 1])`. */
  readonly operandStart: readonly number[];
  readonly operands: readonly number[];
  /** The position of each root. */
  readonly roots: readonly number[];
}

/** `isLeaf` must not build expressions or walk the graph. */
export function orderGraph(given: readonly Expr[], isLeaf?: (node: Expr) => boolean): OrderedGraph {
  const roots = given.every(isExpr) ? given : (given as readonly Operand[]).map(toExpr);
  const pass = beginPass();
  const nodes: Expr[] = [];
  const operandStart = [0];
  const operands: number[] = [];
  const path: Expr[] = [];
  // While a node is on the path its slot counts the operands seen; afterwards it is the node's position.
  const enter = (node: Expr): void => {
    if (node.mark === pass) return;
    node.mark = pass;
    node.slot = isLeaf?.(node) ? -1 : 0;
    path.push(node);
  };
  for (const root of roots) {
    enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (node.slot >= 0 && node.slot < node.operands.length) {
        enter(node.operands[node.slot++]);
        continue;
      }
      if (node.slot > 0) for (const operand of node.operands) operands.push(operand.slot);
      operandStart.push(operands.length);
      node.slot = nodes.push(node) - 1;
      path.pop();
    }
  }
  return { nodes, operandStart, operands, roots: roots.map((root) => root.slot) };
}

/** The result at every node of `graph`, each computed from the results of its operands. */
export function foldNodes<T>(graph: OrderedGraph, visit: (node: Expr, operands: T[]) => T): T[] {
  const { nodes, operandStart, operands } = graph;
  const results: T[] = [];
  for (let i = 0; i < nodes.length; i++) {
    const inputs: T[] = [];
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) inputs.push(results[operands[k]]);
    results.push(visit(nodes[i], inputs));
  }
  return results;
}

/** The result at each root, computed from the leaves up. */
export function fold<T>(
  roots: readonly Expr[],
  visit: (node: Expr, operands: T[]) => T,
  isLeaf?: (node: Expr) => boolean,
): T[] {
  const graph = orderGraph(roots, isLeaf);
  const results = foldNodes(graph, visit);
  return graph.roots.map((position) => results[position]);
}

/** The symbols in the expressions, in the order of their first appearance. */
export function symbolsOf(...expressions: (Expr | readonly Expr[])[]): Sym[] {
  return orderGraph(expressions.flat()).nodes.filter((node) => node.kind === 'symbol');
}

/** The same operation on other operands. */
export function withOperands(node: Expr, operands: readonly Expr[]): Expr {
  if (operands.every((operand, i) => operand === node.operands[i])) return node;
  if (node.kind === 'sum') return linearCombination(node.coefficients, operands, node.offset);
  return node.kind === 'application' ? apply(node.operator, operands) : node;
}

/** Replaces symbols, or whole subexpressions, all at once. */
export function substituteAll(roots: readonly Expr[], replacements: ReadonlyMap<Expr, Operand>): Expr[] {
  return fold<Expr>(
    roots,
    (node, operands) => toExpr(replacements.get(node) ?? withOperands(node, operands)),
    (node) => replacements.has(node),
  );
}

export function substitute(expr: Expr, replacements: ReadonlyMap<Expr, Operand>): Expr {
  if (typeof replacements?.has !== 'function')
    throw new InputError('the replacements are not a Map', 'Pass new Map([[x, replacement]])');
  return substituteAll([expr], replacements)[0];
}

/** Conditions that together make the expression defined, inner ones first. Both branches of an `ifelse` count. */
export function domainConditions(expr: Expr): DomainCondition[] {
  return orderGraph([expr]).nodes.flatMap((node) =>
    node.kind === 'application' ? node.operator.domain(...node.operands) : [],
  );
}
