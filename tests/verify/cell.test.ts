import { expect, test } from 'vitest';
import { Surface, SurfaceTerm } from '../../src/solvers/global/tangent-plane/surface.js';
import { surfacesOf } from '../../src/solvers/global/tangent-plane/system.js';
import { seededRandom } from '../../src/solvers/random.js';
import { halves, linearRange, wholeSimplex, type Box } from '../../src/verify/box.js';
import { cellBoundOf } from '../../src/verify/cell.js';
import { exact } from '../../src/verify/interval.js';
import { readProblem, restrict, type Energy } from '../../src/verify/problem.js';
import { randomFractions, randomMixture } from '../gibbs/mixtures.js';

const holds = ({ lower, upper }: Box, x: readonly number[]) => x.every((xi, i) => lower[i] <= xi && xi <= upper[i]);

/** Cuts at random, and keeps the half with x in it. */
function cellAround(random: () => number, x: number[], cuts: number): Box {
  let box = wholeSimplex(x.length);
  for (let k = 0; k < cuts; k++) {
    const split = k % x.length;
    const at = box.lower[split] + (0.2 + 0.6 * random()) * (box.upper[split] - box.lower[split]);
    box = halves(box, { split, at }).find((half) => holds(half, x))!;
  }
  return box;
}

/** A point on the way from x to a vertex of the cell. */
function pointIn(random: () => number, box: Box, x: number[]): number[] {
  const vertex = [...box.lower];
  let rest = 1 - vertex.reduce((a, b) => a + b);
  for (const i of [...x.keys()].sort(() => random() - 0.5)) {
    const taken = Math.max(0, Math.min(rest, box.upper[i] - box.lower[i]));
    vertex[i] += taken;
    rest -= taken;
  }
  const share = random() < 0.3 ? 1e-12 : random();
  return x.map((xi, i) => share * xi + (1 - share) * vertex[i]);
}

test('the range of a linear form is that of the cut box, not of the whole box', () => {
  const { lo, hi } = linearRange([3, 1, 2].map(exact))({ lower: [0.1, 0.2, 0], upper: [0.5, 0.6, 0.7] });
  expect(lo).toBeCloseTo(0.3 + 0.6 + 0.6, 14);
  expect(hi).toBeCloseTo(1.5 + 0.2 + 0.6, 14);
});

/** The bound with the boldest curvature that the checker accepts, and the least of some samples. */
function boundAndLeast(random: () => number, surface: Surface, energy: Energy, tilt: number): [number, number] {
  const inside = randomFractions(random, surface.size);
  const box = cellAround(random, inside, Math.floor(random() * 5 * surface.size));
  const point = random() < 0.8 ? pointIn(random, box, inside) : randomFractions(random, surface.size);
  surface.evaluate(Float64Array.from(point));
  // A plane that is tangent at the point leaves the bound to the second-order part.
  const plane = surface.gradient.map((potential) => potential + tilt * random());
  const distance = surface.above(plane);
  const cellBound = cellBoundOf(restrict(energy, [...point.keys()], Array.from(plane, exact)));
  const boundWith = (c: number) => cellBound(box, { point, curvature: point.map(() => Math.sinh(c)), multiplier: 0 });
  let [accepted, refused] = [-25, 25];
  for (let k = 0; k < 18; k++) {
    const middle = (accepted + refused) / 2;
    if (boundWith(middle) > -Infinity) accepted = middle;
    else refused = middle;
  }
  const samples = Array.from({ length: 30 }, () => distance.evaluate(Float64Array.from(pointIn(random, box, inside))));
  return [boundWith(accepted), Math.min(...samples)];
}

test('on random mixtures, whatever the hints, no sample lies below the bound', () => {
  const random = seededRandom(11);
  for (let run = 0; run < 150; run++) {
    const mixture = randomMixture(random, 2 + (run % 3));
    const surface = surfacesOf(mixture, [...mixture.feed.keys()]).liquid!;
    const [bound, least] = boundAndLeast(random, surface, readProblem(mixture).liquid, (run % 2) * 0.1);
    expect(bound).toBeLessThanOrEqual(least + 1e-13);
    expect(bound).toBeGreaterThan(-Infinity);
  }
});

test('on one heavy term, where no slack of the others can hide an error, the bound holds and is often tight', () => {
  const random = seededRandom(12);
  let tight = 0;
  for (let run = 0; run < 900; run++) {
    const [a, b, free] = [0, 1, 2].map(() => Float64Array.from([0, 1], () => Math.exp(3 * random())));
    const weight = random() < 0.5 ? 1e4 : -1e4;
    const w = [b, a, free.map((entry) => entry - 6)][run % 3].map((entry) => weight * entry);
    const isLogarithm = random() < 0.7;
    const surface = new Surface(new Float64Array(2), [new SurfaceTerm(w, a, b, isLogarithm)]);
    const term = { w: Array.from(w, exact), a: Array.from(a, exact), b: Array.from(b, exact), isLogarithm };
    const [bound, least] = boundAndLeast(random, surface, { linear: [0, 0].map(exact), terms: [term] }, 0);
    expect(bound).toBeLessThanOrEqual(least + 1e-8);
    if (least < 0 && bound > 1.05 * least) tight++;
  }
  expect(tight).toBeGreaterThan(50);
});
