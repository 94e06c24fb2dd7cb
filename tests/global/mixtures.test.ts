import { describe, expect, test } from 'vitest';
import { certify } from '../../src/analysis/certify/certify.js';
import { compareMixture } from '../../src/analysis/certify/compare-mixture.js';
import { seededRandom } from '../../src/solvers/random.js';
import { binaryNrtl, energyOf, example, expected, expectRelative, randomMixture } from '../gibbs/mixtures.js';
import { examplePath } from '../support/cases.js';
import { symopt } from '../support/cli.js';

const THREE_LIQUIDS = 'glycol-lauryl-alcohol-nitromethane';
const methodFor = ({ liquid }) => (liquid.model === 'nrtl' ? 'gop' : 'falk-soland');

describe('certify by the methods of McDonald and Floudas', () => {
  test.each([
    ['butyl-acetate-water', undefined],
    ['propanol-butanol-water', undefined],
    ['propanol-butanol-water-plait', 1e-3],
    ['toluene-water', undefined],
  ])('reaches the global minimum of %s from the trivial start', async (name, gap) => {
    const mixture = example(name);
    const { objective, phases } = expected(name);
    const result = await certify(mixture, { method: methodFor(mixture), gap });
    expect(result.status).toBe('optimal');
    expect(result.certificate).toBeUndefined();
    expect(result.reason).toMatch(`within a gap of ${gap ?? 1e-4} per mole of feed`);
    expect(result.history.at(-1)!.objective).toBeCloseTo(objective, 11);
    expect(result.objective).toBeCloseTo(objective, 12);
    expect(result.bound).toBeLessThan(objective);
    expect(result.bound).toBeGreaterThanOrEqual(objective - (gap ?? 1e-4));
    expectRelative(
      result.phases.flatMap(({ moles }) => moles),
      phases.flatMap(({ moles }) => moles),
      1e-6,
    );
  });

  test('leaves the equal phases of a symmetric binary', async () => {
    const { history } = await certify(binaryNrtl(2, 2, 0.2), { method: 'gop' });
    expect(history[0].objective).toBeCloseTo(0.10948, 5);
    expect(history.at(-1)!.objective).toBeCloseTo(-0.04106, 5);
  });

  test('agrees with tangent-plane on random binaries, with vapors, reactions and traces', async () => {
    for (const seed of [1, 2, 4, 5, 7, 8, 9, 10, 11, 12, 135]) {
      const mixture = randomMixture(seededRandom(seed), 2);
      const total = mixture.feed[0] + mixture.feed[1];
      const result = await certify(mixture, { method: methodFor(mixture), gap: 1e-3 });
      expect(result.status, `${seed}: ${result.reason}`).toBe('optimal');
      expect(result.objective / total).toBeCloseTo((await certify(mixture)).objective / total, 9);
      expect(energyOf(mixture, result.phases) / total).toBeCloseTo(result.objective / total, 11);
    }
  });

  test('makes room for a third liquid when there is no cap, and claims nothing it has not closed', async () => {
    const result = await certify(example(THREE_LIQUIDS), { method: 'falk-soland', maxCells: 400 });
    expect(result).toMatchObject({ status: 'limit', reason: expect.stringMatching(/at most 3 liquids/) });
    expect(result.nodes).toBeLessThanOrEqual(400);
    expect(result.bound).toBeLessThan(expected(THREE_LIQUIDS).objective);
  });

  test('keeps to a cap, and says what the bound covers', async () => {
    const mixture = { ...example(THREE_LIQUIDS), phases: { liquid: 2 } };
    const result = await certify(mixture, { gap: 1e-2 });
    expect(result).toMatchObject({ status: 'optimal', method: 'falk-soland' });
    expect(result.phases).toHaveLength(2);
    expect(result.bound).toBeGreaterThan(expected(THREE_LIQUIDS).objective);
    expect(result.reason).toMatch(/holds only for at most 2 liquids.*without the cap, 3 liquids lower G/);
  });

  test('under a cap that costs less than the gap, the bound without it closes the gap', async () => {
    const mixture = { ...example('butanol-dibutyl-ether-water-vapor'), phases: { liquid: 1 } };
    const result = await certify(mixture, { gap: 0.1, method: methodFor(mixture), maxCells: 8 });
    expect(result).toMatchObject({ status: 'optimal', reason: expect.stringMatching(/^within a gap of 0.1/) });
    expect(result.bound).toBeCloseTo(expected('butanol-dibutyl-ether-water-vapor').objective, 6);
  });

  test('gives the unsplit feed under a cap of one liquid', async () => {
    const result = await certify({ ...example('butyl-acetate-water'), phases: { liquid: 1 } });
    expect(result).toMatchObject({ status: 'optimal', method: 'gop', phases: [{ moles: [0.5, 0.5] }] });
    expect(result.objective).toBeCloseTo(expected('butyl-acetate-water').singlePhaseObjective, 13);
  });

  test.each(['butyl-acetate-water', 'toluene-water'])('takes %s with an amount that the balances pin', async (name) => {
    // The first component is split into two isomers, and the second is inert: one liquid then holds all of it.
    const { liquid } = example(name);
    const tripled = (list) => [0, 0, 1].map((i) => (Array.isArray(list[i]) ? tripled(list[i]) : list[i]));
    const entries = Object.entries(liquid).map(([key, value]) => [key, Array.isArray(value) ? tripled(value) : value]);
    const result = await certify({
      components: [...'abc'],
      feed: [0.3, 0, 0.7],
      liquid: Object.fromEntries(entries),
      elements: { A: [1, 1, 0], B: [0, 0, 1] },
      phases: { liquid: 1 },
    });
    const unsplit = energyOf(example(name), [{ kind: 'liquid', moles: [0.3, 0.7] }]);
    expect(result.status).toBe('optimal');
    expect(result.objective).toBeCloseTo(unsplit - 0.3 * Math.LN2, 11);
  });

  test('does not return a worse state than it knows of, however wide the gap', async () => {
    const result = await certify(example('butyl-acetate-water'), { method: 'gop', gap: 1 });
    expect(result.reason).toMatch(/state is that of tangent-plane/);
    expect(result.objective).toBeCloseTo(expected('butyl-acetate-water').objective, 12);
  });

  test('gives a state and a valid bound at a time limit', async () => {
    const { status, objective, bound } = await certify(example('toluene-water'), {
      method: 'falk-soland',
      timeLimit: 0,
    });
    expect(status).toBe('limit');
    expect(objective).toBeCloseTo(expected('toluene-water').singlePhaseObjective, 12);
    expect(Number.isFinite(bound) && bound <= expected('toluene-water').objective).toBe(true);
  });

  test('names the method that fits the liquid model', async () => {
    await expect(certify(example('toluene-water'), { method: 'gop' })).rejects.toThrow(/Use falk-soland/);
    await expect(certify(binaryNrtl(2, 2, 0.2), { method: 'falk-soland' })).rejects.toThrow(/Use gop/);
  });
});

describe('compare on a mixture', () => {
  test('sets the methods side by side, with the keys of a row of compare', async () => {
    const { code, stdout } = await symopt('compare', examplePath('butyl-acetate-water'), '--json', '--starts', '10');
    const { rows } = JSON.parse(stdout);
    expect(code).toBe(0);
    expect(rows.map(({ formulation, solver, status }) => `${formulation} ${solver} ${status}`)).toEqual([
      'direct multistart local',
      'biconvex gop optimal',
      'difference-of-convex falk-soland not-applicable',
      'tangent-plane tangent-plane certified',
    ]);
    const keys = 'size relaxation objective bound variables terms multipliers violation iterations seconds'.split(' ');
    for (const row of rows) expect(Object.keys(row)).toEqual(expect.arrayContaining(keys));
    for (const row of [rows[1], rows[3]]) {
      expect(row.objective).toBeCloseTo(expected('butyl-acetate-water').objective, 12);
      expect(row.variables.n_L2_1).toBeCloseTo(0.000713528248, 10);
      expect(row.violation).toBeLessThan(1e-15);
    }
    expect(rows[0].successRate).toBeLessThan(1);
  });

  test('prints a table', async () => {
    const { stdout } = await symopt(
      'compare',
      examplePath('toluene-water'),
      '--solver',
      'multistart,falk-soland,gop',
      '--starts',
      '3',
    );
    expect(stdout).toMatch(/multistart +local +LL +-0\.0197587957.* 100%/);
    expect(stdout).toMatch(/falk-soland +optimal +LL +-0\.0197587957/);
    expect(stdout).toMatch(/gop: not applicable; /);
  });

  test('flags a local minimum', async () => {
    const options = { solvers: ['multistart', 'tangent-plane'], starts: 1 };
    const runs = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((seed) => compareMixture(example('butyl-acetate-water'), { ...options, seed })),
    );
    const missed = runs.map(({ rows }) => rows[0]).filter(({ successRate }) => successRate === 0);
    expect(missed.length).toBeGreaterThan(0);
    for (const row of missed) expect(row.disagreement).toMatch(/above the least found/);
  });

  test('has a time limit for each row, and keeps to a cap', async () => {
    const limited = await compareMixture(example('toluene-water'), { timeLimit: 0 });
    expect(limited.rows.map(({ status }) => status)).toEqual(['limit', 'not-applicable', 'limit', 'limit']);
    const capped = await compareMixture({ ...example('toluene-water'), phases: { liquid: 1 } }, { starts: 1 });
    expect(capped.rows.map(({ status }) => status)).toEqual(['local', 'not-applicable', 'optimal', 'not-applicable']);
  });

  test('refuses bad settings', async () => {
    const mixture = example('toluene-water');
    await expect(compareMixture(mixture, { solvers: ['gpo'] })).rejects.toThrow(/Write "gop"/);
    await expect(compareMixture(mixture, { starts: 0 })).rejects.toThrow(/number of starts is 0/);
  });
});
