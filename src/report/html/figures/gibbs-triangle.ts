/** The tangent plane distance of three components, as contours on a triangle. */
import * as Plot from '@observablehq/plot';
import { COLOURS } from '../../phase-diagram-shapes.js';
import { axisName, PALETTE, panel, type Legend } from '../charts/chart.js';
import type { XY } from '../charts/curves.js';
import type { Composition, Landscape, MarkedPhase } from './gibbs-landscape.js';
import type { Markup } from '../markup.js';

const HEIGHT = Math.sqrt(3) / 2;
const SIDE_PIXELS = 600;
const SAMPLES = 300;
const MARGIN = 52;
/** Below this, a distance is negative by more than the gap of any method. */
const NEGATIVE = -1e-6;
const LEVELS = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1];
const SHADES = [
  '#fffbd6',
  '#f5f9bd',
  '#e0f3b2',
  '#c3e7b5',
  '#97d6b9',
  '#6cc6be',
  '#46b0c3',
  '#3796c0',
  '#3c78b4',
  '#465ba3',
];
const BELOW_PLANE = '#f2a488';
const TICKS = [0.2, 0.4, 0.6, 0.8];
const CORNERS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** In pixels. Each component's scale is on the edge that leads to its corner. */
const TICK_OFFSETS = [{ dx: -16, dy: -4 }, { dy: 12 }, { dx: 16, dy: -4 }];

function place([, second, third]: Composition): XY {
  return [second + third / 2, third * HEIGHT];
}

/** Outside the triangle, the composition on its edge, so that the contours run up to the edge. */
function compositionAt(x: number, y: number): Composition {
  const [third, second] = [y / HEIGHT, x - y / HEIGHT / 2];
  const clamped = [1 - second - third, second, third].map((fraction) => Math.max(fraction, 0));
  return clamped.map((fraction) => fraction / (clamped[0] + clamped[1] + clamped[2]));
}

/** The least distance of any kind of phase, at the centres of a square grid over the triangle, by rows. */
function sampleDistances(landscape: Landscape): number[] {
  return Array.from({ length: SAMPLES ** 2 }, (_, k) => {
    const at = compositionAt(((k % SAMPLES) + 0.5) / SAMPLES, (HEIGHT * (Math.floor(k / SAMPLES) + 0.5)) / SAMPLES);
    return Math.min(...landscape.kinds.map((kind) => landscape.distance(kind, at)));
  });
}

function scaleMarks(component: number, name: string): Plot.Markish[] {
  const onEdge = (x: number, other: number): XY => place([0, 0, 0].with(component, x).with(other % 3, 1 - x));
  const corner = {
    textAnchor: (['start', 'end', 'middle'] as const)[component],
    dx: [-24, 24, 0][component],
    dy: component < 2 ? 32 : -14,
  };
  return [
    ...TICKS.map((x) =>
      Plot.line([onEdge(x, component + 1), onEdge(x, component + 2)], { strokeOpacity: 0.15, strokeWidth: 1 }),
    ),
    Plot.text(
      TICKS.map((x) => onEdge(x, component + 2)),
      { text: TICKS.map(String), ...TICK_OFFSETS[component] },
    ),
    Plot.text([place(CORNERS[component])], { text: [axisName(name)], fontWeight: 'bold', ...corner }),
  ];
}

function phaseMarks({ name, kind, moleFractions }: MarkedPhase): Plot.Markish[] {
  const at = [place(moleFractions)];
  return [
    Plot.dot(at, { fill: COLOURS[kind], stroke: 'white', r: 5.5 }),
    Plot.text(at, { text: [name], textAnchor: 'start', dx: 10, fill: PALETTE.ink, stroke: 'white', strokeWidth: 4 }),
  ];
}

/** `overall` is the composition of all phases together, which are then joined. */
export function trianglePanel(landscape: Landscape, phases: readonly MarkedPhase[], overall?: Composition): Markup {
  const distances = sampleDistances(landscape);
  const isAnyBelow = distances.some((distance) => distance < NEGATIVE);
  const thresholds = [...(isAnyBelow ? [-Number.MAX_VALUE] : []), NEGATIVE, ...LEVELS];
  const outline = [...CORNERS, CORNERS[0]].map(place);
  const ends = phases.map(({ moleFractions }) => place(moleFractions));
  const clip = { type: 'Polygon' as const, coordinates: [outline.map((point) => [...point])] };
  const options = {
    width: SIDE_PIXELS + 3 * MARGIN,
    height: Math.round(SIDE_PIXELS * HEIGHT) + 2 * MARGIN,
    ...{ marginLeft: MARGIN, marginRight: 2 * MARGIN, marginTop: MARGIN, marginBottom: MARGIN },
    x: { domain: [0, 1], axis: null },
    y: { domain: [0, HEIGHT], axis: null },
    color: { type: 'threshold' as const, domain: [NEGATIVE, ...LEVELS], range: [BELOW_PLANE, ...SHADES] },
    marks: [
      Plot.contour(distances, {
        width: SAMPLES,
        height: SAMPLES,
        x1: 0,
        y1: 0,
        x2: 1,
        y2: HEIGHT,
        fill: Plot.identity,
        thresholds,
        clip,
      }),
      ...landscape.components.flatMap((name, i) => scaleMarks(i, name)),
      Plot.line(outline, { strokeWidth: 1 }),
      overall ? Plot.line([...ends, ends[0]], { stroke: PALETTE.ink }) : null,
      ...phases.flatMap(phaseMarks),
      overall && phases.length > 1
        ? Plot.dot([place(overall)], { symbol: 'diamond2', fill: 'white', stroke: PALETTE.ink, r: 4 })
        : null,
    ],
  };
  const legend: Legend = [
    ...(isAnyBelow ? [['below the plane', BELOW_PLANE] as const] : []),
    ...SHADES.map((shade, k) => [k < LEVELS.length ? `D < ${LEVELS[k]}` : `D ≥ ${LEVELS[k - 1]}`, shade] as const),
  ];
  return panel('', options, legend);
}
