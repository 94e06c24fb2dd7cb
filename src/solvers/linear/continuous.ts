import { clampToBox, dot } from '../../linalg/vectors.js';
import { LinearProgramBuilder } from './builder.js';
import {
  objectiveAt,
  OUT_OF_TIME,
  outcome,
  provedOptimum,
  provesInfeasible,
  satisfiesRows,
  withoutResidue,
} from './checks.js';
import type { EngineRun, SimplexSettings } from './engine.js';
import type { LinearProgram, LinearResult } from './program.js';
import { geometricScaling, rowScaling, scaled, type Scaling } from './scaling.js';

interface Attempt extends SimplexSettings {
  readonly scaling: (program: LinearProgram) => Scaling;
}

/** Tried in turn until an answer passes its check. */
const ATTEMPTS: readonly Attempt[] = [
  { scaling: geometricScaling, method: 'dual', tolerance: 1e-9 },
  { scaling: rowScaling, method: 'primal', tolerance: 1e-9 },
  { scaling: geometricScaling, method: 'primal', tolerance: 1e-13 },
  { scaling: rowScaling, method: 'dual', tolerance: 1e-13 },
  { scaling: rowScaling, method: 'primal', tolerance: 5e-8 },
];

/** The objective must fall along a ray by this much of the magnitude of its terms. */
const DESCENT = 1e-9;

/** Solves the program without its integrality. Every status but `limit` and `failed` rests on a checked certificate. */
export function solveContinuous(run: EngineRun, program: LinearProgram): LinearResult {
  if (program.cost.length === 0) {
    const [x, y] = [new Float64Array(0), new Float64Array(program.rowLower.length)];
    return provedOptimum(program, x, y) ?? outcome('infeasible');
  }
  for (const attempt of ATTEMPTS) {
    const result = tryToSolve(run, program, attempt);
    if (result) return result;
    if (run.secondsLeft <= 0) return OUT_OF_TIME;
  }
  return outcome('failed', 'no answer of the simplex method passed its check; the program is too badly scaled');
}

function tryToSolve(run: EngineRun, program: LinearProgram, attempt: Attempt): LinearResult | undefined {
  const scaling = attempt.scaling(program);
  const balanced = scaled(program, scaling);
  const toPoint = (x: Float64Array): Float64Array => {
    const unscaled = scaling.columns.map((c, j) => c * x[j]);
    return clampToBox(unscaled, program);
  };
  const toMultipliers = (y: Float64Array): Float64Array =>
    y.map((value, i) => (value * scaling.rows[i]) / scaling.objective);

  const claim = run.simplex(balanced, attempt);
  if (claim.status === 'limit') return OUT_OF_TIME;
  if (claim.x && claim.y) {
    const x = toPoint(claim.x);
    return (
      provedOptimum(program, x, toMultipliers(claim.y)) ??
      provedOptimum(program, x, toMultipliers(withoutResidue(claim.y)))
    );
  }

  const nearest = run.simplex(elasticProgram(balanced), attempt);
  if (!nearest.x || !nearest.y) return undefined;
  const x = toPoint(nearest.x);
  if (satisfiesRows(program, x)) {
    if (claim.status !== 'infeasible' && hasDescentRay(run, balanced, attempt)) {
      return { status: 'unbounded', x, objective: objectiveAt(program, x), bound: -Infinity };
    }
    // Within tolerance of feasible: a laxer attempt may still find an optimum.
    if (attempt !== ATTEMPTS.at(-1)) return undefined;
  }
  const isProved = [nearest.y, withoutResidue(nearest.y)].some((y) => provesInfeasible(program, x, toMultipliers(y)));
  return isProved ? outcome('infeasible') : undefined;
}

/** Minimizes the rows' total violation. Its multipliers are a Farkas certificate if the minimum is positive. */
function elasticProgram(program: LinearProgram): LinearProgram {
  const { pattern, entries, rowLower, rowUpper } = program;
  const builder = new LinearProgramBuilder();
  program.lower.forEach((lower, j) => builder.addVariable({ lower, upper: program.upper[j] }));
  for (let i = 0; i < rowLower.length; i++) {
    const variables = Array.from(pattern.columns.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]));
    const coefficients = Array.from(entries.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]));
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? rowLower[i] : rowUpper[i])) continue;
      variables.push(builder.addVariable({ lower: 0, cost: 1 }));
      coefficients.push(sign);
    }
    builder.addRow(variables, coefficients, rowLower[i], rowUpper[i]);
  }
  return builder.build();
}

/** Looks in the unit box for a direction that no bound or row ever blocks and that lowers the objective. */
function hasDescentRay(run: EngineRun, program: LinearProgram, settings: SimplexSettings): boolean {
  const recession = (bound: number): number => (Number.isFinite(bound) ? 0 : bound);
  const cone = {
    ...program,
    lower: program.lower.map((bound) => Math.sign(recession(bound))),
    upper: program.upper.map((bound) => Math.sign(recession(bound))),
    rowLower: program.rowLower.map(recession),
    rowUpper: program.rowUpper.map(recession),
  };
  const { x } = run.simplex(cone, settings);
  if (!x) return false;
  const found = clampToBox(x, cone);
  return [found, withoutResidue(found)].some(
    (ray) =>
      satisfiesRows(cone, ray, 0) && dot(cone.cost, ray) < -DESCENT * dot(cone.cost.map(Math.abs), ray.map(Math.abs)),
  );
}
