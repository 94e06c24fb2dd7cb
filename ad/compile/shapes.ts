/**
 * Groups nonlinear terms by shape: what is left of a term when its variables and its numbers are blanked out.
 * Each shape is differentiated once and runs as a loop over its instances (the idea of ExaModels).
 */
import type { AdditiveGraph, WeightedNode } from '../additive.js';
import { apply, constant, symbol, toExpr, type Expr, type Operand, type Operator, type Sym } from '../graph.js';
import { call, isOperation } from '../operators.js';
import { sum } from '../sum.js';

export interface RowTerm extends WeightedNode {
  readonly row: number;
}

/** `count` instances of some expressions over placeholders. Each table has one record for each instance. */
export interface Group {
  readonly count: number;
  readonly variables: readonly Sym[];
  readonly coefficients: readonly Sym[];
  readonly outputs: readonly Expr[];
  /** The index of the variable that each placeholder stands for. */
  readonly variableTable: readonly number[];
  /** The number, or the expression of parameters, that each placeholder stands for. */
  readonly coefficientTable: readonly Operand[];
  /** The row that each output adds to. */
  readonly rowTable: readonly number[];
}

/** Larger terms go to the irregular rest, where they share their common parts. */
const LARGEST_SHAPE = 1500;
const FEWEST_INSTANCES = 3;

const enum Token {
  Variable,
  Coefficient,
  Exponent,
  Sum,
  Application,
}

/** Terms in postfix order, operands by their place in that order, with the blanks listed apart. */
interface Description {
  readonly tokens: number[];
  readonly variables: number[];
  readonly coefficients: Operand[];
  /** The place of each term. */
  readonly roots: number[];
}

function indexIn<T>(table: Map<T, number>, item: T): number {
  if (!table.has(item)) table.set(item, table.size);
  return table.get(item) ?? 0;
}

function asOperand(node: Expr): Operand {
  return node.kind === 'constant' ? node.value : node;
}

class Describer {
  private readonly operators = new Map<Operator, number>();
  private readonly exponents = new Map<number, number>();
  private readonly lastSeen: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly cursor: Int32Array;
  private pass = 0;
  private places = 0;

  constructor(private readonly source: AdditiveGraph) {
    const { length } = source.graph.nodes;
    this.lastSeen = new Int32Array(length);
    this.placeOf = new Int32Array(length);
    this.cursor = new Int32Array(length);
  }

  /** Stops, with `roots` left short, once there are more than `mostTokens`. */
  describe(terms: readonly WeightedNode[], mostTokens: number): Description {
    const { operandStart, operands } = this.source.graph;
    const description: Description = { tokens: [], variables: [], coefficients: [], roots: [] };
    const path: number[] = [];
    this.pass++;
    this.places = 0;
    for (const term of terms) {
      this.enter(term.position, path);
      while (path.length > 0) {
        if (description.tokens.length + path.length > mostTokens) return description;
        const position = path[path.length - 1];
        if (this.cursor[position] < operandStart[position + 1]) this.enter(operands[this.cursor[position]++], path);
        else this.emit(path.pop() ?? 0, description);
      }
      description.roots.push(this.placeOf[term.position]);
    }
    for (const term of terms) description.coefficients.push(asOperand(term.coefficient));
    return description;
  }

  private enter(position: number, path: number[]): void {
    if (!this.source.varies[position] || this.lastSeen[position] === this.pass) return;
    this.lastSeen[position] = this.pass;
    this.cursor[position] = this.source.graph.operandStart[position];
    path.push(position);
  }

  private emit(position: number, { tokens, variables, coefficients }: Description): void {
    const { graph, varies, variableIndex } = this.source;
    const node = graph.nodes[position];
    const places = node.operands.map((operand, i) => {
      const at = graph.operands[graph.operandStart[position] + i];
      if (varies[at]) return this.placeOf[at];
      const isExponent = i === 1 && isOperation(node, 'pow');
      if (isExponent && operand.kind === 'constant' && Number.isInteger(2 * operand.value)) {
        tokens.push(Token.Exponent, indexIn(this.exponents, operand.value));
      } else {
        tokens.push(Token.Coefficient);
        coefficients.push(asOperand(operand));
      }
      return this.places++;
    });
    if (node.kind === 'sum') {
      tokens.push(Token.Sum, places.length);
      coefficients.push(node.offset);
      for (const coefficient of node.coefficients) coefficients.push(coefficient);
    } else if (node.kind === 'application') {
      tokens.push(Token.Application, indexIn(this.operators, node.operator));
    } else {
      tokens.push(Token.Variable);
      variables.push(variableIndex[position]);
    }
    for (const place of places) tokens.push(place);
    this.placeOf[position] = this.places++;
  }

  /** The described terms, each times its coefficient, with the blanks filled in. */
  rebuild({ tokens, roots }: Description, variables: readonly Expr[], coefficients: readonly Expr[]): Expr[] {
    const operators = [...this.operators.keys()];
    const exponents = [...this.exponents.keys()];
    const built: Expr[] = [];
    let [at, variable, coefficient] = [0, 0, 0];
    const operands = (count: number): Expr[] => Array.from({ length: count }, () => built[tokens[at++]]);
    const weighted = (term: Expr): Expr => call('mul', coefficients[coefficient++], term);
    while (at < tokens.length) {
      const token = tokens[at++];
      if (token === Token.Variable) built.push(variables[variable++]);
      else if (token === Token.Coefficient) built.push(coefficients[coefficient++]);
      else if (token === Token.Exponent) built.push(constant(exponents[tokens[at++]]));
      else if (token === Token.Sum) built.push(sum(coefficients[coefficient++], operands(tokens[at++]).map(weighted)));
      else {
        const operator = operators[tokens[at++]];
        built.push(apply(operator, operands(operator.arity)));
      }
    }
    return roots.map((place) => weighted(built[place]));
  }
}

/** The instances of one shape, as they are found. */
interface Instances {
  readonly shape: Description;
  readonly terms: RowTerm[];
  readonly variables: number[];
  readonly coefficients: Operand[];
}

/** Numbers that all instances share go into the expressions; a shared expression of parameters gets one placeholder. */
function toGroup(describer: Describer, found: Instances, count: number): Group {
  const { shape, terms } = found;
  const width = shape.coefficients.length;
  const placeholders = new Map<Operand | string, { symbol: Sym; column: number }>();
  const fillings = shape.coefficients.map((first, column) => {
    let isShared = true;
    for (let i = 1; i < count && isShared; i++) isShared = found.coefficients[i * width + column] === first;
    if (isShared && typeof first === 'number') return toExpr(first);
    const key = isShared ? first : `column ${column}`;
    const placeholder = placeholders.get(key) ?? { symbol: symbol('coefficient'), column };
    placeholders.set(key, placeholder);
    return placeholder.symbol;
  });
  const kept = [...placeholders.values()];
  const coefficientTable: Operand[] = [];
  for (let i = 0; i < count; i++)
    for (const { column } of kept) coefficientTable.push(found.coefficients[i * width + column]);

  const variables = shape.variables.map(() => symbol('variable'));
  const byRow = new Map<number, Expr[]>();
  describer.rebuild(shape, variables, fillings).forEach((term, i) => {
    if (!byRow.has(terms[i].row)) byRow.set(terms[i].row, []);
    byRow.get(terms[i].row)?.push(term);
  });
  return {
    count,
    variables,
    coefficients: kept.map((placeholder) => placeholder.symbol),
    outputs: Array.from(byRow.values(), (parts) => sum(parts)),
    variableTable: found.variables,
    coefficientTable,
    rowTable: count === 1 ? [...byRow.keys()] : terms.map((term) => term.row),
  };
}

/** One group for each repeated shape, and one of a single instance for all other terms. */
export function groupByShape(source: AdditiveGraph, terms: readonly RowTerm[]): Group[] {
  const describer = new Describer(source);
  const shapes = new Map<string, Instances>();
  const rest: RowTerm[] = [];
  for (const term of terms) {
    const shape = describer.describe([term], LARGEST_SHAPE);
    if (shape.roots.length === 0) {
      rest.push(term);
      continue;
    }
    const key = shape.tokens.join();
    let found = shapes.get(key);
    if (!found) shapes.set(key, (found = { shape, terms: [], variables: [], coefficients: [] }));
    found.terms.push(term);
    found.variables.push(...shape.variables);
    found.coefficients.push(...shape.coefficients);
  }

  const groups: Group[] = [];
  for (const found of shapes.values()) {
    if (found.terms.length >= FEWEST_INSTANCES) groups.push(toGroup(describer, found, found.terms.length));
    else rest.push(...found.terms);
  }
  if (rest.length > 0) {
    const shape = describer.describe(rest, Infinity);
    groups.push(toGroup(describer, { ...shape, shape, terms: rest }, 1));
  }
  return groups;
}
