/** Values and derivatives at many points at once, in float64. */
import { canGenerateCode } from './compile/source.js';
import { javascriptNotation } from './compile/step-text.js';
import type { Step } from './compile/steps.js';
import { statementsOf, stepsFor } from './compile/straight-line.js';
import { tapeKernel } from './compile/tape.js';
import { arrange, derivativeSystem, expressionsOf, type Derivatives, type Order } from './derivative-system.js';
import { InputError } from './errors.js';
import type { Expr, Sym } from './graph.js';
import { checkOptionKeys } from './option-checks.js';

export interface BatchOptions {
  /** 0 for values, 1 to add the Jacobian, and 2, the default, to add the Hessians. */
  readonly order?: Order;
  /** More inputs, after the variables, by which nothing is differentiated. */
  readonly parameters?: readonly Sym[];
}

export function batchSettings(options: BatchOptions): Required<BatchOptions> {
  checkOptionKeys(options, ['order', 'parameters']);
  const { order = 2, parameters = [] } = options;
  return { order, parameters };
}

/** One array for each input, with one entry for each point. A number stands for the same value at every point. */
export type Columns = readonly (ArrayLike<number> | number)[];

type Loop = (inputs: readonly Float64Array[], outputs: readonly Float64Array[], count: number) => void;

/** V8 would leave a longer loop body unoptimized, and so slower than the tape. */
const LONGEST_LOOP = 2000;

function generatedLoop(steps: readonly Step[], inputCount: number, outputCount: number): Loop {
  const notation = javascriptNotation();
  const body = statementsOf(steps, {
    ...notation,
    input: (column) => `inputs${column}[i]`,
    output: (column) => `outputs${column}[i]`,
  });
  const unpack = (array: string, count: number): string[] =>
    Array.from({ length: count }, (_, k) => `const ${array}${k} = ${array}[${k}];`);
  const source = [
    ...unpack('inputs', inputCount),
    ...unpack('outputs', outputCount),
    'for (let i = 0; i < count; i++) {',
    ...body,
    '}',
  ];
  return new Function('custom', `return (inputs, outputs, count) => {\n${source.join('\n')}\n};`)(
    notation.functions,
  ) as Loop;
}

function tapeLoop(steps: readonly Step[], inputCount: number, outputCount: number): Loop {
  const [point, results] = [new Float64Array(inputCount), new Float64Array(outputCount)];
  const index = new Int32Array(Math.max(inputCount, outputCount)).map((_, k) => k);
  const kernel = tapeKernel({ steps, count: 1, index, data: new Float64Array(0) });
  return (inputs, outputs, count) => {
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < inputCount; j++) point[j] = inputs[j][i];
      kernel(point, point, point, results.fill(0), results);
      for (let k = 0; k < outputCount; k++) outputs[k][i] = results[k];
    }
  };
}

function toArrays(columns: Columns, inputs: readonly Sym[]): { arrays: Float64Array[]; count: number } {
  if (columns.length !== inputs.length) {
    throw new InputError(
      `${columns.length} columns were given for ${inputs.length} inputs`,
      `Give one each for ${inputs.join(', ')}`,
    );
  }
  const count = columns.find((column) => typeof column !== 'number')?.length ?? 1;
  const arrays = columns.map((column, j) => {
    if (typeof column === 'number') return new Float64Array(count).fill(column);
    if (column.length === count) return column instanceof Float64Array ? column : Float64Array.from(column);
    throw new InputError(
      `${inputs[j]} has ${column.length} values, but an earlier column has ${count}`,
      'Give columns of one length',
    );
  });
  return { arrays, count };
}

/** A function from columns of the inputs to a column for each output. */
export function compileColumns(outputs: readonly Expr[], inputs: readonly Sym[]): (columns: Columns) => Float64Array[] {
  const steps = stepsFor(outputs, inputs);
  const loop = (steps.length <= LONGEST_LOOP && canGenerateCode() ? generatedLoop : tapeLoop)(
    steps,
    inputs.length,
    outputs.length,
  );
  return (columns) => {
    const { arrays, count } = toArrays(columns, inputs);
    const results = outputs.map(() => new Float64Array(count));
    loop(arrays, results, count);
    return results;
  };
}

/**
 * Compiles expressions and their derivatives into one loop over points. In the result, the two halves of a Hessian
 * share their arrays, and so do all entries that are always zero.
 */
export function compileBatch(
  rows: readonly Expr[],
  variables: readonly Sym[],
  options: BatchOptions = {},
): (columns: Columns) => Derivatives<Float64Array> {
  const { order, parameters } = batchSettings(options);
  const system = derivativeSystem(rows, variables, order);
  const evaluate = compileColumns(expressionsOf(system), [...variables, ...parameters]);
  return (columns) => {
    const results = evaluate(columns);
    let zeros: Float64Array | undefined;
    return arrange(system, order, results, () => (zeros ??= new Float64Array(results[0].length)));
  };
}
