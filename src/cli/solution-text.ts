import type { RouteResult } from '../analysis/result.js';
import { formatFacts, formatNumber, formatSeconds, formatTable, type Cell } from '../report/format.js';
import { paintStatus } from './output.js';

const MOST_ROWS = 200;

function listing(header: readonly string[], values: Readonly<Record<string, Cell>>): string | undefined {
  const rows = Object.entries(values);
  if (rows.length === 0) return undefined;
  const rest = rows.length > MOST_ROWS ? `\n... and ${rows.length - MOST_ROWS} more; --json lists them all` : '';
  return formatTable(header, rows.slice(0, MOST_ROWS)) + rest;
}

/** The sections of text that show a solve. */
export function solutionSections(result: RouteResult): (string | undefined)[] {
  return [
    formatFacts({
      status: paintStatus(result.status),
      reason: result.reason,
      route: `${result.formulation} / ${result.solver}`,
      objective: result.objective,
      bound: result.bound,
      violation: result.violation === null ? null : formatNumber(result.violation, 2),
      iterations: result.iterations,
      nodes: result.nodes,
      time: formatSeconds(result.seconds),
    }),
    listing(['disjunction', 'term'], result.terms),
    listing(['variable', 'value'], result.variables),
    listing(['expression', 'value'], result.expressions),
    listing(['constraint', 'multiplier'], { ...result.multipliers, ...result.boundMultipliers }),
  ];
}
