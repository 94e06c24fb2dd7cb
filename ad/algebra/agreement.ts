import { rangesOf } from '../evaluate.js';
import type { Expr } from '../graph.js';
import { interval, type Interval } from '../interval/arithmetic.js';
import { symbolsOf } from '../traverse.js';

const SAMPLES = 120;
const FEWEST_DEFINED_SAMPLES = 8;
const SCALES = [1, 3, 0.05, 40, 1, 1000];
/** Room for the rounding of coefficients, such as 1/3, when an expression is built. */
const COEFFICIENT_ERROR = 1e-13;

/** A scattered but repeatable number in [0, 1). */
function scatter(sample: number, coordinate: number): number {
  return Math.abs(Math.sin(12.9898 * (sample + 1) + 78.233 * (coordinate + 1)) * 43758.5453) % 1;
}

function isBounded({ lower, upper }: Interval): boolean {
  return Number.isFinite(upper - lower);
}

/**
 * Whether `candidate` has the value of `original` wherever that is defined, at points of either sign and of many
 * sizes. Both are enclosed over a tiny box, so that cancellation cannot pass for a difference or hide one.
 */
export function agreesWith(original: Expr, candidate: Expr): boolean {
  const symbols = symbolsOf(original, candidate);
  let defined = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const isSigned = sample >= SAMPLES / 3;
    const box = new Map(
      symbols.map((each, j) => {
        const value = SCALES[sample % SCALES.length] * (isSigned ? 2 * scatter(sample, j) - 1 : scatter(sample, j));
        const margin = COEFFICIENT_ERROR * Math.abs(value);
        return [each, interval(value - margin, value + margin)];
      }),
    );
    const [expected, actual] = rangesOf([original, candidate], box);
    if (!isBounded(expected)) continue;
    const margin = COEFFICIENT_ERROR * Math.abs(expected.lower);
    if (!(actual.lower <= expected.upper + margin && actual.upper >= expected.lower - margin)) return false;
    if (isBounded(actual)) defined++;
  }
  return defined >= FEWEST_DEFINED_SAMPLES;
}
