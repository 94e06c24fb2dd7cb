/**
 * The MESH equations of a distillation column: Material balances, Equilibrium, Summations and Heat balances on each
 * stage. Flows are per mole of all feeds, and heat is in kJ per mole of them. Each feed is flashed within the model.
 */
import { div, mul } from '../../ad/functions.js';
import { ZERO, type Expr, type Sym } from '../../ad/graph.js';
import { eq } from '../../ad/relation.js';
import { add, neg, scale, sub, sum } from '../../ad/sum.js';
import { Model } from '../model/model.js';
import { phaseProperties, temperatureLimits } from '../thermo/fluid.js';
import type { PhaseKind } from '../thermo/mixture.js';
import {
  componentLabels,
  declare,
  pressureWeights,
  stageNumber,
  type ColumnCase,
  type ProcessForm,
  type Specification,
} from './cases.js';
import { addPenalty, addStage, type Definition, type Stage } from './equilibrium-stage.js';
import { addFlash, declareComposition } from './flash.js';

export interface ColumnModel {
  readonly model: Model;
  /** From the condenser down. The condenser's L is the reflux, and its V the distillate if that is vapor. */
  readonly stages: readonly Stage[];
  /** The flash of each feed, unless its phase was given. */
  readonly feeds: readonly (Stage | undefined)[];
  /** mol/s */
  readonly totalFeed: Expr;
  readonly distillate: Sym;
  /** The heat taken out of the condenser and put into the reboiler. */
  readonly heats: readonly [Sym, Sym];
  /** The heats as the stages' balances give them. */
  readonly defined: readonly Definition[];
  /** The value that each specification has at a point, in SI units. */
  readonly measures: readonly Expr[];
}

/** What a mole of a stream carries: the components, and then kJ. */
type Contents = readonly Expr[];

interface Inflow {
  readonly flow: Expr;
  readonly contents: Contents;
}

export const JOULES_PER_KILOJOULE = 1000;
/** Per mole of feed. The bounds are finite so that big-M and hull can be formed. */
export const LARGEST_FLOW = 1e4;
/** Per mole of feed. A product of no size would meet any ratio and any purity. */
const LEAST_PRODUCT = 1e-8;
const FLOW = { lower: 0, upper: LARGEST_FLOW };
const GIVEN = 'given_';
const HEAT = { lower: -1000 * LARGEST_FLOW, upper: 1000 * LARGEST_FLOW };

/** `feedPhases` names the phase of each feed that is known to be a single one, and so needs no flash. */
export function columnModel(
  column: ColumnCase,
  form: ProcessForm,
  feedPhases: readonly (PhaseKind | undefined)[] = [],
): ColumnModel {
  const model = new Model({ name: column.name, description: column.description });
  const distillate = model.variable('D', { lower: LEAST_PRODUCT, upper: 1 - LEAST_PRODUCT });
  const heats = [model.variable('Q_condenser', HEAT), model.variable('Q_reboiler', HEAT)] as const;
  const stages = Array.from({ length: column.stages }, (_, j) => addColumnStage(model, column, j, form, distillate));
  const flows = column.feeds.map(({ flow }) => declare(model, flow));
  const totalFeed = sum(flows);
  const feeds = column.feeds.map((_, k) => ({
    flow: div(flows[k], totalFeed),
    ...addFeed(model, column, k, stages, form, feedPhases[k]),
  }));
  const surpluses = addBalances(model, column, stages, feeds, distillate, heats);

  const parts = { model, stages, feeds: feeds.map(({ flash }) => flash), totalFeed, distillate, heats };
  const measures = column.specifications.map((specification) => addSpecification(column, parts, specification));
  addPenalty(model, [...stages, ...parts.feeds.filter((flash) => flash !== undefined)]);
  const defined = [
    [heats[0], surpluses[0]],
    [heats[1], neg(surpluses[column.stages - 1])],
  ] as const;
  return { ...parts, measures, defined };
}

function addColumnStage(model: Model, column: ColumnCase, index: number, form: ProcessForm, distillate: Sym): Stage {
  const suffix = `_${stageNumber(column, index)}`;
  const T = model.variable(`T${suffix}`, temperatureLimits(column.fluid));
  const P = sum(pressureWeights(column, index).map(([setting, weight]) => scale(weight, declare(model, setting))));
  const L = model.variable(`L${suffix}`, FLOW);
  const V = index > 0 ? model.variable(`V${suffix}`, FLOW) : column.condenser === 'partial' ? distillate : ZERO;
  // A free duty keeps its stage saturated. A given one may be too small to make the reboiler boil.
  const hasFreeDuty =
    index === 0 || (index === column.stages - 1 && !column.specifications.some(({ kind }) => kind === 'reboilerDuty'));
  const stage = addStage(model, column.fluid, { suffix, T, P, L, V, vanishing: hasFreeDuty ? 'saturated' : form });
  model.constraint(`liquidSum${suffix}`, eq(sum(stage.x), 1));
  model.constraint(`vaporSum${suffix}`, eq(sum(stage.y), 1));
  return stage;
}

function contentsOf(fractions: readonly Expr[], enthalpy: Expr): Contents {
  return [...fractions, scale(1 / JOULES_PER_KILOJOULE, enthalpy)];
}

function addFeed(
  model: Model,
  column: ColumnCase,
  index: number,
  stages: readonly Stage[],
  form: ProcessForm,
  phase?: PhaseKind,
): { contents: Contents; flash?: Stage } {
  const feed = column.feeds[index];
  const { temperature, pressure } = feed.conditions;
  const z = declareComposition(model, feed);
  const P = pressure ? declare(model, pressure) : stages[feed.stage].P;
  if (phase && temperature) {
    const { enthalpy } = phaseProperties(column.fluid, phase, [declare(model, temperature), P], z);
    return { contents: contentsOf(z, enthalpy()) };
  }
  const flash = addFlash(model, column.fluid, z, feed.conditions, { suffix: `_feed${index + 1}`, vanishing: form, P });
  const enthalpy = add(mul(flash.L, flash.liquid.enthalpy()), mul(flash.V, flash.vapor.enthalpy()));
  return { contents: contentsOf(z, enthalpy), flash };
}

/** Returns the heat that the streams of each stage bring in, less what they take out. */
function addBalances(
  model: Model,
  column: ColumnCase,
  stages: readonly Stage[],
  feeds: readonly Inflow[],
  distillate: Sym,
  [condenserHeat, reboilerHeat]: readonly [Sym, Sym],
): Expr[] {
  const liquids = stages.map(({ L, x, liquid }) => ({ flow: L, contents: contentsOf(x, liquid.enthalpy()) }));
  const vapors = stages.map(({ V, y, vapor }) => ({ flow: V, contents: contentsOf(y, vapor.enthalpy()) }));
  const labels = componentLabels(column.fluid);
  const last = stages.length - 1;
  return stages.map((_, j) => {
    const entering = [
      ...(j > 0 ? [liquids[j - 1]] : []),
      ...(j < last ? [vapors[j + 1]] : []),
      ...feeds.filter((_, k) => column.feeds[k].stage === j),
    ];
    const isDrawn = j === 0 && column.condenser === 'total';
    const leaving = [liquids[j], isDrawn ? { ...liquids[j], flow: distillate } : vapors[j]];
    const carried = (streams: readonly Inflow[], i: number): Expr =>
      sum(streams.map(({ flow, contents }) => mul(flow, contents[i])));
    const suffix = `_${stageNumber(column, j)}`;
    labels.forEach((label, i) =>
      model.constraint(`balance${suffix}_${label}`, eq(carried(entering, i), carried(leaving, i))),
    );
    const surplus = sub(carried(entering, labels.length), carried(leaving, labels.length));
    model.constraint(`energy${suffix}`, eq(surplus, j === 0 ? condenserHeat : j === last ? neg(reboilerHeat) : 0));
    return surplus;
  });
}

/** The same variables and balances under other specifications. */
export function respecified(column: ColumnCase, built: ColumnModel): ColumnModel {
  const model = built.model.copy({
    constraints: built.model.constraints.filter(({ name }) => !name.startsWith(GIVEN)),
  });
  const parts = { ...built, model };
  return { ...parts, measures: column.specifications.map((each) => addSpecification(column, parts, each)) };
}

/** Each specification is a ratio; it is written as numerator = value times denominator, and the ratio is returned. */
function addSpecification(
  column: ColumnCase,
  { model, stages, totalFeed, distillate, heats }: Omit<ColumnModel, 'defined' | 'measures'>,
  specification: Specification,
): Expr {
  const [condenser, reboiler] = [stages[0], stages[stages.length - 1]];
  const { kind, component = 0 } = specification;
  const perFeed = div(1, totalFeed);
  const perKilojoule = scale(1 / JOULES_PER_KILOJOULE, perFeed);
  const ratios: Record<Specification['kind'], readonly [Expr, Expr | number]> = {
    refluxRatio: [condenser.L, distillate],
    boilupRatio: [reboiler.V, reboiler.L],
    distillate: [distillate, perFeed],
    bottoms: [reboiler.L, perFeed],
    distillateToFeed: [distillate, 1],
    bottomsToFeed: [reboiler.L, 1],
    condenserDuty: [heats[0], perKilojoule],
    reboilerDuty: [heats[1], perKilojoule],
    distillatePurity: [condenser[column.condenser === 'total' ? 'x' : 'y'][component], 1],
    bottomsPurity: [reboiler.x[component], 1],
  };
  const [numerator, denominator] = ratios[kind];
  model.constraint(GIVEN + kind, eq(numerator, mul(declare(model, specification), denominator)));
  return div(numerator, denominator);
}
