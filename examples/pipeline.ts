// pipeline with optional pumps, written in TypeScript
import { Model, atmost, expr, rel, sum, type ModelBuilder, type Operand } from 'symopt';

const model = new Model('pipeline with optional pumps');
const flow = model.parameter('flow', 2);

/** One stretch of pipe, with room for a pump at its inlet. Heads are in m. */
function stretch(part: ModelBuilder, inlet: Operand, resistance: number) {
  const lift = part.variable('lift', { lower: 0, upper: 60 });
  const outlet = part.variable('head', { lower: 5, upper: 100 });
  part.constraint('balance', rel`${outlet} = ${inlet} + ${lift} - ${resistance} * ${flow}^2`);
  const pump = part.disjunction('pump', {
    built: { constraints: [rel`${lift} >= 10`] },
    absent: { constraints: [rel`${lift} = 0`] },
  });
  return { outlet, built: pump.built, cost: expr`25 * ${pump.built} + 0.02 * ${lift}^2` };
}

let head: Operand = 40;
const stretches = [4, 7, 5, 8, 3].map((resistance, i) => {
  const next = model.submodel(`s${i + 1}`, (part) => stretch(part, head, resistance));
  head = next.outlet;
  return next;
});
model.logic(
  atmost(
    3,
    stretches.map(({ built }) => built),
  ),
);
model.minimize(sum(stretches.map(({ cost }) => cost)));

export default model;
