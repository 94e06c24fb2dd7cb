/** The bridge from a model without disjunctions, logic or complements to the solvers' arrays, and back. */
import { NotApplicableError } from '../../ad/errors.js';
import { ZERO, type Expr } from '../../ad/graph.js';
import { scale, sub } from '../../ad/sum.js';
import { objectiveSignOf, sidesOf } from '../../formulations/model/parts.js';
import type { Constraint, ModelData } from '../../formulations/model/types.js';
import { boundsOf, parameterValues } from '../../formulations/model/values.js';
import type { LinearProgram } from './linear/program.js';
import type { NonlinearProgram, PrimalDualPoint } from './nonlinear/program.js';
import { kernelsFor } from './shared-kernels.js';
import type { Multipliers } from './solver.js';

/** lower <= body <= upper, with the names that the multiplier goes by at each end. An equation has only `upperName`. */
export interface Row {
  readonly body: Expr;
  readonly lower: number;
  readonly upper: number;
  readonly lowerName?: string;
  readonly upperName?: string;
}

export interface ModelProgram extends NonlinearProgram {
  readonly model: ModelData;
  readonly rows: readonly Row[];
  /** The program minimizes this sign times the objective as written. */
  readonly objectiveSign: 1 | -1;
  /** 1 for each discrete variable. */
  readonly isInteger: Uint8Array;
}

function rowsOf(constraint: Constraint): Row[] {
  const { name, relation } = constraint;
  if (relation.sense !== 'between') {
    const { sense, left, right } = relation;
    const [body, limit] = right.kind === 'constant' ? [left, right.value] : [sub(left, right), 0];
    if (sense === '>=') return [{ body, lower: limit, upper: Infinity, lowerName: name }];
    return [{ body, lower: sense === '=' ? limit : -Infinity, upper: limit, upperName: name }];
  }
  const { lower, body, upper } = relation;
  if (lower.kind === 'constant' && upper.kind === 'constant' && lower.value <= upper.value) {
    return [{ body, lower: lower.value, upper: upper.value, lowerName: `${name}.lower`, upperName: `${name}.upper` }];
  }
  return sidesOf(constraint).map((side) => ({ body: side.residual, lower: -Infinity, upper: 0, upperName: side.name }));
}

export function programOf(model: ModelData): ModelProgram {
  const leftOver = (['disjunctions', 'complements', 'rules'] as const).find((part) => model[part].length > 0);
  if (leftOver) {
    const part = leftOver === 'rules' ? 'logic' : leftOver;
    throw new NotApplicableError(`the solver takes no ${part}`, 'Choose a formulation that rewrites the model for it');
  }
  const rows = model.constraints.flatMap(rowsOf);
  const objectiveSign = objectiveSignOf(model);
  const bodies = [...rows.map((row) => row.body), scale(objectiveSign, model.objective?.expr ?? ZERO)];
  const symbols = model.variables.map((variable) => variable.symbol);
  return {
    ...boundsOf(model),
    functions: kernelsFor(bodies, symbols, parameterValues(model)),
    rowLower: Float64Array.from(rows, (row) => row.lower),
    rowUpper: Float64Array.from(rows, (row) => row.upper),
    isInteger: Uint8Array.from(model.variables, ({ type }) => Number(type !== 'continuous')),
    model,
    rows,
    objectiveSign,
  };
}

export function isLinear(program: NonlinearProgram): boolean {
  return !program.functions.isLinearRow.includes(0);
}

export function hasFreeIntegers({ isInteger, lower, upper }: ModelProgram): boolean {
  return isInteger.some((flag, j) => flag && lower[j] < upper[j]);
}

/** The same program as a matrix. */
export function linearProgramOf(program: ModelProgram): LinearProgram {
  const { functions, rows, lower, upper, isInteger } = program;
  const curved = functions.isLinearRow.indexOf(0);
  if (curved >= 0) {
    const culprit =
      curved === rows.length ? 'the objective' : `the constraint ${rows[curved].upperName ?? rows[curved].lowerName}`;
    throw new NotApplicableError(`${culprit} is not linear`, 'Choose a nonlinear solver');
  }
  const { rowStart, columns } = functions.jacobianPattern;
  const offsets = new Float64Array(functions.rowCount);
  const entries = new Float64Array(columns.length);
  functions.jacobian(new Float64Array(lower.length), offsets, entries);
  const size = rowStart[rows.length];
  const cost = new Float64Array(lower.length);
  for (let k = size; k < columns.length; k++) cost[columns[k]] = entries[k];
  return {
    cost,
    offset: offsets[rows.length],
    pattern: { rowStart: rowStart.subarray(0, rows.length + 1), columns: columns.subarray(0, size) },
    entries: entries.subarray(0, size),
    lower,
    upper,
    rowLower: program.rowLower.map((bound, i) => bound - offsets[i]),
    rowUpper: program.rowUpper.map((bound, i) => bound - offsets[i]),
    isInteger: isInteger.includes(1) ? isInteger : undefined,
  };
}

/** An interior point ends with a small multiplier on every bound. An active one has a larger multiplier than slack. */
export function multipliersOf(
  program: ModelProgram,
  { x, rowMultipliers, boundMultipliers }: PrimalDualPoint,
): Multipliers {
  const constraints = program.rows.flatMap(({ lower, upper, lowerName, upperName }, i): [string, number][] => {
    const y = rowMultipliers[i];
    if (lowerName === undefined && upperName !== undefined)
      return [[upperName, lower === upper ? y + 0 : Math.max(0, y)]];
    return [
      ...(lowerName === undefined ? [] : [[lowerName, Math.max(0, -y)] as [string, number]]),
      ...(upperName === undefined ? [] : [[upperName, Math.max(0, y)] as [string, number]]),
    ];
  });
  const bounds = program.model.variables.flatMap(({ name, fixed, type }, j): [string, number][] => {
    const z = boundMultipliers[j];
    const slack = z > 0 ? program.upper[j] - x[j] : x[j] - program.lower[j];
    const isActive = !fixed && type === 'continuous' && Math.abs(z) > Math.max(0, slack);
    return isActive ? [[`${name}.${z > 0 ? 'upper' : 'lower'}`, Math.abs(z)]] : [];
  });
  return { constraints: Object.fromEntries(constraints), bounds: Object.fromEntries(bounds) };
}
