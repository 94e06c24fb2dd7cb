import { describe, expect, it } from 'vitest';
import { pipeNetwork } from '../../benchmarks/pipe-network.js';
import { solve } from '../../src/analysis/solve.js';
import { loadModel } from '../../src/io/load-model.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { shortestCombination } from '../../src/solvers/conditional/minimum-norm.js';
import { exampleModel, examplePath } from '../support/cases.js';
import { ROUTE_NAMES, distance, localModel, run } from './support.js';

const NATIVE = ROUTE_NAMES.filter((name) => name.startsWith('native'));
const MCP = 'mcp/semismooth-newton';

/** The model, its parameters, the answer worked out from its equations, and the routes that must refuse it. */
const MODELS = [
  ['weir', { inflow: 9 }, { h: 5, q1: 1, q2: 8, q3: 0 }, []],
  ['weir', { inflow: 0.5 * Math.sqrt(7) + 64 + 3 * Math.LN2 }, { h: 8, q2: 64 }, []],
  ['saturation', {}, { e: 1.8, u: 0.4 }, []],
  ['largest', {}, { t: 2, m: 3 }, []],
  ['quadrants', {}, { x: -2, y: -1, u: -6, v: -4.5 }, []],
  ['nested-valve', {}, { q: 4, dp: 8, f: 0.5 }, []],
  ['mixed-signs', {}, { x: 2, y: Math.cos(2) }, []],
  ['surcharge', {}, { x: 30, cost: 75 }, []],
  ['hysteresis', {}, { T: 50, heat: 5 }, [MCP]],
  ['no-regions', {}, { x: 3, y: 4, cost: 14 }, [...NATIVE, MCP]],
] as const;

describe.each(ROUTE_NAMES)('%s', (route) => {
  it.each(MODELS)('solves %s %o, or refuses it', async (name, parameters, answer, refusing: readonly string[]) => {
    const result = await run(localModel(name, parameters), route);
    expect(result.status).toBe(refusing.includes(route) ? 'not-applicable' : 'solved');
    if (result.status === 'solved') expect(distance(result.variables, answer)).toBeLessThan(1e-9);
  });

  it("solves the user's own complements", async () => {
    const { variables } = await run(localModel('kojima-shindo'), route);
    const solutions = [
      { x1: 1, x2: 0, x3: 3, x4: 0 },
      { x1: Math.sqrt(1.5), x2: 0, x3: 0, x4: 0.5 },
    ];
    expect(Math.min(...solutions.map((each) => distance(variables, each)))).toBeLessThan(1e-6);
  });

  it('solves a badly scaled system', async () => {
    const { variables } = await run(localModel('badly-scaled'), route);
    expect(variables.x * 1e5).toBeCloseTo(1.098159, 5);
    expect(variables.y).toBeCloseTo(9.106147, 5);
  });

  it('leaves a start where a term has no value', async () => {
    const { variables, terms } = await run(localModel('colebrook'), route);
    expect(terms).toEqual({ regime: 'turbulent' });
    expect(variables.v ** 2 * (1e6 * variables.f + 2e4)).toBeCloseTo(4e5, 4);
  });

  it.each([
    [{}, { stage5: 'vaporless', stage1: 'both' }],
    [
      { boil: 17, cool: -2.5 },
      { stage1: 'dry', stage5: 'both' },
    ],
    [
      { boil: 20, cool: 15 },
      { stage1: 'both', stage5: 'both' },
    ],
  ])('finds the stages without vapor or liquid at %o', async (parameters, terms) => {
    const result = await run(localModel('trays', parameters), route);
    expect(result.status).toBe('solved');
    expect(result.terms).toMatchObject(terms);
  });

  it.each([
    [7, 'low'],
    [12, 'high'],
  ])('finds a solution on the very edge of a jump (%d, %s)', async (total, term) => {
    const model = parseModel(`
      variables: {x: {lower: 0, upper: 10, start: ${term === 'low' ? 9 : 1}}, y: {lower: 0, upper: 20}}
      constraints: [x + y = ${total}]
      disjunctions:
        d:
          low: {when: [x <= 5], constraints: [y = 2]}
          high: {when: [x >= 5], constraints: [y = 7]}`);
    const result = await run(model, route);
    expect(result.terms).toEqual({ d: term });
    expect(result.variables.x).toBeCloseTo(5, 9);
  });

  it.each([
    ['too few equations', '{x: {lower: 0}, y: {lower: 0, upper: 1}}', '[x^2 + y^2 = 25, x - y >= 4.5]', 'solved'],
    ['redundant equations', '{x: {}, y: {}}', '[x + y = 3, 2 * x + 2 * y = 6, x * y = 2, x >= 1.5]', 'solved'],
    ['a start outside the domain', '{x: {}, y: {}}', '[log(x) = 1, sqrt(y) = x]', 'solved'],
    ['a triple root', '{x: {start: 3}}', '[(x - 1)^3 = 0]', 'solved'],
    ['a large unbounded root', '{x: {}}', '[x = 3.0e+12]', 'solved'],
    ['a zero slope at the start', '{x: {}}', '[x^2 = 4]', 'solved'],
    ['no real root', '{x: {start: 3}}', '[x^2 + 1 = 0]', 'locally-infeasible'],
    ['a root beyond a bound', '{x: {lower: 0, upper: 1}}', '[x = 2]', 'locally-infeasible'],
    ['nothing free', '{x: {fixed: 1}}', '[x = 2]', 'locally-infeasible'],
    ['no domain', '{x: {lower: -2, upper: -1}}', '[log(x) = 2]', 'failed'],
  ])('takes a plain system with %s', async (_, variables, constraints, status) => {
    const result = await run(parseModel(`{variables: ${variables}, constraints: ${constraints}}`), route);
    expect(result.status).toBe(status);
  });

  it('resolves values far below the tolerance of the check', async () => {
    const model = parseModel(`
      variables: {H: {lower: 0, start: 1.0e-7}, OH: {lower: 0, start: 1.0e-7}, trace: {}}
      constraints: [H * OH = 1.0e-14, OH = H + 1.0e-3, trace = 3.0e-15]`);
    const { variables } = await run(model, route);
    expect(variables.H * variables.OH * 1e14).toBeCloseTo(1, 8);
    expect(variables.trace * 1e15).toBeCloseTo(3, 8);
  });

  it('stops at its limits, and refuses an objective', async () => {
    const model = exampleModel('heat-exchanger');
    expect(await run(model, route, { maxIterations: 2 })).toMatchObject({ status: 'limit', iterations: 2 });
    expect(await run(model, route, { signal: AbortSignal.abort() })).toMatchObject({ status: 'limit', iterations: 0 });
    expect((await run(exampleModel('bard1'), route)).reason).toMatch(/has an objective/);
  });
});

it.each([...ROUTE_NAMES, 'big-m/outer-approximation'])('%s takes no near miss in microamperes', async (route) => {
  // The triode term has a point that is off by only 6e-7 A. With u = 0.5 - vs, saturation gives 0.5 - u = 0.2 u^2.
  const { terms, variables } = await run(localModel('transistor'), route);
  expect(terms).toEqual({ mode: 'saturated' });
  expect(variables.vs).toBeCloseTo(0.5 - (Math.sqrt(1.4) - 1) / 0.4, 7);
});

it.each([
  ['wang', 5],
  ['wang-mehrotra', 3.5],
])('%s solves a column next to the loss of its vapor, at the duty %d', async (solver, duty) => {
  const model = await loadModel(examplePath('column-low-duty'));
  model.set('reboilerDuty', duty);
  const result = await run(model, `complementarity/${solver}`);
  expect(result.status).toBe('solved');
  expect(result.violation).toBeLessThan(1e-8);
});

it('solves a network of 380 pipes by the first default route', async () => {
  const result = await solve(pipeNetwork(380));
  expect(result.attempts).toMatchObject([{ solver: 'boundary-crossing', status: 'solved' }]);
  expect(result.iterations).toBeLessThan(15);
});

describe('the direction of least norm', () => {
  const parts = (...vectors) => vectors.map((vector) => new Map<number, number>(vector.entries()));

  it('is the foot of the perpendicular on the segment between two gradients', () => {
    const shortest = shortestCombination(Float64Array.of(0, 1), [parts([3, 0], [-1, 0])]);
    expect([...shortest]).toEqual([0, 1]);
  });

  it('is 0 where the gradients oppose one another', () => {
    expect([...shortestCombination(new Float64Array(2), [parts([1, 2], [-1, -2])])]).toEqual([0, 0]);
  });

  it('descends in all of 2^40 regions', () => {
    const groups = Array.from({ length: 40 }, (_, k) => [new Map([[k, 2]]), new Map([[k, k % 2 ? -1 : 0.5]])]);
    const shortest = shortestCombination(new Float64Array(40), groups);
    shortest.forEach((value, k) => expect(value).toBeCloseTo(k % 2 ? 0 : 0.5, 12));
  });
});
