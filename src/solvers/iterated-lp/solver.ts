import { NotApplicableError } from '../../../ad/errors.js';
import { nodeValue } from '../../../ad/evaluate.js';
import { toText } from '../../../ad/print.js';
import { sum } from '../../../ad/sum.js';
import { fold } from '../../../ad/traverse.js';
import { checkPoint } from '../../../formulations/model/check.js';
import type { Model } from '../../../formulations/model/model.js';
import { statementsOf } from '../../../formulations/model/parts.js';
import { pointOf } from '../../../formulations/model/values.js';
import type { Budget } from '../budget.js';
import { programOf } from '../model-program.js';
import type { Outcome, Solver } from '../solver.js';
import type { Status } from '../status.js';
import { iterateLinearPrograms, type Ending, type IterationOptions, type IterationResult } from './method.js';
import { standardForm, type Pair, type PiecewiseTerm, type StandardForm } from './standard-form.js';

export interface IteratedLpOutcome extends Outcome {
  readonly x: Float64Array;
  /** Points at which the functions were evaluated. */
  readonly evaluations: number;
  /** The largest violation in the model as written. */
  readonly violation: number;
}

const NO_VERTEX = 'the problem has no vertex solution here';

const VERDICTS: Readonly<Record<Ending, { status: Status; reason?: string }>> = {
  feasible: { status: 'solved' },
  vertex: { status: 'local' },
  'no-vertex': {
    status: 'failed',
    reason: `${NO_VERTEX}: the iteration ended at a feasible point that the active constraints do not determine`,
  },
  infeasible: { status: 'locally-infeasible', reason: 'no step lowers the violation' },
  stalled: { status: 'failed', reason: 'the steps shrank to nothing before the equations held' },
  undefined: { status: 'failed', reason: 'the model or its derivatives are undefined at and around the start' },
  limit: { status: 'limit', reason: 'the time or iteration limit was reached' },
};

/** A piecewise linear term counts as met if its variable is this near to one of its pieces. */
const TIGHT = 1e-8;

export const iteratedLp: Solver = {
  name: 'iterated-lp',
  run: ({ model }, options, budget) => solveByIteratedLp(model, options, budget),
};

/** Takes equations, inequalities, bounds and complements, with abs, min and max anywhere, and an optional objective. */
export async function solveByIteratedLp(
  model: Model,
  options: IterationOptions,
  budget: Budget,
): Promise<IteratedLpOutcome> {
  const discrete = model.variables.find(({ type, fixed }) => type !== 'continuous' && !fixed);
  if (discrete) {
    throw new NotApplicableError(`the variable ${discrete.name} is discrete`, 'Choose a mixed-integer solver');
  }
  const form = standardForm(model);
  const iterate = (smooth: Model, pairs: readonly Pair[]): Promise<IterationResult> =>
    iterateLinearPrograms({ ...programOf(smooth), pairs }, { ...options, hasObjective: !!smooth.objective }, budget);

  const penalized = await iterate(withPenalty(form), form.complements);
  const loose = form.terms.find(({ pair: [a, b] }) => Math.min(penalized.x[a], penalized.x[b]) > TIGHT);
  const first = judge(model, form, penalized, loose);
  if (form.terms.length === 0 || first.status === 'solved' || first.status === 'local') return first;

  // The penalty did not hold the terms to their pieces, so they are held there as pairs.
  const paired = await iterate(form.model, [...form.complements, ...form.terms.map(({ pair }) => pair)]);
  const second = judge(model, form, paired);
  const isFirstClearer = penalized.ending !== 'limit' && loose && ['infeasible', 'stalled'].includes(paired.ending);
  return {
    ...(isFirstClearer ? first : second),
    iterations: first.iterations + second.iterations,
    evaluations: first.evaluations + second.evaluations,
  };
}

/** A system of equations gets the objective of problem (15): the sum of its piecewise linear terms. */
function withPenalty({ model, terms }: StandardForm): Model {
  if (model.objective || terms.length === 0) return model;
  return model.copy({ objective: { sense: 'minimize', expr: sum(terms.map(({ delta }) => delta)) } });
}

function judge(model: Model, form: StandardForm, result: IterationResult, loose?: PiecewiseTerm): IteratedLpOutcome {
  const { ending, iterations, evaluations } = result;
  const x = result.x.slice(0, model.variables.length);
  const { isFeasible, worst, violation } = checkPoint(model, x);
  const found = { x, iterations, evaluations, violation };
  if (!['feasible', 'vertex', 'no-vertex'].includes(ending)) return { ...found, ...VERDICTS[ending] };
  const failure = (reason: string): IteratedLpOutcome => ({ ...found, status: 'failed', reason });
  if (loose) return failure(`${NO_VERTEX}: at the least penalty, ${toText(loose.written)} is on none of its pieces`);
  if (!isFeasible) return failure(`the last point violates ${worst}`);
  if (!model.objective) return { ...found, status: 'solved' };
  if (isAtKink(form.model, result.x))
    return failure('the last point lies on a jump or corner, where slopes prove nothing');
  return { ...found, ...VERDICTS[ending] };
}

/** Whether an operator that was not lifted, such as floor or ifelse, has no derivative at x. */
function isAtKink(model: Model, x: Float64Array): boolean {
  const point = pointOf(model, x);
  const variables = new Set<unknown>(model.variables.filter(({ fixed }) => !fixed).map(({ symbol }) => symbol));
  const roots = statementsOf(model).flatMap(({ expressions }) => expressions);
  return fold<{ value: number; varies: boolean; isKink: boolean }>(roots, (node, operands) => {
    const values = operands.map(({ value }) => value);
    const varies = variables.has(node) || operands.some((operand) => operand.varies);
    const isOwnKink = varies && node.kind === 'application' && node.operator.isKink(...values);
    return {
      value: nodeValue(node, values, point),
      varies,
      isKink: isOwnKink || operands.some(({ isKink }) => isKink),
    };
  }).some(({ isKink }) => isKink);
}
