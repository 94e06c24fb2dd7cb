import { InputError, suggest } from '../../../ad/errors.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import { symbolsOf } from '../../../ad/traverse.js';
import type { Model } from '../../../formulations/model/model.js';
import { allTerms, conditionsOf, sidesOf } from '../../../formulations/model/parts.js';
import { boundsOf, pointOf } from '../../../formulations/model/values.js';

/** The functions that `derive` differentiates. */
export interface Subject {
  readonly names: readonly string[];
  readonly rows: readonly Expr[];
  readonly variables: readonly Sym[];
  /** Every symbol, the variables included. */
  readonly symbols: readonly Sym[];
  /** The values that symbols have unless a point gives others. */
  readonly defaults: ReadonlyMap<Sym, number>;
}

export function expressionSubject(expr: Expr): Subject {
  const symbols = symbolsOf(expr).sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  return { names: ['f'], rows: [expr], variables: symbols, symbols, defaults: new Map() };
}

/** The objective as written, the residual of each constraint with the sign of its multiplier, and both sides of each pair. */
export function modelSubject(model: Model): Subject {
  const sides = [...model.constraints, ...allTerms(model).flatMap(conditionsOf)].flatMap(sidesOf);
  const { objective } = model;
  const isNameTaken = sides.some(({ name }) => name === 'objective');
  const functions = [
    ...(objective ? [{ name: isNameTaken ? objective.sense : 'objective', residual: objective.expr }] : []),
    ...sides,
    ...model.complements.flatMap(({ name, a, b }) => [
      { name: `${name}.a`, residual: a },
      { name: `${name}.b`, residual: b },
    ]),
  ];
  if (functions.length === 0)
    throw new InputError('the model has no objective and no constraints', 'Add what is to be differentiated');
  const defaults = pointOf(model, boundsOf(model).start, model.pins);
  const rows = functions.map(({ residual }) => residual);
  const indicators = new Set(allTerms(model).map((term) => term.indicator));
  for (const used of symbolsOf(rows)) indicators.delete(used);
  return {
    names: functions.map(({ name }) => name),
    rows,
    variables: model.variables.filter(({ fixed }) => !fixed).map(({ symbol }) => symbol),
    symbols: [...defaults.keys()].filter((each) => !indicators.has(each)),
    defaults,
  };
}

function symbolNamed({ symbols }: Subject, name: string): Sym {
  const found = symbols.find((each) => each.name === name);
  if (found) return found;
  throw new InputError(`there is no variable or parameter "${name}"`, suggest(name, symbols.map(String)));
}

/** The same functions, differentiated by other symbols, or with other defaults. */
export function adjusted(
  subject: Subject,
  by?: readonly string[],
  values: ReadonlyMap<string, number> = new Map(),
): Subject {
  const changes = Array.from(values, ([name, value]) => [symbolNamed(subject, name), value] as const);
  const variables = by ? [...new Set(by)].map((name) => symbolNamed(subject, name)) : subject.variables;
  return { ...subject, variables, defaults: new Map([...subject.defaults, ...changes]) };
}
