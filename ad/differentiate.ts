/** Exact derivatives. They are expressions too, so they can be printed, bounded, compiled and differentiated again. */
import { InputError } from './errors.js';
import { ONE, ZERO, apply, constant, isConstant, positionsOf, symbol, toExpr } from './graph.js';
import type { Application, Expr, Operand, Operator, Sym } from './graph.js';
import { chain } from './operators.js';
import { linearCombination, scale, sum } from './sum.js';
import { fold, foldNodes, orderGraph, substituteAll, type OrderedGraph } from './traverse.js';

/** An entry of a sparse matrix of expressions. */
export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: Expr;
}

function partialsOf(node: Expr): Expr[] {
  if (node.kind === 'sum') return node.coefficients.map(constant);
  return node.kind === 'application' ? node.operator.partials(node.operands, node).map(toExpr) : [];
}

/** The derivative of each expression along a direction, by forward accumulation. */
export function directionalDerivatives(roots: readonly Expr[], direction: ReadonlyMap<Expr, Operand>): Expr[] {
  return fold<Expr>(roots, (node, slopes) => {
    if (node.kind === 'symbol') return toExpr(direction.get(node) ?? 0);
    if (slopes.every((slope) => isConstant(slope, 0))) return ZERO;
    if (node.kind === 'sum') return linearCombination(node.coefficients, slopes);
    return sum(partialsOf(node).map((partial, i) => (isConstant(slopes[i], 0) ? ZERO : chain(slopes[i], partial))));
  });
}

function directionOf(variables: readonly Sym[], components: readonly Operand[]): Map<Expr, Operand> {
  const positions = positionsOf(variables);
  if (components.length !== positions.size) {
    const reason = `the direction has ${components.length} entries for ${positions.size} variables`;
    throw new InputError(reason, 'Give one for each variable');
  }
  return new Map(variables.map((each, j) => [each, components[j]]));
}

export function derivative(expr: Expr, variable: Sym): Expr {
  return directionalDerivatives([expr], directionOf([variable], [1]))[0];
}

/** An operand that depends on the variables: its position in the graph, its place in the node, and the partial. */
interface Link {
  readonly position: number;
  readonly place: number;
  readonly partial: Expr;
}

/** Reverse accumulation: visits each node that depends on the variables, users first, with d root / d node. */
function sweepBack(
  graph: OrderedGraph,
  variables: ReadonlyMap<Expr, number>,
  visit: (position: number, adjoint: Expr, links: readonly Link[]) => void,
): void {
  const { nodes, operandStart, operands } = graph;
  const varies = foldNodes<boolean>(graph, (node, inputs) => variables.has(node) || inputs.includes(true));
  const contributions = new Array<Expr[] | undefined>(nodes.length);
  contributions[graph.roots[0]] = [ONE];
  for (let position = nodes.length - 1; position >= 0; position--) {
    const parts = contributions[position];
    if (!parts || !varies[position]) continue;
    const adjoint = parts.length === 1 ? parts[0] : sum(parts);
    const links = partialsOf(nodes[position])
      .map((partial, place) => ({ position: operands[operandStart[position] + place], place, partial }))
      .filter((link) => varies[link.position] && !isConstant(link.partial, 0));
    for (const link of links) (contributions[link.position] ??= []).push(chain(adjoint, link.partial));
    visit(position, adjoint, links);
  }
}

function rowEntries(expr: Expr, row: number, columns: ReadonlyMap<Expr, number>): Entry[] {
  const graph = orderGraph([expr]);
  const entries: Entry[] = [];
  sweepBack(graph, columns, (position, value) => {
    const column = columns.get(graph.nodes[position]);
    if (column !== undefined) entries.push({ row, column, value });
  });
  return entries;
}

function nonzerosInOrder(entries: Entry[]): Entry[] {
  return entries.filter(({ value }) => !isConstant(value, 0)).sort((a, b) => a.row - b.row || a.column - b.column);
}

export function gradient(expr: Expr, variables: readonly Sym[]): Expr[] {
  const entries = rowEntries(expr, 0, positionsOf(variables));
  const result: Expr[] = variables.map(() => ZERO);
  for (const { column, value } of entries) result[column] = value;
  return result;
}

const MOST_FORWARD_SWEEPS = 8;

/** The nonzero entries, by row and then column. */
export function jacobian(rows: readonly Expr[], variables: readonly Sym[]): Entry[] {
  const columns = positionsOf(variables);
  const isTall = variables.length <= MOST_FORWARD_SWEEPS && rows.length > 2 * variables.length;
  if (!isTall) return nonzerosInOrder(rows.flatMap((expr, row) => rowEntries(expr, row, columns)));
  return nonzerosInOrder(
    variables.flatMap((variable, column) =>
      directionalDerivatives(rows, new Map([[variable, 1]])).map((value, row) => ({ row, column, value })),
    ),
  );
}

const secondPartialForms = new WeakMap<Operator, { args: Sym[]; entries: Entry[] }>();

/** The operator's second partials between the linked operands, from differentiating its first ones. */
function secondPartials(node: Application, links: readonly Link[]): [Link, Link, Expr][] {
  let form = secondPartialForms.get(node.operator);
  if (!form) {
    const args = node.operands.map((_, i) => symbol(`argument${i}`));
    const entries = jacobian(partialsOf(apply(node.operator, args)), args).filter(({ row, column }) => column <= row);
    secondPartialForms.set(node.operator, (form = { args, entries }));
  }
  const actual = new Map<Expr, Expr>(form.args.map((arg, i) => [arg, node.operands[i]]));
  return form.entries.flatMap(({ row, column, value }): [Link, Link, Expr][] => {
    const [a, b] = [row, column].map((place) => links.find((link) => link.place === place));
    return a && b ? [[a, b, substituteAll([value], actual)[0]]] : [];
  });
}

/**
 * The nonzero entries of the lower triangle, by edge pushing (Gower and Mello, 2012): second derivatives between
 * pairs of nodes arise at each nonlinear node and are pushed down to the variables in one reverse sweep.
 */
export function hessian(expr: Expr, variables: readonly Sym[]): Entry[] {
  const graph = orderGraph([expr]);
  const columns = positionsOf(variables);
  const { nodes } = graph;
  const edges = new Array<Map<number, Expr[]> | undefined>(nodes.length);
  // An edge is kept at the end that the sweep expands first; symbols are never expanded.
  const rank = (position: number): number => (nodes[position].kind === 'symbol' ? position - nodes.length : position);
  const addEdge = (a: number, b: number, weight: Expr, isCrossTerm: boolean): void => {
    if (isConstant(weight, 0)) return;
    const [holder, other] = rank(a) >= rank(b) ? [a, b] : [b, a];
    const held = (edges[holder] ??= new Map());
    if (!held.has(other)) held.set(other, []);
    // A cross term and its mirror image both land on the diagonal when their ends meet.
    held.get(other).push(isCrossTerm && a === b ? scale(2, weight) : weight);
  };

  sweepBack(graph, columns, (position, adjoint, links) => {
    const node = nodes[position];
    if (node.kind === 'symbol') return;
    for (const [other, parts] of edges[position] ?? []) {
      const weight = sum(parts);
      links.forEach((a, i) => {
        const pushed = chain(weight, a.partial);
        if (other !== position) addEdge(a.position, other, pushed, true);
        else
          for (let j = 0; j <= i; j++) addEdge(a.position, links[j].position, chain(pushed, links[j].partial), j < i);
      });
    }
    edges[position] = undefined;
    if (node.kind !== 'application') return;
    for (const [a, b, partial] of secondPartials(node, links)) {
      if (!isConstant(partial, 0)) addEdge(a.position, b.position, chain(adjoint, partial), a !== b);
    }
  });

  const entries: Entry[] = [];
  edges.forEach((held, position) => {
    for (const [other, parts] of held ?? []) {
      const [i = 0, j = 0] = [columns.get(nodes[position]), columns.get(nodes[other])];
      entries.push({ row: Math.max(i, j), column: Math.min(i, j), value: sum(parts) });
    }
  });
  return nonzerosInOrder(entries);
}

/** The Hessian times a direction, at a few times the cost of the expression itself. */
export function hessianVector(expr: Expr, variables: readonly Sym[], direction: readonly Operand[]): Expr[] {
  return directionalDerivatives(gradient(expr, variables), directionOf(variables, direction));
}
