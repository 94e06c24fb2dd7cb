import { expect, test } from 'vitest';
import { stability } from '../../src/analysis/certify/stability.js';
import { certified, esterSubsystem, example, expected, expectRelative } from './mixtures.js';

test('an unstable feed gives the published least distance', async () => {
  const name = 'propanol-butanol-benzene-water';
  const { distance, moleFractions } = expected(name).feedTangentPlaneMinimum;
  const result = await stability(example(name));
  expect(result).toMatchObject({ status: 'certified', stable: false, phase: 'liquid' });
  expect(result.distance).toBeCloseTo(distance, 6);
  expect(result.distance - result.bound).toBeLessThan(1e-9);
  expectRelative(result.trial.moleFractions, moleFractions, 1e-4);
});

test('a stable composition is proved so, in moles or fractions, with or without absent components', async () => {
  for (const composition of [
    [5, 5, 5, 5],
    [0.5, 0.5, 0, 0],
    [0, 0, 1, 0],
  ]) {
    const result = await stability(example('propanol-butanol-benzene-water'), composition);
    expect(result).toMatchObject({ status: 'certified', stable: true, distance: 0 });
  }
});

test('a feed that gains only 1e-6 by splitting is unstable', async () => {
  expect((await stability(example('propanol-butanol-water-plait'))).stable).toBe(false);
});

test('each phase of a certified state is stable', async () => {
  const mixture = example('butanol-dibutyl-ether-water-vapor');
  for (const { kind, moles } of (await certified(mixture)).phases) {
    const result = await stability(mixture, moles);
    expect(result.phase).toBe(kind);
    expect(result.bound).toBeGreaterThan(-1e-9);
  }
});

test('a superheated liquid is unstable to its vapor', async () => {
  const mixture = esterSubsystem([0, 3], 380);
  expect(await stability(mixture)).toMatchObject({ phase: 'vapor', stable: true });
  expect(await stability(mixture, undefined, { phase: 'liquid' })).toMatchObject({
    stable: false,
    trial: { kind: 'vapor' },
  });
});

test('a stopped search claims nothing about a stable feed', async () => {
  const result = await stability(example('propanol-butanol-benzene-water-stable'), undefined, { timeLimit: 0 });
  expect(result).toMatchObject({ status: 'limit', stable: null });
});

test.each([
  [[1, 2, 3], {}, 'has 3 entries, not 2'],
  [[1, -1], {}, 'has -1 of water'],
  [[0, 0], {}, 'all zero'],
  [[1, 1], { phase: 'vapor' }, 'no phase of the kind "vapor"'],
] as const)('%j with %j is refused', async (composition, options, message) => {
  await expect(stability(example('toluene-water'), composition, options)).rejects.toThrow(message);
});
