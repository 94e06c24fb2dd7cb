import { formatNumber } from '../../format.js';
import { barPanel } from '../charts/bars.js';
import { linearAxis, WIDTH, type Figure } from '../charts/chart.js';
import { COLOURS } from '../../phase-diagram-shapes.js';
import type { MarkedPhase } from './gibbs-landscape.js';

export function compositionFigure(components: readonly string[], phases: readonly MarkedPhase[]): Figure {
  const panels = phases.map(({ name, kind, moleFractions }) => {
    const bars = moleFractions.map((value, i) => ({
      name: components[i],
      value,
      text: formatNumber(value, 4),
      colour: COLOURS[kind],
    }));
    return barPanel(name, bars, linearAxis('mole fraction', { domain: [0, 1] }), WIDTH.half);
  });
  return { title: 'Compositions', panels, caption: '' };
}
