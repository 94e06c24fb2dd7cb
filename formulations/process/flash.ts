/** The flash, per mole of feed: z_i = L x_i + V y_i, L + V = 1 and sum x = sum y, with the equilibrium of a stage. */
import { exp, mul } from '../../ad/functions.js';
import type { Expr } from '../../ad/graph.js';
import { eq } from '../../ad/relation.js';
import { add, sub, sum } from '../../ad/sum.js';
import { Model } from '../model/model.js';
import { temperatureLimits, type Fluid } from '../thermo/fluid.js';
import { componentLabels, declare, type Conditions, type FlashCase, type ProcessForm, type Stream } from './cases.js';
import { addPenalty, addStage, type Stage, type StageOptions } from './equilibrium-stage.js';

export interface FlashModel {
  readonly model: Model;
  readonly stage: Stage;
}

/** Pa */
export const PRESSURE_LIMITS = { lower: 1e-6, upper: 1e9 };

export function flashModel({ name, description, fluid, feed, conditions }: FlashCase, form: ProcessForm): FlashModel {
  const model = new Model({ name, description });
  const stage = addFlash(model, fluid, declareComposition(model, feed), conditions, { suffix: '', vanishing: form });
  addPenalty(model, [stage]);
  const flow = model.parameter(feed.flow.name, feed.flow.value);
  model.expression('liquidFlow', mul(flow, stage.L));
  model.expression('vaporFlow', mul(flow, stage.V));
  model.expression('pseudoPressure', mul(stage.P, exp(stage.shift)));
  return { model, stage };
}

export function declareComposition(model: Model, { fractions }: Stream): Expr[] {
  const given = fractions.map((fraction) => declare(model, fraction));
  return [...given, sub(1, sum(given))];
}

/** `P` stands in for a pressure that the conditions leave out. */
export function addFlash(
  model: Model,
  fluid: Fluid,
  z: readonly Expr[],
  { temperature, pressure, vaporFraction }: Conditions,
  { suffix, vanishing, P: around }: Pick<StageOptions, 'suffix' | 'vanishing'> & { readonly P?: Expr },
): Stage {
  const T = temperature ? declare(model, temperature) : model.variable(`T${suffix}`, temperatureLimits(fluid));
  const P = pressure ? declare(model, pressure) : (around ?? model.variable(`P${suffix}`, PRESSURE_LIMITS));
  const [L, V] = ['L', 'V'].map((letter) => model.variable(letter + suffix, { lower: 0, upper: 1 }));
  const stage = addStage(model, fluid, { suffix, T, P, L, V, vanishing: vaporFraction ? 'saturated' : vanishing });
  componentLabels(fluid).forEach((label, i) =>
    model.constraint(`balance${suffix}_${label}`, eq(add(mul(L, stage.x[i]), mul(V, stage.y[i])), z[i])),
  );
  model.constraint(`total${suffix}`, eq(add(L, V), 1));
  model.constraint(`summation${suffix}`, eq(sum(stage.x), sum(stage.y)));
  if (vaporFraction) model.constraint(`split${suffix}`, eq(V, declare(model, vaporFraction)));
  return stage;
}
