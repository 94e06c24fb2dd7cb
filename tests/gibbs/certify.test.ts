import { describe, expect, test } from 'vitest';
import type { Mixture } from '../../formulations/thermo/mixture.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { checkWitness, lowerBound } from '../../src/verify/duality.js';
import { binaryNrtl, CASES, certified, energyOf, example, expected, expectRelative } from './mixtures.js';

test.each(CASES)('%s is certified with the reference phases', async (name) => {
  const result = await certified(example(name));
  const reference = expected(name);
  expect(Math.abs(result.objective - reference.objective)).toBeLessThan(
    1e-12 * Math.max(1, Math.abs(reference.objective)),
  );
  expect(result.bound).toBeLessThanOrEqual(reference.objective);
  expect(result.objective).toBeGreaterThanOrEqual(reference.objective);
  expect(result.phases).toHaveLength(reference.phases.length);
  for (const { kind, moles } of reference.phases) {
    const phase = result.phases.find((found) => Math.abs(found.moles[0] / moles[0] - 1) < 1e-6)!;
    expect(phase.kind).toBe(kind);
    expectRelative(phase.moles, moles, 1e-9);
  }
  expectRelative(result.chemicalPotentials, reference.chemicalPotentials, 1e-10);
});

describe('hard feeds', () => {
  const onTieLine = async (name: string, share: number) => {
    const mixture = example(name);
    const [a, b] = (await certify(mixture)).phases.map((phase) => phase.moleFractions);
    return { a, b, mixture: { ...mixture, feed: a.map((x, i) => (1 - share) * x + share * b[i]) } };
  };

  test.each([
    ['toluene-water', 1e-6, 1e-8],
    ['toluene-water', 1e-10, 1e-4],
    ['five-component-nrtl', 1e-6, 1e-8],
    ['propanol-butanol-water-plait', 1e-6, 1e-4],
  ])('%s: a phase of %d of the total is found', async (name, share, tolerance) => {
    const { a, b, mixture } = await onTieLine(name, share);
    const { phases } = await certified(mixture);
    expect(phases).toHaveLength(2);
    expectRelative(phases[0].moleFractions, a, 1e-9);
    expectRelative(
      phases[1].moles,
      b.map((x) => x * share),
      tolerance,
    );
  });

  test.each(['toluene-water', 'propanol-butanol-water', 'propanol-butanol-water-plait'])(
    '%s: a feed just outside the binodal stays whole',
    async (name) => {
      const { mixture } = await onTieLine(name, -1e-8);
      expect((await certified(mixture)).phases.map(({ moles }) => moles)).toEqual([mixture.feed]);
    },
  );

  test.each([1e3, 1e9, 1e-12])('a feed scaled by %d scales the answer', async (factor) => {
    const mixture = example('esterification');
    const result = await certified({ ...mixture, feed: mixture.feed.map((moles) => moles * factor) });
    const reference = expected('esterification');
    expectRelative([result.objective], [reference.objective * factor], 1e-13);
    expectRelative(
      result.phases[0].moles,
      reference.phases[0].moles.map((n: number) => n * factor),
      1e-10,
    );
  });

  test('an absent component is left out, and a trace splits by its limiting ratio', async () => {
    const mixture = example('toluene-water-aniline');
    const [absent, small, trace] = await Promise.all(
      [0, 1e-12, 1e-40].map((n) => certified({ ...mixture, feed: [0.5, 0.5, n] })),
    );
    expect(absent.phases.map(({ moles }) => moles[2])).toEqual([0, 0]);
    expect(absent.chemicalPotentials[2]).toBe(-Infinity);
    expectRelative(
      trace.phases.map(({ moles }) => moles[2] * 1e28),
      small.phases.map(({ moles }) => moles[2]),
      1e-9,
    );
  });

  test('a pure feed takes the kind of phase with less energy', async () => {
    const water = { ...example('esterification'), feed: [0, 0, 0, 2] };
    const kinds = async (temperature: number) =>
      (await certified({ ...water, temperature })).phases.map(({ kind }) => kind);
    expect([await kinds(373), await kinds(374)]).toEqual([['liquid'], ['vapor']]);
  });

  test('an insoluble trace forms its own phase, though G cannot show it', async () => {
    const { phases } = await certified({ ...binaryNrtl(60, 60, 0), feed: [1, 1e-20] });
    expectRelative(
      phases.map(({ moles }) => moles[1]),
      [Math.exp(-120), 1e-20],
      1e-9,
    );
  });

  test('a surface that bends very sharply near an edge is proved in few cells', async () => {
    const tau = [
      [0, 14.3, 19.4],
      [-1.37, 0, 12.5],
      [13.2, 19.6, 0],
    ];
    const alpha = [
      [0, 0.551, -0.937],
      [-0.5, 0, 0.303],
      [-0.795, -0.905, 0],
    ];
    const mixture: Mixture = { components: [...'abc'], feed: [1, 1, 1], liquid: { model: 'nrtl', tau, alpha } };
    const { objective, phases } = await certified(mixture, { maxCells: 5000 });
    expect(objective).toBeCloseTo(energyOf(mixture, phases), 9);
  });

  test('a mixture at its critical point is one phase', async () => {
    expect((await certified(binaryNrtl(1, 1, 0))).phases).toHaveLength(1);
  });

  test('four immiscible components give four liquids', async () => {
    const tau = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 0 : 3)));
    const mixture: Mixture = {
      components: [...'abcd'],
      feed: [1, 2, 3, 4],
      liquid: { model: 'nrtl', tau, alpha: 0.2 },
    };
    const purities = (await certified(mixture)).phases.map(({ moleFractions }) => Math.max(...moleFractions));
    expectRelative(purities, Array(4).fill(purities[0]), 1e-12);
  });
});

describe('reactions', () => {
  const gas = (formation: number[], feed: number[], elements: Mixture['elements']): Mixture => ({
    components: formation.map((_, i) => `c${i}`),
    feed,
    pressure: 101325,
    liquid: { model: 'ideal' },
    vapor: { formation },
    elements,
    phases: { liquid: 0 },
  });

  test('a stoichiometric feed leaves its traces in the exact ratio', async () => {
    const { phases } = await certified(gas([0, 0, -92], [2, 1, 0], { H: [2, 0, 2], O: [0, 2, 1] }));
    const oxygen = Math.cbrt(Math.exp(-184) / 4);
    expectRelative(phases[0].moleFractions, [2 * oxygen, oxygen, 1], 1e-12);
  });

  test('the bound allows for a reaction that multiplies the moles', async () => {
    const result = await certified(gas([0, 0], [1, 0], { A: [50, 1] }));
    const [polymer, monomer] = result.phases[0].moleFractions;
    expectRelative([polymer], [monomer ** 50], 1e-12);
    expect(result.phases[0].amount).toBeGreaterThan(10);
    // A plane that is too high by 0.01 per monomer must be paid for by every mole that can form.
    const raised = checkWitness({ ...result.certificate, potentials: [result.certificate!.potentials[0] + 0.01] });
    expect(raised.mostMoles).toBeCloseTo(50, 10);
    expect(lowerBound(raised, Infinity)).toBeLessThan(result.objective);
  });

  test('cells that a long polymer lifts far above the plane close at once', async () => {
    const tau = [
      [0, 3, 2],
      [2, 0, 3],
      [1, 2, 0],
    ];
    const liquid = { model: 'nrtl', tau, alpha: 0.3, formation: [0, -2, 0] } as const;
    const mixture = { components: [...'abc'], feed: [1, 1, 1], liquid, elements: { A: [40, 1, 800] } };
    expect((await certified(mixture, { maxCells: 200 })).phases[0].moleFractions[1]).toBeCloseTo(1, 12);
  });

  test('components that no reaction can make are absent, though their elements are fed', async () => {
    const result = await certified({ ...example('esterification'), feed: [1, 0, 0, 1] });
    expect(result.chemicalPotentials.map(Number.isFinite)).toEqual([true, false, false, true]);
  });

  test('a trace reactant keeps its own balance', async () => {
    const { phases } = await certified({ ...example('esterification'), feed: [1, 1e-30, 0, 0] });
    const [, acid, ester, water] = phases[0].moles;
    expectRelative([acid + ester, water], [1e-30, ester], 1e-12);
  });

  test('atom counts are read as decimals, so proportional rows stay dependent', async () => {
    const { phases } = await certified(gas([0, 0], [3, 0], { C: [0.1, 0.3], H: [0.7, 2.1] }));
    expectRelative([phases[0].moleFractions[1]], [phases[0].moleFractions[0] ** 3], 1e-12);
  });

  test('nearly proportional components do not spoil the balances', async () => {
    const mixture = gas([0, 1, -1], [1, 2, 0.1], { A: [2 / 3, 0.2, 0.2], B: [1, 0.1 + 0.2, 1] });
    const result = await certified(mixture);
    expectRelative([result.objective], [energyOf(mixture, result.phases)], 1e-12);
  });
});

describe('known traps', () => {
  test('with two miscibility gaps, the feed splits across the right one', async () => {
    const { phases } = await certified(binaryNrtl(3, 3, 0.45, 0.2));
    expect(phases.map(({ moleFractions }) => moleFractions[0].toFixed(3))).toEqual(['0.343', '0.058']);
  });

  test('a symmetric feed does not stay at equal phases', async () => {
    expect((await certified(binaryNrtl(2, 2, 0.2))).objective).toBeCloseTo(-0.04106, 5);
  });
});

describe('limits', () => {
  const name = 'five-component-nrtl';

  test.each([{ timeLimit: 0 }, { signal: AbortSignal.abort() }, { maxCells: 100 }])(
    'stopped by %o, it returns a state and a true bound but no certificate',
    async (options) => {
      const result = await certify(example(name), options);
      expect(result).toMatchObject({ status: 'limit', reason: expect.stringContaining('the search') });
      expect(result.certificate).toBeUndefined();
      expect(result.bound).toBeGreaterThan(-3);
      expect(result.bound).toBeLessThan(expected(name).objective);
      expect(result.objective).toBeCloseTo(energyOf(example(name), result.phases), 12);
    },
  );

  test('a gap below rounding is not claimed', async () => {
    const result = await certify(example('toluene-water'), { gap: 1e-17 });
    expect(result).toMatchObject({ status: 'limit', reason: expect.stringContaining('double precision') });
    expect(result.objective - result.bound).toBeLessThan(1e-11);
  });

  test('the recorded bounds rise to the final one, and are reported as they come', async () => {
    const seen: unknown[] = [];
    const { history, bound, nodes } = await certify(example(name), { onProgress: (progress) => seen.push(progress) });
    expect(history.length).toBeGreaterThan(20);
    expect(history.map((entry) => entry.bound)).toEqual(history.map((entry) => entry.bound).sort((a, b) => a - b));
    expect(history.at(-1)).toMatchObject({ iteration: nodes, bound });
    expect(seen).toEqual(expect.arrayContaining([...history]));
  });

  test('a cap that binds goes to another method, which keeps it and gives no certificate', async () => {
    const result = await certify({ ...example('toluene-water'), phases: { liquid: 1 } });
    expect(result).toMatchObject({ status: 'optimal', method: 'falk-soland', phases: [{ kind: 'liquid' }] });
    expect(result.objective).toBeCloseTo(expected('toluene-water').singlePhaseObjective, 10);
    expect(result.certificate).toBeUndefined();
  });

  test('a cap that does not bind is kept in the certificate', async () => {
    const mixture = { ...example('toluene-water'), phases: { liquid: 2 } };
    expect((await certified(mixture)).certificate!.mixture).toEqual(mixture);
  });

  test.each([
    ['butyl-acetate-water', 57],
    ['propanol-butanol-water-plait', 379],
    ['propanol-butanol-benzene-water', 965],
    ['five-component-nrtl', 1200],
    ['five-component-uniquac', 900],
  ])('%s takes at most %d cells', async (each, most) => {
    expect((await certify(example(each))).nodes).toBeLessThanOrEqual(most);
  });
});
