import { describe, expect, it } from 'vitest';
import { eq } from '../../ad/relation.js';
import { sum } from '../../ad/sum.js';
import { atmost, implies } from '../../formulations/model/logic.js';
import { Model } from '../../formulations/model/model.js';
import { analyzeStructure } from '../../src/analysis/structure/analyze.js';
import { loadModel } from '../../src/io/load-model.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { seededRandom } from '../../src/solvers/random.js';
import { exampleModel, examplePath, expectedOf } from '../support/cases.js';
import { symopt } from '../support/cli.js';
import { chain } from './models.js';

describe('the cases of the thesis', () => {
  it.each(['structure-3-2', 'structure-3-3'])('%s', async (name) => {
    const expected = expectedOf(name);
    const { code, json } = await symopt('structure', examplePath(name), '--json');
    expect(code).toBe(0);
    expect(json.eligible).toEqual(expected.eligible);
    expect(json.alternatives).toEqual(expected.alternatives);
    expect(expected.consistent_sets).toContainEqual(json.consistentSet);
    expect(json).toMatchObject({
      fixed: expected.fixed,
      numberOfAlternatives: expected.number_of_alternatives,
      incidencePatterns: expected.incidence_patterns,
    });
  });

  it.each(['x12', 'x13'])('has no consistent set once the eligible %s is fixed', async (name) => {
    const { json } = await symopt('structure', examplePath('structure-3-2'), '--fix', `${name}=1`, '--json');
    expect(json).toMatchObject({ status: 'inconsistent', consistentSet: null });
  });

  it('takes 32 patterns for the 2^38 alternatives of the pipe network', async () => {
    const result = await analyzeStructure(exampleModel('pipe-network'));
    expect(result).toMatchObject({
      status: 'consistent',
      consistentSet: [],
      numberOfAlternatives: 2 ** 38,
      listed: 'patterns',
    });
    expect(result.alternatives).toHaveLength(32);
  });

  it('prints the sets, the blocks and what is at fault', async () => {
    const { stdout } = await symopt('structure', examplePath('structure-3-2'), '--pin', 'first.a', '--fix', 'x5=1');
    expect(stdout).toMatch(/^status +over-specified/);
    expect(stdout).toContain('3 equations (c2, c3, first.a.c1) for 2 free variables (x1, x3). Free 1 of x2, x4, x5');
    expect(stdout).toContain('3 x 2 (over-specified)');
  });
});

describe('a chain of 200 units', () => {
  const LENGTH = 200;

  it('with one pattern', async () => {
    const { model } = chain(LENGTH, (inlet, outlet) => ({ low: [[inlet, outlet]], high: [[outlet, inlet]] }));
    const result = await analyzeStructure(model);
    expect(result).toMatchObject({ numberOfAlternatives: String(2n ** 200n), incidencePatterns: 1 });
    expect([result.eligible.length, result.consistentSet.length]).toEqual([LENGTH + 2, 1]);
  });

  const choking = (inlet, outlet) => ({ open: [[inlet, outlet]], choked: [[outlet]] });

  it('that may choke leaves only what is upstream of all', async () => {
    const result = await analyzeStructure(chain(LENGTH, choking).model);
    expect(result).toMatchObject({ status: 'consistent', eligible: ['feed', 'F0'], listed: 'sample' });
    expect(result.incidencePatterns).toBe(String(2n ** 200n));
  });

  it('under logic that keeps the first half open and chokes at most two', async () => {
    const { model, units } = chain(LENGTH, choking);
    model.logic(
      atmost(
        0,
        units.slice(0, 100).map((unit) => unit.choked),
      ),
    );
    model.logic(
      atmost(
        2,
        units.map((unit) => unit.choked),
      ),
    );
    const result = await analyzeStructure(model);
    expect(result.numberOfAlternatives).toBe(1 + 100 + (100 * 99) / 2);
    expect(result.eligible).toEqual(['feed', ...Array.from({ length: 101 }, (_, i) => `F${i}`)]);
  });

  it('finds the few over-specified alternatives, unless logic rules them out', async () => {
    const { model, units } = chain(LENGTH, (inlet, outlet) => ({ open: [[inlet, outlet]], also: [[inlet, outlet]] }));
    const [source, sink] = [model.get('F20'), model.get('F180')];
    const spare = [model.variable('u'), model.variable('v')];
    const [first, last] = [source, sink].map((flow, i) =>
      model.disjunction(`control${i}`, { off: { constraints: [eq(spare[i], 0)] }, on: { constraints: [eq(flow, 1)] } }),
    );
    units.slice(1).forEach((unit, i) => model.logic(implies(unit.also, units[i].also)));
    const result = await analyzeStructure(model);
    expect(result.status).toBe('over-specified');
    expect(result.decomposition.terms).toMatchObject({ control0: 'on', control1: 'on' });
    expect(result.faults[0].equations).toHaveLength(162);
    model.logic(atmost(1, first.on, last.on));
    expect((await analyzeStructure(model)).status).toBe('inconsistent');
  });

  it('whose every unit tempts the search with a variable that is in no consistent set', async () => {
    const { model } = chain(LENGTH, (inlet, outlet, own) => {
      const [p, a, b] = ['p', 'a', 'b'].map(own);
      return {
        one: [
          [p, a],
          [inlet, outlet, p],
        ],
        two: [
          [p, b],
          [inlet, outlet, p],
        ],
        three: [[inlet, outlet, p]],
      };
    });
    const result = await analyzeStructure(model);
    expect(result.status).toBe('consistent');
    expect(result.consistentSet).toHaveLength(LENGTH + 1);
    for (const name of result.consistentSet) model.fix(name, 1);
    expect((await analyzeStructure(model)).degreesOfFreedomLeft).toEqual({ least: 0, most: 0 });
  });

  it('where the choice in each unit constrains the next', async () => {
    const model = new Model();
    let inlet = [model.variable('a'), model.variable('b')];
    const termOf = (...row) => ({ constraints: [eq(sum(row), 1)] });
    for (let i = 0; i < LENGTH; i++) {
      const x = [0, 1, 2].map((j) => model.variable(`x${i}_${j}`));
      model.constraint(eq(x[0], x[2]));
      model.disjunction(`unit${i}`, { one: termOf(x[2], ...inlet), two: termOf(x[0], x[1], inlet[1]) });
      inlet = x.slice(0, 2);
    }
    const { status, consistentSet } = await analyzeStructure(model);
    expect(status).toBe('consistent');
    for (const name of consistentSet) model.fix(name, 1);
    expect((await analyzeStructure(model)).degreesOfFreedomLeft).toEqual({ least: 0, most: 0 });
  });

  it('with no consistent set, because of its last unit', async () => {
    const { model } = chain(LENGTH, (inlet, outlet, own) => {
      const p = own('p');
      return { one: [[inlet, outlet, p]], two: [[outlet, p]] };
    });
    const [u, last] = [model.variable('u'), model.get('F200')];
    const v = model.variable('v');
    model.disjunction('end', {
      loose: { constraints: [eq(sum(u, v, last), 1)] },
      tight: { constraints: [eq(u, 1), eq(v, 1)] },
    });
    expect(await analyzeStructure(model)).toMatchObject({ status: 'inconsistent', consistentSet: null });
  });
});

describe('a column with vanishing phases', () => {
  it('is well posed in each of its alternatives', async () => {
    const model = await loadModel(examplePath('column-solvents'));
    expect(await analyzeStructure(model)).toMatchObject({ status: 'consistent', consistentSet: [], listed: 'sample' });
  });
});

describe('limits', () => {
  it('claims nothing about a closely knit model that it could not finish', async () => {
    const random = seededRandom(1);
    const model = new Model();
    const x = Array.from({ length: 240 }, (_, j) => model.variable(`x${j}`));
    const term = (own) => ({
      constraints: [
        eq(
          sum(
            own,
            [1, 2, 3].map(() => x[Math.floor(random() * x.length)]),
          ),
          1,
        ),
      ],
    });
    for (let j = 0; j < x.length; j += 2) model.disjunction(`d${j / 2}`, { a: term(x[j]), b: term(x[j + 1]) });
    const result = await analyzeStructure(model, { timeLimit: 0.05 });
    expect(result).toMatchObject({ status: 'limit', eligible: null, consistentSet: null, degreesOfFreedomLeft: null });
    expect(result.reason).toContain('not all of the alternatives of d0, d1');
  });

  it('needs no recursion for a long chain of blocks or one long cycle', async () => {
    const model = new Model();
    const x = Array.from({ length: 15_000 }, (_, j) => model.variable(`x${j}`));
    x.forEach((each, j) => model.constraint(eq(each, x[(j + 1) % x.length])));
    expect((await analyzeStructure(model)).decomposition.blocks).toHaveLength(1);
    const open = model.copy({ constraints: model.constraints.slice(0, -1) });
    expect((await analyzeStructure(open)).decomposition.blocks).toHaveLength(x.length - 1);
  });

  it('refuses an unknown option', async () => {
    await expect(analyzeStructure(exampleModel('friction'), { timelimit: 1 })).rejects.toThrow('Write "timeLimit"');
  });
});

describe('what counts as an equation', () => {
  it('not an inequality, a region that only selects, or a side that cannot vanish', async () => {
    const result = await analyzeStructure(
      parseModel(`
        variables: {x: , y: , z: , w: , mode: {lower: 1, upper: 1}}
        constraints: [1 <= x + y <= 1, z <= 3]
        complements: {pair: [w, 2]}
        disjunctions:
          d: {a: {when: mode = 1, constraints: x = 0}, b: {when: x = 5}}`),
    );
    expect(result).toMatchObject({
      fixed: ['mode'],
      unused: ['z'],
      consistentSet: [],
      numberOfAlternatives: 2,
      incidencePatterns: 1,
    });
  });

  it('allows no alternative for a complement of two positive numbers', async () => {
    const model = parseModel('{variables: {x: }, complements: {pair: [1, 2]}, logic: [atleast(0)]}');
    expect(await analyzeStructure(model)).toMatchObject({ status: 'no-alternative', numberOfAlternatives: 0 });
  });
});
