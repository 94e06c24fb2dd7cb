import { InputError, describeValue, suggest } from '../../ad/errors.js';
import { evaluate, nodeValue } from '../../ad/evaluate.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { toText } from '../../ad/print.js';
import { fold, orderGraph, symbolsOf } from '../../ad/traverse.js';
import { atomsOf } from './logic.js';
import { allTerms, statementsOf } from './parts.js';
import type { ModelData, Variable } from './types.js';
import { boundsOf, parameterValues } from './values.js';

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
  checkSymbols(model, new Set([...parameters.keys(), ...indicators, ...model.variables.map(({ symbol }) => symbol)]));
  checkConstantParts(model, parameters);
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

function checkSymbols(model: ModelData, known: ReadonlySet<Sym>): void {
  const statements = statementsOf(model);
  const stranger = symbolsOf(statements.flatMap(({ expressions }) => expressions)).find((each) => !known.has(each));
  if (!stranger) return;
  const user = statements.find(({ expressions }) => symbolsOf(expressions).includes(stranger));
  const others = Array.from(known, String).filter((name) => name !== stranger.name);
  const remedy = suggest(stranger.name, others, 'Declare it in this model');
  throw new InputError(`${user?.label} uses "${stranger}", which is not part of this model`, remedy, user?.origin);
}

/** A part without variables that has no value, such as 1 / p at p = 0, is a mistake outside a term. */
function checkConstantParts(model: ModelData, parameters: ReadonlyMap<Sym, number>): void {
  type Finding = { value?: number; fault?: Expr };
  const visit = (node: Expr, operands: Finding[]): Finding => {
    const isBranching = node.kind === 'application' && (node.operator.name === 'ifelse' || node.isSwitch);
    const fault = isBranching ? undefined : operands.find((operand) => operand.fault)?.fault;
    const isKnown = node.kind === 'symbol' ? parameters.has(node) : operands.every(({ value }) => value !== undefined);
    if (!isKnown) return { fault };
    const value = nodeValue(
      node,
      operands.map((operand) => operand.value ?? NaN),
      parameters,
    );
    return Number.isFinite(value) ? { value } : { value, fault: fault ?? node };
  };
  const { objective, constraints, complements } = model;
  const statements = statementsOf({ objective, constraints, complements, disjunctions: [] });
  const findings = fold(
    statements.flatMap(({ expressions }) => expressions),
    visit,
  );
  const fault = findings.find((finding) => finding.fault)?.fault;
  if (!fault) return;
  const user = statements.find(({ expressions }) => orderGraph(expressions).nodes.includes(fault));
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
