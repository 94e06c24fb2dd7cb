import { NotApplicableError } from '../../../../ad/errors.js';
import type { Budget } from '../../budget.js';
import type { LinearBackend } from '../../linear/program.js';
import { LinearProgramBuilder } from '../../linear/builder.js';
import type { ModelProgram } from '../../model-program.js';
import type { Box } from '../convex/subproblem.js';
import { propagate, type ExpandedCondition } from './propagation.js';
import { isAffine, type Expansion } from './terms.js';

/** A bound from a linear program is widened by this share, for the program's tolerances. */
const LP_MARGIN = 1e-9;

/**
 * Finite bounds on every variable: stated, implied by one constraint at a time, or implied by the linear constraints
 * together. A variable that the model does not use stays at its start.
 */
export function finiteBox(
  program: ModelProgram,
  objective: Expansion,
  constraints: readonly ExpandedCondition[],
  lp: LinearBackend,
  budget: Budget,
): Box | 'infeasible' | 'limit' {
  const { variables } = program.model;
  const used = variablesIn([objective, ...constraints]);
  const [lower, upper] = [program.lower, program.upper].map((ends) =>
    ends.map((end, j) => (used.has(j) ? end : program.start[j])),
  );
  const box = { lower, upper };
  const symbols = variables.map(({ symbol }) => symbol);
  const mayBeFeasible =
    program.lower.every((least, j) => least <= program.upper[j]) &&
    propagate(box, symbols, constraints) &&
    boundByLinearPrograms(box, constraints, lp, budget) &&
    propagate(box, symbols, constraints);
  if (!mayBeFeasible) return 'infeasible';
  const open = variables.findIndex((_, j) => !Number.isFinite(upper[j] - lower[j]));
  if (open < 0) return box;
  if (budget.isSpent) return 'limit';
  const { name, origin } = variables[open];
  const side = lower[open] === -Infinity ? 'lower' : 'upper';
  throw new NotApplicableError(
    `the variable ${name} has no finite ${side} bound, stated or implied`,
    'Give it one, as the solver searches a box',
    origin,
  );
}

function variablesIn(rows: readonly Expansion[]): Set<number> {
  return new Set(rows.flatMap(({ monomials, others }) => [...monomials, ...others].flatMap((term) => term.variables)));
}

/** Fills in the missing bounds that the linear rows imply. False if the rows have no solution. */
function boundByLinearPrograms(
  box: Box,
  rows: readonly ExpandedCondition[],
  lp: LinearBackend,
  budget: Budget,
): boolean {
  const builder = new LinearProgramBuilder();
  box.lower.forEach((lower, j) => builder.addVariable({ lower, upper: box.upper[j] }));
  const isLastResort = rows.every(isAffine);
  for (const { monomials, isEquation } of rows.filter(isAffine)) {
    const linear = monomials.filter(({ variables }) => variables.length > 0);
    const limit = -(monomials.find(({ variables }) => variables.length === 0)?.coefficient ?? 0);
    const coefficients = linear.map(({ coefficient }) => coefficient);
    builder.addRow(
      linear.map(({ variables }) => variables[0]),
      coefficients,
      isEquation ? limit : -Infinity,
      limit,
    );
  }
  for (const [ends, sign] of [
    [box.lower, 1],
    [box.upper, -1],
  ] as const) {
    for (let j = 0; j < ends.length && !budget.isSpent; j++) {
      if (Number.isFinite(ends[j])) continue;
      builder.setCost(j, sign);
      const { status, objective } = lp.solve(builder.build(), { timeLimit: budget.secondsLeft });
      builder.setCost(j, 0);
      if (status === 'infeasible') return false;
      if (status === 'unbounded' && isLastResort) return true;
      if (status === 'optimal') ends[j] = sign * (objective - LP_MARGIN * Math.max(1, Math.abs(objective)));
    }
  }
  return true;
}
