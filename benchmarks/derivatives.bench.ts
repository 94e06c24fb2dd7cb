/** The cost of derivatives against values and against the tape, and how the core grows with the model. */
import { compileFunctions } from '../ad/compile/compile.js';
import type { SmoothFunctions } from '../ad/compile/functions.js';
import { parameterValues } from '../formulations/model/values.js';
import { Model, expr, rel, sum, type Sym } from '../src/index.js';
import { Budget } from '../src/solvers/budget.js';
import { programOf, type ModelProgram } from '../src/solvers/model-program.js';
import { solveNonlinear } from '../src/solvers/nonlinear/interior-point.js';
import { peakMegabytes, printTable, printTargets, secondsPerCall, timed } from './measure.js';

/** A damped pendulum driven to rest, by the trapezoid rule: angle, speed and torque at each point. */
function pendulum(variableCount: number): Model {
  const points = Math.round(variableCount / 3);
  const model = new Model('pendulum');
  const drag = model.parameter('drag', 0.1);
  const h = 10 / points;
  const family = (name: string, options = {}): Sym[] =>
    Array.from({ length: points }, (_, i) => model.variable(`${name}${i}`, options));
  const [angle, speed, torque] = [family('angle'), family('speed'), family('torque', { lower: -0.5, upper: 0.5 })];
  model.fix(angle[0], 2);
  model.fix(speed[0], 0);
  const pull = angle.map((_, i) => expr`${torque[i]} - sin(${angle[i]}) - ${drag} * ${speed[i]}^3`);
  for (let i = 1; i < points; i++) {
    model.constraint(rel`${angle[i]} - ${angle[i - 1]} = ${h / 2} * (${speed[i]} + ${speed[i - 1]})`);
    model.constraint(rel`${speed[i]} - ${speed[i - 1]} = ${h / 2} * (${pull[i]} + ${pull[i - 1]})`);
  }
  model.minimize(sum(angle.map((_, i) => expr`${h} * (${angle[i]}^2 + ${speed[i]}^2 + ${torque[i]}^2)`)));
  return model;
}

function evaluations(functions: SmoothFunctions): { values: () => void; all: () => void } {
  const x = Float64Array.from({ length: functions.variableCount }, (_, j) => Math.sin(j));
  const [values, weights] = [0, 1].map((fill) => new Float64Array(functions.rowCount).fill(fill));
  const [first, second] = [functions.jacobianPattern, functions.hessianPattern].map(
    ({ columns }) => new Float64Array(columns.length),
  );
  return {
    values: () => functions.values(x, values),
    all: () => {
      functions.jacobian(x, values, first);
      functions.hessian(x, weights, second);
    },
  };
}

/** The median time between the first iterations, which leaves out the analysis that comes before them. */
async function secondsPerIteration(program: ModelProgram): Promise<number> {
  const times: number[] = [];
  await solveNonlinear(program, { maxIterations: 8 }, new Budget({ onProgress: () => times.push(performance.now()) }));
  const steps = times.slice(1).map((time, i) => (time - times[i]) / 1000);
  return steps.sort((a, b) => a - b)[steps.length >> 1];
}

const STAGES = ['building', 'compiling', 'one solver iteration'];

async function stageSeconds(variableCount: number): Promise<number[]> {
  const built = await timed(() => pendulum(variableCount));
  const compiled = await timed(() => {
    const program = programOf(built.result);
    const { values, all } = evaluations(program.functions);
    values();
    all();
    return program;
  });
  return [built.seconds, compiled.seconds, await secondsPerIteration(compiled.result)];
}

async function medianStageSeconds(variableCount: number, runs: number): Promise<number[]> {
  const samples: number[][] = [];
  for (let run = 0; run < runs; run++) samples.push(await stageSeconds(variableCount));
  return STAGES.map((_, stage) => samples.map((sample) => sample[stage]).sort((a, b) => a - b)[runs >> 1]);
}

export default async function (): Promise<void> {
  const model = pendulum(10_000);
  const program = programOf(model);
  const rows = [...program.rows.map((row) => row.body), model.objective?.expr ?? expr`0`];
  const symbols = model.variables.map((variable) => variable.symbol);
  const tape = compileFunctions(rows, symbols, { parameters: parameterValues(model), backend: 'tape' });
  const { values, all, onTape } = await secondsPerCall({
    ...evaluations(program.functions),
    onTape: evaluations(tape).all,
  });
  printTable(
    '10,000 variables, microseconds',
    ['values', 'values, Jacobian and Hessian', 'the same on the tape'],
    [[1e6 * values, 1e6 * all, 1e6 * onTape]],
  );

  const small = await medianStageSeconds(10_000, 5);
  const large = await stageSeconds(100_000);
  printTable(
    'Milliseconds',
    ['stage', '10,000 variables', '100,000 variables'],
    STAGES.map((stage, i) => [stage, 1e3 * small[i], 1e3 * large[i]]),
  );
  printTargets([
    ['all derivatives / values', all / values, '<=', 6],
    ['tape / compiled', onTape / all, '>=', 3],
    ...STAGES.map((stage, i): [string, number, '<=', number] => [`growth of ${stage}`, large[i] / small[i], '<=', 15]),
    ['peak memory, MB', peakMegabytes(), '<=', 1024],
  ]);
}
