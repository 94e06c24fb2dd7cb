import type { PhaseDiagram, TieLine } from '../analysis/diagram/types.js';
import { COLOURS, dot, drawRegion, GRID, INK, label, line, shortened, type Point } from './phase-diagram-shapes.js';

const PLOT = { left: 90, right: 720, top: 80, bottom: 600 };

type Place = (x: number, y: number) => Point;

export function drawTemperatureDiagram(diagram: PhaseDiagram, range: readonly [number, number]): string[] {
  const place = placing(range);
  const ends = ({ phases, temperature = NaN }: TieLine): Point[] =>
    phases.map(({ moleFractions }) => place(moleFractions[0], temperature));
  const threePhase = diagram.threePhase.flatMap((tie) => {
    const points = ends(tie);
    const value = label([points[1][0], points[1][1] + 18], `${tie.temperature?.toFixed(2)} K`);
    return [line(points, COLOURS.threePhase, 2.5), ...points.map((point) => dot(point, COLOURS.threePhase)), value];
  });
  return framed(diagram, range, 'temperature / K', [
    ...diagram.regions.flatMap((region) => drawRegion(region, ends)),
    ...threePhase,
  ]);
}

export function drawGibbsCurve(diagram: PhaseDiagram): string[] {
  const curves = diagram.curves ?? [];
  const energies = curves.flatMap(({ points }) => points.map(([, energy]) => energy));
  const [least, most] = [Math.min(...energies), Math.max(...energies)];
  const range = [least - 0.08 * (most - least), most + 0.08 * (most - least)] as const;
  const place = placing(range);
  const tangents = diagram.regions.flat().flatMap(({ phases }) => {
    const ends = phases.map(({ kind, moleFractions: [x] }) => {
      const point = curves.find((curve) => curve.kind === kind)?.points.find(([at]) => at === x);
      return place(x, point?.[1] ?? NaN);
    });
    return [line(ends, INK, 1.2), ...ends.map((end) => dot(end, INK))];
  });
  const drawn = curves.map(({ kind, points }) =>
    line(
      points.map(([x, energy]) => place(x, energy)),
      COLOURS[kind],
      2,
    ),
  );
  return framed(diagram, range, 'G / RT per mole, above the pure liquids', [...drawn, ...tangents]);
}

function placing([low, high]: readonly [number, number]): Place {
  const { left, right, top, bottom } = PLOT;
  return (x, y) => [left + x * (right - left), bottom - ((y - low) / (high - low)) * (bottom - top)];
}

function framed(
  { components }: PhaseDiagram,
  range: readonly [number, number],
  quantity: string,
  content: string[],
): string[] {
  const { left, right, top, bottom } = PLOT;
  const place = placing(range);
  const middle = (top + bottom) / 2;
  const columns = ticks(0, 1).flatMap((tick) => {
    const [x] = place(tick, 0);
    return [
      line(
        [
          [x, top],
          [x, bottom],
        ],
        GRID,
      ),
      label([x, bottom + 18], String(tick)),
    ];
  });
  const rows = ticks(...range).flatMap((tick) => {
    const [, y] = place(0, tick);
    return [
      line(
        [
          [left, y],
          [right, y],
        ],
        GRID,
      ),
      label([left - 8, y + 4], String(tick), 'end'),
    ];
  });
  return [
    ...columns,
    ...rows,
    ...content,
    line(
      [
        [left, top],
        [right, top],
        [right, bottom],
        [left, bottom],
        [left, top],
      ],
      INK,
    ),
    label([(left + right) / 2, bottom + 42], `mole fraction of ${shortened(components[0], 70)}`),
    label([24, middle], quantity, 'middle', { transform: `rotate(-90 24 ${middle})` }),
  ];
}

/** At most about ten round numbers in a range. */
function ticks(low: number, high: number): number[] {
  const power = 10 ** Math.floor(Math.log10((high - low) / 10));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) <= 10.5) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) =>
    Number(((first + k) * step).toPrecision(12)),
  );
}
