/** A column's own starting point. */
import { constant } from '../../../ad/graph.js';
import type { Model } from '../../../formulations/model/model.js';
import {
  compositionOf,
  inSi,
  pressureWeights,
  type ColumnCase,
  type ProcessForm,
} from '../../../formulations/process/cases.js';
import { columnModel, type ColumnModel } from '../../../formulations/process/column.js';
import { startedInStates, type StageState } from '../../../formulations/process/equilibrium-stage.js';
import { totalMoles, type PhaseKind } from '../../../formulations/thermo/mixture.js';
import { bubblePointProfile, type ColumnShape } from './bubble-point.js';
import { impossibilityOf, possibleFlows, topFlows, type FeedSummary, type TopFlows } from './column-flows.js';
import { drained, drains, type Section } from './drained-sections.js';
import { estimateFlash, givenBy, type FlashEstimate } from './flash-estimate.js';
import { propertiesOf, type Properties } from './properties.js';

/** Per mole of feed: the least reflux and boil-up that a start is made with. */
const LEAST_START_FLOW = 1e-4;
/** J/mol, for a mixture so near its critical point that the estimate has none. */
const LEAST_LATENT_HEAT = 2000;
/** A section with a larger reflux or boil-up ratio starts wet. */
const LARGEST_DRAINING_RATIO = 0.5;

export interface Profile {
  readonly flows: TopFlows;
  readonly states: readonly StageState[];
}

export class ColumnEstimate {
  readonly feeds: readonly FlashEstimate[];
  readonly shape: ColumnShape;
  private readonly properties: Properties;
  private readonly boiling: StageState;

  constructor(readonly column: ColumnCase) {
    const properties = (this.properties = propertiesOf(column.fluid));
    const pressures = Array.from({ length: column.stages }, (_, j) =>
      totalMoles(pressureWeights(column, j).map(([setting, weight]) => weight * inSi(setting))),
    );
    this.feeds = column.feeds.map((feed) => {
      const given = givenBy(feed.conditions);
      return estimateFlash(properties, compositionOf(feed), { ...given, P: given.P ?? pressures[feed.stage] });
    });
    const totalFlow = totalMoles(column.feeds.map(({ flow }) => inSi(flow)));
    const feeds = column.feeds.map((feed, k): FeedSummary => {
      const [z, { stage }] = [compositionOf(feed), feed];
      const enthalpy = enthalpyOf(properties, z, this.feeds[k]);
      const vaporized = vaporizedPart(properties, z, enthalpy, pressures[stage]);
      return { stage, z, share: inSi(feed.flow) / totalFlow, vaporized, enthalpy };
    });
    const z = feeds[0].z.map((_, i) => totalMoles(feeds.map((feed) => feed.share * feed.z[i])));
    const boiling = (this.boiling = estimateFlash(properties, z, { P: pressures[feeds[0].stage], V: 0 }).state);
    const logK = properties.logK(boiling, boiling.x, boiling.y);
    const order = [...z.keys()].sort((a, b) => logK[b] - logK[a]);
    const latentHeat = Math.max(
      LEAST_LATENT_HEAT,
      properties.enthalpy('vapor', boiling, boiling.y) - properties.enthalpy('liquid', boiling, z),
    );
    this.shape = {
      pressures,
      isDistillateVapor: column.condenser === 'partial',
      facts: { feeds, totalFlow, z, order, latentHeat },
    };
  }

  /** The phase of each feed that is known to be a single one. */
  get feedPhases(): (PhaseKind | undefined)[] {
    return this.feeds.map(({ stablePhase }) => stablePhase);
  }

  /** What seems to rule the column out. It explains a failure, and proves nothing. */
  get impossibility(): string | undefined {
    return impossibilityOf(this.column, this.shape.facts);
  }

  /** The flows that two specifications suggest. */
  flows(specifications = this.column.specifications): TopFlows {
    const { facts } = this.shape;
    return possibleFlows(topFlows({ ...this.column, specifications }, facts), facts, LEAST_START_FLOW);
  }

  /** Those of an easier column: a reflux ratio of at most `ratio`, unless that leaves a flow below `least`. */
  anchorFlows(least: number, ratio: number): TopFlows {
    const { reflux, distillate: suggested } = topFlows(this.column, this.shape.facts, ratio);
    const distillate = suggested > 0 && suggested < 1 ? suggested : 1 / 2;
    return possibleFlows({ reflux: Math.min(reflux, ratio * distillate), distillate }, this.shape.facts, least);
  }

  /** With two phases on every tray. */
  profile(flows: TopFlows): Profile {
    return { flows, states: bubblePointProfile(this.properties, this.shape, flows, this.boiling) };
  }

  /** With flows that close the heat balances, from the end of the column at which they are specified. */
  balancedProfile(): Profile {
    const flows = this.flows();
    const isBoilupGiven = this.column.specifications.some(
      ({ kind }) => kind === 'boilupRatio' || kind === 'reboilerDuty',
    );
    return {
      flows,
      states: bubblePointProfile(this.properties, this.shape, flows, this.boiling, isBoilupGiven ? 'bottom' : 'top'),
    };
  }

  /** The likeliest profile, and then those that differ from it in whether a section with little flow has drained. */
  profiles(): Profile[] {
    const { flows, states } = this.profile(this.flows());
    const feedStages = this.column.feeds.map(({ stage }) => stage);
    const last = states.length - 1;
    const ends: Section[] = [
      {
        kind: 'vapor',
        feedStage: Math.min(...feedStages),
        endStage: 0,
        ratio: flows.reflux / flows.distillate,
        returnsProduct: !this.shape.isDistillateVapor,
      },
      {
        kind: 'liquid',
        feedStage: Math.max(...feedStages),
        endStage: last,
        ratio: states[last].V / states[last].L,
        returnsProduct: false,
      },
    ];
    const sections = ends.filter(({ ratio }) => ratio < LARGEST_DRAINING_RATIO);
    const likely = sections.filter((section) => drains(this.properties, states, section));
    const variants = sections.map((changed) => sections.filter((each) => likely.includes(each) !== (each === changed)));
    return [likely, ...variants].map((chosen) => ({ flows, states: chosen.reduce(drained, states) }));
  }

  started(built: ColumnModel, { flows, states }: Profile): Model {
    const flashes = built.feeds.flatMap((stage, k) => (stage ? [{ stage, state: this.feeds[k].state }] : []));
    return startedInStates(
      built.model,
      [...built.stages, ...flashes.map(({ stage }) => stage)],
      [...states, ...flashes.map(({ state }) => state)],
      [[built.distillate, constant(flows.distillate)], ...built.defined],
    );
  }
}

export function estimatedColumnModel(column: ColumnCase, form: ProcessForm): Model {
  const estimate = new ColumnEstimate(column);
  return estimate.started(columnModel(column, form), estimate.profiles()[0]);
}

function enthalpyOf(properties: Properties, z: readonly number[], { state, stablePhase }: FlashEstimate): number {
  if (stablePhase) return properties.enthalpy(stablePhase, state, z);
  return (
    state.L * properties.enthalpy('liquid', state, state.x) + state.V * properties.enthalpy('vapor', state, state.y)
  );
}

/** 1 - q: where the feed's enthalpy lies between those of its bubble point and its dew point on the stage. */
function vaporizedPart(properties: Properties, z: readonly number[], enthalpy: number, P: number): number {
  const [bubble, dew] = (['liquid', 'vapor'] as const).map((kind, V) =>
    properties.enthalpy(kind, estimateFlash(properties, z, { P, V }).state, z),
  );
  return (enthalpy - bubble) / Math.max(LEAST_LATENT_HEAT, dew - bubble);
}
