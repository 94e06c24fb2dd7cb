import { describe, expect, it } from 'vitest';
import { diagnoseSpecification } from '../../src/analysis/structure/diagnose.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { exampleModel } from '../support/cases.js';
import { chain } from './models.js';

const diagnose = (text) => diagnoseSpecification(parseModel(text));

describe('diagnoseSpecification', () => {
  it.each([
    'friction',
    'heat-exchanger',
    'mass-balance',
    'pipe-network',
    'rachford-rice',
    'sonic-flow',
    'three-phase-flash',
    'eight-process',
    'bard1',
  ])('finds no fault in %s', (name) => expect(diagnoseSpecification(exampleModel(name))).toEqual([]));

  it.each([
    ['inequalities', '{variables: {x: , y: }, constraints: [x + y = 1, x >= 0.3]}'],
    ['regions alone', '{variables: {x: }, disjunctions: {d: {a: {when: x <= 1}, b: {when: x >= 5}}}}'],
    ['an integer', '{variables: {x: , n: {type: integer}}, constraints: [x = 2 * n]}'],
    [
      'an equation that picks a term',
      '{variables: {x: }, constraints: [x = 2, x = 2 * d.a], disjunctions: {d: {a: , b: }}}',
    ],
    [
      'a variable of a term that is pinned away',
      '{variables: {x: , y: }, pins: [d.a], disjunctions: {d: {a: {constraints: x = 1}, b: {constraints: y = 1}}}}',
    ],
    [
      'one ill-posed term',
      '{variables: {x: }, disjunctions: {d: {a: {constraints: [x = 1, x^2 = 2]}, b: {constraints: x = 1}}}}',
    ],
  ])('raises no alarm for %s', (_, text) => expect(diagnose(text)).toEqual([]));

  it('names both faults of a model that is square by count', () => {
    const faults = diagnose(`
      variables: {x: , y: , z: , p: {fixed: 1}}
      constraints: {a: x = p, b: x^2 = 2, c: y + z = x}`);
    expect(faults).toEqual([
      {
        kind: 'over',
        equations: ['a', 'b'],
        variables: ['p'],
        message:
          'over-specified: 2 equations (a, b) for 1 free variable (x). Free p, or remove 1 of the equations, such as b',
      },
      {
        kind: 'under',
        equations: ['c'],
        variables: ['y', 'z'],
        message:
          'under-specified: 1 equation (c) for 2 free variables (y, z). Fix 1 of the variables, such as z, or add an equation',
      },
    ]);
  });

  it('names a variable that is in no equation', () => {
    expect(diagnose('{variables: {x: , y: }, constraints: [x = 1]}')).toMatchObject([
      { kind: 'under', variables: ['y'] },
    ]);
  });

  it('finds the missing reference head of the pipe network, and a head too many', () => {
    const model = exampleModel('pipe-network');
    model.fix('P1', 1);
    expect(diagnoseSpecification(model)).toMatchObject([{ kind: 'over', variables: ['P1', 'P17'] }]);
    for (const name of ['P1', 'P17']) model.free(name);
    const [fault] = diagnoseSpecification(model);
    expect([fault.kind, fault.variables.includes('P17')]).toEqual(['under', true]);
  });

  it('judges 2^200 patterns by their envelope', () => {
    const { model } = chain(200, (inlet, outlet) => ({ open: [[inlet, outlet]], choked: [[outlet]] }));
    model.fix('feed', 1);
    expect(diagnoseSpecification(model)).toEqual([]);
    model.fix('F0', 1);
    const [fault] = diagnoseSpecification(model);
    expect(fault).toMatchObject({ kind: 'over', variables: ['feed', 'F0'] });
    expect(fault.message).toContain('whichever terms hold');
    for (const name of ['feed', 'F0']) model.free(name);
    expect(diagnoseSpecification(model)).toMatchObject([{ kind: 'under' }]);
  });

  it('gathers many faults into a few', () => {
    const names = Array.from({ length: 30 }, (_, i) => `x${i}`);
    const faults = diagnose(
      JSON.stringify({
        variables: Object.fromEntries(names.map((name) => [name, {}])),
        constraints: names.flatMap((name) => [`${name} = 1`, `${name} = 2`]),
      }),
    );
    expect([faults.length, faults.flatMap(({ equations }) => equations).length]).toEqual([5, 60]);
  });
});
