import { describe, expect, it } from 'vitest';
import { PAPER_STARTS, penaltyFlash } from '../../benchmarks/process/paper-start.js';
import { findComponent } from '../../formulations/thermo/components.js';
import { certify } from '../../src/analysis/certify/certify.js';
import { flash } from '../../src/analysis/process/flash.js';
import { solve } from '../../src/analysis/solve.js';
import { seededRandom } from '../../src/solvers/random.js';
import { expectedOf } from '../support/cases.js';
import { referenceFluid, total, vaporPressure } from './reference.js';
import { ETHANOL_WATER, example, expectNear, TOLUENE_WATER } from './support.js';

const expected = expectedOf('flash');
const SOLVENTS = expected.example3.components;
/** ChemSep's seven pairs alone, with 0 for the other three. */
const PUBLISHED_PAIRS = [
  { between: ['acetone', 'chloroform'], b: [-788.0453, 393.3102] },
  ...['acetone', 'benzene', 'chloroform'].map((name) => ({ between: ['methyl acetate', name], b: [0, 0] })),
];
const only = async (file, options?) => (await flash(file, options)).points[0].solution;
const byPenalty = (file, model, set?) =>
  solve(penaltyFlash(file, PAPER_STARTS[model], set), { formulation: 'native', solver: 'iterated-lp' });

describe.each([
  ['example1', { model: 'raoult' }],
  ['example2', { model: 'raoult' }],
  ['example2AsPrinted', { model: 'raoult' }],
  ['example3', { model: 'uniquac' }],
  ['example3PublishedPairs', { model: 'uniquac', pairs: PUBLISHED_PAIRS }],
])('%s', (name, properties) => {
  const { components, feed, pressure, points, bubble, dew } = expected[name];
  const file = (conditions) => ({
    components,
    properties,
    flash: { feed: { flow: '100 mol', composition: feed }, pressure: `${pressure} Pa`, ...conditions },
  });

  it("has the reference phases over its whole range, from the paper's start", async () => {
    const result = await flash(file({ temperature: points.map(({ T }) => `${T} K`) }), {
      start: PAPER_STARTS[properties.model],
    });
    result.points.forEach(({ status, starts, solution }, k) => {
      const reference = points[k];
      expect([status, starts, solution.state, solution.stability]).toEqual(['solved', 1, reference.state, 'proved']);
      expectNear(solution.vapor.flow, 100 * reference.vaporFraction, 1e-6);
      expectNear(
        [...solution.liquid.moleFractions, ...solution.vapor.moleFractions],
        [...reference.x, ...reference.y],
        1e-8,
      );
      expectNear(solution.pseudoPressure / reference.pseudoPressure, 1, 1e-8);
    });
  });

  it("has them by the paper's penalty alone too", async () => {
    for (const { T, vaporFraction, x, y, pseudoPressure } of points) {
      const { status, variables, expressions } = await byPenalty(file({ temperature: `${T} K` }), properties.model);
      expect(status).toBe('local');
      expectNear(expressions.vaporFlow, 100 * vaporFraction, 1e-6);
      expectNear(
        Object.keys(variables)
          .filter((key) => /^[xy]_/.test(key))
          .map((key) => variables[key]),
        [...x, ...y],
        1e-8,
      );
      expectNear(expressions.pseudoPressure / pseudoPressure, 1, 1e-8);
    }
  });

  it('has the reference bubble and dew points', async () => {
    const [first, last] = (await flash(file({ vaporFraction: [0, 1] }))).points.map(({ solution }) => solution);
    expectNear([first.temperature, last.temperature], [bubble.T, dew.T], 1e-6);
    expectNear([...first.vapor.moleFractions, ...last.liquid.moleFractions], [...bubble.y, ...dew.x], 1e-8);
  });
});

describe.each(expected.example4.isotherms)('example4 at $fahrenheit degF', ({ fahrenheit, points, lowerDewMmHg }) => {
  const temperature = `${fahrenheit} degF`;
  const file = example('flash-retrograde', { temperature, pressure: points.map(({ mmHg }) => `${mmHg} mmHg`) });

  it.each([
    ['its own start', undefined],
    ["the paper's flows", PAPER_STARTS.srk],
    ['the trivial solution', { vaporFraction: 0.8391, x: [0.587, 0.413], y: [0.587, 0.413] }],
  ])('has the reference phases from %s', async (_, start) => {
    (await flash(file, { start })).points.forEach(({ solution: { state, liquid, vapor } }, k) => {
      const { L, V, x, y, ZL, ZV, Z } = points[k];
      expect(state === 'two-phase').toBe(points[k].state === 'two-phase');
      expectNear([liquid.flow, vapor.flow], [L, V], 1e-6);
      if (Z) expectNear(vapor.compressibility, Z, 1e-8);
      else
        expectNear(
          [...liquid.moleFractions, ...vapor.moleFractions, liquid.compressibility, vapor.compressibility],
          [...x, ...y, ZL, ZV],
          1e-8,
        );
    });
  });

  it("has them by the paper's penalty alone over the paper's range, where that found the trivial solution", async () => {
    for (const { mmHg, L } of points.filter(({ publishedL }) => publishedL !== undefined)) {
      const { status, expressions } = await byPenalty(file, 'srk', { pressure: mmHg });
      expect(status).toBe('local');
      expectNear(expressions.liquidFlow, L, 1e-6);
    }
  });

  it('has the reference dew pressure', async () => {
    const { pressure } = await only(
      example('flash-retrograde', { temperature, pressure: undefined, vaporFraction: 1 }),
    );
    expectNear((pressure * 760) / 101325, lowerDewMmHg, 1e-4);
  });
});

describe('beside certify', () => {
  const offDiagonal = (upper, lower) => [
    [0, upper],
    [lower, 0],
  ];
  const uniquac = { model: 'uniquac', r: [1.43, 3.1878], q: [1.43, 2.4], b: offDiagonal(38.5578, -587.2208) };
  const nrtl = { model: 'nrtl', a: offDiagonal(-0.8, 3.46), b: offDiagonal(246, -586), alpha: 0.3 };

  /** The flash of a fluid at 1 atm, and the certified equilibrium of the same mixture. */
  async function byBoth(fluid, liquid, feed, temperature) {
    const { components } = fluid;
    const conditions = { feed: { composition: feed }, temperature: `${temperature} K`, pressure: '1 atm' };
    const { points, warnings } = await flash({ ...fluid, flash: conditions });
    const antoine = components.map((name) => findComponent(name).antoine).map(({ A, B, C }) => [A, B, C]);
    const certified = await certify({ components, feed, temperature, pressure: 101325, liquid, vapor: { antoine } });
    return { solution: points[0].solution, warnings, certified };
  }

  it.each([
    [ETHANOL_WATER, nrtl, 360],
    [{ components: ['methanol', 'benzene'], properties: { model: 'uniquac' } }, uniquac, 336],
  ])('gives the same two phases (%#)', async (fluid, liquid, temperature) => {
    const { solution, certified } = await byBoth(fluid, liquid, [0.25, 0.75], temperature);
    expect([certified.status, solution.state]).toEqual(['certified', 'two-phase']);
    expectNear(
      [solution.liquid, solution.vapor].flatMap(({ flow, moleFractions }) => [flow, ...moleFractions]),
      certified.phases.flatMap(({ amount, moleFractions }) => [amount, ...moleFractions]),
      1e-8,
    );
  });

  it('warns exactly where certify finds two liquids, and otherwise agrees with it', async () => {
    const liquid = { model: 'nrtl', tau: offDiagonal(4.93, 7.77), alpha: 0.2485 };
    for (const temperature of [330, 356, 360, 368, 380]) {
      for (const feed of [0.1, 0.45, 0.85].map((z) => [z, 1 - z])) {
        const { solution, warnings, certified } = await byBoth(TOLUENE_WATER, liquid, feed, temperature);
        const { phases } = certified;
        const splits = phases.filter(({ kind }) => kind === 'liquid').length > 1;
        expect(warnings.some((text) => text.includes('second liquid'))).toBe(splits);
        expect(solution.stability).toBe(splits ? 'unstable' : 'proved');
        if (!splits) expectNear(solution.vaporFraction, phases.find(({ kind }) => kind === 'vapor').amount, 1e-7);
      }
    }
  });

  it('warns of a second liquid with SRK too', async () => {
    const properties = { model: 'srk', pairs: [{ between: ['n-hexane', 'water'], k: 0.5 }] };
    const conditions = { feed: { composition: [0.5, 0.5] }, temperature: '300 K', pressure: '5 bar' };
    const { warnings } = await flash({ components: ['n-hexane', 'water'], properties, flash: conditions });
    expect(warnings[0]).toContain('second liquid');
    const damp = { ...conditions, feed: { composition: [0.99999, 0.00001] }, pressure: ['5 bar', '50 bar'] };
    const { points } = await flash({ components: ['n-hexane', 'water'], properties, flash: damp });
    for (const { solution } of points) expect(solution).toMatchObject({ state: 'liquid', stability: 'tested' });
  });
});

describe('SRK near a critical point', () => {
  const srk = (components, ks) => {
    const pairs = components.flatMap((a, i) => components.slice(i + 1).map((b) => [a, b]));
    return { components, properties: { model: 'srk', pairs: pairs.map((between, n) => ({ between, k: ks[n] })) } };
  };
  const at = async (fluid, composition, conditions) =>
    (await flash({ ...fluid, flash: { feed: { composition, normalize: true }, ...conditions } })).points[0];

  it('finds the pressure of a given vapor fraction where its estimate is trivial', async () => {
    const fluid = srk(
      ['n-hexane', '1-butene', 'n-heptane', 'ethane'],
      [0.0088, 0.0145, 0.0158, 0.0141, 0.0085, 0.0151],
    );
    const [z, temperature] = [[0.1929, 0.3666, 0.1458, 0.2947], '434.47 K'];
    const { vaporFraction } = (await at(fluid, z, { temperature, pressure: '4.939 MPa' })).solution;
    const { solution } = await at(fluid, z, { temperature, vaporFraction });
    const [x, y] = [solution.liquid.moleFractions, solution.vapor.moleFractions];
    expectNear(solution.pressure, 4.939e6, 1e-2);
    expectNear(referenceFluid(fluid).vaporOver(solution, x, y), y, 1e-10);
  });

  it('splits a feed that lies at its limit of stability', async () => {
    const ks = [0.013101468, 0.010018472, 0.016010977, 0.01480623, 0.005351732, 0.010156003];
    const fluid = srk(['n-pentane', 'propane', 'toluene', 'n-hexane'], ks);
    const z = [0.034403466, 0.42983777, 0.32303489, 0.21272387];
    const { solution } = await at(fluid, z, { temperature: '502.21927 K', pressure: '5483946 Pa' });
    const [x, y] = [solution.liquid.moleFractions, solution.vapor.moleFractions];
    expectNear(solution.vaporFraction, 0.2247, 1e-4);
    expectNear(referenceFluid(fluid).vaporOver(solution, x, y), y, 1e-10);
  });

  it('takes no all but trivial split for a vapor fraction that does not occur, and says how far it does', async () => {
    const fluid = srk(['ethane', 'n-heptane', 'n-hexane'], [0.0069010408, 0.0024382264, 0.015369457]);
    const z = [0.98136357, 0.0046309575, 0.014005475];
    expect(await at(fluid, z, { temperature: '317.334109 K', vaporFraction: 0.0278905 })).toMatchObject({
      status: 'locally-infeasible',
      reason: expect.stringContaining('found up to about 317 K'),
    });
  });

  it('reports a stable liquid whose incipient vapor has just ceased to exist', async () => {
    const ks = [0.013624266, 0.012484817, 0.016177834, 0.0043960245, 0.011781968, 0.0088638981];
    const fluid = srk(['ethane', 'n-pentane', 'n-hexane', '1-butene'], ks);
    const z = [0.084226969, 0.27161449, 0.45532631, 0.18883223];
    const { solution } = await at(fluid, z, { temperature: '433.618475 K', pressure: '3198896.3 Pa' });
    expect(solution).toMatchObject({ state: 'liquid', stability: 'tested', vapor: { moleFractions: null } });
  });

  it('has the right digits for a trace in an incipient phase', async () => {
    const fluid = srk(['n-heptane', 'methanol'], [0.045]);
    const { solution } = await at(fluid, [6e-14, 1], { temperature: '465.86 K', pressure: '215.22 kPa' });
    const [x, y] = [solution.liquid.moleFractions, solution.vapor.moleFractions];
    expectNear(referenceFluid(fluid).vaporOver(solution, x, y)[0] / y[0], 1, 1e-6);
  });
});

describe('other fluids and conditions', () => {
  it("obeys Raoult's law and the balances on seeded feeds, with traces and absent components", async () => {
    const random = seededRandom(5);
    const components = ['ethane', 'n-butane', 'benzene', 'water', 'chlorobenzene'];
    for (let trial = 0; trial < 25; trial++) {
      const amounts = components.map((_, i) => (i === trial % 7 ? 0 : random() ** 12));
      const z = amounts.map((amount) => amount / total(amounts));
      const [T, P] = [180 + 320 * random(), 10 ** (2 + 5 * random())];
      const conditions = { feed: { composition: z }, temperature: `${T} K`, pressure: `${P} Pa` };
      const { liquid, vapor, pseudoPressure } = await only({
        components,
        properties: { model: 'raoult' },
        flash: conditions,
      });
      const [x, y] = [liquid.moleFractions, vapor.moleFractions];
      expectNear(
        z.map((_, i) => liquid.flow * x[i] + vapor.flow * y[i]),
        z,
        1e-11,
      );
      expectNear(
        components.map((name, i) => (x[i] * vaporPressure(name, T)) / pseudoPressure),
        y,
        1e-9,
      );
      expect(pseudoPressure > P * (1 + 1e-9) ? liquid.flow : pseudoPressure < P * (1 - 1e-9) ? vapor.flow : 0).toBe(0);
    }
  });

  it.each(['raoult', 'srk'])('boils a pure component by %s', async (model) => {
    const file = (conditions) => ({
      components: ['propane'],
      properties: { model },
      flash: { feed: { composition: [1] }, ...conditions },
    });
    expectNear((await only(file({ pressure: '1 atm', vaporFraction: 0.5 }))).temperature, 231.05, 0.3);
    const { points } = await flash(file({ temperature: '240 K', pressure: ['1 Pa', '1 bar', '2 bar', '200 bar'] }));
    expect(points.map(({ solution }) => solution.state)).toEqual(['vapor', 'vapor', 'liquid', 'liquid']);
  });

  it('labels estimated pairs, and warns outside the range of a correlation', async () => {
    const { estimatedPairs, warnings } = await flash(example('flash-solvents', { temperature: '353 K' }));
    expect(estimatedPairs).toHaveLength(4);
    expect(estimatedPairs).toContainEqual([SOLVENTS[1], SOLVENTS[4]]);
    expect(warnings).toEqual([
      expect.stringContaining('estimates, not measurements'),
      expect.stringMatching(/vapor pressure .* acetone .* up to 353.00 K, above 350.65 K/),
      expect.stringContaining('methyl acetate is used outside its range'),
    ]);
  });

  it('keeps the points that it reached when it is interrupted', async () => {
    const controller = new AbortController();
    const result = await flash(example('flash-butenes'), {
      signal: controller.signal,
      onPoint: (done) => done === 2 && controller.abort(),
    });
    expect(result.status).toBe('limit');
    expect(result.points.map(({ solution }) => solution !== undefined)).toEqual([
      true,
      true,
      ...new Array(6).fill(false),
    ]);
  });
});
