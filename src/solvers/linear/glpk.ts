import { readGlpkBinary } from '../../io/backend-files.js';
import { rowIndices } from '../../linalg/products.js';
import { iterationLimit, type Claim, type Engine, type SimplexSettings } from './engine.js';
import { GLP, instantiateGlpk, SIMPLEX_PARAMETER, type GlpkHost, type GlpkModule } from './glpk-module.js';
import type { LinearProgram } from './program.js';

/** About 25 days. At one millisecond more, GLPK would never look at its clock. */
const LONGEST_MILLISECONDS = 2 ** 31 - 2;
const PIVOT_TOLERANCE = 1e-9;
const ROOT_SETTINGS: SimplexSettings = { method: 'dual', tolerance: 1e-8 };

/** The counts are only to be had from the log: "*    12: obj = ..." and "+    40: mip = ... >= 9.5e+00 ... (3; 8)". */
const PROGRESS_LINE = /^[ *#+]\s*(\d+): /;
const TREE_LINE = />= +(\S+).*\((\d+); (\d+)\)/;
/** The log rounds the bound to ten digits. */
const LOG_PRECISION = 1e-9;

/** What GLPK sees of the world during one solve. */
class Host implements GlpkHost {
  /** The latest line of progress in the log. */
  progress = '';
  private shouldStop?: () => boolean;
  private skipped = 0;

  begin(shouldStop?: () => boolean): void {
    this.progress = '';
    this.shouldStop = shouldStop;
    this.skipped = 0;
  }

  readonly print = (text: string): void => {
    if (PROGRESS_LINE.test(text)) this.progress = text;
  };

  /** The binary has no callback, so a solve is stopped by a clock that jumps past any time limit. */
  readonly now = (): number => {
    if (this.shouldStop?.()) this.skipped += LONGEST_MILLISECONDS;
    return Date.now() + this.skipped;
  };
}

export async function loadGlpk(): Promise<Engine> {
  const binary = await WebAssembly.compile(await readGlpkBinary());
  const host = new Host();
  let glpk = instantiateGlpk(binary, host);

  function withProblem(
    program: LinearProgram,
    shouldStop: (() => boolean) | undefined,
    solve: (problem: number) => Omit<Claim, 'iterations'>,
  ): Claim {
    host.begin(shouldStop);
    try {
      const problem = createProblem(glpk, program);
      const claim = solve(problem);
      glpk.glp_delete_prob(problem);
      return { ...claim, iterations: Number(PROGRESS_LINE.exec(host.progress)?.[1] ?? 0) };
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      // An assertion failed or memory ran out, and the instance's state is lost.
      glpk = instantiateGlpk(binary, host);
      return { status: 'failed', iterations: 0 };
    }
  }

  return {
    simplex: (program, settings, timeLimit) =>
      withProblem(program, undefined, (problem) => {
        const status = runSimplex(glpk, problem, program, settings, timeLimit);
        if (status !== 'optimal') return { status };
        const x = program.cost.map((_, j) => glpk.glp_get_col_prim(problem, j + 1));
        return { status, x, y: program.rowLower.map((_, i) => -glpk.glp_get_row_dual(problem, i + 1)) };
      }),
    branchAndBound: (program, gap, timeLimit, shouldStop) =>
      withProblem(program, shouldStop, (problem) => {
        const start = performance.now();
        const root = runSimplex(glpk, problem, program, ROOT_SETTINGS, timeLimit);
        if (root !== 'optimal') return { status: root === 'limit' ? root : 'failed' };
        program.isInteger?.forEach((isInteger, j) => isInteger && glpk.glp_set_col_kind(problem, j + 1, GLP.IV));
        const secondsLeft = timeLimit - (performance.now() - start) / 1000;
        const code = glpk.solve_mip(problem, GLP.MSG_ON, milliseconds(secondsLeft), 0, gap);
        return readSearch(glpk, problem, program, code, host.progress);
      }),
  };
}

function milliseconds(seconds: number): number {
  return Math.min(LONGEST_MILLISECONDS, Math.max(1, Math.ceil(1000 * seconds)));
}

function boundKind(lower: number, upper: number): number {
  if (lower === -Infinity) return upper === Infinity ? GLP.FR : GLP.UP;
  if (upper === Infinity) return GLP.LO;
  return lower === upper ? GLP.FX : GLP.DB;
}

function createProblem(glpk: GlpkModule, program: LinearProgram): number {
  const { cost, lower, upper, rowLower, rowUpper } = program;
  const problem = glpk.glp_create_prob();
  glpk.glp_set_obj_coef(problem, 0, program.offset);
  glpk.glp_add_cols(problem, cost.length);
  for (let j = 0; j < cost.length; j++) {
    glpk.glp_set_col_bnds(problem, j + 1, boundKind(lower[j], upper[j]), lower[j], upper[j]);
    glpk.glp_set_obj_coef(problem, j + 1, cost[j]);
  }
  if (rowLower.length > 0) glpk.glp_add_rows(problem, rowLower.length);
  for (let i = 0; i < rowLower.length; i++) {
    glpk.glp_set_row_bnds(problem, i + 1, boundKind(rowLower[i], rowUpper[i]), rowLower[i], rowUpper[i]);
  }
  loadMatrix(glpk, problem, program);
  return problem;
}

/** One block holds the entries, the rows and the columns, each with an unused first element. */
function loadMatrix(glpk: GlpkModule, problem: number, { pattern, entries }: LinearProgram): void {
  const length = entries.length + 1;
  const address = glpk.malloc(16 * length);
  if (address === 0) throw new WebAssembly.RuntimeError('GLPK is out of memory');
  new Float64Array(glpk.memory.buffer, address, length).set(entries, 1);
  const indices = new Int32Array(glpk.memory.buffer, address + 8 * length, 2 * length);
  rowIndices(pattern).forEach((i, p) => {
    indices[p + 1] = i + 1;
    indices[length + p + 1] = pattern.columns[p] + 1;
  });
  glpk.glp_load_matrix(problem, entries.length, address + 8 * length, address + 12 * length, address);
  glpk.free(address);
}

function runSimplex(
  glpk: GlpkModule,
  problem: number,
  program: LinearProgram,
  { method, tolerance }: SimplexSettings,
  timeLimit: number,
): Claim['status'] {
  const parameters = glpk.get_glp_smcp(iterationLimit(program), GLP.MSG_ON, milliseconds(timeLimit), 0);
  const { buffer } = glpk.memory;
  new Int32Array(buffer, parameters + SIMPLEX_PARAMETER.method, 1)[0] = method === 'primal' ? GLP.PRIMAL : GLP.DUALP;
  new Float64Array(buffer, parameters + SIMPLEX_PARAMETER.tolerances, 3).set([
    tolerance,
    tolerance,
    Math.min(tolerance, PIVOT_TOLERANCE),
  ]);
  const code = glpk.glp_simplex(problem, parameters);
  glpk.free(parameters);
  if (code !== 0) return code === GLP.ETMLIM ? 'limit' : 'failed';
  const status = glpk.glp_get_status(problem);
  if (status === GLP.OPT) return 'optimal';
  return status === GLP.NOFEAS ? 'infeasible' : 'unbounded';
}

function readSearch(
  glpk: GlpkModule,
  problem: number,
  program: LinearProgram,
  code: number,
  progress: string,
): Omit<Claim, 'iterations'> {
  const [, printedBound, open = 0, closed = 0] = TREE_LINE.exec(progress) ?? [];
  const nodes = Number(open) + Number(closed);
  const state = glpk.glp_mip_status(problem);
  if (state === GLP.NOFEAS) return { status: 'infeasible', nodes };
  const hasPoint = state === GLP.OPT || state === GLP.FEAS;
  const x = hasPoint ? program.cost.map((_, j) => glpk.glp_mip_col_val(problem, j + 1)) : undefined;
  if (state === GLP.OPT) return { status: 'optimal', x, bound: glpk.glp_mip_obj_val(problem), nodes };
  const logged = Number(printedBound);
  const bound = Number.isNaN(logged) ? -Infinity : logged - LOG_PRECISION * Math.abs(logged);
  return { status: code === GLP.EMIPGAP ? 'optimal' : code === GLP.ETMLIM ? 'limit' : 'failed', x, bound, nodes };
}
