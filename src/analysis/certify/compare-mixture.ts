/** Local multistart, the methods of McDonald and Floudas, and the tangent plane method on one mixture. */
import { InputError, NotApplicableError, suggest } from '../../../ad/errors.js';
import { molesName, phaseLabels, type GibbsForm } from '../../../formulations/gibbs/gibbs-model.js';
import { sizeOf, type ModelSize } from '../../../formulations/model/parts.js';
import { balanceMatrix, totalMoles, type Mixture } from '../../../formulations/thermo/mixture.js';
import { checkMixture } from '../../../formulations/thermo/mixture-checks.js';
import { Budget, type RunOptions } from '../../solvers/budget.js';
import { checkGap } from '../../solvers/global/tangent-plane/run.js';
import { loadLinearBackend } from '../../solvers/linear/backend.js';
import type { LinearBackendName } from '../../solvers/linear/program.js';
import { claimsSolution, type Status } from '../../solvers/status.js';
import { DEFAULT_ROW_SECONDS } from '../compare.js';
import { checkCount } from '../options.js';
import { certify } from './certify.js';
import { multistart } from './multistart.js';
import { FORM_OF, solveByPaperMethod, unrestrictedMinimum } from './paper-methods.js';
import { describeLimit, liquidCount, liquidsToPostulate, PhaseModel, type Equilibrium } from './paper-methods-model.js';
import type { CertifyResult } from './result.js';

const FORMULATION_OF = { multistart: 'direct', ...FORM_OF, 'tangent-plane': 'tangent-plane' } as const;
type MixtureSolver = keyof typeof FORMULATION_OF;

/** As many as McDonald and Floudas tried. */
const DEFAULT_STARTS = 100;
/** Per mole of feed, a G/RT within this of the least one counts as the same. */
const AGREEMENT = 1e-7;

/** `timeLimit` is for each row. */
export interface MixtureCompareOptions extends RunOptions {
  /** Only these; by default all. */
  readonly solvers?: readonly string[];
  readonly formulations?: readonly string[];
  /** In G/RT per mole of feed. By default each method takes its own. */
  readonly gap?: number;
  /** The random starts of the local solver; 100 by default. */
  readonly starts?: number;
  readonly seed?: number;
  readonly lp?: LinearBackendName;
  /** Called before each row, with its name and how many rows of how many are done. */
  readonly onRun?: (name: string, done: number, total: number) => void;
}

/** The keys of a row of `compare` for a model, and the phases. */
export interface MixtureRow extends Omit<Equilibrium, 'objective'> {
  readonly formulation: GibbsForm | 'tangent-plane';
  readonly solver: MixtureSolver;
  readonly status: Status;
  readonly reason?: string;
  readonly size: ModelSize | null;
  /** The bound after the first iteration of GOP or Falk-Soland. */
  readonly relaxation: number | null;
  readonly objective: number | null;
  readonly bound: number | null;
  /** The moles, named as `gibbsModel` names them. */
  readonly variables: Readonly<Record<string, number>>;
  readonly terms: Readonly<Record<string, string>>;
  /** Empty; see `chemicalPotentials`. */
  readonly multipliers: Readonly<Record<string, number>>;
  /** The largest error in a balance. */
  readonly violation: number | null;
  readonly iterations: number;
  readonly nodes: number | null;
  readonly seconds: number;
  /** The share of the random starts that reached the least G/RT of the comparison. */
  readonly successRate?: number;
  readonly disagreement?: string;
  /** The bounds as the search went on. Not part of the JSON. */
  readonly history: CertifyResult['history'];
}

type Finding = Partial<MixtureRow> & Pick<MixtureRow, 'status'> & { readonly objectives?: readonly number[] };

export async function compareMixture(
  given: Mixture,
  options: MixtureCompareOptions = {},
): Promise<{ rows: readonly MixtureRow[] }> {
  checkMixture(given);
  const mixture = structuredClone(given);
  const { timeLimit = DEFAULT_ROW_SECONDS, signal, onProgress, gap, lp, starts = DEFAULT_STARTS, seed = 1 } = options;
  if (gap !== undefined) checkGap(gap);
  checkCount('the seed', seed);
  if (!(Number.isInteger(starts) && starts > 0))
    throw new InputError(`the number of starts is ${starts}`, 'Give 1 or more');
  const solvers = solversNamed(options);
  // These come first, so that no row's time includes them.
  await loadLinearBackend(lp);
  const free = await unrestrictedMinimum(mixture, Infinity, new Budget({ timeLimit, signal }));
  const runner = new RowRunner(mixture, liquidCount(free.phases), liquidsToPostulate(mixture, free.phases), {
    gap,
    lp,
    starts,
    seed,
  });

  const findings: Finding[] = [];
  for (const solver of solvers) {
    options.onRun?.(`${FORMULATION_OF[solver]} / ${solver}`, findings.length, solvers.length);
    const budget = new Budget({ timeLimit, signal, onProgress });
    findings.push({
      ...(await runner.run(solver, { timeLimit, signal, onProgress }).catch(asRefusal)),
      seconds: budget.seconds,
    });
  }
  const least = Math.min(...findings.map(({ objective }) => objective ?? Infinity));
  return { rows: findings.map((finding, k) => rowOf(mixture, solvers[k], finding, least)) };
}

function solversNamed({ solvers = [], formulations = [] }: MixtureCompareOptions): MixtureSolver[] {
  const all = Object.keys(FORMULATION_OF) as MixtureSolver[];
  const allows = (kind: string, names: readonly string[], known: readonly string[], name: string): boolean => {
    const unknown = names.find((each) => !known.includes(each));
    if (unknown !== undefined) throw new InputError(`a mixture has no ${kind} "${unknown}"`, suggest(unknown, known));
    return names.length === 0 || names.includes(name);
  };
  const forms = Object.values(FORMULATION_OF);
  const chosen = all
    .filter((solver) => allows('solver', solvers, all, solver))
    .filter((solver) => allows('formulation', formulations, forms, FORMULATION_OF[solver]));
  if (chosen.length > 0) return chosen;
  throw new InputError(
    `${solvers.join(', ')} cannot solve the formulation ${formulations.join(', ')}`,
    'Name only one of the two',
  );
}

function asRefusal(error: unknown): Finding {
  if (error instanceof NotApplicableError) return { status: 'not-applicable', reason: error.reason };
  throw error;
}

class RowRunner {
  constructor(
    private readonly mixture: Mixture,
    private readonly liquidsThatForm: number,
    private readonly liquids: number,
    private readonly settings: Pick<MixtureCompareOptions, 'gap' | 'lp'> & {
      readonly starts: number;
      readonly seed: number;
    },
  ) {}

  async run(solver: MixtureSolver, limits: RunOptions): Promise<Finding> {
    const { mixture, liquids } = this;
    const { gap, lp } = this.settings;
    if (solver === 'multistart') return this.searchLocally(new Budget(limits));
    if (solver !== 'tangent-plane') {
      const result = await solveByPaperMethod(mixture, solver, { gap, lp }, new Budget(limits));
      const size = sizeOf(new PhaseModel(mixture, FORM_OF[solver], liquids).model);
      return { ...findingOf(result), size, relaxation: result.history[0]?.bound };
    }
    if (this.liquidsThatForm > liquids) {
      const reason = `it cannot keep to the cap of ${liquids}, as ${this.liquidsThatForm} liquids form without it`;
      return { status: 'not-applicable', reason };
    }
    return findingOf(await certify(mixture, { ...limits, gap, lp }));
  }

  private async searchLocally(budget: Budget): Promise<Finding> {
    const { starts, seed } = this.settings;
    const phaseModel = new PhaseModel(this.mixture, 'direct', this.liquids);
    const { best, objectives, iterations } = await multistart(phaseModel, starts, seed, budget);
    return {
      ...best,
      status: best ? 'local' : objectives.length < starts ? 'limit' : 'failed',
      reason: `${best ? 'the best' : 'no minimum'} from ${objectives.length} random starts, over ${describeLimit(this.liquids)}`,
      size: sizeOf(phaseModel.model),
      iterations,
      objectives,
    };
  }
}

function findingOf({
  status,
  reason,
  objective,
  bound,
  phases,
  chemicalPotentials,
  nodes,
  history,
}: CertifyResult): Finding {
  return {
    status,
    reason,
    objective,
    bound,
    phases,
    chemicalPotentials,
    nodes,
    history,
    iterations: history.at(-1)?.iteration,
  };
}

/** `least` is the least G/RT of all rows. */
function rowOf(mixture: Mixture, solver: MixtureSolver, finding: Finding, least: number): MixtureRow {
  const { status, reason, objective = null, bound = null, phases = [], objectives = [] } = finding;
  const tolerance = AGREEMENT * totalMoles(mixture.feed);
  const labels = phaseLabels(liquidCount(phases), true);
  const excess = mixture.feed.map((feed, i) => totalMoles(phases.map(({ moles }) => moles[i])) - feed);
  const errors = balanceMatrix(mixture).map((row) => Math.abs(totalMoles(row.map((count, i) => count * excess[i]))));
  const isAbove = claimsSolution(status) && objective !== null && objective > least + tolerance;
  return {
    formulation: FORMULATION_OF[solver],
    solver,
    status,
    reason,
    size: finding.size ?? null,
    relaxation: finding.relaxation ?? null,
    objective,
    bound,
    variables: Object.fromEntries(
      phases.flatMap(({ moles }, k) => moles.map((amount, i) => [molesName(labels[k], i), amount])),
    ),
    terms: {},
    multipliers: {},
    violation: objective === null ? null : Math.max(...errors),
    iterations: finding.iterations ?? 0,
    nodes: finding.nodes ?? null,
    seconds: finding.seconds ?? 0,
    history: finding.history ?? [],
    phases,
    chemicalPotentials: finding.chemicalPotentials ?? [],
    successRate:
      objectives.length > 0
        ? objectives.filter((each) => each <= least + tolerance).length / objectives.length
        : undefined,
    disagreement: isAbove ? `its G/RT is ${(objective - least).toPrecision(2)} above the least found` : undefined,
  };
}
