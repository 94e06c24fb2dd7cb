import { ONE, type Expr, type Sym } from './graph.js';
import { OPERATORS, call, isOperation } from './operators.js';
import { scale, sum } from './sum.js';
import { orderGraph, type OrderedGraph } from './traverse.js';

/** A coefficient that is free of the variables, times the node at a position of the graph. */
export interface WeightedNode {
  readonly coefficient: Expr;
  readonly position: number;
}

/** offset + sum of the terms. Each term is a variable or a nonlinear node, and appears once. */
export interface AdditiveRow {
  readonly offset: Expr;
  readonly terms: readonly WeightedNode[];
}

/** Expressions in some variables, which it splits into their additive terms. */
export class AdditiveGraph {
  readonly graph: OrderedGraph;
  /** For each node, 1 if it depends on a variable. */
  readonly varies: Uint8Array;
  /** For each node, its index among the variables, or -1. */
  readonly variableIndex: Int32Array;
  private readonly lastRowSeen: Int32Array;
  private readonly weights: (Expr[] | undefined)[];

  constructor(rows: readonly Expr[], variables: readonly Sym[]) {
    // Walked first, the variables take the first positions.
    const graph = orderGraph([...variables, ...rows]);
    const { nodes, operandStart, operands } = graph;
    this.graph = { ...graph, roots: graph.roots.slice(variables.length) };
    this.varies = new Uint8Array(nodes.length);
    this.variableIndex = new Int32Array(nodes.length).fill(-1);
    this.lastRowSeen = new Int32Array(nodes.length).fill(-1);
    this.weights = new Array(nodes.length);
    for (let j = 0; j < variables.length; j++) {
      this.variableIndex[graph.roots[j]] = j;
      this.varies[graph.roots[j]] = 1;
    }
    for (let i = 0; i < nodes.length; i++) {
      for (let k = operandStart[i]; k < operandStart[i + 1]; k++) this.varies[i] |= this.varies[operands[k]];
    }
  }

  /** Passes coefficients down through the linear operations at the top of a row. Call it once for each row. */
  split(row: number): AdditiveRow {
    const { nodes, operandStart, operands, roots } = this.graph;
    const { weights, varies } = this;
    if (!varies[roots[row]]) return { offset: nodes[roots[row]], terms: [] };
    const offsets: Expr[] = [];
    const terms: WeightedNode[] = [];
    weights[roots[row]] = [ONE];
    for (const position of this.linearTop(row)) {
      const parts = weights[position] ?? [];
      const coefficient = parts.length === 1 ? parts[0] : sum(parts);
      weights[position] = undefined;
      const node = nodes[position];
      if (!this.isLinearOperation(position)) {
        terms.push({ coefficient, position });
        continue;
      }
      if (node.kind === 'sum' && node.offset !== 0) offsets.push(scale(node.offset, coefficient));
      for (let place = 0; place < node.operands.length; place++) {
        const operand = operands[operandStart[position] + place];
        if (varies[operand]) (weights[operand] ??= []).push(passDown(node, place, coefficient));
        else if (node.kind === 'sum') offsets.push(call('mul', passDown(node, place, coefficient), nodes[operand]));
      }
    }
    return { offset: sum(offsets), terms: terms.reverse() };
  }

  /** A sum, or a product or quotient with a factor that does not vary. */
  isLinearOperation(position: number): boolean {
    const node = this.graph.nodes[position];
    if (node.kind !== 'application') return node.kind === 'sum';
    const first = this.graph.operandStart[position];
    const isFixed = (place: number): boolean => !this.varies[this.graph.operands[first + place]];
    return node.operator === OPERATORS.mul ? isFixed(0) || isFixed(1) : node.operator === OPERATORS.div && isFixed(1);
  }

  /** The varying nodes that a row reaches through linear operations, users first. */
  private linearTop(row: number): number[] {
    const { operandStart, operands, roots } = this.graph;
    const found = [roots[row]];
    for (const position of found) {
      if (!this.isLinearOperation(position)) continue;
      for (let k = operandStart[position]; k < operandStart[position + 1]; k++) {
        if (!this.varies[operands[k]] || this.lastRowSeen[operands[k]] === row) continue;
        this.lastRowSeen[operands[k]] = row;
        found.push(operands[k]);
      }
    }
    return found.sort((a, b) => b - a);
  }
}

/** The coefficient of one operand of a linear operation that has the given coefficient itself. */
function passDown(node: Expr, place: number, coefficient: Expr): Expr {
  if (node.kind === 'sum') return scale(node.coefficients[place], coefficient);
  return call(isOperation(node, 'div') ? 'div' : 'mul', coefficient, node.operands[1 - place]);
}

/** offset + sum of coefficient * variable + sum of coefficient * term. No coefficient holds a variable. */
export interface AdditiveForm {
  readonly offset: Expr;
  readonly linear: readonly { readonly coefficient: Expr; readonly variable: number }[];
  readonly nonlinear: readonly { readonly coefficient: Expr; readonly term: Expr }[];
}

/** Splits each expression into its constant, linear and nonlinear terms in the given variables. */
export function additiveForms(rows: readonly Expr[], variables: readonly Sym[]): AdditiveForm[] {
  const source = new AdditiveGraph(rows, variables);
  const { variableIndex, graph } = source;
  return rows.map((_, row) => {
    const { offset, terms } = source.split(row);
    return {
      offset,
      linear: terms
        .filter(({ position }) => variableIndex[position] >= 0)
        .map(({ coefficient, position }) => ({ coefficient, variable: variableIndex[position] })),
      nonlinear: terms
        .filter(({ position }) => variableIndex[position] < 0)
        .map(({ coefficient, position }) => ({ coefficient, term: graph.nodes[position] })),
    };
  });
}
