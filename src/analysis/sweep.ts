/** Solves a model, or certifies a mixture, at each point of a grid of parameters. */
import { InputError, SymoptError, suggest } from '../../ad/errors.js';
import { checkList } from '../../ad/option-checks.js';
import { Model } from '../../formulations/model/model.js';
import { allDisjunctions } from '../../formulations/model/parts.js';
import { startedAt } from '../../formulations/model/starts.js';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { checkMixture } from '../../formulations/thermo/mixture-checks.js';
import { withSettings } from '../../formulations/thermo/mixture-settings.js';
import { Budget, RUN_OPTION_KEYS } from '../solvers/budget.js';
import { claimsSolution, type Status } from '../solvers/status.js';
import { certify } from './certify/certify.js';
import { checkRouteOptions } from './options.js';
import { moleFractionName, phaseNames } from './sensitivity/phases/names.js';
import { checkSolveOptions, solve, type SolveOptions, type SolveResult } from './solve.js';

/** The values of each parameter. The grid holds every combination, with the last parameter changing fastest. */
export type Axes = Readonly<Record<string, readonly number[]>>;

export interface SweepRow {
  readonly parameters: Readonly<Record<string, number>>;
  readonly status: Status;
  readonly objective: number | null;
  /** Variables, named expressions and terms; or the moles and mole fractions of each phase. Empty without an answer. */
  readonly values: Readonly<Record<string, number | string>>;
  /** Iterations of a solver, or cells of a proof. */
  readonly iterations: number;
  readonly seconds: number;
  readonly reason?: string;
}

/** `timeLimit` is for each point. */
export interface SweepOptions extends SolveOptions {
  readonly onRow?: (row: SweepRow, index: number) => void;
}

export const LARGEST_GRID = 1_000_000;
const SOLUTIONS_REMEMBERED = 200;
const MIXTURE_OPTION_KEYS: readonly string[] = ['onRow', 'gap', 'lp', ...RUN_OPTION_KEYS];

type Point = SweepRow['parameters'];
type Finding = Omit<SweepRow, 'parameters'>;

function settable(model: Model): string[] {
  return [...model.parameters, ...model.variables.filter(({ fixed }) => fixed)].map(({ name }) => name);
}

/** Refuses settings that no point could take, so that they do not become a failed row for each. */
export function checkSweepOptions(subject: Model | Mixture, options: SweepOptions): void {
  checkRouteOptions(options, ['formulation', 'solver', 'onRow']);
  const { formulation, solver } = options;
  checkSolveOptions({ formulation, solver });
  void new Budget(options); // It checks the time limit.
  if (subject instanceof Model) return;
  checkMixture(subject);
  const [misplaced] = Object.entries(options).filter(
    ([key, value]) => value !== undefined && !MIXTURE_OPTION_KEYS.includes(key),
  );
  if (misplaced) throw new InputError(`"${misplaced[0]}" applies to a model, not to a mixture`, 'Leave it out');
}

/** The points of the grid, after checking the axes against what is swept. */
export function gridOf(subject: Model | Mixture, axes: Axes): Point[] {
  const entries = Object.entries(axes ?? {});
  for (const [name, values] of entries) checkList(`the values of ${name}`, values ?? null);
  const size = entries.reduce((count, [, values]) => count * values.length, 1);
  if (entries.length === 0 || size === 0)
    throw new InputError('there is nothing to sweep over', 'Give at least one value of a parameter');
  if (size > LARGEST_GRID) throw new InputError(`the grid has ${size} points`, `Use at most ${LARGEST_GRID}`);
  for (const [name, values] of entries) {
    if (!values.every(Number.isFinite)) throw new InputError(`a value of ${name} is not a finite number`, 'Correct it');
    if (!(subject instanceof Model)) withSettings(subject, new Map([[name, 1]]));
    else if (!settable(subject).includes(name))
      throw new InputError(`the model has no parameter or fixed variable "${name}"`, suggest(name, settable(subject)));
  }
  return entries.reduce<Point[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/** Every key that `values` can have. At a given temperature and pressure there are no more phases than components. */
export function valueNames(subject: Model | Mixture): string[] {
  if (subject instanceof Model) {
    const named = [...subject.variables, ...subject.expressions].map(({ name }) => name);
    return [...named, ...allDisjunctions(subject).map(({ name }) => termKey(subject, name))];
  }
  const { components, vapor } = subject;
  const kinds = [...components.map(() => 'liquid' as const), ...(vapor ? ['vapor' as const] : [])];
  const phases = phaseNames(kinds.map((kind) => ({ kind })));
  return ['phases', ...phases.flatMap((phase) => [phase, ...components.map((name) => moleFractionName(phase, name))])];
}

/** A disjunction may share its name with a variable. */
function termKey(model: Model, disjunction: string): string {
  return model.has(disjunction) ? `${disjunction} (term)` : disjunction;
}

async function certifyAt(
  mixture: Mixture,
  point: Point,
  { timeLimit, signal, gap, lp }: SolveOptions,
): Promise<Finding> {
  const result = await certify(withSettings(mixture, new Map(Object.entries(point))), { timeLimit, signal, gap, lp });
  const { status, objective, phases, nodes, seconds, reason } = result;
  const entries = phaseNames(phases).flatMap((phase, k) => [
    [phase, phases[k].amount],
    ...phases[k].moleFractions.map((x, i) => [moleFractionName(phase, mixture.components[i]), x]),
  ]);
  const values = claimsSolution(status) ? { phases: phases.length, ...Object.fromEntries(entries) } : {};
  return { status, objective, values, iterations: nodes, seconds, reason };
}

/** Solves each point from the solution of a neighbour before it, and from the model's start if that fails. */
class WarmSolver {
  private readonly solved: { point: Point; x: number[] }[] = [];
  private readonly parameters: ReadonlySet<string>;

  constructor(
    private readonly model: Model,
    private readonly options: SolveOptions,
  ) {
    this.parameters = new Set(model.parameters.map(({ name }) => name));
  }

  /** The latest of the solutions that differ from the point in the fewest parameters. */
  private neighbourOf(point: Point): number[] | undefined {
    const changes = this.solved.map(
      (earlier) => Object.keys(point).filter((name) => earlier.point[name] !== point[name]).length,
    );
    return this.solved[changes.lastIndexOf(Math.min(...changes))]?.x;
  }

  async solveAt(point: Point): Promise<Finding> {
    const model = this.model.copy();
    for (const [name, value] of Object.entries(point)) {
      if (this.parameters.has(name)) model.set(name, value);
      else model.fix(name, value);
    }
    const start = this.neighbourOf(point);
    const budget = new Budget(this.options);
    const runs: SolveResult[] = [await solve(start ? startedAt(model, start) : model, this.options)];
    if (start && ['failed', 'locally-infeasible'].includes(runs[0].status)) {
      const timeLimit = this.options.timeLimit && budget.secondsLeft;
      runs.unshift(await solve(model, { ...this.options, timeLimit }));
    }
    const [{ status, objective, reason, variables, expressions, terms }] = runs;
    const total = (key: 'iterations' | 'seconds'): number => runs.reduce((sum, run) => sum + run[key], 0);
    const finding = { status, objective, reason, iterations: total('iterations'), seconds: total('seconds') };
    if (!claimsSolution(status)) return { ...finding, values: {} };
    this.solved.push({ point, x: model.variables.map(({ name }) => variables[name]) });
    if (this.solved.length > SOLUTIONS_REMEMBERED) this.solved.shift();
    const chosen = Object.entries(terms).map(([disjunction, term]) => [termKey(model, disjunction), term]);
    return { ...finding, values: { ...variables, ...expressions, ...Object.fromEntries(chosen) } };
  }
}

/** One row for each point, until the signal aborts. A point that is bad input gives a `failed` row. */
export async function sweepPoints(
  subject: Model | Mixture,
  points: readonly Point[],
  { onRow, ...options }: SweepOptions = {},
): Promise<SweepRow[]> {
  const solver = subject instanceof Model ? new WarmSolver(subject.copy(), options) : undefined;
  const rows: SweepRow[] = [];
  for (const parameters of points) {
    if (options.signal?.aborted) break;
    let finding: Finding;
    try {
      finding = await (solver ? solver.solveAt(parameters) : certifyAt(subject as Mixture, parameters, options));
    } catch (error) {
      const reason = error instanceof SymoptError ? error.reason : `symopt has a fault of its own: ${error}`;
      finding = { status: 'failed', objective: null, values: {}, iterations: 0, seconds: 0, reason };
    }
    rows.push({ parameters, ...finding });
    onRow?.(rows[rows.length - 1], rows.length - 1);
    // Short solves never yield by themselves, and an abort can only arrive between tasks.
    if (options.signal) await new Promise((resume) => setTimeout(resume));
  }
  return rows;
}

/** Sweeps in this thread. `symopt sweep` spreads the same work over a pool. */
export async function sweep(subject: Model | Mixture, axes: Axes, options: SweepOptions = {}): Promise<SweepRow[]> {
  checkSweepOptions(subject, options);
  return sweepPoints(subject, gridOf(subject, axes), options);
}
