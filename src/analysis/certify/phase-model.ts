/** A mixture with a fixed number of phases as a model, and the way between the model's points and states. */
import { evaluate } from '../../../ad/evaluate.js';
import { formulateGibbs, type GibbsForm, type GibbsFormulation } from '../../../formulations/gibbs/gibbs-model.js';
import type { Model } from '../../../formulations/model/model.js';
import { boundsOf } from '../../../formulations/model/values.js';
import type { Mixture } from '../../../formulations/thermo/mixture.js';
import { tangentPlane } from '../../solvers/global/tangent-plane/candidate.js';
import { equilibrate } from '../../solvers/global/tangent-plane/equilibrate.js';
import { amountOf, balancedState, type Phase, type State } from '../../solvers/global/tangent-plane/state.js';
import { overAllComponents, systemOf, type System } from '../../solvers/global/tangent-plane/system.js';
import { describePhases, type CertifyResult } from './result.js';

export type Equilibrium = Pick<CertifyResult, 'objective' | 'phases' | 'chemicalPotentials'>;

/** The model's functions are undefined for an empty phase, so one that is absent holds this share of the feed. */
const ABSENT_SHARE = 1e-30;
const LEAST_PRESENT_SHARE = 1e-20;

/** The model is for one mole of feed: its moles and its energy are those of the mixture over `totalFeed`. */
export class PhaseModel {
  readonly model: Model;
  readonly totalFeed: number;
  private readonly system: System;
  private readonly formulation: GibbsFormulation;
  /** For each phase, the places of its moles among the model's variables. */
  private readonly places: number[][];
  /** Positive moles that meet the model's balances. */
  private readonly interior: Float64Array;
  /** The component by which the liquids are ordered. */
  private readonly key: number;

  constructor(
    private readonly mixture: Mixture,
    form: GibbsForm,
    private readonly liquids: number,
  ) {
    this.system = systemOf(mixture);
    this.totalFeed = this.system.totalFeed;
    const { held, interior } = this.system.stoichiometry;
    this.interior = interior.map((moles) => moles / this.totalFeed);
    this.key = interior.indexOf(Math.max(...interior));
    const feed = overAllComponents(mixture, held, this.interior, 0);
    this.formulation = formulateGibbs({ ...mixture, feed }, form, liquids, held);
    this.model = this.formulation.model;
    this.places = this.formulation.phases.map(({ moles }) => moles.map((amount) => this.model.indexOf(amount)));
  }

  /** Liquids can be listed by falling amounts of one component, and then the k-th has at most 1 / k of it. */
  breakSymmetry(): void {
    const { upper } = boundsOf(this.model);
    for (let k = 1; k < this.liquids; k++) {
      const amount = this.formulation.phases[k].moles[this.key];
      this.model.update(amount, { upper: upper[this.places[k][this.key]] / (k + 1) });
    }
  }

  /** A feasible point that shares out each component at random. */
  randomPoint(random: () => number): Float64Array {
    const weights = this.places.map(() => this.interior.map(() => -Math.log1p(-random()) + Number.EPSILON));
    return this.pointOf(this.sharedOut(weights));
  }

  /** The point of the local minimum that Newton's method reaches from a point. */
  descend(point: Float64Array): Float64Array | undefined {
    const phases = this.settle(point)?.phases.toSorted((a, b) => b.moles[this.key] - a.moles[this.key]);
    if (!phases) return undefined;
    const waiting = {
      liquid: phases.filter(({ kind }) => kind === 'liquid'),
      vapor: phases.filter(({ kind }) => kind === 'vapor'),
    };
    return this.pointOf(
      this.formulation.phases.map(
        ({ kind }) =>
          waiting[kind].shift()?.moles.map((moles) => moles / this.totalFeed) ??
          this.interior.map((moles) => ABSENT_SHARE * moles),
      ),
    );
  }

  /** The state at a point, polished to full precision, without empty or repeated phases. */
  equilibriumAt(point: Float64Array): Equilibrium | undefined {
    const state = this.settle(point);
    if (!state) return undefined;
    const expand = (values: Float64Array, absent: number): number[] =>
      overAllComponents(this.mixture, this.system.stoichiometry.held, values, absent);
    return {
      objective: state.energy,
      phases: describePhases(state.phases.map(({ kind, moles }) => ({ kind, moles: expand(moles, 0) }))),
      chemicalPotentials: expand(tangentPlane(this.system, state), -Infinity),
    };
  }

  private settle(point: Float64Array): State | undefined {
    const { system, totalFeed } = this;
    const phases = this.formulation.phases.flatMap(({ kind }, k) => {
      const moles = Float64Array.from(this.places[k], (j) => point[j] * totalFeed);
      const surface = system.surfaces[kind];
      return surface && amountOf(moles) > LEAST_PRESENT_SHARE * totalFeed
        ? { id: Symbol(kind), kind, surface, moles }
        : [];
    });
    if (phases.length === 0) return undefined;
    const copies = phases.map((phase) => ({ ...phase, moles: phase.moles.slice() }));
    const start = balancedState(system, copies) ?? balancedState(system, this.rebalanced(phases));
    return start && equilibrate(system, start);
  }

  /** A solver's tolerance can exceed a trace that the balances fix. This keeps only how each component is shared. */
  private rebalanced(phases: readonly Phase[]): Phase[] {
    const shares = this.sharedOut(
      phases.map(({ moles }) => moles.map((amount) => amount + ABSENT_SHARE * this.totalFeed)),
    );
    return phases.map((phase, k) => ({ ...phase, moles: shares[k].map((moles) => moles * this.totalFeed) }));
  }

  /** Moles that meet the model's balances, with each component shared among the phases by these weights. */
  private sharedOut(weights: readonly Float64Array[]): Float64Array[] {
    const totals = this.interior.map((_, i) => weights.reduce((total, own) => total + own[i], 0));
    return weights.map((own) => own.map((weight, i) => (this.interior[i] * weight) / totals[i]));
  }

  private pointOf(moles: readonly Float64Array[]): Float64Array {
    const { model } = this;
    const point = new Float64Array(model.variables.length);
    this.places.forEach((own, k) => own.forEach((j, i) => (point[j] = moles[k][i])));
    for (const [variable, definition] of this.formulation.definitions) {
      point[model.indexOf(variable)] = evaluate(definition, (amount) => point[model.indexOf(amount)]);
    }
    return point;
  }
}
