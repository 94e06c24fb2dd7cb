/** The minimization of G/RT over the moles in a fixed number of phases, as an ordinary model. */
import { NotApplicableError } from '../../ad/errors.js';
import { evaluate } from '../../ad/evaluate.js';
import { div, dot, mul } from '../../ad/functions.js';
import type { Expr, Sym } from '../../ad/graph.js';
import { checkChoice, checkCount, checkOptionKeys } from '../../ad/option-checks.js';
import { eq } from '../../ad/relation.js';
import { add, sum } from '../../ad/sum.js';
import { Model } from '../model/model.js';
import { idealEnergy, liquidEnergy } from '../thermo/activity.js';
import { balanceMatrix, totalMoles, type Mixture, type PhaseKind } from '../thermo/mixture.js';
import { checkMixture } from '../thermo/mixture-checks.js';
import { mixtureParameters, type MixtureParameters, type NrtlParameters } from '../thermo/mixture-parameters.js';
import { bilinearExcess, localTotals } from './biconvex.js';
import { convexIdealEnergy } from './convex-terms.js';
import { splitUniquacEnergy } from './difference-of-convex.js';

const GIBBS_FORMS = ['direct', 'biconvex', 'difference-of-convex'] as const;
export type GibbsForm = (typeof GIBBS_FORMS)[number];

export interface GibbsModelOptions {
  /** `direct` by default. `biconvex` is for NRTL and `difference-of-convex` for UNIQUAC; an ideal liquid takes any. */
  readonly form?: GibbsForm;
  /** The number of liquid phases: by default the mixture's `phases.liquid`, or else 2. */
  readonly liquids?: number;
}

/** The variables of one phase, by the components that the model has. */
export interface PhaseVariables {
  readonly kind: PhaseKind;
  readonly moles: readonly Sym[];
}

export interface GibbsFormulation {
  readonly model: Model;
  /** The liquids and then the vapor. */
  readonly phases: readonly PhaseVariables[];
  /** The variables beside the moles, as functions of the moles. */
  readonly definitions: ReadonlyMap<Sym, Expr>;
}

const MOST_LIQUIDS = 20;

/**
 * The variable `n_L2_3` is the moles of the third component in the second liquid, and `n_V_3` those in the vapor.
 * Components that the feed cannot give are left out. The start is the trivial one: equal shares of the feed.
 */
export function gibbsModel(mixture: Mixture, options: GibbsModelOptions = {}): Model {
  checkMixture(mixture);
  checkOptionKeys(options, ['form', 'liquids']);
  const { form = 'direct', liquids = mixture.phases?.liquid ?? 2 } = options;
  checkChoice('form', form, GIBBS_FORMS);
  checkCount('the number of liquids', liquids, mixture.vapor ? 0 : 1, MOST_LIQUIDS);
  const held = mostMoles(mixture).flatMap((most, i) => (most > 0 ? i : []));
  return formulateGibbs(mixture, form, liquids, held).model;
}

/** The model over the components `held`, which must include all that are in the feed. */
export function formulateGibbs(
  mixture: Mixture,
  form: GibbsForm,
  liquids: number,
  held: readonly number[],
): GibbsFormulation {
  requireForm(mixture, form);
  const labels = phaseLabels(liquids, mixture.vapor !== undefined);
  const model = new Model({ name: mixture.name ?? 'mixture', description: describe(mixture, form, labels, held) });
  const most = mostMoles(mixture);
  const phases = labels.map((label): PhaseVariables => {
    const declare = (i: number): Sym =>
      model.variable(molesName(label, i), { lower: 0, upper: most[i], start: mixture.feed[i] / labels.length });
    return { kind: label === 'V' ? 'vapor' : 'liquid', moles: held.map(declare) };
  });
  addBalances(model, mixture, phases, held);
  const writer = new EnergyWriter(model, form, restrict(mixtureParameters(mixture), held), mixture.feed, held);
  model.minimize(sum(phases.map((phase, k) => model.expression(`G_${labels[k]}`, writer.energy(phase, labels[k])))));
  return { model, phases, definitions: writer.definitions };
}

export function phaseLabels(liquids: number, hasVapor: boolean): string[] {
  return [...Array.from({ length: liquids }, (_, k) => `L${k + 1}`), ...(hasVapor ? ['V'] : [])];
}

export function molesName(phaseLabel: string, component: number): string {
  return `n_${phaseLabel}_${component + 1}`;
}

function requireForm({ liquid }: Mixture, form: GibbsForm): void {
  const own = liquid.model === 'nrtl' ? 'biconvex' : 'difference-of-convex';
  if (form === 'direct' || form === own || liquid.model === 'ideal') return;
  throw new NotApplicableError(
    `the liquid model ${liquid.model} has no ${form} form`,
    `Take the form ${own} or direct`,
  );
}

function describe({ components }: Mixture, form: GibbsForm, labels: string[], held: readonly number[]): string {
  const key = held.map((i) => `${i + 1} ${components[i]}`).join('; ');
  return `G/RT in ${form} form, for the phases ${labels.join(', ')}. Components: ${key}.`;
}

function balanceTotal(row: readonly number[], feed: readonly number[]): number {
  return totalMoles(row.map((count, i) => count * feed[i]));
}

/** The most of each component that any one balance allows. */
function mostMoles(mixture: Mixture): number[] {
  const balances = balanceMatrix(mixture);
  return mixture.components.map((_, i) =>
    Math.min(...balances.flatMap((row) => (row[i] > 0 ? balanceTotal(row, mixture.feed) / row[i] : []))),
  );
}

function addBalances(model: Model, mixture: Mixture, phases: readonly PhaseVariables[], held: readonly number[]): void {
  const elements = Object.keys(mixture.elements ?? {});
  for (const [e, row] of balanceMatrix(mixture).entries()) {
    const counts = held.map((i) => row[i]);
    if (counts.every((count) => count === 0)) continue;
    const name = /^\w+$/.test(elements[e] ?? '') ? elements[e] : e + 1;
    const total = sum(phases.map(({ moles }) => dot(counts, moles)));
    model.constraint(`balance_${name}`, eq(total, balanceTotal(row, mixture.feed)));
  }
}

function restrict(parameters: MixtureParameters, held: readonly number[]): MixtureParameters {
  const pick = <T>(values: readonly T[]): T[] => held.map((i) => values[i]);
  const { liquid, liquidFormation, vaporFormation } = parameters;
  const formations = { liquidFormation: pick(liquidFormation), vaporFormation: vaporFormation && pick(vaporFormation) };
  if (liquid.model === 'ideal') return { ...formations, liquid };
  const tau = pick(liquid.tau).map(pick);
  if (liquid.model === 'nrtl') return { ...formations, liquid: { model: 'nrtl', tau, G: pick(liquid.G).map(pick) } };
  const [r, q, qPrime] = [liquid.r, liquid.q, liquid.qPrime].map(pick);
  return { ...formations, liquid: { model: 'uniquac', tau, r, q, qPrime } };
}

/** Writes the energy of a phase in one form, and adds to the model what that form needs. */
class EnergyWriter {
  readonly definitions = new Map<Sym, Expr>();

  constructor(
    private readonly model: Model,
    private readonly form: GibbsForm,
    private readonly parameters: MixtureParameters,
    private readonly feed: readonly number[],
    private readonly held: readonly number[],
  ) {}

  energy({ kind, moles }: PhaseVariables, label: string): Expr {
    const { liquid, liquidFormation, vaporFormation = [] } = this.parameters;
    const ideal = this.form === 'direct' ? idealEnergy : convexIdealEnergy;
    if (kind === 'vapor') return ideal(vaporFormation, moles);
    if (liquid.model === 'ideal') return ideal(liquidFormation, moles);
    if (this.form === 'direct') return liquidEnergy(liquid, liquidFormation, moles);
    if (liquid.model === 'nrtl') {
      return sum(ideal(liquidFormation, moles), bilinearExcess(liquid, moles, this.addPsi(liquid, moles, label)));
    }
    const { convex, concave } = splitUniquacEnergy(liquid, liquidFormation, moles);
    return add(this.model.expression(`convex_${label}`, convex), this.model.expression(`concave_${label}`, concave));
  }

  private addPsi(liquid: NrtlParameters, moles: readonly Sym[], label: string): Sym[] {
    const atFeed = new Map(moles.map((amount, i) => [amount, this.feed[this.held[i]]]));
    return localTotals(liquid, moles).map((total, i) => {
      const name = `psi_${label}_${this.held[i] + 1}`;
      const definition = div(moles[i], total);
      const psi = this.model.variable(name, { lower: 0, upper: 1, start: evaluate(definition, atFeed) });
      this.model.constraint(`define_${name}`, eq(mul(psi, total), moles[i]));
      this.definitions.set(psi, definition);
      return psi;
    });
  }
}
