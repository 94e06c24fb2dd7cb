/** The named parts of a written model: the user's own, and those that keep the text short and shallow. */
import type { Expr, Sym } from '../../../ad/graph.js';
import { partsWorthNaming } from '../../../ad/print.js';
import { fold } from '../../../ad/traverse.js';
import { allDisjunctions, allTerms, statementsOf } from '../../../formulations/model/parts.js';
import type { ModelData, NamedExpression } from '../../../formulations/model/types.js';
import { NameTable } from './unique-names.js';

/** Parameters, variables and terms, each with its symbol. */
function declaredSymbols(model: ModelData): { name: string; symbol: Expr }[] {
  const terms = allTerms(model).map(({ indicator }) => ({ name: indicator.name, symbol: indicator }));
  return [...terms, ...model.parameters, ...model.variables];
}

export function pinnedIndicators(model: ModelData): Sym[] {
  return allDisjunctions(model)
    .flatMap(({ name, terms }) => terms.filter((term) => term.name === model.pins.get(name)))
    .map(({ indicator }) => indicator);
}

/** Every expression that a writer prints. Infinite bounds are left out. */
export function writtenExpressions(model: ModelData): Expr[] {
  const limits = model.variables.flatMap(({ lower, upper, start, fixed }) => [lower, upper, start, fixed]);
  return [
    ...limits.filter((limit): limit is Expr => limit !== undefined && !isInfinite(limit)),
    ...model.expressions.map(({ expr }) => expr),
    ...statementsOf(model).flatMap(({ expressions }) => expressions),
  ];
}

export function isInfinite(expr: Expr): boolean {
  return expr.kind === 'constant' && !Number.isFinite(expr.value);
}

/** The named expressions that use a symbol which the model does not declare. */
export function strayExpressions(model: ModelData): Set<NamedExpression> {
  const known = new Set(declaredSymbols(model).map(({ symbol }) => symbol));
  const isStray = fold<boolean>(
    model.expressions.map(({ expr }) => expr),
    (node, operands) => (node.kind === 'symbol' ? !known.has(node) : operands.includes(true)),
  );
  return new Set(model.expressions.filter((_, i) => isStray[i]));
}

/** Chooses parts to name, beside those that have a name already. */
export type PartChooser = (model: ModelData, named: readonly NamedExpression[]) => Expr[];

/** The model's named expressions, then part1, part2 and so on for what is shared or deep, and for what `more` chooses. */
function definitionsOf(model: ModelData, more?: PartChooser): NamedExpression[] {
  const named = new Set(model.expressions.map(({ expr }) => expr));
  const table = new NameTable([...declaredSymbols(model), ...model.expressions].map(({ name }) => name));
  let count = 0;
  const define = (expr: Expr): NamedExpression => ({ name: table.claim(`part${++count}`), expr });
  const parts = partsWorthNaming(writtenExpressions(model)).filter((part) => !named.has(part));
  const definitions = [...model.expressions, ...parts.map(define)];
  return [...definitions, ...(more?.(model, definitions) ?? []).map(define)];
}

/** The names of a model in some notation. */
export interface Naming {
  /** For the printers. A number or a symbol keeps its own form even if an expression names it. */
  readonly names: ReadonlyMap<Expr, string>;
  readonly definitions: readonly NamedExpression[];
}

/** `rename` gets the names of the terms, parameters, variables and definitions, in this order. */
export function namingOf(model: ModelData, rename: (names: string[]) => string[], more?: PartChooser): Naming {
  const [symbols, given] = [declaredSymbols(model), definitionsOf(model, more)];
  const renamed = rename([...symbols, ...given].map(({ name }) => name));
  const names = new Map(symbols.map(({ symbol }, i) => [symbol, renamed[i]]));
  const definitions = given.map(({ expr }, i) => ({ name: renamed[symbols.length + i], expr }));
  for (const { name, expr } of definitions) if (expr.operands.length > 0 && !names.has(expr)) names.set(expr, name);
  return { names, definitions };
}
