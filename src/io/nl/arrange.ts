/** Brings a model into the shape and the order that the .nl format demands. */
import { additiveForms } from '../../../ad/additive.js';
import { NotApplicableError } from '../../../ad/errors.js';
import { evaluate } from '../../../ad/evaluate.js';
import { type Expr, symbol, type Sym, ZERO } from '../../../ad/graph.js';
import { partsOf } from '../../../ad/relation.js';
import { linearCombination, sub } from '../../../ad/sum.js';
import { substituteAll, symbolsOf } from '../../../ad/traverse.js';
import { sidesOf } from '../../../formulations/model/parts.js';
import type { Complement, Constraint, ModelData } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { boundsOf, parameterValues } from '../../../formulations/model/values.js';
import { unusedName } from './names.js';

export interface Column {
  readonly symbol: Sym;
  readonly lower: number;
  readonly upper: number;
  readonly start: number;
  readonly isInteger: boolean;
}

interface Limits {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** The variable that the row is complementary to. */
  readonly partner?: Sym;
}

type WholeRow = Limits & { readonly body: Expr };

export interface Row extends Limits {
  /** A constant for a linear row. */
  readonly nonlinear: Expr;
  /** The linear coefficient of every variable in the row, 0 for those that are only in the nonlinear part. */
  readonly linear: ReadonlyMap<Sym, number>;
}

/** The order of the variables. Within each group the continuous ones come first. */
export const GROUPS = ['both', 'rows', 'objective', 'linear', 'binary', 'integer'] as const;

export interface Arrangement {
  readonly groups: Readonly<Record<(typeof GROUPS)[number], readonly Column[]>>;
  /** The nonlinear ones first. */
  readonly rows: readonly Row[];
  /** One or none. */
  readonly objectives: readonly Row[];
}

export function isNonlinear(row: Row): boolean {
  return row.nonlinear.kind !== 'constant';
}

export function arrange(model: ModelData): Arrangement {
  validateModel(model);
  if (model.disjunctions.length > 0 || model.rules.length > 0) {
    const part = model.disjunctions.length > 0 ? 'disjunctions' : 'logic';
    throw new NotApplicableError(`a .nl file cannot hold ${part}`, 'Reformulate first, with big-m or hull');
  }
  const parameters = parameterValues(model);
  const { lower, upper, start } = boundsOf(model);
  const columns = model.variables.map(({ symbol, type }, j): Column => ({
    symbol,
    lower: lower[j],
    upper: upper[j],
    start: start[j],
    isInteger: type !== 'continuous',
  }));
  const taken = new Set([...model.variables, ...model.constraints, ...model.complements].map(({ name }) => name));
  const whole = [
    ...model.constraints.flatMap((constraint) => constraintRows(constraint, parameters)),
    ...complementRows(model.complements, columns, taken),
  ];
  const name = unusedName('objective', new Set(whole.map((row) => row.name)));
  const objective = { name, lower: -Infinity, upper: Infinity, body: model.objective?.expr ?? ZERO };
  const split = splitRows([...whole, objective], columns, parameters);
  const rows = split.slice(0, -1).sort((a, b) => Number(isNonlinear(b)) - Number(isNonlinear(a)));
  const objectives = model.objective ? split.slice(-1) : [];
  return { groups: groupColumns(columns, rows, objectives), rows, objectives };
}

function constraintRows(constraint: Constraint, parameters: ReadonlyMap<Sym, number>): WholeRow[] {
  const { name, relation } = constraint;
  const isNumber = (expr: Expr): boolean => symbolsOf(expr).every((each) => parameters.has(each));
  if (relation.sense !== 'between') {
    const [lower, upper] = [relation.sense === '<=' ? -Infinity : 0, relation.sense === '>=' ? Infinity : 0];
    return [{ name, body: sub(relation.left, relation.right), lower, upper }];
  }
  const [lower, body, upper] = partsOf(relation);
  if (isNumber(lower) && isNumber(upper)) {
    return [{ name, body, lower: evaluate(lower, parameters), upper: evaluate(upper, parameters) }];
  }
  return sidesOf(constraint).map(({ name, residual }) => ({ name, body: residual, lower: -Infinity, upper: 0 }));
}

/** The format pairs a row with a variable above its only bound. Where neither side is one, `columns` gains one. */
function complementRows(complements: readonly Complement[], columns: Column[], taken: ReadonlySet<string>): WholeRow[] {
  if (complements.length === 0) return [];
  const isOneSided = ({ lower, upper }: Column): boolean => lower > -Infinity && upper === Infinity;
  const unpaired = new Map(columns.filter(isOneSided).map(({ symbol, lower }) => [sub(symbol, lower), symbol]));
  return complements.flatMap(({ name, a, b }): WholeRow[] => {
    const [body, side] = unpaired.has(a) && !unpaired.has(b) ? [b, a] : [a, b];
    const paired = { name, body, lower: -Infinity, upper: Infinity, partner: unpaired.get(side) };
    if (unpaired.delete(side)) return [paired];
    const partner = symbol(unusedName(`${name}.side`, taken));
    columns.push({ symbol: partner, lower: 0, upper: Infinity, start: 0, isInteger: false });
    return [
      { ...paired, partner },
      { name: partner.name, body: sub(side, partner), lower: 0, upper: 0 },
    ];
  });
}

/** Puts in the parameters' values, takes the linear parts out, and moves constants into the bounds where there are any. */
function splitRows(rows: readonly WholeRow[], columns: readonly Column[], parameters: ReadonlyMap<Sym, number>): Row[] {
  const symbols = columns.map((column) => column.symbol);
  const bodies = substituteAll(
    rows.map((row) => row.body),
    parameters,
  );
  return additiveForms(bodies, symbols).map((form, i) => {
    const { name, lower, upper, partner } = rows[i];
    const offset = evaluate(form.offset);
    const shift = lower === -Infinity && upper === Infinity ? 0 : offset;
    const nonlinear = linearCombination(
      form.nonlinear.map(({ coefficient }) => evaluate(coefficient)),
      form.nonlinear.map(({ term }) => term),
      offset - shift,
    );
    const linear = new Map(symbolsOf(nonlinear).map((each) => [each, 0]));
    for (const { variable, coefficient } of form.linear) linear.set(symbols[variable], evaluate(coefficient));
    return { name, lower: lower - shift, upper: upper - shift, partner, nonlinear, linear };
  });
}

function groupColumns(
  columns: readonly Column[],
  rows: readonly Row[],
  objectives: readonly Row[],
): Arrangement['groups'] {
  const [inRows, inObjective] = [rows, objectives].map((list) => new Set(symbolsOf(list.map((row) => row.nonlinear))));
  const groupOf = ({ symbol, isInteger, lower, upper }: Column): (typeof GROUPS)[number] => {
    if (inRows.has(symbol)) return inObjective.has(symbol) ? 'both' : 'rows';
    if (inObjective.has(symbol)) return 'objective';
    return !isInteger ? 'linear' : lower === 0 && upper === 1 ? 'binary' : 'integer';
  };
  const groups: Record<(typeof GROUPS)[number], Column[]> = {
    both: [],
    rows: [],
    objective: [],
    linear: [],
    binary: [],
    integer: [],
  };
  for (const column of columns.toSorted((a, b) => Number(a.isInteger) - Number(b.isInteger))) {
    groups[groupOf(column)].push(column);
  }
  return groups;
}
