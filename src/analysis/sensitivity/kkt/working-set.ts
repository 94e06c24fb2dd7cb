/** Chooses conditions with independent gradients among those that seem active. */
import { loadLinearBackend } from '../../../solvers/linear/backend.js';
import { LinearProgramBuilder } from '../../../solvers/linear/builder.js';
import type { LinearBackendName } from '../../../solvers/linear/program.js';
import type { Linearization, ParametricProgram } from '../program/program.js';
import { magnitudes, membersOf } from '../vectors.js';
import { independentConditions } from './row-echelon.js';

/** Beside a cost of 1 for a residual, this leaves the load to equations where they can carry it. */
const INEQUALITY_COST = 1e-5;
/** Up to this many entries, a row costs more than as many bounds. More rows then carry load, and fewer directions seem flat. */
const MOST_COSTED_ENTRIES = 4;
const SMALLEST_LOAD = 1e-10;

/** The equations, and the inequalities that pass a test. */
export function conditionSet(program: ParametricProgram, isActive: (condition: number) => boolean): Uint8Array {
  const set = new Uint8Array(program.conditions.length);
  program.conditions.forEach(({ isEquality }, i) => (set[i] = Number(isEquality || isActive(i))));
  return set;
}

/** As many of the candidates as are independent, equations first. */
export function equationsFirst(program: ParametricProgram, at: Linearization, candidates: Uint8Array): Uint8Array {
  return independentConditions(program, at, splitByKind(program, membersOf(candidates)));
}

/** A largest independent subset that still has multipliers of the right signs, if the candidates have any. */
export async function independentSubset(
  program: ParametricProgram,
  at: Linearization,
  candidates: Uint8Array,
  lp?: LinearBackendName,
): Promise<Uint8Array> {
  const members = membersOf(candidates);
  const subset = equationsFirst(program, at, candidates);
  const isForced = members.every((i) => subset[i] || program.conditions[i].isEquality || !program.gradientSize(at, i));
  if (isForced || !program.model.objective) return subset;
  const loaded = await vertexSupport(program, at, members, lp);
  const others = members.filter((i) => !loaded.has(i));
  return independentConditions(program, at, [[...loaded], ...splitByKind(program, others)]);
}

function splitByKind({ conditions }: ParametricProgram, members: readonly number[]): number[][] {
  return [true, false].map((kind) => members.filter((i) => conditions[i].isEquality === kind));
}

/** The conditions that carry a multiplier at a vertex of {u : grad f + J' u = 0, u >= 0}, by a least-residual LP. */
async function vertexSupport(
  program: ParametricProgram,
  at: Linearization,
  members: number[],
  lp?: LinearBackendName,
): Promise<Set<number>> {
  const { rowStart, columns } = program.jacobianPattern;
  const builder = new LinearProgramBuilder();
  const equations = Array.from({ length: program.variableCount }, () => ({
    unknowns: [] as number[],
    factors: [] as number[],
  }));
  const carriers = members.filter((i) => program.gradientSize(at, i) > 0 && program.gradientSize(at, i) < Infinity);
  for (const i of carriers) {
    const cost = INEQUALITY_COST * Math.min(rowStart[i + 1] - rowStart[i], MOST_COSTED_ENTRIES) ** 2;
    const unknown = builder.addVariable(program.conditions[i].isEquality ? {} : { lower: 0, cost });
    const size = program.gradientSize(at, i);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (!program.isMovable(columns[k]) || Math.abs(at.jacobian[k]) < Number.EPSILON * size) continue;
      equations[columns[k]].unknowns.push(unknown);
      equations[columns[k]].factors.push(at.jacobian[k] / size);
    }
  }
  const slopes = magnitudes(at.objectiveGradient);
  const scale = slopes.reduce((most, slope, j) => (program.isMovable(j) ? Math.max(most, slope) : most), 0) || 1;
  equations.forEach(({ unknowns, factors }, j) => {
    if (unknowns.length === 0) return;
    const [above, below] = [0, 1].map(() => builder.addVariable({ lower: 0, cost: 1 }));
    const target = Math.max(-1, Math.min(1, -at.objectiveGradient[j] / scale || 0));
    builder.addRow([...unknowns, above, below], [...factors, 1, -1], target, target);
  });
  const { x } = (await loadLinearBackend(lp)).solve(builder.build());
  return new Set(carriers.filter((_, k) => x && Math.abs(x[k]) > SMALLEST_LOAD));
}
