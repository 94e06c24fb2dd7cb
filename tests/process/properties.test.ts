import { describe, expect, it } from 'vitest';
import { derivative } from '../../ad/differentiate.js';
import { evaluate, evaluateAll } from '../../ad/evaluate.js';
import { dot } from '../../ad/functions.js';
import { symbol } from '../../ad/graph.js';
import { COMPONENTS, findComponent } from '../../formulations/thermo/components.js';
import data from '../../formulations/thermo/components.json' with { type: 'json' };
import { heatOfVaporization, idealGasEnthalpy } from '../../formulations/thermo/enthalpy.js';
import { compressibility, srkPhase } from '../../formulations/thermo/srk.js';
import { logVaporPressure, VAPOR_PRESSURE_CORRELATIONS } from '../../formulations/thermo/vapor-pressure.js';
import { seededRandom } from '../../src/solvers/random.js';
import { R } from './reference.js';
import { expectNear } from './support.js';

describe('the shipped components', () => {
  it('are 19, found by name or CAS number in any letter case', () => {
    expect(COMPONENTS).toHaveLength(19);
    for (const component of COMPONENTS) {
      for (const name of [component.name.toUpperCase(), ` ${component.cas} `])
        expect(findComponent(name)).toBe(component);
    }
    expect(['Hexane', 'methyl_acetate', 'cis–2–butene', 'butene'].map((name) => findComponent(name)?.name)).toEqual([
      'n-hexane',
      'methyl acetate',
      'cis-2-butene',
      undefined,
    ]);
  });

  it('have a source with a licence for every constant and pair', () => {
    const constants = new Set(data.components.flatMap(Object.keys).filter((key) => key !== 'name'));
    const sources = [
      ...[...constants].map((key) => data.fields[key].source),
      ...data.uniquacPairs.map(({ source }) => source),
    ];
    for (const source of sources) expect(data.sources[source].licence).toMatch(/Artistic|MIT/);
  });

  it.each(VAPOR_PRESSURE_CORRELATIONS)('boil at 1 atm at their boiling points, by %s', (correlation) => {
    for (const component of COMPONENTS) {
      expectNear(evaluate(logVaporPressure(component, correlation, component.Tb)), Math.log(101325), 0.06);
    }
  });

  it("have the tabulated heat of vaporization at 25 degC by Watson's rule, and none above Tc", () => {
    for (const component of data.components.filter(({ Tc }) => Tc > 400)) {
      expectNear(evaluate(heatOfVaporization(component, 298.15)) / component.Hvap298, 1, 0.025);
      expect(evaluate(heatOfVaporization(component, component.Tc + 1))).toBe(0);
    }
  });

  it('have the heat capacity of steam as the slope of its enthalpy', () => {
    const T = symbol('T');
    expectNear(evaluate(derivative(idealGasEnthalpy(findComponent('water'), T), T), { T: 298.15 }), 33.58, 0.1);
  });
});

describe('SRK', () => {
  it('takes the outer roots above B, over twelve decades of pressure', () => {
    const random = seededRandom(2);
    for (let trial = 0; trial < 400; trial++) {
      const B = 10 ** (-11 + 11.5 * random());
      const A = B * 30 * random() ** 2;
      // The cubic over (Z - B) Z (Z + B), scanned in Z - B so that small roots keep their digits.
      const excess = (gap) => 1 - 1 / gap + A / ((B + gap) * (2 * B + gap));
      const gaps = Array.from({ length: 1500 }, (_, k) => B * 1e-3 * (2e3 / B) ** (k / 1499));
      const brackets = gaps.flatMap((gap, k) =>
        k > 0 && excess(gap) * excess(gaps[k - 1]) < 0 ? [[gaps[k - 1], gap]] : [],
      );
      for (const [kind, [low, high]] of [
        ['liquid', brackets[0]],
        ['vapor', brackets.at(-1)],
      ]) {
        const gap = evaluate(compressibility(kind, A, B)) - B;
        expect(gap > low && gap < high).toBe(true);
        expectNear(excess(gap) * gap, 0, 1e-9);
      }
    }
  });

  it.each(['liquid', 'vapor'])('has a %s whose enthalpy, volume and fugacities are consistent', (kind) => {
    const [T, P, ...n] = ['T', 'P', 'n1', 'n2'].map((name) => symbol(name));
    const k = [
      [0, 0.05],
      [0.05, 0],
    ];
    const { logFugacityCoefficients, departure, Z } = srkPhase(
      ['ethane', 'n-heptane'].map(findComponent),
      k,
      kind,
      [T, P],
      n,
    );
    const energy = dot(n, logFugacityCoefficients);
    const point = { T: 380, P: 5e5, n1: 0.3, n2: 0.7 };
    const [byT, byP, byFirst] = evaluateAll(
      [T, P, n[0]].map((variable) => derivative(energy, variable)),
      point,
    );
    expectNear(-R * point.T ** 2 * byT, evaluate(departure, point), 1e-6);
    expectNear(1 + point.P * byP, evaluate(Z, point), 1e-10);
    expectNear(byFirst, evaluate(logFugacityCoefficients[0], point), 1e-10);
    expect(evaluate(Z, point) > 0.5).toBe(kind === 'vapor');
  });
});
