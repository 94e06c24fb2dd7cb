import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../ad/errors.js';
import { checkPoint } from '../../formulations/model/check.js';
import { inSi } from '../../formulations/process/cases.js';
import { column } from '../../src/analysis/process/column.js';
import { flash } from '../../src/analysis/process/flash.js';
import { solve } from '../../src/analysis/solve.js';
import { processModel } from '../../src/io/process-file/model.js';
import { parseQuantity } from '../../src/io/units.js';
import { examplePath, expectedOf } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';
import { vaporPressure } from './reference.js';
import { ETHANOL_WATER, example, expectNear } from './support.js';

const only = async (file, options?) => (await flash(file, options)).points[0].solution;

describe('units', () => {
  it.each([
    ['25 degC', 'temperature', 298.15],
    ['25°C', 'temperature', 298.15],
    ['−40 ºF', 'temperature', 233.15],
    ['491.67 degR', 'temperature', 273.15],
    ['760 mm Hg', 'pressure', 101325],
    ['14.6959487755 psia', 'pressure', 101325],
    ['1 barg', 'pressure', 201325],
    ['1.5e3 kpa', 'pressure', 1.5e6],
    ['36 kmol/h', 'flow', 10],
    ['3600 lbmol/hr', 'flow', 453.59237],
    ['3.6 MJ/h', 'power', 1000],
    ['3600 Btu/h', 'power', 1055.05585262],
  ])('reads %s', (text, dimension, value) => {
    expectNear(inSi(parseQuantity(text, [dimension], 'it')) / value, 1, 1e-11);
  });

  it.each([
    ['1 mPa', 'pressure', /unknown unit "mPa". Write "MPa"/],
    ['3 furlongs', 'pressure', /unknown unit "furlongs". Use Pa/],
    ['300 K', 'pressure', /a unit of temperature/],
    ['300', 'temperature', /has no unit/],
    ['1,5 bar', 'pressure', /decimals with a point/],
    ['101 325 Pa', 'pressure', /no thousands separators/],
    ['10 kg/h', 'flow', /not molar/],
    ['hot', 'temperature', /cannot be "hot"/],
  ])('refuses %s', (text, dimension, message) => {
    expect(() => parseQuantity(text, [dimension], 'it')).toThrow(message);
  });
});

describe('a flash file', () => {
  const base = example('flash-butenes', { temperature: '304 K' });
  const feed = (changes) => ({ ...base, flash: { ...base.flash, feed: { ...base.flash.feed, ...changes } } });
  const reference = expectedOf('flash').example2.points[3].vaporFraction;
  const pair = (entry) => ({
    ...feed({ composition: [0.5, 0.5] }),
    ...ETHANOL_WATER,
    properties: { model: 'nrtl', pairs: [{ between: ['ethanol', 'water'], ...entry }] },
  });

  it.each([
    [
      { ...base, components: ['n-butane', 'cis-2-buten', 'n-pentane'] },
      /no component "cis-2-buten". The nearest names are cis-2-butene/,
    ],
    [{ ...base, components: ['n-butane', '106-97-8', 'n-pentane'] }, /"n-butane" is listed twice/],
    [{ ...base, components: ['n-butane', { name: 'mine' }, 'n-pentane'] }, /"mine" has no antoine/],
    [{ ...base, properties: { model: 'uniquac' } }, /no parameters for the pair n-butane \/ cis-2-butene/],
    [{ ...base, components: ['n-butane', { name: 'benzene', cas: '108-88-3' }, 'n-pentane'] }, /of benzene is 71-43-2/],
    [{ ...base, format: 2 }, /later release/],
    [pair({ tau: [1, 2] }), /alpha is missing/],
    [pair({ energy: [1, 2], alpha: 0.3 }), /energyUnit is missing/],
    [pair({ tau: [1, 2], b: [1, 2], alpha: 0.3 }), /exactly one form/],
    [pair({ tau: [1, 2], alpha: 0.3, k: 0 }), /k is not a parameter of nrtl/],
    [feed({ composition: [0.333, 0.333, 0.333] }), /sums to 0.999, not 1/],
    [feed({ composition: [35, 40, 25] }), /sums to 100, not 1/],
    [feed({ composition: [0.5, 0.5] }), /2 entries for 3 components/],
    [feed({ composition: [1.2, -0.2, 0] }), /-0.2 of cis-2-butene/],
    [feed({ composition: { water: 1 } }), /"water" .* is not among the components/],
    [example('flash-butenes', { temperature: '-300 degC' }), /cannot be -300 degC. Make it at least/],
    [example('flash-butenes', { vaporFraction: 0.5 }), /takes two conditions/],
    [example('flash-butenes', { temperature: { from: '1 K', to: '2 K' } }), /either step or points/],
    [example('flash-butenes', { temperature: { from: '300 K', to: '400 K', step: '1e-6 K' } }), /at most 10000/],
    [example('column-solvents'), /this is a column/],
  ])('refuses bad input by name (%#)', async (file, message) => {
    await expect(flash(file)).rejects.toThrow(message);
    await expect(flash(file)).rejects.toThrow(InputError);
  });

  it('takes fractions by name, rescales only when told to, and takes the constants of a textbook', async () => {
    // Pentane's shipped constants for ln(P / mmHg) and degF.
    const antoine = {
      A: (8.97786 - Math.log10(101325 / 760)) * Math.LN10,
      B: 1064.84 * 1.8 * Math.LN10,
      C: 459.67 - 41.136 * 1.8,
      logarithm: 'ln',
      pressureUnit: 'mmHg',
      temperatureUnit: 'degF',
    };
    for (const file of [
      feed({ composition: { Pentane: 0.25, '590-18-1': 0.4, butane: 0.35 } }),
      feed({ composition: [35, 40, 25], normalize: true }),
      { ...base, components: ['n-butane', 'cis-2-butene', { name: 'my cut', antoine }] },
    ]) {
      expectNear((await only(file)).vaporFraction, reference, 1e-8);
    }
  });

  it('reads a pair the same in each of its forms, and in either order', async () => {
    const at = (entry) =>
      only({
        ...pair({ alpha: 0.3, ...entry }),
        flash: { feed: { composition: [0.3, 0.7] }, temperature: '350 K', vaporFraction: 0 },
      });
    const { pressure } = await at({ tau: [0.2, 1.6] });
    // The binary NRTL equation, for the component whose own tau comes first.
    const gamma = (x, own, other) => {
      const [G, H] = [Math.exp(-0.3 * own), Math.exp(-0.3 * other)];
      return Math.exp((1 - x) ** 2 * (other * (H / (x + (1 - x) * H)) ** 2 + (own * G) / (1 - x + x * G) ** 2));
    };
    const bubble =
      0.3 * gamma(0.3, 0.2, 1.6) * vaporPressure('ethanol', 350) +
      0.7 * gamma(0.7, 1.6, 0.2) * vaporPressure('water', 350);
    expectNear(pressure / bubble, 1, 1e-10);
    for (const entry of [
      { b: [70, 560] },
      { between: ['water', 'ethanol'], a: [1.6, 0.2] },
      { energy: [70, 560].map((b) => (b * 8.31446261815324) / 4.184), energyUnit: 'cal/mol' },
    ]) {
      expectNear((await at(entry)).pressure / pressure, 1, 1e-10);
    }
  });

  it('takes every combination of its ranges, in the unit of the first value', async () => {
    const { points, settingUnits } = await flash(
      example('flash-butenes', {
        temperature: { from: '40 degC', to: '293.15 K', step: '18 degF' },
        pressure: ['1 bar', '200 kPa'],
      }),
    );
    expect(settingUnits).toMatchObject({ temperature: { symbol: 'degC' }, pressure: { symbol: 'bar' } });
    expect(points.map(({ settings }) => Object.values(settings))).toEqual([
      [40, 1],
      [40, 2],
      [30, 1],
      [30, 2],
      [20, 1],
      [20, 2],
    ]);
  });

  it.each([
    [{ start: { x: [0.5, 0.5] } }, /3 each for x and y/],
    [{ start: { V: 0.5 } }, /no option "V"/],
    [{ timelimit: 1 }, /Write "timeLimit"/],
    [{ lp: 'cplex' }, /no LP back-end "cplex"/],
    [{ set: { temperature: '300 K' } }, /temperature cannot be set to 300 K/],
    [{ set: new Map([['temperature', 300]]) }, /not a plain object/],
  ])('refuses the options %o', async (options, message) => {
    await expect(flash(base, options)).rejects.toThrow(message);
  });

  it('lets the last component take the rest when a fraction is set', async () => {
    const moved = await only(base, { set: { z_n_butane: 0.3 } });
    expectNear(moved.vaporFraction, (await only(feed({ composition: [0.3, 0.4, 0.3] }))).vaporFraction, 1e-10);
    await expect(flash(base, { set: { z_n_butane: 0.9 } })).rejects.toThrow(/above 1/);
    await expect(flash(base, { set: { temperatur: 300 } })).rejects.toThrow(/Write "temperature"/);
  });

  it.each(['disjunctive', 'pseudo-pressure'])(
    'is an ordinary %s model with its numbers as parameters',
    async (form) => {
      const model = processModel(example('flash-butenes'), { form });
      model.set('temperature', 304);
      expectNear((await solve(model)).value('vaporFlow'), 100 * reference, 1e-5);
    },
  );

  it('gives SRK models that exclude the trivial solution', async () => {
    const model = processModel(example('flash-retrograde'), { form: 'disjunctive', set: { pressure: 38000 } });
    const trivial = {
      L: 0,
      V: 1,
      shift: 0,
      separation: 0,
      x_ethane: 0.587,
      x_n_heptane: 0.413,
      y_ethane: 0.587,
      y_n_heptane: 0.413,
    };
    const verdict = checkPoint(
      model,
      model.variables.map(({ name }) => trivial[name]),
    );
    expect(verdict).toMatchObject({ isFeasible: false, worst: 'the bounds of separation' });
    expectNear((await solve(model)).value('liquidFlow'), 19.1892725, 1e-5);
  });
});

describe('a column file', () => {
  const changed = (changes) => example('column-low-reflux', { refluxRatio: 1, ...changes });
  const feed = (changes) => changed({ feeds: [{ ...changed({}).column.feeds[0], ...changes }] });

  it.each([
    [changed({ refluxRatio: undefined }), /takes two specifications, and this one has 1: distillateToFeed/],
    [changed({ refluxRatio: undefined, bottoms: '5 kmol/h' }), /bottoms and distillateToFeed are tied/],
    [
      changed({ distillateToFeed: undefined, distillate: '120 kmol/h' }),
      /distillate is 120 kmol\/h, but the feed is only 100 kmol\/h/,
    ],
    [changed({ distillateToFeed: 1 }), /distillateToFeed cannot be 1. Make it below 1/],
    [changed({ refluxRatio: [1, -1] }), /refluxRatio cannot be -1/],
    [changed({ pressure: { top: '2 bar', bottom: '1 bar' } }), /bottomPressure is below topPressure/],
    [changed({ stages: 2 }), /at least 3/],
    [
      {
        ...feed({ composition: [1, 0] }),
        column: {
          ...feed({ composition: [1, 0] }).column,
          distillateToFeed: undefined,
          distillatePurity: { component: 'toluene', moleFraction: 0.1 },
        },
      },
      /a component which no feed holds/,
    ],
    [feed({ stage: 25 }), /stage 25, which is the condenser/],
    [feed({ stage: 26 }), /stage 26, which does not exist/],
    [feed({ temperature: '300 K' }), /either temperature or vaporFraction/],
  ])('refuses an impossible specification by name (%#)', async (file, message) => {
    await expect(column(file)).rejects.toThrow(message);
  });

  it('refuses an option of the flash', async () => {
    await expect(column(changed({}), { start: {} })).rejects.toThrow('no option "start"');
  });
});

describe('the commands', () => {
  it('print the phases in the units of the file', async () => {
    const { code, stdout } = await symopt(
      'flash',
      examplePath('flash-retrograde'),
      '--set',
      'temperature=400,pressure=38000',
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(/temperature +400 degF/);
    expect(stdout).toMatch(/liquid +14.6952 +0.335312/);
  });

  it('mark dry trays, and write JSON and CSV', async () => {
    const [path, csv] = [examplePath('column-low-reflux'), join(scratchFolder(), 'trays.csv')];
    const { stdout } = await symopt('column', path, '--set', 'refluxRatio=0.001', '--csv', csv);
    expect(stdout).toMatch(/^dry +8-24$/m);
    expect(stdout).toMatch(/^ +8 +dry /m);
    expect(readFileSync(csv, 'utf8').trim().split('\n')).toHaveLength(26);
    const { json } = await symopt('column', path, '--set', 'refluxRatio=1', '--json');
    expect(json.status).toBe('solved');
    expectNear(json.points[0].solution.distillate.flow, 30 / 3.6, 1e-10);
  });

  it('give the line of a fault, and exit with 2', async () => {
    const text = readFileSync(examplePath('flash-butenes'), 'utf8').replace(
      'pressure: 1500 mmHg',
      'pressure: 1500 mmHh',
    );
    const { code, stderr } = await symopt('flash', scratchFile('bad.yaml', text));
    expect(code).toBe(2);
    expect(stderr).toMatch(/bad.yaml:11:3: flash.pressure has the unknown unit "mmHh". Write "mmHg"/);
  });
});
