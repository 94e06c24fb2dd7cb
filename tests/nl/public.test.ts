import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { evaluateAll } from '../../ad/evaluate.js';
import { ZERO } from '../../ad/graph.js';
import { solve } from '../../src/analysis/solve.js';
import { loadNlFile, loadNlProblem } from '../../src/io/nl/load.js';
import { claimsSolution } from '../../src/solvers/status.js';
import { HAS_SHARED, SHARED } from './files.js';

if (!HAS_SHARED) console.warn('The public .nl problems are not in ../shared/cases/nl, so their tests are skipped.');
const expected = HAS_SHARED ? JSON.parse(readFileSync(`${SHARED}expected.json`, 'utf8')) : {};
const namesOf = (...classes: string[]) =>
  Object.keys(expected).filter((name) => classes.includes(expected[name].class));
const relativeError = (actual: number, reference: number) => (actual - reference) / Math.max(1, Math.abs(reference));

describe.skipIf(!HAS_SHARED)('the public problems', { timeout: 60_000 }, () => {
  it('have the values at their starts that ASL finds', async () => {
    for (const [name, { objectiveAtStart, bodiesAtStart = [], integers = 0 }] of Object.entries(expected)) {
      const { model, segments } = await loadNlProblem(`${SHARED}${name}.nl`);
      const point = new Map(model.variables.map(({ symbol }, j) => [symbol, segments.start[j]]));
      const values = evaluateAll(
        [model.objective?.expr ?? ZERO, ...segments.bodies.slice(0, bodiesAtStart.length)],
        point,
      );
      const errors = [objectiveAtStart, ...bodiesAtStart].map((value, i) => Math.abs(relativeError(values[i], value)));
      expect(Math.max(...errors), name).toBeLessThan(1e-11);
      expect(
        model.variables.filter(({ type }) => type !== 'continuous'),
        name,
      ).toHaveLength(integers);
    }
  });

  it('that are small and smooth all reach their reference objective', async () => {
    const worse = [];
    for (const name of namesOf('nlp-small')) {
      const { status, objective } = await solve(await loadNlFile(`${SHARED}${name}.nl`));
      expect(claimsSolution(status), name).toBe(true);
      // The reference of these two lies below the true optimum, by what Ipopt gains from relaxing bounds by 1e-8.
      const reference = expected[name][['hs013', 'hs088'].includes(name) ? 'published' : 'objective'];
      if ((expected[name].sense === 'max' ? -1 : 1) * relativeError(objective, reference) > 1e-6) worse.push(name);
    }
    expect(worse).toEqual([]);
  });

  it('with integers or complements reach their optimum', async () => {
    for (const name of namesOf('minlp-convex', 'mpec').filter((each) => each !== 'clay0203m')) {
      const { status, objective } = await solve(await loadNlFile(`${SHARED}${name}.nl`));
      expect(claimsSolution(status), name).toBe(true);
      // MacMPEC publishes five digits.
      expect(Math.abs(relativeError(objective, expected[name].objective)), name).toBeLessThan(
        expected[name].class === 'mpec' ? 2e-5 : 1e-6,
      );
    }
  });

  it('without an optimum get their status', async () => {
    for (const name of ['infeasible', 'unbounded'])
      expect((await solve(await loadNlFile(`${SHARED}${name}.nl`))).status).toBe(name);
    const { status, variables } = await solve(await loadNlFile(`${SHARED}josephy.nl`));
    expect([status, ...Object.values(variables)]).toEqual([
      'solved',
      ...expected.josephy.solution.map((x) => expect.closeTo(x, 6)),
    ]);
  });
});
