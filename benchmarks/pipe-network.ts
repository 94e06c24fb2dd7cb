/** A water network of any size, with the equations and the share of check valves of examples/pipe-network.yaml. */
import { pow, mul } from '../ad/functions.js';
import type { Expr } from '../ad/graph.js';
import { eq, ge, le } from '../ad/relation.js';
import { neg, sub, sum } from '../ad/sum.js';
import { Model } from '../formulations/model/model.js';
import { seededRandom } from '../src/solvers/random.js';

const VALVE_SHARE = 5 / 38;
const NODES_PER_PIPE = 22 / 38;
const LARGEST_FEED = 900;

/** Pipes of a square grid. The first ones span it, so that valves among the others cut no node off. */
function gridPipes(pipeCount: number, nodeCount: number, random: () => number): [number, number][] {
  const width = Math.ceil(Math.sqrt(nodeCount));
  const [spanning, closing]: [number, number][][] = [[], []];
  for (let node = 1; node < nodeCount; node++) {
    const neighbours = [...(node % width > 0 ? [node - 1] : []), ...(node >= width ? [node - width] : [])];
    if (random() < 0.5) neighbours.reverse();
    neighbours.forEach((other, i) =>
      (i === 0 ? spanning : closing).push(random() < 0.5 ? [node, other] : [other, node]),
    );
  }
  const shuffled = closing.map((pipe) => ({ pipe, key: random() })).sort((a, b) => a.key - b.key);
  return [...spanning, ...shuffled.map(({ pipe }) => pipe)].slice(0, pipeCount);
}

/** Feeds, draws and the pipes' directions are seeded. Every flow starts at 100 in its pipe's direction. */
export function pipeNetwork(pipeCount: number, seed = 1): Model {
  const random = seededRandom(seed);
  const nodeCount = Math.round(NODES_PER_PIPE * pipeCount);
  const model = new Model(`network of ${pipeCount} pipes`);
  const K = model.parameter('K', 1.807510657e-6);
  const heads = Array.from({ length: nodeCount }, (_, n) =>
    model.variable(`P${n}`, n === 0 ? { fixed: 0 } : { lower: -1e4, upper: 1e4 }),
  );
  const feeds = heads.map(() => LARGEST_FEED * (2 * random() - 1));
  const meanFeed = feeds.reduce((total, feed) => total + feed) / nodeCount;
  const inflows = feeds.map((feed, n): Expr[] => [
    n === 0 ? model.variable('w0') : model.parameter(`w${n}`, feed - meanFeed),
  ]);

  gridPipes(pipeCount, nodeCount, random).forEach(([from, to], p) => {
    const hasValve = p >= (1 - VALVE_SHARE) * pipeCount;
    const Q = model.variable(`Q${p}`, { lower: hasValve ? 0 : -4e4, upper: 4e4, start: 100 });
    const H = model.variable(`H${p}`, { lower: -1e4, upper: 1e4 });
    const loss = mul(K, pow(Q, 2));
    const sign = hasValve ? H : Q;
    model.constraint(`drop${p}`, eq(H, sub(heads[from], heads[to])));
    model.disjunction(`pipe${p}`, {
      forward: { when: [ge(sign, 0)], constraints: [eq(H, loss)] },
      reverse: { when: [le(sign, 0)], constraints: [hasValve ? eq(Q, 0) : eq(H, neg(loss))] },
    });
    inflows[from].push(neg(Q));
    inflows[to].push(Q);
  });
  inflows.forEach((flows, n) => model.constraint(`node${n}`, eq(sum(flows), 0)));
  return model;
}
