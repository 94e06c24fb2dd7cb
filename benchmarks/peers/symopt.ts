/**
 * Usage: symopt FILE.nl [derivatives < POINT]
 * symopt's side of the comparison, in a process of its own so that the first solve is cold. Prints one line of JSON.
 */
import { readFileSync } from 'node:fs';
import { compileFunctions } from '../../ad/compile/compile.js';
import { ZERO } from '../../ad/graph.js';
import { scale } from '../../ad/sum.js';
import { checkPoint } from '../../formulations/model/check.js';
import { FEASIBILITY_TOLERANCE } from '../../formulations/model/tally.js';
import { objectiveSignOf } from '../../formulations/model/parts.js';
import { solve, type SolveResult } from '../../src/analysis/solve.js';
import { loadNlProblem } from '../../src/io/nl/load.js';
import type { NlProblem } from '../../src/io/nl/read.js';
import { dualsOf } from '../../src/io/nl/sol.js';
import { programOf } from '../../src/solvers/model-program.js';
import { checkFirstOrder } from '../../src/solvers/nonlinear/first-order.js';
import { claimsSolution } from '../../src/solvers/status.js';
import { cpuSeconds, peakMegabytes, timed } from '../measure.js';
import type { DerivativeRun, SymoptRun } from './drivers.js';

const FIRST_ORDER_TOLERANCE = 1e-6;
const TIME_LIMIT = 60;
const MILLISECONDS_PER_ROUND = 40;
const FEWEST_ROUNDS = 3;
const ENOUGH_MILLISECONDS = 1000;

const cpuMilliseconds = (): number => 1000 * cpuSeconds();

/** The time per call in the best of several rounds. */
async function warmMilliseconds(work: () => unknown): Promise<number> {
  const end = cpuMilliseconds() + ENOUGH_MILLISECONDS;
  let best = Infinity;
  for (let round = 0; round < FEWEST_ROUNDS || cpuMilliseconds() < end; round++) {
    const started = cpuMilliseconds();
    let calls = 0;
    for (; cpuMilliseconds() - started < MILLISECONDS_PER_ROUND; calls++) await work();
    best = Math.min(best, (cpuMilliseconds() - started) / calls);
  }
  return best;
}

/** Feasibility; and for a smooth problem the first-order conditions, on the file's own rows with the .sol's duals. */
function verify(problem: NlProblem, result: SolveResult, x: Float64Array): boolean {
  const { model, segments } = problem;
  if (!checkPoint(model, x).isFeasible) return false;
  if (model.complements.length > 0 || model.variables.some(({ type }) => type !== 'continuous')) return true;
  const sense = objectiveSignOf(model);
  const rows = [...segments.bodies, scale(sense, model.objective?.expr ?? ZERO)];
  const symbols = model.variables.map(({ symbol }) => symbol);
  const program = { ...segments, functions: compileFunctions(rows, symbols, { backend: 'tape' }) };
  const duals = dualsOf(problem, { constraints: result.multipliers, bounds: result.boundMultipliers });
  const y = Float64Array.from(duals.rows, (dual) => -sense * dual);
  const { violation, optimalityError } = checkFirstOrder(program, x, y);
  return violation <= FEASIBILITY_TOLERANCE && optimalityError <= FIRST_ORDER_TOLERANCE;
}

async function timeSolves(problem: NlProblem): Promise<SymoptRun> {
  const { model } = problem;
  const run = (): Promise<SolveResult> => solve(model, { timeLimit: TIME_LIMIT });
  const started = cpuMilliseconds();
  const { result, seconds } = await timed(run);
  const coldWallMs = 1000 * seconds;
  const coldMs = cpuMilliseconds() - started;
  const megabytes = peakMegabytes();
  const { status, objective, iterations } = result;
  const solved = claimsSolution(status);
  const warmMs = solved ? await warmMilliseconds(run) : coldMs;
  const x = model.variables.map(({ name }) => result.variables[name]);
  const isVerified = solved && verify(problem, result, Float64Array.from(x));
  return {
    status,
    solved,
    isVerified,
    objective: objective ?? 0,
    iterations,
    coldMs,
    coldWallMs,
    warmMs,
    megabytes,
    x,
  };
}

async function timeDerivatives({ model }: NlProblem): Promise<DerivativeRun> {
  const { functions } = programOf(model);
  const x = Float64Array.from(readFileSync(0, 'utf8').trim().split(/\s+/), Number);
  const sizes = [functions.rowCount, functions.jacobianPattern.columns.length, functions.hessianPattern.columns.length];
  const [values, jacobian, hessian] = sizes.map((size) => new Float64Array(size));
  const weights = new Float64Array(functions.rowCount).fill(1);
  const callsPerReading = 10;
  const milliseconds = await warmMilliseconds(() => {
    for (let call = 0; call < callsPerReading; call++) {
      functions.jacobian(x, values, jacobian);
      functions.hessian(x, weights, hessian);
    }
  });
  const sums = [values, jacobian, hessian].map((entries) => entries.reduce((total, entry) => total + entry, 0));
  return { milliseconds: milliseconds / callsPerReading, sums };
}

const [path, task] = process.argv.slice(2);
const problem = await loadNlProblem(path);
console.log(JSON.stringify(await (task === 'derivatives' ? timeDerivatives(problem) : timeSolves(problem))));
