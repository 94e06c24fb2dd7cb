import Decimal from 'decimal.js';
import fc from 'fast-check';

export const Precise = Decimal.clone({ precision: 60 });

const UNARY = 'exp log log10 sqrt sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh abs xlogx neg'.split(' ');
const leaf = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom('x', 'y', 'z') },
  { weight: 1, arbitrary: fc.constantFrom(0.25, 0.5, 1, 2, 3, -1.5) },
);

/** A formula as nested lists, such as ['+', 'x', ['sin', 'y']]. It owes nothing to the graph under test. */
export function formulas(depth = 4) {
  if (depth === 0) return leaf;
  const inner = formulas(depth - 1);
  return fc.oneof(
    { weight: 1, arbitrary: leaf },
    { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...UNARY), inner) },
    { weight: 6, arbitrary: fc.tuple(fc.constantFrom(...'+ - * * / ^ min max atan2'.split(' ')), inner, inner) },
    { weight: 2, arbitrary: fc.tuple(fc.constant('^'), inner, fc.constantFrom(2, 3, -1, -2, 0.5, 2.5, 0.3)) },
  );
}

export const points = fc
  .tuple(...[0, 1, 2].map(() => fc.integer({ min: 100, max: 900 })))
  .map(([x, y, z]) => ({ x: x / 997, y: y / 613, z: z / 419 - 0.9 }));

export function textOf(formula) {
  if (!Array.isArray(formula)) return `(${formula})`;
  const [name, ...args] = formula;
  const texts = args.map(textOf);
  if (name === 'neg') return `(-${texts[0]})`;
  return name.length === 1 ? `(${texts.join(name)})` : `${name}(${texts.join(', ')})`;
}

/** A float's exact value, to the working precision. */
export const exactly = (value) => new Precise(value.toPrecision(60));

const METHODS = { '+': 'plus', '-': 'minus', '*': 'times', '/': 'div', '^': 'pow', log: 'ln' };

export function preciseOperation(name, [a, b]) {
  if (name === 'xlogx') return a.isZero() ? a : a.times(a.ln());
  if (name === 'log10') return a.log(10);
  if (['min', 'max', 'atan2'].includes(name)) return Precise[name](a, b);
  return a[METHODS[name] ?? name](b);
}

/** The value in 60 digits; NaN if any part is undefined or so large that float64 loses the rest. */
export function preciseValue(formula, point) {
  if (typeof formula === 'number') return exactly(formula);
  if (typeof formula === 'string') return point[formula];
  const args = formula.slice(1).map((part) => preciseValue(part, point));
  const value = args.some((arg) => arg.isNaN()) ? new Precise(NaN) : preciseOperation(formula[0], args);
  return value.abs().lt(100) ? value : new Precise(NaN);
}

export function isClose(actual, expected, tolerance) {
  return Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected));
}

export function dense({ rowStart, columns }, entries, width) {
  return Array.from({ length: rowStart.length - 1 }, (_, row) => {
    const values = new Array(width).fill(0);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) values[columns[k]] = entries[k];
    return values;
  });
}
