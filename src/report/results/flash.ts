import { fromSi, type Unit } from '../../../formulations/process/cases.js';
import type { FlashResult, FlashSolution } from '../../analysis/process/result.js';
import { tableOf, type Block, type Field, type Table } from '../blocks.js';
import { formatNumber } from '../format.js';
import { failures, fractions, heading, markedState, measure, pointTable, rounded } from './process.js';

/** Null for an absent phase. One at its bubble or dew point has no flow, but it is there. */
export function fractionsOf(solution: FlashSolution, kind: 'liquid' | 'vapor'): readonly number[] | null {
  return solution[kind].flow > 0 || solution.state === 'two-phase' ? solution[kind].moleFractions : null;
}

function withUnit(value: number | null, unit: Unit): string | undefined {
  return value === null ? undefined : `${formatNumber(fromSi(value, unit))} ${unit.symbol}`;
}

export function flashTable(result: FlashResult): Table {
  const { units, components, points } = result;
  const isFixed = (name: string): boolean => !(name in points[0].settings);
  const conditions: [string, Field<FlashSolution>][] = [
    ['temperature', measure('T', units.temperature, ({ temperature }) => temperature)],
    ['pressure', measure('P', units.pressure, ({ pressure }) => pressure)],
    ['vaporFraction', ['V/F', ({ vaporFraction }) => vaporFraction]],
  ];
  return pointTable(result, [
    ['state', markedState],
    ...conditions.filter(([name]) => isFixed(name)).map(([, field]) => field),
    measure('L', units.flow, ({ liquid }) => liquid.flow),
    measure('V', units.flow, ({ vapor }) => vapor.flow),
    ...fractions<FlashSolution>('x', components, (solution) => fractionsOf(solution, 'liquid')),
    ...fractions<FlashSolution>('y', components, (solution) => fractionsOf(solution, 'vapor')),
  ]);
}

export function flashBlocks(result: FlashResult): Block[] {
  const { points, units, components } = result;
  const [{ solution }] = points;
  if (points.length > 1) return [heading(result), rounded(flashTable(result)), failures(result)];
  if (!solution) return [heading(result)];
  const { state, temperature, pressure, pseudoPressure, vaporFraction, stability, liquid, vapor } = solution;
  const facts = {
    state,
    temperature: withUnit(temperature, units.temperature),
    pressure: withUnit(pressure, units.pressure),
    'pseudo pressure': state === 'two-phase' ? undefined : withUnit(pseudoPressure, units.pressure),
    'vapor fraction': formatNumber(vaporFraction),
    stability,
  };
  const phases = Object.entries({ liquid, vapor }).filter(([, { moleFractions }]) => moleFractions);
  type Phase = (typeof phases)[number];
  const fields: Field<Phase>[] = [
    ['phase', ([kind, { flow }]) => (flow > 0 ? kind : `${kind} (incipient)`)],
    measure('flow', units.flow, ([, { flow }]) => flow),
    ...fractions<Phase>('', components, ([, { moleFractions }]) => moleFractions),
  ];
  if (phases[0][1].compressibility !== undefined) fields.push(['Z', ([, { compressibility }]) => compressibility]);
  return [heading(result, facts), rounded(tableOf(fields, phases))];
}
