/**
 * A liquid and a vapor in contact, either of which may vanish. With s = ln(Pp / P) for the pseudo pressure Pp,
 *
 *   y_i = K_i(T, P, x, y) x_i exp(-s),    s > 0 only if L = 0,    s < 0 only if V = 0.
 *
 * With an ideal vapor this is Bullard and Biegler's y_i = K_i(Pp) x_i, and Pp is the bubble or dew pressure of the
 * phase that is left. With any model, |s| is the tangent plane distance of the phase that is absent.
 *
 * The paper leaves the two conditions to a penalty on |s|. That fails for a pure component, where s does not depend on
 * the split, and in a column, where shifting one wet tray costs less than several dry ones. So the pseudo-pressure
 * form states them as complements too; without those it is the paper's problem (6) or (13).
 */
import { evaluateAll } from '../../ad/evaluate.js';
import { exp, mul } from '../../ad/functions.js';
import { ZERO, type Expr, type Sym } from '../../ad/graph.js';
import { eq, ge, le } from '../../ad/relation.js';
import { neg, sub, sum } from '../../ad/sum.js';
import type { Model } from '../model/model.js';
import { startedAt } from '../model/starts.js';
import { parameterValues } from '../model/values.js';
import { phaseProperties, type Fluid, type PhaseProperties } from '../thermo/fluid.js';
import { componentLabels, type ProcessForm } from './cases.js';

/** The numbers of a stage, in K and Pa, with flows per mole of feed. */
export interface StageState {
  readonly T: number;
  readonly P: number;
  readonly L: number;
  readonly V: number;
  readonly x: readonly number[];
  readonly y: readonly number[];
  /** s */
  readonly shift: number;
}

export interface StageOptions extends Record<'T' | 'P' | 'L' | 'V', Expr> {
  /** It ends the names of the stage's variables and constraints, or stands before the component. */
  readonly suffix: string;
  /** How a phase may vanish; `saturated` holds s at 0. */
  readonly vanishing: ProcessForm | 'saturated';
}

/** A variable, and its value in terms of others. */
export type Definition = readonly [Sym, Expr];

export interface Stage extends Record<'T' | 'P' | 'L' | 'V' | 'shift', Expr> {
  readonly x: readonly Sym[];
  readonly y: readonly Sym[];
  readonly liquid: PhaseProperties;
  readonly vapor: PhaseProperties;
  /** max(s, 0) and max(-s, 0), in the pseudo-pressure form. Their sum is the paper's delta. */
  readonly penalties: readonly Sym[];
  readonly defined: readonly Definition[];
}

/** exp(700) is still a number. */
const LARGEST_SHIFT = 700;
/**
 * The liquid is denser than the vapor by this much packing. That excludes the trivial solution x = y of SRK, and its
 * neighbours at the limit of stability, whose residuals fall with the cube of the separation.
 */
export const LEAST_SEPARATION = 1e-3;

export function addStage(model: Model, fluid: Fluid, options: StageOptions): Stage {
  const { suffix, T, P, L, V } = options;
  const labels = componentLabels(fluid);
  const [x, y] = ['x', 'y'].map((letter) =>
    labels.map((label) => model.variable(`${letter}${suffix}_${label}`, { lower: 0, upper: 1 })),
  );
  const liquid = phaseProperties(fluid, 'liquid', [T, P], x);
  const vapor = phaseProperties(fluid, 'vapor', [T, P], y);
  const { shift, penalties } = addShift(model, options);
  labels.forEach((label, i) => {
    const logK = sub(liquid.logFugacityCoefficients[i], vapor.logFugacityCoefficients[i]);
    model.constraint(`equilibrium${suffix}_${label}`, eq(y[i], mul(x[i], exp(sub(logK, shift)))));
  });
  const defined: Definition[] = [];
  if (liquid.volumetric && vapor.volumetric) {
    const separation = model.variable(`separation${suffix}`, { lower: LEAST_SEPARATION, upper: 1 });
    const difference = sub(liquid.volumetric.packing, vapor.volumetric.packing);
    model.constraint(`distinct${suffix}`, eq(separation, difference));
    defined.push([separation, difference]);
  }
  return { T, P, L, V, shift, x, y, liquid, vapor, penalties, defined };
}

function addShift(model: Model, { suffix, vanishing, L, V }: StageOptions): Pick<Stage, 'shift' | 'penalties'> {
  if (vanishing === 'saturated') return { shift: ZERO, penalties: [] };
  if (vanishing === 'disjunctive') {
    const shift = model.variable(`shift${suffix}`, { lower: -LARGEST_SHIFT, upper: LARGEST_SHIFT });
    model.disjunction(`phases${suffix}`, {
      liquid: { when: [le(V, neg(shift))], constraints: [eq(V, 0)] },
      both: { when: [ge(V, neg(shift)), ge(L, shift)], constraints: [eq(shift, 0)] },
      vapor: { when: [ge(V, neg(shift)), le(L, shift)], constraints: [eq(L, 0)] },
    });
    return { shift, penalties: [] };
  }
  const [superheat, subcooling] = ['superheat', 'subcooling'].map((name) =>
    model.variable(name + suffix, { lower: 0, upper: LARGEST_SHIFT }),
  );
  model.complement(`dry${suffix}`, L, superheat);
  model.complement(`vaporless${suffix}`, V, subcooling);
  return { shift: sub(superheat, subcooling), penalties: [superheat, subcooling] };
}

/** Gives the pseudo-pressure form its objective: the sum of |s| over the stages. */
export function addPenalty(model: Model, stages: readonly Stage[]): void {
  const penalties = stages.flatMap((stage) => stage.penalties);
  if (penalties.length > 0) model.minimize(sum(penalties));
}

/** The model, started with its stages in these states. `defined` gives the starts of the remaining variables. */
export function startedInStates(
  model: Model,
  stages: readonly Stage[],
  states: readonly StageState[],
  defined: readonly Definition[] = [],
): Model {
  const starts = new Map<Expr, number>();
  stages.forEach((stage, j) => {
    const state = states[j];
    for (const key of ['T', 'P', 'L', 'V', 'shift'] as const) starts.set(stage[key], state[key]);
    for (const key of ['x', 'y'] as const) stage[key].forEach((symbol, i) => starts.set(symbol, state[key][i]));
    stage.penalties.forEach((symbol, k) => starts.set(symbol, Math.max(0, k === 0 ? state.shift : -state.shift)));
  });
  for (const [symbol, value] of parameterValues(model)) starts.set(symbol, value);
  const definitions = [...stages.flatMap((stage) => stage.defined), ...defined];
  for (const [symbol, definition] of definitions)
    if (definition.kind === 'constant') starts.set(symbol, definition.value);
  const values = evaluateAll(
    definitions.map(([, definition]) => definition),
    (symbol) => starts.get(symbol),
  );
  definitions.forEach(([symbol], k) => starts.set(symbol, values[k]));
  const start = model.variables.map(({ symbol }) => starts.get(symbol) ?? 0);
  return startedAt(
    model,
    start.map((value) => (Number.isFinite(value) ? value : 0)),
  );
}

/** The states of the stages at a point of their model. */
export function statesAt(stages: readonly Stage[], point: ReadonlyMap<Sym, number>): StageState[] {
  return stages.map((stage) => {
    const [T, P, L, V, shift] = evaluateAll([stage.T, stage.P, stage.L, stage.V, stage.shift], point);
    return { T, P, L, V, shift, x: evaluateAll(stage.x, point), y: evaluateAll(stage.y, point) };
  });
}
