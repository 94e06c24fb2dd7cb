import { InputError, describeValue, suggest } from '../../ad/errors.js';
import { evaluate, nodeValue } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { isOperation, type OperatorName } from '../../ad/operators.js';
import { toText } from '../../ad/print.js';
import { partsOf } from '../../ad/relation.js';
import { orderGraph, symbolsOf, type OrderedGraph } from '../../ad/traverse.js';
import { atomsOf } from './logic.js';
import { allTerms, conditionsOf, statementsOf, type Statement } from './parts.js';
import { statementGraph } from './statement-graph.js';
import type { ModelData, Variable } from './types.js';
import { boundsOf, parameterValues } from './values.js';

const BRANCHING: readonly OperatorName[] = ['ifelse', 'gate', 'step'];

/** Throws an InputError for the first thing that makes the model meaningless at its current parameters. */
export function validateModel(model: ModelData): void {
  if (!Array.isArray(model?.variables)) {
    const remedy = 'Build one with new Model, or read one with parseModel or loadModel';
    throw new InputError(`expected a model, but found ${describeValue(model)}`, remedy);
  }
  const parameters = parameterValues(model);
  const indicators = allTerms(model).map((term) => term.indicator);
  for (const variable of model.variables) checkVariable(variable, parameters);
  checkDiscreteBounds(model);
  // The check of an answer evaluates this same graph.
  const graph = statementGraph(model.constraints, model.objective, model.complements);
  const known = new Set([...parameters.keys(), ...indicators, ...model.variables.map(({ symbol }) => symbol)]);
  checkSymbols(model, graph, known);
  checkConstantParts(model, graph, parameters);
  checkLogic(model, indicators);
}

function checkVariable(variable: Variable, parameters: ReadonlyMap<Sym, number>): void {
  const { name, origin } = variable;
  const valueOf = (key: 'lower' | 'upper' | 'start' | 'fixed', allowedInfinity?: number): number | undefined => {
    const expr = variable[key];
    if (!expr) return undefined;
    const stranger = expr.kind === 'constant' ? undefined : symbolsOf(expr).find((each) => !parameters.has(each));
    if (stranger) {
      const remedy = 'Use numbers and parameters here, and a constraint to relate variables';
      throw new InputError(`"${key}" of ${name} depends on ${stranger}, which is not a parameter`, remedy, origin);
    }
    const value = evaluate(expr, parameters);
    if (Number.isFinite(value) || value === allowedInfinity) return value;
    throw new InputError(`"${key}" of ${name} is ${value}`, 'Give a finite number, or leave it out', origin);
  };
  const [lower = -Infinity, upper = Infinity] = [valueOf('lower', -Infinity), valueOf('upper', Infinity)];
  valueOf('start');
  const fixed = valueOf('fixed');
  if (lower > upper) {
    throw new InputError(
      `the lower bound ${lower} of ${name} is above its upper bound ${upper}`,
      'Swap or correct them',
      origin,
    );
  }
  if (fixed !== undefined && (fixed < lower || fixed > upper)) {
    throw new InputError(
      `${name} is fixed at ${fixed}, outside its bounds ${lower} and ${upper}`,
      'Change the value or the bounds',
      origin,
    );
  }
}

function checkDiscreteBounds(model: ModelData): void {
  const { lower, upper } = boundsOf(model);
  const empty = model.variables.find((_, j) => lower[j] > upper[j]);
  if (!empty) return;
  const [what, remedy] = empty.fixed
    ? ['is fixed at no', 'Correct the value']
    : ['has bounds that hold no', 'Widen them'];
  throw new InputError(`${empty.name} ${what} ${empty.type} value`, `${remedy}, or make it continuous`, empty.origin);
}

/** The first statement that holds the node. */
function userOf(model: Parameters<typeof statementsOf>[0], node: Expr): Statement | undefined {
  return statementsOf(model).find(({ expressions }) => orderGraph(expressions).nodes.includes(node));
}

function checkSymbols(model: ModelData, graph: OrderedGraph, known: ReadonlySet<Sym>): void {
  const isStranger = (node: Expr): node is Sym => node.kind === 'symbol' && !known.has(node);
  const inTerms = allTerms(model).flatMap(conditionsOf);
  const stranger =
    graph.nodes.find(isStranger) ?? symbolsOf(inTerms.flatMap(({ relation }) => partsOf(relation))).find(isStranger);
  if (!stranger) return;
  const user = userOf(model, stranger);
  const others = Array.from(known, String).filter((name) => name !== stranger.name);
  const remedy = suggest(stranger.name, others, 'Declare it in this model');
  throw new InputError(`${user?.label} uses "${stranger}", which is not part of this model`, remedy, user?.origin);
}

/** The innermost part without variables that has no value, unless it lies on a branch or is made good further out. */
function undefinedConstant(graph: OrderedGraph, parameters: ReadonlyMap<Sym, number>): Expr | undefined {
  const { nodes, operandStart, operands, roots } = graph;
  const values = new Float64Array(nodes.length);
  const varies = new Uint8Array(nodes.length);
  const faults = new Int32Array(nodes.length).fill(-1);
  for (let i = 0; i < nodes.length; i++) {
    const node = nodes[i];
    if (node.kind === 'symbol' && !parameters.has(node)) varies[i] = 1;
    for (let k = operandStart[i]; k < operandStart[i + 1]; k++) {
      varies[i] |= varies[operands[k]];
      if (faults[i] < 0) faults[i] = faults[operands[k]];
    }
    if (faults[i] >= 0 && isOperation(node, BRANCHING)) faults[i] = -1;
    if (varies[i]) continue;
    const inputs = node.operands.map((_, k) => values[operands[operandStart[i] + k]]);
    values[i] = nodeValue(node, inputs, parameters);
    faults[i] = Number.isFinite(values[i]) ? -1 : faults[i] < 0 ? i : faults[i];
  }
  const root = roots.find((position) => faults[position] >= 0);
  return root === undefined ? undefined : nodes[faults[root]];
}

/** A part without variables that has no value, such as 1 / p at p = 0, is a mistake outside a term. */
function checkConstantParts(model: ModelData, graph: OrderedGraph, parameters: ReadonlyMap<Sym, number>): void {
  const fault = undefinedConstant(graph, parameters);
  if (!fault) return;
  const { objective, constraints, complements } = model;
  const user = userOf({ objective, constraints, complements, disjunctions: [] }, fault);
  const reason = `${toText(fault)} in ${user?.label} has no finite value`;
  throw new InputError(reason, 'Correct it, or the parameters that it uses', user?.origin);
}

function checkLogic(model: ModelData, indicators: readonly Sym[]): void {
  const binaries = model.variables.filter(({ type }) => type === 'binary').map(({ symbol }) => symbol);
  const allowed = new Set([...indicators, ...binaries]);
  for (const { proposition, origin } of model.rules) {
    const stranger = atomsOf(proposition).find((atom) => !allowed.has(atom));
    if (!stranger) continue;
    const remedy = suggest(
      stranger.name,
      Array.from(allowed, String),
      'Name a term, or give the variable "type: binary"',
    );
    throw new InputError(`logic uses "${stranger}", which is neither a term nor a binary variable`, remedy, origin);
  }
}
