import { liquidCount } from '../../formulations/thermo/mixture.js';
import type { Coexistence, PhaseDiagram, TieLine } from '../analysis/diagram/types.js';
import { drawGibbsCurve, drawTemperatureDiagram } from './phase-diagram-binary.js';
import { colourOf, COLOURS, element, INK, label, legend, PAGE, shortened } from './phase-diagram-shapes.js';
import { drawTernary } from './phase-diagram-ternary.js';

/** The diagram as a stand-alone SVG image, with no scripts, styles or links. */
export function phaseDiagramSvg(diagram: PhaseDiagram): string {
  const { width, height } = PAGE;
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} role="img" font-family="sans-serif" font-size="13" fill="${INK}">`,
    element('title', {}, `Phase diagram: ${diagram.name}`),
    element('rect', { width, height, fill: 'white' }),
    label([width / 2, 30], shortened(diagram.name, 76), 'middle', { 'font-size': 17 }),
    label([width / 2, 52], caption(diagram), 'middle', { fill: '#555' }),
    ...body(diagram),
    ...legend(legendEntries(diagram)),
    '</svg>\n',
  ].join('\n');
}

/** One row for each phase of each equilibrium, under a header. Rows of one equilibrium share its number. */
export function phaseDiagramRows(diagram: PhaseDiagram): (string | number)[][] {
  const header = [
    'equilibrium',
    'region',
    'phases',
    'temperature',
    'kind',
    ...diagram.components.map((name) => `x ${name}`),
  ];
  const groups: (readonly TieLine[])[] = [...diagram.regions, ...diagram.threePhase.map((tie) => [tie])];
  const rows = groups
    .flatMap((ties, region) => ties.map((tie) => ({ ...tie, region })))
    .flatMap(({ phases, temperature = diagram.temperature, region }, k) =>
      phases.map(({ kind, moleFractions }) => [
        k + 1,
        region + 1,
        phases.length,
        temperature ?? '',
        kind,
        ...moleFractions,
      ]),
    );
  return [header, ...rows];
}

export function describeCoexistence(phases: Coexistence): string {
  const liquids = liquidCount(phases);
  return `${['liquid', 'two liquids', 'three liquids'][liquids - 1]}${liquids < phases.length ? ' and vapor' : ''}`;
}

function body(diagram: PhaseDiagram): string[] {
  if (diagram.kind === 'ternary') return drawTernary(diagram);
  return diagram.temperatureRange ? drawTemperatureDiagram(diagram, diagram.temperatureRange) : drawGibbsCurve(diagram);
}

function caption({ temperature, pressure, status, regions, threePhase, kind }: PhaseDiagram): string {
  const found = regions.length + threePhase.length > 0 ? 'every tie line is certified' : 'no split was found';
  return [
    temperature && `${temperature} K`,
    pressure && `${pressure} Pa`,
    kind === 'ternary' && 'mole fractions',
    status === 'certified' ? found : 'INCOMPLETE: regions may be missing',
  ]
    .filter(Boolean)
    .join(', ');
}

function legendEntries({ curves, regions, threePhase }: PhaseDiagram): [string, string][] {
  if (curves) {
    const entries = curves.map(({ kind }): [string, string] => [kind, COLOURS[kind]]);
    return regions.length > 0 ? [...entries, ['common tangent', INK]] : entries;
  }
  const twoPhase = new Map(regions.map(([{ phases }]) => [describeCoexistence(phases), colourOf(phases)]));
  return threePhase.length > 0 ? [...twoPhase, ['three phases', COLOURS.threePhase]] : [...twoPhase];
}
