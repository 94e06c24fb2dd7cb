import type { PhaseDiagram } from '../../analysis/diagram/types.js';
import type { Block } from '../blocks.js';
import { formatNumber, formatSeconds } from '../format.js';
import { describeCoexistence } from '../phase-diagram.js';

function span(values: readonly number[]): string {
  return [...new Set([Math.min(...values), Math.max(...values)].map((value) => formatNumber(value, 5)))].join(' to ');
}

export function diagramBlocks(diagram: PhaseDiagram): Block[] {
  const { status, kind, equilibria, seconds, components } = diagram;
  const regions = [...diagram.regions, ...diagram.threePhase.map((tie) => [tie])];
  const hasTemperatures = kind === 'temperature-composition';
  const rows = regions.map((ties) => [
    describeCoexistence(ties[0].phases),
    ties.length,
    span(ties.flatMap(({ phases }) => phases.map(({ moleFractions }) => moleFractions[0]))),
    ...(hasTemperatures ? [span(ties.map(({ temperature = NaN }) => temperature))] : []),
  ]);
  const header = ['region', 'equilibria', `x ${components[0]}`, ...(hasTemperatures ? ['T (K)'] : [])];
  return [
    { facts: { status, diagram: kind, solved: `${equilibria} equilibria, ${formatSeconds(seconds)}` } },
    rows.length > 0 ? { header, rows } : 'No split was found.',
  ];
}
