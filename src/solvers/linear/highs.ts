import type { Highs, HighsCallbackMap, Model, ModelData, OptionValue } from 'highs';
import { iterationLimit, type Claim, type Engine } from './engine.js';
import { importHighs } from '../../io/backend-files.js';
import type { LinearProgram } from './program.js';

const SIMPLEX_STRATEGY = { dual: 1, primal: 4 } as const;
const SMALLEST_TOLERANCE = 1e-10;
const LONGEST_SECONDS = 1e9;
const FEASIBLE_SOLUTION = 2;

/** As little as HiGHS allows is dropped as tiny or taken as infinite. */
const COMMON_OPTIONS = {
  output_flag: false,
  small_matrix_value: 1e-12,
  large_matrix_value: 1e300,
  infinite_bound: 1e300,
  infinite_cost: 1e300,
};

export async function loadHighs(): Promise<Engine> {
  const highs = await (await importHighs()).default();
  // Creating a model costs more than a tiny solve, so each kind of program keeps one, emptied after every use.
  const [continuous, mixed] = [highs.createModel(), highs.createModel()];
  continuous.options.set({ ...COMMON_OPTIONS, solver: 'simplex', presolve: 'off' });
  mixed.options.set({ ...COMMON_OPTIONS, mip_abs_gap: 0, mip_feasibility_tolerance: 1e-7 });

  function run(
    model: Model,
    data: ModelData,
    options: Record<string, OptionValue>,
    timeLimit: number,
    callbacks?: HighsCallbackMap,
  ): Claim {
    try {
      model.options.set({ ...options, time_limit: Math.min(timeLimit, LONGEST_SECONDS) });
      model.zeroAllClocks();
      model.passModel(data);
      return readClaim(model, statusOf(highs, model.run(callbacks).modelStatus), model === mixed);
    } catch (error) {
      if (!(error instanceof highs.errors.HighsError)) throw error;
      return { status: 'failed', iterations: 0 };
    } finally {
      model.clearModel();
    }
  }

  return {
    simplex(program, { method, tolerance }, timeLimit) {
      const options = {
        simplex_strategy: SIMPLEX_STRATEGY[method],
        simplex_iteration_limit: iterationLimit(program),
        primal_feasibility_tolerance: Math.max(tolerance, SMALLEST_TOLERANCE),
        dual_feasibility_tolerance: Math.max(tolerance, SMALLEST_TOLERANCE),
      };
      return run(continuous, modelData(program), options, timeLimit);
    },
    branchAndBound(program, gap, timeLimit, shouldStop) {
      const data = { ...modelData(program), integrality: new Int32Array(program.isInteger ?? []) };
      const callbacks: HighsCallbackMap | undefined = shouldStop && {
        [highs.constants.callbackType.mipInterrupt]: (event) => void (shouldStop() && event.interrupt()),
      };
      return run(mixed, data, { mip_rel_gap: gap }, timeLimit, callbacks);
    },
  };
}

function modelData({ cost, offset, pattern, entries, lower, upper, rowLower, rowUpper }: LinearProgram): ModelData {
  const size = { numCols: cost.length, numRows: rowLower.length };
  return {
    ...size,
    offset,
    colCost: cost,
    colLower: lower,
    colUpper: upper,
    rowLower,
    rowUpper,
    matrix: { ...size, format: 'csr', starts: pattern.rowStart, indices: pattern.columns, values: entries },
  };
}

function statusOf({ constants: { modelStatus } }: Highs, code: number): Claim['status'] {
  if (code === modelStatus.optimal) return 'optimal';
  if (code === modelStatus.infeasible) return 'infeasible';
  if (code === modelStatus.unbounded || code === modelStatus.unboundedOrInfeasible) return 'unbounded';
  return code === modelStatus.timeLimit || code === modelStatus.interrupted ? 'limit' : 'failed';
}

function readClaim(model: Model, status: Claim['status'], isSearch: boolean): Claim {
  const info = (name: string): number => Number(model.info.get(name));
  const iterations = Math.max(0, info('simplex_iteration_count'));
  if (!isSearch) {
    if (status !== 'optimal') return { status, iterations };
    const { colValue, rowDual } = model.getSolution();
    return { status, iterations, x: colValue, y: rowDual.map((dual) => -dual) };
  }
  const x = info('primal_solution_status') === FEASIBLE_SOLUTION ? model.getSolution().colValue : undefined;
  return { status, iterations, x, bound: info('mip_dual_bound'), nodes: Math.max(0, info('mip_node_count')) };
}
