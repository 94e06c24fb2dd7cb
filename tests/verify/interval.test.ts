import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, div, exact, exp, log, mul, sub, type Interval } from '../../src/verify/interval.js';

const Precise = Decimal.clone({ precision: 60 });
/** The double's own value, not its shortest decimal. */
const precise = (x: number) => new Precise(x.toPrecision(60));
const doubles = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const SETTINGS = { seed: 754, numRuns: 150 };

function expectEncloses({ lo, hi }: Interval, value: Decimal, width: number) {
  expect(precise(lo).lte(value) && precise(hi).gte(value), `${value} in [${lo}, ${hi}]`).toBe(true);
  expect(hi - lo).toBeLessThanOrEqual(width);
}

test('the four operations enclose the exact result', () => {
  const property = fc.property(doubles(-1e100, 1e100), doubles(1e-100, 1e100), (a, b) => {
    for (const [operation, name] of [
      [add, 'add'],
      [sub, 'sub'],
      [mul, 'mul'],
      [div, 'div'],
    ] as const) {
      const value = precise(a)[name](precise(b));
      expectEncloses(operation(exact(a), exact(b)), value, 2e-15 * Math.abs(value.toNumber()) + 1e-170);
    }
  });
  fc.assert(property, SETTINGS);
});

test('log encloses the logarithm tightly', () => {
  const property = fc.property(fc.oneof(doubles(1e-250, 1e300), doubles(0.69, 1.41)), (x) =>
    expectEncloses(log(exact(x)), precise(x).ln(), 5e-15 * Math.max(1, Math.abs(Math.log(x)))),
  );
  fc.assert(property, { ...SETTINGS, examples: [[1], [0.7], [1.4], [2]] });
  expectEncloses(log({ lo: 1, hi: 3 }), precise(3).ln(), 2.1);
});

test('exp encloses the exponential tightly', () => {
  const property = fc.property(fc.integer({ min: -600e6, max: 600e6 }), fc.constantFrom(1e-6, 1e-8), (whole, unit) => {
    const x = whole * unit;
    expectEncloses(exp(exact(x)), precise(x).exp(), 5e-15 * (1 + Math.abs(x)) * Math.exp(x));
  });
  fc.assert(property, SETTINGS);
  expectEncloses(exp(exact(-600.1)), precise(-600.1).exp(), 1e-260);
});

test('overflow and arguments outside a domain give no finite bound', () => {
  const results = [
    log(exact(0)),
    log(exact(-1)),
    exp(exact(1e4)),
    div(exact(1), { lo: -1, hi: 1 }),
    mul(exact(1e200), exact(1e200)),
  ];
  expect(results.filter(({ lo, hi }) => Number.isFinite(lo) || Number.isFinite(hi))).toEqual([]);
});
