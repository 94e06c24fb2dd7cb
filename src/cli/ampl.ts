/** `symopt STUB -AMPL key=value ...`: the way AMPL, Pyomo and JuMP call a solver. It reads STUB.nl and writes STUB.sol. */
import { existsSync } from 'node:fs';
import { InputError, NotApplicableError } from '../../ad/errors.js';
import { boundsOf } from '../../formulations/model/values.js';
import { solve, type SolveOptions, type SolveResult } from '../analysis/solve.js';
import { checkOutputPath, writeWhole } from '../io/files.js';
import { loadNlProblem } from '../io/nl/load.js';
import { besideNl } from '../io/nl/names.js';
import type { NlProblem } from '../io/nl/read.js';
import { type Answer, dualsOf, writeSol } from '../io/nl/sol.js';
import { claimsSolution, type Status } from '../solvers/status.js';
import { VERSION } from '../version.js';
import { parseAmplOptions } from './ampl-options.js';
import { runInTerminal } from './run.js';

/** AMPL's solve_result_num, whose hundreds say: solved, doubtful, infeasible, unbounded, limit, failure. */
const RESULT_CODES: Readonly<Record<Status, number>> = {
  certified: 0,
  optimal: 0,
  local: 0,
  solved: 0,
  infeasible: 200,
  'locally-infeasible': 201,
  unbounded: 300,
  limit: 400,
  failed: 500,
  'not-applicable': 501,
};

/** Returns 0 once the .sol file is written, whatever it says: callers take any other code for a crash. */
export async function runAmpl(argv: readonly string[]): Promise<number> {
  const [stub, ...settings] = argv.filter((argument) => argument !== '-AMPL');
  if (stub === undefined) throw new InputError('no .nl file is named', 'Run symopt STUB.nl -AMPL');
  const { objective, outputLevel, ...options } = {
    ...parseAmplOptions(process.env.symopt_options ?? ''),
    ...parseAmplOptions(settings.join(' ')),
  };
  const path = /\.nl$/i.test(stub) && !existsSync(`${stub}.nl`) ? stub : `${stub}.nl`;
  const problem = await loadNlProblem(path, { objective });
  const solPath = besideNl(path, 'sol');
  checkOutputPath(solPath, path);

  const quiet = outputLevel === 0;
  const flags = { quiet, timeLimit: options.timeLimit };
  const answer = await runInTerminal(flags, (run) => answerFor(problem, { ...options, ...run }));
  writeWhole(solPath, writeSol(problem.header, { ...answer, x: answer.x ?? standIn(problem, answer) }));
  if (!quiet) process.stdout.write(`${answer.message}\n`);
  return 0;
}

/** ASL's reader skips the result code of a file without a point. After a limit, though, callers would use the point. */
function standIn({ segments }: NlProblem, { code }: Answer): Float64Array | undefined {
  return code === RESULT_CODES.limit ? undefined : segments.start;
}

async function answerFor(problem: NlProblem, options: SolveOptions): Promise<Answer> {
  // A typed model with such bounds has a mistake. A generated one is simply infeasible.
  const { lower, upper } = boundsOf(problem.model);
  const empty = problem.model.variables.findIndex((_, j) => lower[j] > upper[j]);
  if (empty >= 0) return verdict('infeasible', `no value lies within the bounds of variable ${empty + 1}`);
  try {
    return answerOf(problem, await solve(problem.model, options));
  } catch (error) {
    if (error instanceof NotApplicableError) return verdict('not-applicable', error.message);
    throw error;
  }
}

function verdict(status: Status, ...details: (string | false | undefined)[]): Answer {
  return {
    code: RESULT_CODES[status],
    message: [`symopt ${VERSION}: ${status}`, ...details].filter(Boolean).join('; '),
  };
}

function answerOf(problem: NlProblem, result: SolveResult): Answer {
  const { status, objective, bound, reason, iterations, variables, multipliers, boundMultipliers } = result;
  const x = problem.model.variables.map(({ name }) => variables[name]);
  const hasDuals =
    claimsSolution(status) && (objective === null || Object.keys({ ...multipliers, ...boundMultipliers }).length > 0);
  return {
    ...verdict(
      status,
      objective !== null && `objective ${objective}`,
      bound !== null && !claimsSolution(status) && `bound ${bound}`,
      reason,
      `${iterations} iterations of ${result.solver}`,
    ),
    x: x.every(Number.isFinite) ? x : undefined,
    duals: hasDuals ? dualsOf(problem, { constraints: multipliers, bounds: boundMultipliers }) : undefined,
  };
}
