import { factorLu, solveLu } from '../../src/linalg/dense.js';
import { dot } from '../../src/linalg/vectors.js';
import { LinearProgramBuilder } from '../../src/solvers/linear/builder.js';

/** A program from variables and dense rows [coefficients, lower, upper]. */
export function program(variables, rows = []) {
  const builder = new LinearProgramBuilder();
  const indices = variables.map((variable) => builder.addVariable(variable));
  for (const [coefficients, lower, upper] of rows) builder.addRow(indices, coefficients, lower, upper);
  return builder.build();
}

export const binary = (cost = 0) => ({ lower: 0, upper: 1, isInteger: true, cost });

const wholeIn = (random) => (low, high) => low + Math.floor(random() * (high - low + 1));

/** Small whole data, so that ties, degeneracy, infeasibility and unboundedness are all common. */
export function randomProgram(random, { n, m, integers = 0, isBoxed = false }) {
  const whole = wholeIn(random);
  const variables = Array.from({ length: n }, (_, j) => {
    const isOpen = () => !isBoxed && j >= integers && random() < 0.4;
    return {
      lower: isOpen() ? -Infinity : whole(-2, 0),
      upper: isOpen() ? Infinity : whole(0, 3),
      cost: whole(-5, 5),
      isInteger: j < integers,
    };
  });
  const rows = Array.from({ length: m }, () => {
    const side = whole(-6, 6) / 2;
    const sides = [
      [side, side],
      [side - 2, Infinity],
      [-Infinity, side + 2],
      [side - 2, side + 2],
    ][whole(0, 3)];
    return [variables.map(() => (random() < 0.7 ? whole(-4, 4) : 0)), ...sides];
  });
  return { variables, rows };
}

/** The same optimum in other units: rows and continuous variables are scaled by up to 2^bits either way. */
export function rescaled(random, { variables, rows }, bits) {
  const factor = () => 2 ** wholeIn(random)(-bits, bits);
  const units = variables.map(({ isInteger }) => (isInteger ? 1 : factor()));
  return {
    variables: variables.map((v, j) => ({
      ...v,
      lower: v.lower / units[j],
      upper: v.upper / units[j],
      cost: v.cost * units[j],
    })),
    rows: rows.map(([a, lower, upper]) => {
      const r = factor();
      return [a.map((value, j) => value * r * units[j]), lower * r, upper * r];
    }),
  };
}

/** Either-or pairs of rows on three variables: the big-M program, and the plain program of each choice. */
export function randomDisjunctions(random, count, bigM, reach) {
  const whole = wholeIn(random);
  const variables = [0, 1, 2].map(() => ({ lower: 0, upper: reach, cost: whole(0, 5) }));
  const term = () => ({ a: variables.map(() => whole(-3, 3)), side: whole(-9, 4) });
  const pairs = Array.from({ length: count }, () => ({ terms: [term(), term()], cost: whole(-3, 3) }));
  const rows = pairs.flatMap(({ terms: [off, on] }, k) => [
    [[...off.a, ...pairs.map((_, i) => (i === k ? -bigM : 0))], -Infinity, off.side],
    [[...on.a, ...pairs.map((_, i) => (i === k ? bigM : 0))], -Infinity, on.side + bigM],
  ]);
  const choices = Array.from({ length: 2 ** count }, (_, bits) => {
    const chosen = pairs.map(({ terms }, k) => terms[(bits >> k) & 1]);
    const offset = pairs.reduce((sum, { cost }, k) => sum + cost * ((bits >> k) & 1), 0);
    return {
      ...program(
        variables,
        chosen.map(({ a, side }) => [a, -Infinity, side]),
      ),
      offset,
    };
  });
  return { bigM: program([...variables, ...pairs.map(({ cost }) => binary(cost))], rows), choices };
}

/**
 * Binaries that must split m sums exactly, with the misses as the objective: hard for branch and bound (Cornuejols and
 * Dawande, 1999). Optimum 0.
 */
export function marketSplit(random, m, n) {
  const planted = Array.from({ length: n }, () => Math.round(random()));
  const misses = Array.from({ length: 2 * m }, () => ({ lower: 0, cost: 1 }));
  const rows = Array.from({ length: m }, (_, i) => {
    const a = planted.map(() => wholeIn(random)(1, 99));
    const side = a.reduce((sum, value, j) => sum + value * planted[j], 0);
    return [[...a, ...misses.map((_, k) => (k === 2 * i ? 1 : k === 2 * i + 1 ? -1 : 0))], side, side];
  });
  return program([...planted.map(() => binary()), ...misses], rows);
}

/** The least objective over all integer points and all vertices of a boxed program, by brute force. */
export function enumerate({ variables, rows }) {
  const n = variables.length;
  const unit = (j) => variables.map((_, k) => Number(j === k));
  const continuous = variables.flatMap((v, j) => (v.isInteger ? [] : [[unit(j), v.lower, v.upper]]));
  const limits = [...rows, ...continuous];
  const faces = limits.flatMap(([a, ...sides]) => sides.filter(Number.isFinite).map((side) => [a, side]));
  const least = (active, nextFace) => {
    const j = active.length;
    if (j < n && variables[j].isInteger) {
      const values = Array.from(
        { length: variables[j].upper - variables[j].lower + 1 },
        (_, k) => variables[j].lower + k,
      );
      return Math.min(...values.map((value) => least([...active, [unit(j), value]], 0)));
    }
    if (j < n) return Math.min(...faces.slice(nextFace).map((face, k) => least([...active, face], nextFace + k + 1)));
    const [lu, x, pivots] = [
      new Float64Array(active.flatMap(([a]) => a)),
      new Float64Array(active.map(([, side]) => side)),
      new Int32Array(n),
    ];
    if (!factorLu(lu, n, pivots)) return Infinity;
    solveLu(lu, n, pivots, x);
    const isFeasible = limits.every(([a, lower, upper]) => dot(a, x) >= lower - 1e-9 && dot(a, x) <= upper + 1e-9);
    const isWhole = active.every(([a, side]) => Math.abs(dot(a, x) - side) < 1e-9);
    return isFeasible && isWhole
      ? dot(
          variables.map(({ cost }) => cost),
          x,
        )
      : Infinity;
  };
  return least([], 0);
}
