import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CurvatureProver } from '../../ad/curvature/prover.js';
import { evaluate } from '../../ad/evaluate.js';
import { seededRandom } from '../../src/solvers/random.js';
import { boxOf } from '../../formulations/model/values.js';
import { modelOf } from './support.js';

function analyse(text) {
  const model = modelOf(`
parameters: {two: 2}
variables: {x: {lower: -3, upper: 4}, y: {lower: -2, upper: 2}, p: {lower: 0, upper: 5}, q: {lower: 0.5, upper: 3}}
minimize: "${text}"`);
  const box = boxOf(model);
  const { expr } = model.objective!;
  return { expr, box, ...new CurvatureProver((node) => box.get(node)).shapeOf(expr) };
}

const CONVEX = [
  'x^2 + exp(y) - log(q)',
  'x^two',
  'p^3',
  '1 / q',
  'two / (1 + p)',
  'exp(x^2)',
  '(abs(x) + y^2)^1.5',
  'max(x, y^2, -log(p))',
  '-min(x, sqrt(p))',
  'x^2 - 2 * x * y + y^2',
  'x * (4 * x + 3 * y) + y * (3 * y - p) + p^2 + exp(q)',
  '(x + 1) * (x - 2)',
  '(x + y + p)^2 + (x - y)^2 - 2 * p * y - 2 * y^2 + y^2 + p^2',
  'sqrt(x^2 + (y - 1)^2 + 1)',
  'sqrt(x^2 - x * y + y^2)',
  '(x^4 + y^4)^0.25',
  'log(exp(x) + 2 * exp(y^2) + 1)',
  '1 / (p * q)',
  'p^2 / q',
  'p^3 * q^(-1.5)',
  '-sqrt(p * q)',
  '-p^0.3 * q^0.7',
  '(x^2 + y^2) / q',
  'q * exp(x / q)',
  '-q * log(1 + p / q)',
  'p * log(p)',
  'p * log(p / q)',
  'xlogx(p)',
  '-q / (1 + q)',
  'p * exp(p)',
  '(2 * x + 2 * y + 20) / (x + y + 6)',
  '2^x',
  '-log(1 - x^2)',
  '-sin(q)',
  'log(2 / (p + q))',
  'log(exp(p) / sqrt(q))',
];
const NEITHER = [
  'x * y',
  'p * q',
  'x^3',
  '1 / x',
  'x^2 - 2.0000001 * x * y + y^2',
  'sqrt(x^2 - 1)',
  '(x^2 - 1)^1.5',
  '(x^2 - 1)^2',
  'log(x^2 + 1)',
  'log(x^2)',
  '1 / x^2',
  'p / q',
  'p^0.6 * q^0.6',
  'p^2 / q^1.5',
  'x^2 / y',
  'exp(-x^2)',
  'sin(x)',
  'log(exp(x) - 1 + exp(y))',
  'abs(x^2 - 1)',
  'y * exp(x / y)',
  'q * exp(x / q + y)',
  'x^2 - 2 * sqrt(x^2)',
  'floor(x)',
  'sqrt(abs(x))',
  '(p^0.5 + x^2)^2',
];

test.each(CONVEX)('%s is convex', (text) => {
  expect(analyse(text)).toMatchObject({ isConvex: true });
  expect(analyse(`-(${text})`)).toMatchObject({ isConcave: true });
});

test.each(NEITHER)('%s is neither convex nor concave', (text) => {
  expect(analyse(text)).toMatchObject({ isConvex: false, isConcave: false });
});

test('what is proved convex is defined between its points and lies below its chords', () => {
  const unary = [
    'exp(#)',
    'log(#)',
    'sqrt(#)',
    'abs(#)',
    '(#)^2',
    '(#)^3',
    '(#)^1.5',
    '(#)^(-1)',
    '(#)^(-2)',
    '(#)^0.3',
    '-(#)',
    '(# + 1)',
    '(# - 2)',
    'xlogx(#)',
    'tanh(#)',
    'asin(#)',
    'cos(#)',
    'cosh(#)',
  ];
  const binary = ['(# + #)', '(# - #)', '(# * #)', '(# / #)', 'max(#, #)', 'min(#, #)'];
  const { text } = fc.letrec((tie) => ({
    text: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      fc.constantFrom('x', 'y', 'p', 'q', 'q', 'p'),
      fc.tuple(fc.constantFrom(...unary), tie('text')).map(([form, a]) => form.replace('#', a)),
      fc
        .tuple(fc.constantFrom(...binary), tie('text'), tie('text'))
        .map(([form, a, b]) => form.replace('#', a).replace('#', b)),
    ),
  }));
  const random = seededRandom(3);
  let proved = 0;
  const property = fc.property(text, (source) => {
    let shape;
    try {
      shape = analyse(source);
    } catch (error) {
      return fc.pre(error.name !== 'InputError') ?? expect.unreachable(error);
    }
    const { expr, box, isConvex, isConcave } = shape;
    if (isConvex === isConcave) return;
    proved++;
    const draw = () =>
      new Map([...box].map(([symbol, { lower, upper }]) => [symbol, lower + random() * (upper - lower)]));
    for (let k = 0; k < 30; k++) {
      const [a, b] = [draw(), draw()];
      const chord = (evaluate(expr, a) + evaluate(expr, b)) / 2;
      if (!Number.isFinite(chord)) continue;
      const excess = evaluate(expr, (symbol) => (a.get(symbol) + b.get(symbol)) / 2) - chord;
      if (!((isConvex ? excess : -excess) <= 1e-9 * (1 + Math.abs(chord))))
        expect.unreachable(`${source} is off by ${excess}`);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
  expect(proved).toBeGreaterThan(50);
});
