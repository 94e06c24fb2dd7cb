import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bigM } from '../../formulations/disjunctive/big-m.js';
import { checkPoint } from '../../formulations/model/check.js';
import { and, atleast, atmost, exactly, iff, implies, isTrue, not, or, xor } from '../../formulations/model/logic.js';
import { Model } from '../../formulations/model/model.js';
import { run } from './support.js';

function binaries(count) {
  const model = new Model();
  return { model, atoms: Array.from({ length: count }, (_, i) => model.variable(`b${i}`, { type: 'binary' })) };
}

const bits = (number, count) => Array.from({ length: count }, (_, i) => (number >> i) & 1);

test('the rows of a proposition hold exactly where it is true', () => {
  const { model, atoms } = binaries(4);
  const { proposition } = fc.letrec((tie) => {
    const some = fc.array(tie('proposition'), { maxLength: 3 });
    const two = fc.tuple(fc.constantFrom(xor, iff, implies), tie('proposition'), tie('proposition'));
    return {
      proposition: fc.oneof(
        { maxDepth: 3, depthSize: 'large' },
        fc.constantFrom(...atoms),
        tie('proposition').map(not),
        two.map(([join, a, b]) => join(a, b)),
        fc.tuple(fc.constantFrom(and, or), some).map(([join, args]) => join(args)),
        fc.tuple(fc.constantFrom(atleast, atmost, exactly), fc.nat(4), some).map(([join, k, args]) => join(k, args)),
      ),
    };
  });
  const property = fc.property(proposition, (rule) => {
    const rows = bigM.apply(model.copy({ rules: [{ name: 'rule', proposition: rule }] })).model;
    const added = rows.variables.length - atoms.length;
    fc.pre(added <= 3);
    for (let given = 0; given < 16; given++) {
      const values = bits(given, 4);
      const ways = Array.from({ length: 2 ** added }, (_, k) => checkPoint(rows, [...values, ...bits(k, added)]));
      const holds = isTrue(rule, (atom) => values[atoms.indexOf(atom)] === 1);
      expect(ways.filter(({ isFeasible }) => isFeasible)).toHaveLength(Number(holds));
    }
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test('a proposition with very many clauses takes few rows', async () => {
  const { model, atoms } = binaries(40);
  model.logic(or(Array.from({ length: 20 }, (_, i) => and(atoms[2 * i], atoms[2 * i + 1]))));
  model.logic(atoms.slice(0, 15).reduce(xor));
  expect(bigM.apply(model).model.constraints.length).toBeLessThan(600);
  expect((await run(model, 'native/milp')).status).toBe('solved');
});
