import type { Budget } from '../../solvers/budget.js';
import { programOf } from '../../solvers/model-program.js';
import { InteriorPoint } from '../../solvers/nonlinear/interior-point.js';
import type { NonlinearResult } from '../../solvers/nonlinear/program.js';
import { seededRandom } from '../../solvers/random.js';
import type { Equilibrium, PhaseModel } from './phase-model.js';

/** A start that needs more is counted as a failure. */
const MOST_ITERATIONS = 300;

export interface MultistartResult {
  /** The lowest of the local minima. */
  readonly best?: Equilibrium;
  /** The G/RT reached from each start that was run to its end; Infinity where the solver failed. */
  readonly objectives: readonly number[];
  readonly iterations: number;
}

/** The interior-point method from random splits of the feed. It proves nothing about other minima. */
export async function multistart(
  phaseModel: PhaseModel,
  starts: number,
  seed: number,
  budget: Budget,
): Promise<MultistartResult> {
  const program = programOf(phaseModel.model);
  const solver = new InteriorPoint(program.functions);
  const random = seededRandom(seed);
  const objectives: number[] = [];
  let best: NonlinearResult | undefined;
  let iterations = 0;
  while (objectives.length < starts && !(await budget.shouldStop())) {
    const start = phaseModel.randomPoint(random);
    const result = await solver.solve({ ...program, start }, { maxIterations: MOST_ITERATIONS }, budget.child());
    iterations += result.iterations;
    const isLocal = result.status === 'local';
    if (!isLocal && budget.isSpent) break;
    if (isLocal && !(best && best.objective <= result.objective)) best = result;
    objectives.push(isLocal ? result.objective * phaseModel.totalFeed : Infinity);
    budget.report({ iteration: objectives.length, objective: best && best.objective * phaseModel.totalFeed });
  }
  return { best: best && phaseModel.equilibriumAt(best.x), objectives, iterations };
}
