import { plainKernels, TILE, type DenseKernels } from '../src/linalg/ldl/dense-kernels.js';
import { analyzeSymmetric } from '../src/linalg/factorize.js';
import { multiplyTriplets } from '../src/linalg/refinement.js';
import { simdKernels } from '../src/linalg/ldl/simd-kernels.js';
import type { SymmetricPattern } from '../src/linalg/symmetric.js';
import { normInf } from '../src/linalg/vectors.js';
import { bestSeconds, printTable } from './measure.js';

type Matrix = SymmetricPattern & { readonly values: Float64Array };
type Add = (i: number, j: number, value: number) => void;

/** A KKT matrix of n variables and m rows, with a barrier diagonal spread over twelve decades. */
function kkt(n: number, m: number, fill: (hessian: Add, jacobian: Add) => void): Matrix {
  const [rows, columns, values]: number[][] = [[], [], []];
  const add: Add = (i, j, value) => {
    rows.push(Math.max(i, j));
    columns.push(Math.min(i, j));
    values.push(value);
  };
  for (let j = 0; j < n; j++) add(j, j, 10 ** (12 * ((j * Math.SQRT2) % 1) - 8));
  fill(add, (i, j, value) => add(n + i, j, value));
  return {
    size: n + m,
    rows: new Int32Array(rows),
    columns: new Int32Array(columns),
    values: new Float64Array(values),
  };
}

/** Two states and a control at each step: many tiny fronts. */
function controlChain(steps: number): Matrix {
  return kkt(3 * steps + 2, 2 * steps, (_, jacobian) => {
    for (let t = 0; t < steps; t++) {
      for (const state of [0, 1]) {
        jacobian(2 * t + state, 3 * t + 3 + state, 1);
        jacobian(2 * t + state, 3 * t + state, -1);
        jacobian(2 * t + state, 3 * t + state + 1, -0.01);
      }
    }
  });
}

/** Flow conservation on a cube of side^3 nodes: large fronts from separators. */
function gridFlow(side: number): Matrix {
  const nodes = side ** 3;
  return kkt(3 * nodes, nodes, (_, jacobian) => {
    for (let node = 0; node < nodes; node++) {
      [1, side, side * side].forEach((stride, axis) => {
        jacobian(node, 3 * node + axis, 1);
        if (Math.floor(node / stride) % side < side - 1) jacobian(node + stride, 3 * node + axis, -1);
      });
    }
  });
}

/** The structure of CUTE's CVXQP1, whose scattered indices give heavy fill and many delayed pivots. */
function scatteredQp(n: number): Matrix {
  return kkt(n, n / 2, (hessian, jacobian) => {
    for (let i = 1; i <= n; i++) {
      const term = [1, 2, 3].map((k) => (k * i - 1) % n);
      for (const j of term) for (const k of term) if (k <= j) hessian(j, k, i / n);
      if (i <= n / 2) [1, 4, 5].forEach((k, index) => jacobian(i - 1, (k * i - 1) % n, index + 1));
    }
  });
}

const RUNS = 5;
const PHASES = ['analyse', 'factor', 'solve'] as const;

type Figures = Record<(typeof PHASES)[number] | 'rows' | 'residual', number>;

const milliseconds = async (work: () => unknown): Promise<number> => 1000 * (await bestSeconds(work, RUNS));

async function measure(matrix: Matrix): Promise<Figures> {
  const factorization = analyzeSymmetric(matrix);
  const x = new Float64Array(matrix.size).fill(1);
  const [b, product] = [x.slice(), x.slice()];
  multiplyTriplets(matrix, matrix.values, x, b);
  const analyse = await milliseconds(() => analyzeSymmetric(matrix));
  const factor = await milliseconds(() => factorization.factor(matrix.values));
  const solve = await milliseconds(() => {
    x.set(b);
    factorization.solve(x);
  });
  multiplyTriplets(matrix, matrix.values, x, product);
  return { rows: matrix.size, analyse, factor, solve, residual: normInf(product.map((y, i) => y - b[i])) / normInf(b) };
}

function stripMilliseconds(kernels: DenseKernels): Promise<number> {
  return milliseconds(() => {
    for (let k = 0; k < 1000; k++) kernels.subtractStrip(0, 100 * TILE, 2000, 12000, 24, 100);
  });
}

export default async function (): Promise<void> {
  const results = {
    'long chain': await measure(controlChain(40000)),
    'short chain': await measure(controlChain(4000)),
    'grid flow': await measure(gridFlow(25)),
    'scattered QP': await measure(scatteredQp(5000)),
  };
  const columns = ['rows', ...PHASES, 'residual'] as const;
  printTable(
    `Milliseconds, least of ${RUNS}; the residual is relative, before refinement`,
    ['matrix', ...columns],
    Object.entries(results).map(([matrix, figures]) => [matrix, ...columns.map((column) => figures[column])]),
  );
  for (const phase of PHASES) {
    const growth = results['long chain'][phase] / results['short chain'][phase];
    console.log(`${phase}: ${growth.toFixed(1)} times the time for 10 times the rows`);
  }
  const simd = simdKernels(20000);
  if (!simd) return;
  const speedUp = (await stripMilliseconds(plainKernels(20000))) / (await stripMilliseconds(simd));
  console.log(`SIMD tiles: ${speedUp.toFixed(1)} times as fast as plain ones`);
}
