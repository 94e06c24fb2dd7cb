/** A million points through the compiled loop, a loop written by hand, and TensorFlow.js. */
import { derivativeSystem, expressionsOf } from '../ad/derivative-system.js';
import { compileTensorColumns } from '../ad/tensor.js';
import { compileBatch, expr, symbol } from '../src/index.js';
import { bestSeconds, printTable, printTargets } from './measure.js';

const POINTS = 1_000_000;

/** f = x^2 log(y) + exp(x y), with its gradient and Hessian. */
function byHand(xs: Float64Array, ys: Float64Array): Float64Array[] {
  const results = Array.from({ length: 6 }, () => new Float64Array(xs.length));
  const [f, fx, fy, fxx, fxy, fyy] = results;
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i];
    const y = ys[i];
    const logY = Math.log(y);
    const growth = Math.exp(x * y);
    const ratio = x / y;
    f[i] = x * x * logY + growth;
    fx[i] = 2 * x * logY + y * growth;
    fy[i] = x * (ratio + growth);
    fxx[i] = 2 * logY + y * y * growth;
    fxy[i] = 2 * ratio + (1 + x * y) * growth;
    fyy[i] = x * x * growth - ratio * ratio;
  }
  return results;
}

export default async function (): Promise<void> {
  const [x, y] = [symbol('x'), symbol('y')];
  const f = expr`${x}^2 * log(${y}) + exp(${x} * ${y})`;
  const [xs, ys] = [0, 1].map((phase) => Float64Array.from({ length: POINTS }, (_, i) => 1.5 + Math.sin(i + phase)));
  const compiled = compileBatch([f], [x, y]);
  const onTensors = await compileTensorColumns(expressionsOf(derivativeSystem([f], [x, y])), [x, y]);
  const hand = await bestSeconds(() => byHand(xs, ys), 15);
  const loop = await bestSeconds(() => compiled([xs, ys]), 15);
  const tensors = await bestSeconds(() => onTensors([xs, ys]));
  const times = Object.entries({ 'by hand': hand, compileBatch: loop, 'tfjs, CPU, float32': tensors });
  printTable(
    'Value, gradient and Hessian at a million points',
    ['method', 'ms', 'over by hand'],
    times.map(([name, seconds]) => [name, 1e3 * seconds, seconds / hand]),
  );
  printTargets([['compiled / by hand', loop / hand, '<=', 1.5]]);
}
