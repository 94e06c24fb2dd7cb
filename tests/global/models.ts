import { checkPoint } from '../../formulations/model/check.js';
import { randomPoint } from '../../formulations/model/starts.js';
import { parseModel } from '../../src/io/model-file/read.js';

/** A model from bounds by name, an objective to minimize, and constraints. */
export function modelOf(bounds: Record<string, (number | undefined)[]>, minimize?: string, ...constraints: string[]) {
  const variables = Object.fromEntries(
    Object.entries(bounds).map(([name, [lower, upper]]) => [name, { lower, upper }]),
  );
  return parseModel(JSON.stringify({ variables, minimize, constraints }));
}

function drawer(random: () => number) {
  const number = (low = -2, high = 2) => Number((low + (high - low) * random()).toFixed(2));
  const pick = <T>(items: readonly T[]) => items[Math.floor(random() * items.length)];
  const some = (terms: string[]) => terms.filter(() => random() < 0.6).map((term) => `(${number()}) * ${term}`);
  return { number, pick, some };
}

/** Biconvex in (x1, x2, x3) and (y1, y2), with products in the constraints too, and some with other joint terms. */
export function randomBiconvex(random: () => number) {
  const { number, pick, some } = drawer(random);
  const [xs, ys] = [
    ['x1', 'x2', 'x3'],
    ['y1', 'y2'],
  ];
  const bilinear = () => ['0', ...some([...xs, ...ys, ...xs.flatMap((x) => ys.map((y) => `${x} * ${y}`))])].join(' + ');
  const convex = () =>
    pick(['0', '0', 'x1^2', 'exp(y1)', '(x2 - y2)^2', '0.3 * x1^2 * exp(y2)', '0.2 * (x3 * y1 - 1)^2']);
  const bounds = Object.fromEntries([...xs, ...ys].map((name) => [name, [number(-2, 0), number(0.5, 2)]]));
  const constraints = [1, 2].map(() => `${bilinear()} + ${convex()} <= ${number(-1, 2)}`);
  return modelOf(bounds, `${bilinear()} + ${convex()}`, ...constraints, `y1 + x1 <= ${number(0, 2)}`);
}

/** Convex plus separable concave in the objective and in one constraint. */
export function randomSeparableConcave(random: () => number) {
  const { number, pick, some } = drawer(random);
  const names = ['a', 'b', 'c', 'd'];
  const concave = (v: string) =>
    pick([`-${v}^2`, `sqrt(${v})`, `log(1 + ${v})`, `-xlogx(${v})`, `-abs(${v} - 0.7)`, '0']);
  const convex = () => pick(['0', '0', 'exp(a - b)', '0.5 * (a + b - c - 1)^2', 'max(c, d)', 'c * log(c / (d + 1))']);
  const row = () => [convex(), ...some(names), ...names.map((v) => `${number(0.1, 2)} * (${concave(v)})`)].join(' + ');
  const bounds = Object.fromEntries(names.map((name) => [name, [0, number(1, 3)]]));
  return modelOf(bounds, row(), `${row()} <= ${number(-2, 2)}`, `a + b + c + d >= ${number(0.5, 3)}`);
}

/** The least objective among random points that meet the constraints with no tolerance. */
export function leastSampled(model, random: () => number, samples: number): number {
  let least = Infinity;
  for (let k = 0; k < samples; k++) {
    const { violation, objective } = checkPoint(model, randomPoint(model, random));
    if (violation === 0) least = Math.min(least, objective!);
  }
  return least;
}
