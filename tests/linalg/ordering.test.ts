import { expect, test } from 'vitest';
import { eliminationTree } from '../../src/linalg/ldl/elimination-tree.js';
import { analyzeSymmetric } from '../../src/linalg/factorize.js';
import { adjacencyOf } from '../../src/linalg/graph.js';
import { minimumDegreeOrder } from '../../src/linalg/minimum-degree.js';
import { seeded, symmetric } from './matrices.js';

function factorEntries(size, edges) {
  const graph = adjacencyOf(symmetric(size, edges));
  const order = minimumDegreeOrder(graph);
  expect(order.toSorted().every((value, i) => value === i)).toBe(true);
  return eliminationTree(graph, order).count.reduce((sum, count) => sum + count, 0);
}

test('a tree has no fill', () => {
  const random = seeded(1);
  const edges = Array.from({ length: 999 }, (_, i) => [i + 1, Math.floor(random() * (i + 1))]);
  expect(factorEntries(1000, edges)).toBe(999);
});

test('a dense row goes last', () => {
  const edges = Array.from({ length: 4999 }, (_, i) => [i + 1, 0]);
  expect(factorEntries(5000, edges)).toBe(4999);
});

test('a grid fills far less than its band', () => {
  const side = 60;
  const edges = [];
  for (let k = 0; k < side * side; k++) {
    if (k % side > 0) edges.push([k, k - 1]);
    if (k >= side) edges.push([k, k - side]);
  }
  expect(factorEntries(side * side, edges)).toBeLessThan(0.3 * side ** 3);
});

test('the column counts are those of symbolic elimination', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const size = 2 + seed;
    const edges = Array.from({ length: (1 + (seed % 4)) * size }, () => [0, 0].map(() => Math.floor(random() * size)));
    const graph = adjacencyOf(symmetric(size, edges));
    const { order, count } = eliminationTree(graph, minimumDegreeOrder(graph));
    const neighbors = Array.from(
      { length: size },
      (_, i) => new Set(graph.items.subarray(graph.start[i], graph.start[i + 1])),
    );
    const expected = Array.from(order, (pivot) => {
      for (const i of neighbors[pivot]) {
        neighbors[i].delete(pivot);
        for (const j of neighbors[pivot]) if (j !== i) neighbors[i].add(j);
      }
      return neighbors[pivot].size;
    });
    expect([...count]).toEqual(expected);
  }
});

test('zero diagonals along a chain do not pile up delayed pivots', () => {
  const steps = 5000;
  const triplets = [];
  for (let t = 0; t < steps; t++) {
    const [state, control, row] = [t, steps + 1 + t, 2 * steps + 1 + t];
    triplets.push([control, control, 1], [row, state, -1.01], [row, control, 0.01], [row, state + 1, 1]);
  }
  triplets.push([0, 0, 1], [steps, steps, 1]);
  const matrix = symmetric(3 * steps + 1, triplets);
  const factorization = analyzeSymmetric(matrix);
  expect(factorization.factor(matrix.values)).toEqual({ positive: 2 * steps + 1, negative: steps, zero: 0 });
  expect(factorization.factors.columnStart[matrix.size]).toBeLessThan(3 * matrix.size);
});
