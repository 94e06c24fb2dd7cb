import fc from 'fast-check';
import { expect, test } from 'vitest';
import { balanceMatrix, totalMoles, type PhaseKind } from '../../formulations/thermo/mixture.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { seededRandom } from '../../src/solvers/random.js';
import { certified, energyOf, randomFractions, randomMixture } from './mixtures.js';

const dot = (a: readonly number[], b: readonly number[]) => a.reduce((total, x, i) => total + (x && x * b[i]), 0);

test('random mixtures are certified, and no sampled state or phase lies below the bound', async () => {
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 2, max: 4 }), async (seed, size) => {
    const random = seededRandom(seed);
    const mixture = randomMixture(random, size);
    const result = await certified(mixture);
    const stopped = await certify(mixture, { maxCells: 3 });
    const feed = totalMoles(mixture.feed);
    const totals = mixture.feed.map((_, i) => totalMoles(result.phases.map(({ moles }) => moles[i])));
    for (const row of balanceMatrix(mixture)) {
      expect(Math.abs(dot(row, totals) - dot(row, mixture.feed))).toBeLessThanOrEqual(1e-13 * dot(row, mixture.feed));
    }
    expect(Math.abs(result.objective - energyOf(mixture, result.phases))).toBeLessThan(1e-11 * feed);
    expect(result.objective - result.bound).toBeLessThanOrEqual(1e-9 * feed);
    expect(stopped.bound).toBeLessThanOrEqual(result.objective);

    const anyKind = (): PhaseKind => (mixture.vapor && random() < 0.3 ? 'vapor' : 'liquid');
    for (let sample = 0; sample < 12; sample++) {
      const shares = totals.map(() => randomFractions(random, 2 + (sample % 2)));
      const state = shares[0].map((_, k) => ({ kind: anyKind(), moles: totals.map((n, i) => n * shares[i][k]) }));
      expect(energyOf(mixture, state)).toBeGreaterThanOrEqual(result.bound);

      const near = result.phases[sample % result.phases.length];
      const trials = [
        { kind: anyKind(), moles: randomFractions(random, size).map((x, i) => (totals[i] > 0 ? x : 0)) },
        { kind: near.kind, moles: near.moleFractions.map((x) => x * (1 + 0.05 * random())) },
      ];
      for (const trial of trials) {
        expect(energyOf(mixture, [trial]) - dot(trial.moles, result.chemicalPotentials)).toBeGreaterThan(-1e-9);
      }
    }
  });
  await fc.assert(property, { seed: 1994, numRuns: 120 });
});
