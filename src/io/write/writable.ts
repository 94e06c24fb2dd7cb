import { InputError, NotApplicableError } from '../../../ad/errors.js';
import type { Expr } from '../../../ad/graph.js';
import { orderGraph } from '../../../ad/traverse.js';
import { statementsOf } from '../../../formulations/model/parts.js';
import type { ModelData } from '../../../formulations/model/types.js';
import { validateModel } from '../../../formulations/model/validate.js';
import { isInfinite, strayExpressions, writtenExpressions } from './definitions.js';

/** What an expression holds that no text can give back, and what to do about it. */
function obstacleIn(expressions: readonly Expr[]): [what: string, remedy: string] | undefined {
  for (const node of orderGraph(expressions).nodes) {
    if (node.kind === 'application' && !node.operator.code)
      return [`the operator ${node.operator.name}`, 'Write it with built-in functions, or keep the model as a module'];
    if (isInfinite(node) || (node.kind === 'sum' && ![node.offset, ...node.coefficients].every(Number.isFinite)))
      return ['an infinite number', 'Leave out a limit that is infinite'];
  }
  return undefined;
}

/** Throws unless the model is valid and a model file can say all of it. */
export function checkWritable(model: ModelData): void {
  validateModel(model);
  const [stray] = strayExpressions(model);
  if (stray) {
    const reason = `the expression ${stray.name} uses a symbol that is not part of this model`;
    throw new InputError(reason, 'Declare it in this model', stray.origin);
  }
  const obstacle = obstacleIn(writtenExpressions(model));
  if (!obstacle) return;
  const [what, remedy] = obstacle;
  const user = statementsOf(model).find(({ expressions }) => obstacleIn(expressions)?.[0] === what);
  const reason = `${user?.label ?? 'the model'} uses ${what}, which a model file cannot hold`;
  throw new NotApplicableError(reason, remedy, user?.origin);
}
