import type { RouteResult } from '../../analysis/result.js';
import type { Block } from '../blocks.js';
import { formatNumber, formatSeconds, type Cell } from '../format.js';

const MOST_ROWS = 200;

function listing(header: readonly string[], values: Readonly<Record<string, Cell>>): Block {
  return { header, rows: Object.entries(values), mostRows: MOST_ROWS };
}

export function solutionBlocks(result: RouteResult): Block[] {
  return [
    {
      facts: {
        status: result.status,
        reason: result.reason,
        route: `${result.formulation} / ${result.solver}`,
        objective: result.objective,
        bound: result.bound,
        violation: result.violation === null ? null : formatNumber(result.violation, 2),
        iterations: result.iterations,
        nodes: result.nodes,
        time: formatSeconds(result.seconds),
      },
    },
    listing(['disjunction', 'term'], result.terms),
    listing(['variable', 'value'], result.variables),
    listing(['expression', 'value'], result.expressions),
    listing(['constraint', 'multiplier'], { ...result.multipliers, ...result.boundMultipliers }),
  ];
}
