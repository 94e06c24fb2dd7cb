/** A model as a search over boxes sees it: continuous, without parameters, minimized, and with finite bounds. */
import { NotApplicableError, type Origin } from '../../../../ad/errors.js';
import { ZERO, type Expr, type Sym } from '../../../../ad/graph.js';
import { isChoice } from '../../../../ad/operators.js';
import { neg, scale } from '../../../../ad/sum.js';
import { domainConditions, orderGraph, substituteAll } from '../../../../ad/traverse.js';
import type { Model } from '../../../../formulations/model/model.js';
import { sidesOf } from '../../../../formulations/model/parts.js';
import { parameterValues } from '../../../../formulations/model/values.js';
import type { Budget } from '../../budget.js';
import type { LinearBackend } from '../../linear/program.js';
import { programOf, type ModelProgram } from '../../model-program.js';
import type { Box } from '../convex/subproblem.js';
import { finiteBox } from './finite-box.js';
import type { ExpandedCondition } from './propagation.js';
import { TermReader } from './terms.js';
import { Tightener } from './tightener.js';

/** A constraint, or the objective. */
export interface Row extends ExpandedCondition {
  /** For messages. */
  readonly label: string;
  readonly origin?: Origin;
}

export interface BoxedModel {
  readonly program: ModelProgram;
  readonly reader: TermReader;
  readonly objective: Row;
  readonly constraints: readonly Row[];
  /** Holds every feasible point. */
  readonly box: Box;
  readonly tightener: Tightener;
}

/** The subproblems are held as dense matrices. */
const MOST_VARIABLES_AND_CONSTRAINTS = 1000;

/** A status comes back if the search for bounds proves the model infeasible, or uses up the time. */
export function boxModel(model: Model, lp: LinearBackend, budget: Budget): BoxedModel | 'infeasible' | 'limit' {
  const size = model.variables.length + model.constraints.length;
  if (size > MOST_VARIABLES_AND_CONSTRAINTS) {
    throw new NotApplicableError(
      `the model has ${size} variables and constraints, and the solver takes ${MOST_VARIABLES_AND_CONSTRAINTS}`,
      'Choose a local solver',
    );
  }
  const program = programOf(model);
  const discrete = model.variables.find(({ type }, j) => type !== 'continuous' && program.lower[j] < program.upper[j]);
  if (discrete) {
    throw new NotApplicableError(
      `the variable ${discrete.name} is ${discrete.type}, and the solver takes only continuous ones`,
      'Fix it, or choose a mixed-integer solver',
      discrete.origin,
    );
  }
  const reader = new TermReader(model.variables.map(({ symbol }) => symbol));
  const [objective, ...constraints] = rowsOf(model, program, reader);
  const conditions = [...constraints, ...[objective, ...constraints].flatMap((row) => domainOf(row.body, reader))];
  const polynomials = conditions.filter(({ others }) => others.length === 0);
  const tightener = new Tightener(polynomials, objective.others.length === 0 ? objective.monomials : undefined);
  const box = finiteBox(program, objective, conditions, lp, budget);
  return typeof box === 'string' ? box : { program, reader, objective, constraints, box, tightener };
}

/** What must hold where an expression is defined. A conditional may be defined although one of its branches is not. */
function domainOf(expr: Expr, reader: TermReader): ExpandedCondition[] {
  const { nodes } = orderGraph([expr]);
  if (nodes.some(isChoice)) return [];
  const signed = domainConditions(expr).flatMap(({ expr: argument, is }) => (is === 'nonzero' ? [] : neg(argument)));
  return [...new Set(signed)].map((body) => ({ body, isEquation: false, ...reader.expand(body) }));
}

function rowsOf(model: Model, { lower, upper, objectiveSign }: ModelProgram, reader: TermReader): Row[] {
  const numbers: Map<Sym, number> = parameterValues(model);
  for (const [j, symbol] of reader.symbols.entries()) if (lower[j] === upper[j]) numbers.set(symbol, lower[j]);
  const { expr = ZERO, origin } = model.objective ?? {};
  const rows = [
    { body: scale(objectiveSign, expr), isEquation: false, label: 'the objective', origin },
    ...model.constraints.flatMap(sidesOf).map((side) => ({
      body: side.residual,
      isEquation: side.isEquality,
      label: `the constraint ${side.name}`,
      origin: side.origin,
    })),
  ];
  const bodies = substituteAll(
    rows.map(({ body }) => body),
    numbers,
  );
  return rows.map((row, r) => ({ ...row, body: bodies[r], ...reader.expand(bodies[r]) }));
}
