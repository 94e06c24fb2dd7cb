import { describe, expect, it } from 'vitest';
import { analyzeStructure } from '../../src/analysis/structure/analyze.js';
import { ChoiceNetwork } from '../../src/analysis/structure/choice-network.js';
import { diagnoseSpecification } from '../../src/analysis/structure/diagnose.js';
import { mergeCommonPatterns } from '../../src/analysis/structure/reduce.js';
import { eliminationSurveyor } from '../../src/analysis/structure/survey-by-elimination.js';
import { surveyByMatching } from '../../src/analysis/structure/survey-by-matching.js';
import { thinningSurveyor } from '../../src/analysis/structure/survey-by-thinning.js';
import { namesOf, select, systemOf } from '../../src/analysis/structure/system.js';
import { analyzeByBruteForce, canMatch, eligibleIn, freeIn, isSquare } from './brute-force.js';
import { randomModel } from './models.js';

const cases = Array.from({ length: 500 }, (_, seed) => {
  const model = randomModel(seed);
  return { model, truth: analyzeByBruteForce(model) };
});
const keyOf = (terms) => Object.entries(terms).sort().join(' ');

function finished(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

function expectBlockTriangular({ blocks, incidence, matching }) {
  let [row, column] = [0, 0];
  for (const { kind, equations, variables } of blocks) {
    const rows = incidence.rows.slice(row, row + equations.length);
    const end = column + variables.length;
    const inBlocks = blocks.flatMap((block) => block.variables).length;
    expect(rows.flat().filter((place) => place >= end && place < inBlocks)).toEqual([]);
    expect(Math.sign(equations.length - variables.length)).toBe({ over: 1, square: 0, under: -1 }[kind]);
    variables.slice(0, equations.length).forEach((name, i) => {
      expect([matching[equations[i]], rows[i].includes(column + i)]).toEqual([name, true]);
      // A square block cannot be split: every equation leads to every variable.
      const reached = new Set([column + i]);
      for (const place of reached)
        for (const next of rows[place - column] ?? []) if (next >= column && next < end) reached.add(next);
      if (kind === 'square') expect(reached.size).toBe(variables.length);
    });
    [row, column] = [row + equations.length, end];
  }
}

describe('random models, against enumeration', () => {
  it('cover every status', () => {
    for (const status of ['consistent', 'inconsistent', 'over-specified', 'no-alternative'])
      expect(cases.filter(({ truth }) => truth.status === status).length, status).toBeGreaterThan(20);
  });

  it('get the same verdict, sets and alternatives', async () => {
    for (const { model, truth } of cases) {
      const result = await analyzeStructure(model);
      expect(result, model.name).toMatchObject({
        status: truth.status,
        eligible: truth.eligible,
        degreesOfFreedomLeft: truth.freedom ?? null,
        numberOfAlternatives: truth.alternatives.length,
        incidencePatterns: new Set(
          truth.alternatives.map(({ rows }) =>
            rows
              .map((row) => [...row].sort().join())
              .sort()
              .join(';'),
          ),
        ).size,
      });
      expect(result.consistentSet && truth.isConsistent(result.consistentSet), model.name).toBe(
        truth.status === 'consistent' || null,
      );
      expect(result.faults.length > 0, model.name).toBe(truth.status === 'over-specified');
      const found = result.alternatives.map(
        (each) => `${keyOf(each.terms)}: ${each.degreesOfFreedomLeft} ${each.eligible}`,
      );
      const wanted = truth.alternatives.map(
        ({ terms, rows }) =>
          `${keyOf(terms)}: ${freeIn(rows, truth.fixed).length - rows.length} ${eligibleIn(rows, truth.fixed)}`,
      );
      expect(found.sort(), model.name).toEqual(wanted.sort());
      if (result.decomposition) expectBlockTriangular(result.decomposition);
    }
  }, 120_000);

  it.each(['matching', 'elimination', 'thinning'])(
    'are surveyed alike by %s',
    (method) => {
      for (const { model, truth } of cases) {
        const system = systemOf(model);
        const [merged, { isFixed }] = [mergeCommonPatterns(system), system];
        const plan = { elimination: eliminationSurveyor, thinning: thinningSurveyor }[method];
        const survey = finished(plan ? plan(merged, isFixed, 1e8)(isFixed) : surveyByMatching(merged, isFixed));
        expect(survey.kind, model.name).toBe(truth.freedom ? 'matchable' : truth.status);
        if (survey.kind === 'no-alternative') continue;
        const key = keyOf(Object.fromEntries(select(system, survey.alternative).terms));
        const { rows } = truth.alternatives.find(({ terms }) => keyOf(terms) === key);
        expect(canMatch(rows, truth.fixed)).toBe(survey.kind === 'matchable');
        if (survey.kind !== 'matchable') continue;
        expect(namesOf(system, survey.eligible), model.name).toEqual(truth.eligible);
        expect({ least: survey.leastFreedom, most: survey.mostFreedom }).toEqual(truth.freedom);
        expect(freeIn(rows, truth.fixed).length - rows.length).toBe(truth.freedom.most);
      }
    },
    120_000,
  );

  it('are counted without enumeration', () => {
    for (const { model, truth } of cases)
      expect(new ChoiceNetwork(systemOf(model)).plan(1e8).count(), model.name).toBe(BigInt(truth.alternatives.length));
  });

  it('are diagnosed only if no alternative is well posed', () => {
    let reports = 0;
    for (const { model, truth } of cases) {
      const faults = diagnoseSpecification(model).filter(({ equations }) => equations.length > 0);
      reports += faults.length;
      if (truth.alternatives.some(({ rows }) => isSquare(rows, truth.fixed))) expect(faults, model.name).toEqual([]);
      const isAlwaysOver =
        truth.alternatives.length > 0 && truth.alternatives.every(({ rows }) => !canMatch(rows, truth.fixed));
      if (isAlwaysOver && truth.alternatives.length < 30)
        expect(
          faults.map(({ kind }) => kind),
          model.name,
        ).toContain('over');
    }
    expect(reports).toBeGreaterThan(100);
  });
});
