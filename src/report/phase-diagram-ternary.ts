import type { PhaseDiagram, TieLine } from '../analysis/diagram/types.js';
import {
  area,
  COLOURS,
  dot,
  drawRegion,
  GRID,
  INK,
  label,
  line,
  PAGE,
  shortened,
  type Point,
} from './phase-diagram-shapes.js';

const SIDE = 590;
const BASE = 610;
/** The first component is at the left, the second at the right, and the third on top. */
const CORNERS: readonly Point[] = [
  [(PAGE.width - SIDE) / 2, BASE],
  [(PAGE.width + SIDE) / 2, BASE],
  [PAGE.width / 2, BASE - (SIDE * Math.sqrt(3)) / 2],
];
/** Each component's scale is on the edge that leads to its corner. */
const TICK_OFFSETS: readonly Point[] = [
  [-18, 0],
  [0, 18],
  [18, 0],
];
const DIVISIONS = 10;

function place(fractions: readonly number[]): Point {
  const along = (axis: number): number => fractions.reduce((total, x, i) => total + x * CORNERS[i][axis], 0);
  return [along(0), along(1)];
}

function ends({ phases }: TieLine): Point[] {
  return phases.map(({ moleFractions }) => place(moleFractions));
}

export function drawTernary({ components, regions, threePhase }: PhaseDiagram): string[] {
  const [left, right, top] = CORNERS;
  const bold = { 'font-weight': 'bold' };
  return [
    ...components.flatMap((_, i) => scale(i)),
    ...regions.flatMap((region) => drawRegion(region, ends)),
    ...threePhase.map((triangle) => area(ends(triangle), COLOURS.threePhase, 2)),
    line([...CORNERS, left], INK),
    ...threePhase.flatMap(ends).map((corner) => dot(corner, COLOURS.threePhase)),
    label([left[0] - 50, BASE + 38], shortened(components[0], 40), 'start', bold),
    label([right[0] + 50, BASE + 38], shortened(components[1], 40), 'end', bold),
    label([top[0], top[1] - 12], shortened(components[2], 80), 'middle', bold),
  ];
}

/** The lines of constant mole fraction of one component, with their values. */
function scale(component: number): string[] {
  return Array.from({ length: DIVISIONS - 1 }, (_, k) => (k + 1) / DIVISIONS).flatMap((x) => {
    const onEdge = (other: number): Point => place([0, 0, 0].with(component, x).with(other % 3, 1 - x));
    const tick = onEdge(component + 2);
    const [dx, dy] = TICK_OFFSETS[component];
    return [
      line([tick, onEdge(component + 1)], GRID),
      label([tick[0] + dx, tick[1] + dy], x.toFixed(1), 'middle', { 'font-size': 11 }),
    ];
  });
}
