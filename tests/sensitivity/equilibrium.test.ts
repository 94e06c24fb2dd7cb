import { describe, expect, it } from 'vitest';
import { checkMixture } from '../../formulations/thermo/mixture-checks.js';
import { settingsOf, withSettings } from '../../formulations/thermo/mixture-settings.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { molesByName } from '../../src/analysis/sensitivity/phases/names.js';
import { equilibriumSensitivity } from '../../src/analysis/sensitivity/equilibrium.js';
import { example } from '../gibbs/mixtures.js';
import { expectClose, expectSlopes } from './support.js';

const offDiagonal = (a, b) => [
  [0, a],
  [b, 0],
];
const binary = (liquid) => ({ components: ['a', 'b'], feed: [0.4, 0.6], temperature: 300, liquid });
const MIXTURES = {
  'NRTL by tau and G': example('butyl-acetate-water'),
  'NRTL by a and b': binary({ model: 'nrtl', a: offDiagonal(1, 0.5), b: offDiagonal(300, 500), alpha: 0.2 }),
  'UNIQUAC by energies': binary({
    model: 'uniquac',
    r: [3.9, 0.92],
    q: [3, 1.4],
    energy: offDiagonal(900, 300),
    energyUnit: 'cal/mol',
  }),
  'a vapor': example('butanol-dibutyl-ether-water-vapor'),
  reactions: example('esterification'),
};

describe('the sensitivity of an equilibrium', () => {
  it.each(Object.keys(MIXTURES))('agrees with certifying again: %s', async (key) => {
    const mixture = MIXTURES[key];
    const result = await equilibriumSensitivity(mixture);
    expect(result.status).toBe('certified');
    expect(result.phases.length).toBeGreaterThan(1);
    for (const [name, value] of settingsOf(mixture)) {
      if (value === 0) continue;
      const step = 1e-5 * Math.abs(value);
      const at = (sign) => certify(withSettings(mixture, new Map([[name, value + sign * step]])));
      const [above, below] = [await at(1), await at(-1)];
      expectSlopes(
        result.sensitivity[name],
        molesByName(mixture, above.phases),
        molesByName(mixture, below.phases),
        step,
        1e-5,
      );
      expectSlopes({ objective: result.objectiveSensitivity[name] }, above, below, step, 1e-6);
    }
    mixture.feed.forEach((_, i) =>
      expectClose(result.objectiveSensitivity[`feed[${i}]`], result.chemicalPotentials[i], 1e-7),
    );
  });

  it('follows the lever rule to where a phase vanishes', async () => {
    const result = await equilibriumSensitivity(example('butyl-acetate-water'), {
      predict: { 'feed[0]': 50 },
      check: true,
    });
    const [ester, water] = result.phases[0].moleFractions;
    const limit = (0.5 * ester) / water;
    expectClose(result.ranges['feed[0]'].upper, { value: limit, name: 'liquid2' });
    expectClose(result.prediction, { isComplete: false, parameters: { 'feed[0]': limit } });
    expect(result.expressionSensitivity['feed[0]']['liquid1.x[water]']).toBeCloseTo(0, 12);
    expect(result.warnings.join()).toMatch(/phases change from liquid1, liquid2 to liquid1/);
  });

  it.each(['propanol-butanol-water', 'esterification', 'toluene-water'])(
    'keeps the ranges of %s to the values that a setting can have',
    async (name) => {
      const mixture = example(name);
      const limits = Object.entries((await equilibriumSensitivity(mixture)).ranges).filter(([, { lower }]) => lower);
      for (const [setting, { lower }] of limits) {
        const justInside = withSettings(mixture, new Map([[setting, lower.value + 1e-9]]));
        expect(() => checkMixture(justInside), setting).not.toThrow();
      }
      const cut = limits.filter(([setting, { lower }]) => lower.name === setting && lower.value === 0);
      expect(cut.length).toBeGreaterThan(0);
    },
  );

  it('leaves out a component that is absent, and says so', async () => {
    const result = await equilibriumSensitivity({ ...example('toluene-water-aniline'), feed: [0.5, 0.5, 0] });
    expect(result.warnings).toEqual([expect.stringMatching(/no derivatives by feed\[2\]/)]);
    expect(result.sensitivity['feed[2]']).toBeUndefined();
    const rates = result.sensitivity['feed[0]'];
    expectClose([rates['liquid1.toluene'] + rates['liquid2.toluene'], rates['liquid1.aniline']], [1, 0]);
  });

  it('refuses a parameter that the mixture lacks', async () => {
    const mixture = example('toluene-water');
    await expect(equilibriumSensitivity(mixture, { parameters: ['tau[0,2]'] })).rejects.toThrow(
      /no parameter "tau\[0,2\]"/,
    );
    await expect(equilibriumSensitivity(mixture, { predict: { temperature: 300 } })).rejects.toThrow(/changes nothing/);
    await expect(equilibriumSensitivity(mixture, { predicts: {} })).rejects.toThrow('Write "predict"');
  });
});
