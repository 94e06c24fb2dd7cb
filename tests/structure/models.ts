import { eq, ge } from '../../ad/relation.js';
import { sum } from '../../ad/sum.js';
import * as logic from '../../formulations/model/logic.js';
import { Model } from '../../formulations/model/model.js';
import { allTerms } from '../../formulations/model/parts.js';
import { seededRandom } from '../../src/solvers/random.js';

/** A small system with nested disjunctions, complements, logic, pins and fixed variables. */
export function randomModel(seed) {
  const random = seededRandom(seed);
  const below = (n) => Math.floor(random() * n);
  const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));
  const pick = (items) => items[below(items.length)];
  const model = new Model(`seed ${seed}`);
  const x = times(5 + below(5), (j) => model.variable(`x${j}`, random() < 0.12 ? { fixed: 1 } : {}));
  const body = () => sum(times(1 + below(3) + below(2), () => pick(x)));
  let names = 0;
  const terms = (depth) => {
    const shared = times(below(3), body);
    const isCommon = random() < 0.3;
    const term = () => ({
      when: [ge(pick(x), 0)],
      constraints: (isCommon ? shared : times(random() < 0.8 ? 1 : below(3), body)).map((each) => eq(each, below(9))),
      disjunctions: depth < 2 && random() < 0.15 ? { [`d${names++}`]: terms(depth + 1) } : {},
    });
    return Object.fromEntries(times(random() < 0.75 ? 2 : 1 + below(3), (i) => [`t${i}`, term()]));
  };
  times(below(4), () => model.constraint(eq(body(), 1)));
  times(1 + below(3), () => model.disjunction(`d${names++}`, terms(0)));
  if (random() < 0.25) model.complement('pair', body(), body());

  const indicators = allTerms(model).map((term) => term.indicator);
  const atoms = [...indicators];
  if (random() < 0.2) atoms.push(model.variable('y', { type: 'binary', fixed: pick([undefined, undefined, 0, 1]) }));
  const proposition = (depth) => {
    if (depth === 0) return pick(atoms);
    const arg = () => proposition(below(depth));
    const kind = pick(['not', 'and', 'or', 'or', 'xor', 'implies', 'iff', 'atleast', 'atmost', 'exactly']);
    if (['atleast', 'atmost', 'exactly'].includes(kind)) return logic[kind](below(4), times(below(5), arg));
    return kind === 'and' || kind === 'or' ? logic[kind](times(below(4), arg)) : logic[kind](arg(), arg());
  };
  if (random() < 0.5) times(1 + below(2), () => model.logic(proposition(1 + below(2))));
  if (random() < 0.15) model.pin(pick(indicators));
  return model;
}

/** Units in a row, closed by a recycle. `termsOf` gets a unit's inlet, outlet and a maker of its own variables. */
export function chain(length, termsOf) {
  const model = new Model('chain');
  const feed = model.variable('feed');
  const flows = Array.from({ length: length + 1 }, (_, i) => model.variable(`F${i}`));
  model.constraint('recycle', eq(flows[0], sum(feed, flows[length])));
  const units = flows.slice(1).map((outlet, i) => {
    const terms = termsOf(flows[i], outlet, (name) => model.variable(`${name}${i}`));
    const options = Object.entries(terms).map(([name, rows]) => [
      name,
      { constraints: rows.map((row) => eq(sum(row), 1)) },
    ]);
    return model.disjunction(`unit${i}`, Object.fromEntries(options));
  });
  return { model, units };
}
