/** A model as a search over boxes sees it: continuous, without parameters, minimized, and with finite bounds. */
import { NotApplicableError, type Origin } from '../../../../ad/errors.js';
import { ZERO, type Expr, type Sym } from '../../../../ad/graph.js';
import { scale } from '../../../../ad/sum.js';
import { substituteAll } from '../../../../ad/traverse.js';
import type { Model } from '../../../../formulations/model/model.js';
import { sidesOf } from '../../../../formulations/model/parts.js';
import { parameterValues } from '../../../../formulations/model/values.js';
import type { LinearBackend } from '../../linear/program.js';
import { programOf, type ModelProgram } from '../../model-program.js';
import type { Box } from '../convex/subproblem.js';
import { finiteBox } from './finite-box.js';
import { TermReader, type Expansion } from './terms.js';
import { Tightener } from './tightener.js';

/** The objective, or a constraint body = 0 or body <= 0. */
export interface Row extends Expansion {
  readonly body: Expr;
  readonly isEquation: boolean;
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

/** Undefined if the bounds and constraints already show that there is no feasible point. */
export function boxModel(model: Model, lp: LinearBackend): BoxedModel | undefined {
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
  const polynomials = constraints.filter(({ others }) => others.length === 0);
  const tightener = new Tightener(polynomials, objective.others.length === 0 ? objective.monomials : undefined);
  const box = finiteBox(program, objective, constraints, lp);
  return box && { program, reader, objective, constraints, box, tightener };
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
