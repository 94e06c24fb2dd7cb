/** The bridge to TensorFlow.js. Its arithmetic is float32, about 7 digits, so no solver uses it. */
import type * as Tf from '@tensorflow/tfjs-core';
import { batchSettings, type BatchOptions, type Columns } from './batch.js';
import { arrange, derivativeSystem, expressionsOf, type Derivatives } from './derivative-system.js';
import { gradient } from './differentiate.js';
import { InputError } from './errors.js';
import { lookUp } from './evaluate.js';
import type { Expr, Operator, Sym } from './graph.js';
import type { OperatorName } from './operators.js';
import { fold } from './traverse.js';

type Tensor = Tf.Tensor;
type Rules = Readonly<Record<OperatorName, (...args: Tensor[]) => Tensor>>;

/** Uses the backend that the user registered, and otherwise the one for the CPU. */
async function loadTensorFlow(): Promise<typeof Tf> {
  const loaded = await import('@tensorflow/tfjs-core');
  const tf = ('default' in loaded ? loaded.default : loaded) as typeof Tf;
  if (tf.engine().backendNames().length === 0) {
    // Keeps the CPU backend from printing its banner.
    tf.enableProdMode();
    await import('@tensorflow/tfjs-backend-cpu');
  }
  await tf.ready();
  return tf;
}

function rulesFor(tf: typeof Tf): Rules {
  const { mul, div, pow, exp, log, sqrt, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = tf;
  const { asinh, acosh, atanh, abs, sign, floor, ceil, minimum: min, maximum: max } = tf;
  const zeroWhere = (condition: Tensor, otherwise: Tensor): Tensor => tf.where(condition, 0, otherwise);
  // prettier-ignore
  return {
    mul, div, pow, exp, log, sqrt, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, asinh, acosh, atanh,
    abs, sign, floor, ceil, min, max,
    log10: (x) => mul(log(x), Math.LOG10E),
    xlogx: (x) => zeroWhere(tf.equal(x, 0), mul(x, log(x))),
    step: (x) => tf.step(x),
    ifelse: (c, a, b) => tf.where(tf.greater(c, 0), a, tf.where(tf.lessEqual(c, 0), b, c)),
    gate: (a, b) => zeroWhere(tf.logicalOr(tf.equal(a, 0), tf.equal(b, 0)), mul(a, b)),
  };
}

/** Evaluates expressions on tensors that broadcast to one shape. Call it inside `tidy`. */
class TensorEvaluator {
  private readonly rules: Rules;

  constructor(
    readonly tf: typeof Tf,
    private readonly inputs: readonly Sym[],
  ) {
    this.rules = rulesFor(tf);
  }

  shapeOf(tensors: readonly Tensor[]): number[] {
    return tensors.reduce<number[]>(
      (shape, tensor) => this.tf.broadcast_util.assertAndGetBroadcastShape(shape, tensor.shape),
      [],
    );
  }

  evaluate(outputs: readonly Expr[], tensors: readonly Tensor[]): Tensor[] {
    const { tf, inputs } = this;
    if (tensors.length !== inputs.length) {
      throw new InputError(
        `${tensors.length} tensors were given for ${inputs.length} inputs`,
        `Give one each for ${inputs.join(', ')}`,
      );
    }
    const given = new Map(inputs.map((each, j) => [each, tf.cast(tensors[j], 'float32')]));
    const results = fold<Tensor>(outputs, (node, operands) => {
      if (node.kind === 'constant') return tf.scalar(node.value);
      if (node.kind === 'symbol') return lookUp(given, node);
      if (node.kind === 'application') {
        return node.operator.code
          ? this.rules[node.operator.name as OperatorName](...operands)
          : this.pointwise(node.operator, operands);
      }
      const terms = operands.map((operand, i) =>
        node.coefficients[i] === 1 ? operand : tf.mul(operand, node.coefficients[i]),
      );
      return [...terms, ...(node.offset === 0 ? [] : [tf.scalar(node.offset)])].reduce((a, b) => tf.add(a, b));
    });
    const shape = this.shapeOf(tensors);
    return results.map((result) => tf.broadcastTo(result, shape));
  }

  /** A user's operator is a JavaScript function, so it runs on the CPU. */
  private pointwise(operator: Operator, operands: readonly Tensor[]): Tensor {
    const shape = this.shapeOf(operands);
    const arrays = operands.map((operand) => this.tf.broadcastTo(operand, shape).dataSync());
    return this.tf.tensor(
      Float32Array.from(arrays[0], (_, i) => operator.value(...arrays.map((array) => array[i]))),
      shape,
    );
  }
}

/** With m rows, n variables and inputs of the shape S: S + [m], S + [m, n] and S + [m, n, n]. The caller disposes them. */
export type TensorDerivatives = { values: Tensor; jacobian?: Tensor; hessians?: Tensor };

/** Like `compileBatch`, with one tensor for each variable and then each parameter going in, and tensors coming out. */
export async function compileTensors(
  rows: readonly Expr[],
  variables: readonly Sym[],
  options: BatchOptions = {},
): Promise<(inputs: readonly Tensor[]) => TensorDerivatives> {
  const { order, parameters } = batchSettings(options);
  const system = derivativeSystem(rows, variables, order);
  const evaluator = new TensorEvaluator(await loadTensorFlow(), [...variables, ...parameters]);
  const { tf } = evaluator;
  return (inputs) =>
    tf.tidy(() => {
      const shape = evaluator.shapeOf(inputs);
      const zero = tf.zeros(shape);
      const parts: Derivatives<Tensor> = arrange(
        system,
        order,
        evaluator.evaluate(expressionsOf(system), inputs),
        () => zero,
      );
      const stack = (tensors: Tensor[]): Tensor => tf.stack(tensors, shape.length);
      return {
        values: stack(parts.values),
        ...(order >= 1 && { jacobian: stack(parts.jacobian.map(stack)) }),
        ...(order >= 2 && { hessians: stack(parts.hessians.map((matrix) => stack(matrix.map(stack)))) }),
      };
    });
}

/** Every intermediate tensor lives until its slice ends, so long columns go in slices. */
const POINTS_PER_SLICE = 65_536;

/** Like `compileColumns`, computed by TensorFlow.js in float32. */
export async function compileTensorColumns(
  outputs: readonly Expr[],
  inputs: readonly Sym[],
): Promise<(columns: Columns) => Float64Array[]> {
  const evaluator = new TensorEvaluator(await loadTensorFlow(), inputs);
  const { tf } = evaluator;
  return (columns) => {
    const arrays = columns.map((column) => (typeof column === 'number' ? column : Float32Array.from(column)));
    const count = arrays.find((array) => typeof array !== 'number')?.length ?? 1;
    const results = outputs.map(() => new Float64Array(count));
    for (let start = 0; start < count; start += POINTS_PER_SLICE) {
      tf.tidy(() => {
        const slices = arrays.map((array) =>
          tf.tensor(typeof array === 'number' ? array : array.subarray(start, start + POINTS_PER_SLICE)),
        );
        evaluator.evaluate(outputs, slices).forEach((tensor, k) => results[k].set(tensor.dataSync(), start));
      });
    }
    return results;
  };
}

/** The expression as an operation on tensors, one for each variable, whose gradient in TensorFlow.js is our exact one. */
export async function tensorOperation(expr: Expr, variables: readonly Sym[]): Promise<(...inputs: Tensor[]) => Tensor> {
  const evaluator = new TensorEvaluator(await loadTensorFlow(), variables);
  const { tf } = evaluator;
  const slopes = gradient(expr, variables);
  return tf.customGrad((...args) => {
    const inputs = args.slice(0, -1) as Tensor[];
    (args.at(-1) as Tf.GradSaveFunc)(inputs);
    // An input that was broadcast collects the slopes of all its copies.
    const collect = (slope: Tensor, { shape }: Tensor): Tensor =>
      tf.reshape(tf.sum(slope, tf.broadcast_util.getReductionAxes(shape, slope.shape)), shape);
    return {
      value: tf.tidy(() => evaluator.evaluate([expr], inputs)[0]),
      gradFunc: (upstream: Tensor, saved: Tensor[]) =>
        tf.tidy(() => evaluator.evaluate(slopes, saved).map((slope, j) => collect(tf.mul(upstream, slope), saved[j]))),
    };
  });
}
