import { describe, expect, it } from 'vitest';
import { startedAt } from '../../formulations/model/starts.js';
import { column } from '../../src/analysis/process/column.js';
import { flash } from '../../src/analysis/process/flash.js';
import { solve } from '../../src/analysis/solve.js';
import { processModel } from '../../src/io/process-file/model.js';
import { Budget } from '../../src/solvers/budget.js';
import { solveByIteratedLp } from '../../src/solvers/iterated-lp/solver.js';
import { enthalpy, referenceFluid, total, vaporPressure } from './reference.js';
import { ETHANOL_WATER, example, expectNear, TOLUENE_WATER } from './support.js';

const only = async (file, options?) => (await column(file, options)).points[0].solution;
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, k) => first + k);

/** Closes every stage's balances from the reported numbers, in mol and kJ per mole of feed. */
async function expectBalanced(file, solution) {
  const { components, properties } = file;
  const { stages, distillate, condenserDuty, reboilerDuty } = solution;
  const fluid = referenceFluid(file);
  const carried = (kind, flow, { temperature, pressure }, x) =>
    x ? [...x.map((xi) => flow * xi), (flow * fluid.enthalpy(kind, temperature, pressure, x)) / 1000] : heat(0);
  const liquid = (stage, flow = stage.liquid) => carried('liquid', flow, stage, stage.x);
  const vapor = (stage) => carried('vapor', stage.vapor, stage, stage.y);
  const heat = (watts) => [...components.map(() => 0), watts / 1000];
  const fed = total(stages.map(({ feed }) => feed));
  for (const [j, stage] of stages.entries()) {
    const entering = [
      j > 0 ? liquid(stages[j - 1]) : heat(-condenserDuty),
      stages[j + 1] ? vapor(stages[j + 1]) : heat(reboilerDuty),
    ];
    for (const { stage: _, flow, composition, ...given } of file.column.feeds.filter(
      (feed) => feed.stage === stage.number,
    )) {
      const conditions = { feed: { flow, composition }, pressure: `${stage.pressure} Pa`, ...given };
      const feed = (await flash({ components, properties, flash: conditions })).points[0].solution;
      for (const kind of ['liquid', 'vapor'])
        entering.push(carried(kind, feed[kind].flow, feed, feed[kind].moleFractions));
    }
    const leaving = [liquid(stage), stage.state === 'condensing' ? liquid(stage, distillate.flow) : vapor(stage)];
    const sums = (streams) => streams[0].map((_, i) => total(streams.map((stream) => stream[i])) / fed);
    expectNear(sums(entering), sums(leaving), 1e-8);
    expectNear([total(stage.x), total(stage.y)], [1, 1], 1e-10);
    const excess = stage.pseudoPressure / stage.pressure - 1;
    expect(excess > 1e-10 ? stage.liquid : excess < -1e-10 ? stage.vapor : 0).toBe(0);
    expectNear(fluid.vaporOver(stage, stage.x, stage.y), stage.y, 1e-10);
  }
}

describe.each([
  ['column-low-reflux', [0, 3, 5]],
  ['column-low-duty', [0, 2, 9]],
  ['column-solvents', [0, 15]],
])('%s', (name, checked) => {
  const file = example(name);
  let running;
  const points = async () => (await (running ??= column(file))).points;

  it("closes its balances down to the paper's lowest value", async () => {
    for (const { status, solution } of await points()) {
      expect(status).toBe('solved');
      await expectBalanced(file, solution);
    }
  });

  it.each(checked)('agrees at point %i with the disjunctive form under semismooth Newton', async (k) => {
    const { settings, solution } = (await points())[k];
    const second = await solve(processModel(file, { form: 'disjunctive', set: settings }), {
      formulation: 'mcp',
      solver: 'semismooth-newton',
    });
    expect(second.status).toBe('solved');
    const fed = total(solution.stages.map(({ feed }) => feed));
    for (const { number, kind, state, temperature, liquid, x } of solution.stages) {
      expectNear(second.variables[`T_${number}`], temperature, 1e-6);
      expectNear(
        [second.variables[`L_${number}`], second.variables[`x_${number}_benzene`]],
        [liquid / fed, x[file.components.indexOf('benzene')]],
        1e-8,
      );
      if (kind === 'tray')
        expect(second.terms[`phases_${number}`]).toBe(
          { dry: 'vapor', vaporless: 'liquid', 'two-phase': 'both' }[state],
        );
    }
  });

  if (name === 'column-low-reflux') {
    it('is wet down to a reflux ratio of 0.005 and dry above the feed from 0.001, as in Table 6', async () => {
      expect((await points()).map(({ solution }) => solution.dryStages)).toEqual([
        [],
        [],
        [],
        [],
        range(8, 24),
        range(8, 24),
      ]);
    });
  }
  if (name === 'column-low-duty') {
    it('loses its vapor below the feed once the duty cannot bring the bottoms to the boil', async () => {
      const all = await points();
      const { stages, bottoms } = all.at(-1).solution;
      const conditions = { feed: { composition: bottoms.moleFractions }, pressure: '1.2 bar', vaporFraction: 0 };
      const boiling = (await flash({ components: file.components, properties: file.properties, flash: conditions }))
        .points[0].solution;
      const [cold, hot] = [stages.at(-2), boiling].map(({ temperature }) =>
        enthalpy(file.components, 'liquid', temperature, bottoms.moleFractions),
      );
      for (const { solution } of all) {
        expect(solution.vaporlessStages).toEqual(
          solution.reboilerDuty < bottoms.flow * (hot - cold) ? range(1, 6) : [],
        );
      }
    });
  }
  if (name === 'column-solvents') {
    it('ends with the products of a single flash', async () => {
      const { distillate } = (await points()).at(-1).solution;
      const conditions = {
        feed: { composition: file.column.feeds[0].composition },
        pressure: '1 atm',
        vaporFraction: 0,
      };
      const { vapor } = (await flash({ components: file.components, properties: file.properties, flash: conditions }))
        .points[0].solution;
      expectNear(distillate.moleFractions, vapor.moleFractions, 1e-4);
    });
  }
});

describe('dry trays', () => {
  const low = example('column-low-reflux', { refluxRatio: 0.001 });

  it('are found from a wet start too', async () => {
    const model = processModel(low, { form: 'pseudo-pressure', set: { refluxRatio: 0.005 } });
    const wet = await solveByIteratedLp(model, {}, new Budget());
    model.set('refluxRatio', 0.001);
    const { status, x } = await solveByIteratedLp(startedAt(model, wet.x), {}, new Budget());
    expect(status).toBe('local');
    expect(range(2, 24).filter((n) => x[model.indexOf(`L_${n}`)] === 0)).toEqual(range(8, 24));
  });

  it('need the complements: the penalty alone takes a wet tray out of equilibrium', async () => {
    const model = processModel({ ...low, column: { ...low.column, stages: 12 } }, { form: 'pseudo-pressure' }).copy({
      complements: [],
    });
    const { status, x } = await solveByIteratedLp(model, {}, new Budget());
    const at = (name) => x[model.indexOf(name)];
    expect(status).toBe('local');
    expect(range(2, 11).some((n) => Math.min(at(`V_${n}`), at(`subcooling_${n}`)) > 1e-4)).toBe(true);
  });

  it('do not occur at a uniform pressure until there is no reflux at all', async () => {
    const { points } = await column(example('column-low-reflux', { pressure: '1.12 bar', refluxRatio: [1e-5, 0] }));
    expect(points.map(({ solution }) => solution.dryStages)).toEqual([[], range(8, 24)]);
  });
});

describe('other columns', () => {
  const alkanes = {
    components: ['n-pentane', 'n-hexane', 'n-heptane'],
    properties: { model: 'raoult' },
    column: {
      stages: 12,
      condenser: 'partial',
      pressure: { top: '110 kPa', bottom: '120 kPa' },
      feeds: [
        { stage: 4, flow: '30 kmol/h', composition: [0.6, 0.4, 0], temperature: '25 degC' },
        { stage: 8, flow: '100 lbmol/h', composition: [0.2, 0.3, 0.5], vaporFraction: 0.4 },
      ],
    },
  };
  const given = (specifications, file = alkanes) => ({ ...file, column: { ...file.column, ...specifications } });

  it('is the same column by any pair of specifications', async () => {
    const base = await only(given({ refluxRatio: 2, distillate: '28 kmol/h' }));
    await expectBalanced(alkanes, base);
    expectNear([base.refluxRatio, base.distillate.flow], [2, 28 / 3.6], 1e-10);
    const { refluxRatio, boilupRatio, distillate, bottoms } = base;
    const distillatePurity = { component: 'pentane', moleFraction: distillate.moleFractions[0] };
    const bottomsPurity = { component: 'pentane', moleFraction: bottoms.moleFractions[0] };
    for (const specifications of [
      { refluxRatio, boilupRatio },
      { reboilerDuty: `${base.reboilerDuty} W`, bottoms: `${bottoms.flow} mol/s` },
      {
        condenserDuty: `${base.condenserDuty / 1000} kW`,
        bottomsToFeed: bottoms.flow / (bottoms.flow + distillate.flow),
      },
      { refluxRatio, distillatePurity },
      { distillatePurity, bottomsPurity },
    ]) {
      const { stages } = await only(given(specifications));
      expectNear(
        stages.map(({ temperature }) => temperature),
        base.stages.map(({ temperature }) => temperature),
        1e-6,
      );
    }
  });

  it("separates as Fenske's equation says near total reflux", async () => {
    const file = example('column-low-reflux', {
      stages: 9,
      pressure: '1 atm',
      refluxRatio: 4000,
      distillateToFeed: 0.7,
    });
    const { stages, distillate, bottoms } = await only(file);
    const logRatio = ({ moleFractions: [light, heavy] }) => Math.log(light / heavy);
    const volatilities = stages
      .slice(1)
      .map(({ temperature: T }) => Math.log(vaporPressure('benzene', T) / vaporPressure('toluene', T)));
    expectNear(logRatio(distillate) - logRatio(bottoms), total(volatilities), 5e-3);
  });

  it('makes a pure product with 250 stages', async () => {
    const file = example('column-low-reflux', { stages: 250, refluxRatio: 2 });
    const solution = await only(file);
    await expectBalanced(file, solution);
    expectNear(solution.bottoms.moleFractions[0], 4 / 7, 1e-10);
    expect(solution.distillate.moleFractions[1]).toBeLessThan(1e-20);
  });

  const binary = (fluid, more) => ({
    ...fluid,
    column: {
      stages: 20,
      pressure: '1 atm',
      feeds: [{ stage: 15, flow: '1 mol/s', composition: [0.3, 0.7], vaporFraction: 0 }],
      ...more,
    },
  });

  it('finds the front of a long column near its least reflux, where molar overflow is not constant', async () => {
    const feeds = [{ stage: 36, flow: '1 mol/s', composition: [0.312, 0.688], vaporFraction: 0 }];
    const fluid = { components: ['benzene', 'chlorobenzene'], properties: { model: 'raoult' } };
    const file = binary(fluid, {
      stages: 60,
      pressure: '1.51 bar',
      feeds,
      refluxRatio: 1.036,
      distillateToFeed: 0.147,
    });
    await expectBalanced(file, await only(file));
  });

  const aromatics = { components: ['benzene', 'toluene'], properties: { model: 'raoult' } };
  const benzene = (moleFraction) => ({ component: 'benzene', moleFraction });
  const feedAt = (stage, state) => [{ stage, flow: '1 mol/s', composition: [0.5, 0.5], ...state }];

  it('meets two purities of one part in a million', async () => {
    const purities = { distillatePurity: benzene(1 - 1e-6), bottomsPurity: benzene(1e-6) };
    const pressure = { top: '1 bar', bottom: '1.1 bar' };
    const file = binary(aromatics, { stages: 60, pressure, feeds: feedAt(30, { temperature: '300 K' }), ...purities });
    const solution = await only(file);
    await expectBalanced(file, solution);
    expectNear([solution.distillate.moleFractions[1], solution.bottoms.moleFractions[0]], [1e-6, 1e-6], 1e-12);
  });

  it.each([
    [{ refluxRatio: 2, reboilerDuty: '0 kW' }, 0, 'distillate'],
    [{ boilupRatio: 2, reboilerDuty: '0 kW' }, 1, 'bottoms'],
    [{ refluxRatio: 2, bottomsPurity: benzene(0.5) }, 0, 'distillate'],
  ])('does not meet %j by making no product', async (specifications, vaporFraction, product) => {
    const file = binary(aromatics, { stages: 4, feeds: feedAt(2, { vaporFraction }), ...specifications });
    const [{ status, reason }] = (await column(file)).points;
    expect([status, reason]).toEqual(['locally-infeasible', expect.stringContaining(`next to no ${product}`)]);
  });

  it('finds a purity that lies beyond a turning point', async () => {
    const properties = { model: 'srk', pairs: [{ between: ['ethane', '1-butene'], k: 0.0146 }] };
    const feeds = [
      { stage: 4, flow: '62.8 kmol/h', composition: [0.095, 0.905], temperature: '384 K' },
      { stage: 5, flow: '79.9 kmol/h', composition: [0.059, 0.941], vaporFraction: 0.867 },
      { stage: 7, flow: '69.7 kmol/h', composition: [0.454, 0.546], vaporFraction: 0 },
    ];
    const specifications = { refluxRatio: 0.00713, distillatePurity: { component: '1-butene', moleFraction: 0.808 } };
    const file = binary(
      { components: ['ethane', '1-butene'], properties },
      { stages: 8, pressure: '27.8 bar', feeds, ...specifications },
    );
    const solution = await only(file);
    await expectBalanced(file, solution);
    expectNear([solution.refluxRatio, solution.distillate.moleFractions[1]], [0.00713, 0.808], 1e-10);
  });

  it('places the front of a wide-boiling mixture by way of a shorter column', async () => {
    const feeds = [
      { stage: 9, flow: '99.6 kmol/h', composition: [0.39, 0.61], vaporFraction: 0 },
      { stage: 10, flow: '99.4 kmol/h', composition: [0.411, 0.589], temperature: '231.5 K' },
    ];
    const specifications = { distillateToFeed: 0.317, bottomsPurity: { component: 'hexane', moleFraction: 0.87129 } };
    const file = binary(
      { ...aromatics, components: ['propane', 'n-hexane'] },
      { stages: 15, pressure: '1.3 bar', feeds, ...specifications },
    );
    const solution = await only(file);
    await expectBalanced(file, solution);
    expectNear(solution.bottoms.moleFractions[1], 0.87129, 1e-10);
  });

  it('says so when the pressure is beyond the critical one', async () => {
    const specifications = { stages: 3, pressure: '60 bar', refluxRatio: 2, distillateToFeed: 0.5 };
    const file = binary(
      { ...aromatics, properties: { model: 'srk' } },
      { ...specifications, feeds: feedAt(2, { vaporFraction: 0 }) },
    );
    expect((await column(file)).points[0].reason).toContain('above the pseudocritical one');
  });

  it('stops short of an azeotrope, and says what it reached when asked to pass it', async () => {
    const { distillate } = await only(binary(ETHANOL_WATER, { refluxRatio: 20, distillateToFeed: 0.2 }));
    expect(distillate.moleFractions[0]).toBeGreaterThan(0.83);
    expect(distillate.moleFractions[0]).toBeLessThan(0.9);
    const beyond = { stages: 5, refluxRatio: 3, distillatePurity: { component: 'ethanol', moleFraction: 0.99 } };
    const file = binary(ETHANOL_WATER, beyond);
    file.column.feeds[0].stage = 3;
    const [point] = (await column(file)).points;
    expect(point).toMatchObject({
      status: 'locally-infeasible',
      reason: expect.stringMatching(/distillatePurity 0.99; the nearest/),
    });
    expect(point.solution).toBeUndefined();
  });

  it('names the cause when a vapor feed is more than the top can take', async () => {
    const file = example('column-low-duty', {
      stages: 9,
      reboilerDuty: undefined,
      refluxRatio: 1,
      distillateToFeed: 0.3,
    });
    const [{ status, reason }] = (await column(file)).points;
    expect(status).toBe('locally-infeasible');
    expect(reason).toMatch(/refluxRatio 1 and distillateToFeed 0.3: the feeds bring more vapor/);
  });

  it('warns of a second liquid', async () => {
    const feeds = [{ stage: 2, flow: '1 mol/s', composition: [0.9, 0.1], temperature: '300 K' }];
    const { status, warnings } = await column(
      binary(TOLUENE_WATER, { stages: 4, feeds, refluxRatio: 1, distillateToFeed: 0.3 }),
    );
    expect(status).toBe('solved');
    expect(warnings.slice(0, 2)).toEqual([
      expect.stringMatching(/second liquid would form on stage 1/),
      expect.stringContaining('in feed 1'),
    ]);
  });

  it('takes SRK, with a compressed feed that has no incipient vapor', async () => {
    const fluid = { components: ['propane', 'n-butane'], properties: { model: 'srk' } };
    const feeds = [{ stage: 5, flow: '1 mol/s', composition: [0.4, 0.6], temperature: '300 K', pressure: '60 bar' }];
    const { stages, distillate, bottoms } = await only(
      binary(fluid, { stages: 10, pressure: '15 bar', feeds, refluxRatio: 3, distillateToFeed: 0.4 }),
    );
    expectNear(0.4 * distillate.moleFractions[0] + 0.6 * bottoms.moleFractions[0], 0.4, 1e-10);
    const conditions = { feed: { composition: stages[6].x }, pressure: '15 bar', vaporFraction: 0 };
    expectNear(
      (await flash({ ...fluid, flash: conditions })).points[0].solution.temperature,
      stages[6].temperature,
      1e-7,
    );
    expect(distillate.moleFractions[0]).toBeGreaterThan(0.85);
  });
});
