import { isTrue } from '../../formulations/model/logic.js';
import { holdTerms } from '../../formulations/model/hold-terms.js';
import { pointOf } from '../../formulations/model/values.js';
import { seededRandom } from '../../src/solvers/random.js';
import { modelOf, run } from './support.js';

/** A small model with nested disjunctions, logic, fixed costs and a binary. With `curved`, each term is convex. */
export function randomModel(seed, curved) {
  const random = seededRandom(seed);
  const whole = (from, to) => from + Math.floor(random() * (to - from + 1));
  const pick = (list) => list[whole(0, list.length - 1)];
  const names = ['x', 'y', 'z'];
  const x = () => pick(names);
  const shifted = () => `(${x()} - ${whole(-3, 5)})`;
  const linear = () => `${pick([-2, -1, 1, 3])} * ${x()} + ${whole(-2, 2)} * ${x()}`;
  const straight = [
    () => `${linear()} <= ${whole(-4, 8)}`,
    () => `${linear()} >= ${whole(-8, 4)}`,
    () => `${linear()} = ${whole(-3, 5)}`,
    () => `${whole(-3, 1)} <= ${x()} <= ${whole(1, 5)}`,
    () => `${x()} + 3 * b >= ${whole(0, 5)}`,
    () => `abs${shifted()} + max(${x()}, ${linear()}) <= ${whole(1, 8)}`,
  ];
  const bent = [
    () => `${shifted()}^2 + ${shifted()}^2 <= ${whole(1, 12)}`,
    () => `exp(${shifted()} / 2) <= ${x()} + ${whole(0, 4)}`,
    () => `log${shifted()} >= ${x()} / 3 - ${whole(0, 2)}`,
    () => `sqrt(${linear()} + ${whole(1, 6)}.5) >= ${x()} + 0.25`,
    () => `sqrt(${shifted()}^2 + ${shifted()}^2 + 1) <= ${whole(2, 5)}`,
    () => `x^2 - x * y + y^2 <= z + ${whole(1, 9)}`,
  ];
  const relation = () => pick(curved && random() < 0.5 ? bent : straight)();

  const atoms = ['b'];
  let count = 0;
  const disjunctions = (most, depth) =>
    Object.fromEntries(
      Array.from({ length: whole(1, most) }, () => {
        const name = `d${count++}`;
        const terms = Array.from({ length: whole(2, 3 - depth) }, (_, k) => {
          atoms.push(`${name}.t${k}`);
          const constraints = Array.from({ length: whole(0, 2) }, relation);
          return [
            `t${k}`,
            { constraints, ...(depth === 0 && random() < 0.25 && { disjunctions: disjunctions(1, 1) }) },
          ];
        });
        return [name, Object.fromEntries(terms)];
      }),
    );
  const choices = disjunctions(2, 0);
  const proposition = (depth) => {
    if (depth === 0) return `${pick(['', 'not '])}${pick(atoms)}`;
    const part = () => `(${proposition(whole(0, depth - 1))})`;
    const kind = pick(['and', 'or', 'or', 'xor', 'implies', 'iff', 'atleast', 'atmost', 'exactly']);
    return kind.length >= 6 && kind !== 'implies'
      ? `${kind}(${whole(1, 2)}, ${part()}, ${part()}, ${part()})`
      : `${part()} ${kind} ${part()}`;
  };
  const costs = [linear(), linear(), ...atoms.map((atom) => `${whole(-2, 3)} * ${atom}`)];
  if (curved && random() < 0.6) costs.push(`${shifted()}^2`);
  const objective = costs.join(' + ');
  return JSON.stringify({
    variables: {
      ...Object.fromEntries(names.map((name) => [name, { lower: whole(-6, 0), upper: whole(3, 9) }])),
      b: { type: 'binary' },
    },
    ...(random() < 0.5 ? { minimize: objective } : { maximize: `-(${objective})` }),
    constraints: Array.from({ length: whole(0, 1) }, relation),
    disjunctions: choices,
    logic: Array.from({ length: whole(0, 2) }, () => proposition(whole(1, 3))),
  });
}

function selections(disjunctions) {
  if (disjunctions.length === 0) return [[]];
  const [{ name, terms }, ...rest] = disjunctions;
  return terms.flatMap((term) =>
    selections([...term.disjunctions, ...rest]).map((others) => [[name, term.name], ...others]),
  );
}

/** The best objective over all choices of terms and of b, each solved as a plain model. Null if there is none. */
export async function byEnumeration(text, route) {
  const model = modelOf(text);
  const values = [];
  for (const selection of selections(model.disjunctions).map((entries) => new Map(entries))) {
    for (const b of [0, 1]) {
      const point = pointOf(model, [0, 0, 0, b], selection);
      if (!model.rules.every(({ proposition }) => isTrue(proposition, (atom) => point.get(atom) === 1))) continue;
      const held = holdTerms(model, selection).copy({ rules: [] });
      held.fix('b', b);
      const { objective } = await run(held, route);
      if (objective !== null) values.push(objective);
    }
  }
  if (values.length === 0) return null;
  return model.objective!.sense === 'maximize' ? Math.max(...values) : Math.min(...values);
}
