import * as Plot from '@observablehq/plot';
import type { Decomposition, StructureBlock } from '../../../analysis/structure/result.js';
import { axisName, PALETTE, panel, widthOfNames, type Figure } from '../charts/chart.js';

/** A rectangle of the matrix, in rows and columns. */
interface Patch {
  readonly x1: number;
  readonly x2: number;
  readonly y1: number;
  readonly y2: number;
  readonly colour: string;
}

const MOST_NAMES = 70;
/** A larger matrix is drawn in squares of several rows and columns. */
const MOST_SINGLE = { rows: 400, entries: 6000 };
const MOST_SQUARES = 160;
const SIDE_PIXELS = 800;
const LARGEST_CELL = 28;
const BLOCK_COLOURS: Readonly<Record<StructureBlock['kind'], string>> = {
  square: '#c5e0f3',
  over: '#f6c9b3',
  under: '#fbe7b5',
};
const BLOCK_NAMES = { square: 'square block', over: 'over-specified block', under: 'under-specified block' };
const ENTRY = { determined: PALETTE.ink, other: '#8a96a3', fixed: PALETTE.green };

function blockPatches({ blocks }: Decomposition): Patch[] {
  let [x, y] = [0, 0];
  return blocks.map(({ kind, equations, variables }) => ({
    x1: x,
    y1: y,
    x2: (x += variables.length),
    y2: (y += equations.length),
    colour: BLOCK_COLOURS[kind],
  }));
}

/** One patch for each square of `stride` rows and columns that holds an entry. */
function entryPatches({ incidence, matching }: Decomposition, stride: number, firstFixed: number): Patch[] {
  const { equations, variables, rows } = incidence;
  const squares = new Map<string, Patch>();
  for (const [i, places] of rows.entries()) {
    for (const j of places) {
      const [x1, y1] = [j - (j % stride), i - (i % stride)];
      const colour =
        matching[equations[i]] === variables[j] ? ENTRY.determined : j < firstFixed ? ENTRY.other : ENTRY.fixed;
      const [x2, y2] = [Math.min(x1 + stride, variables.length), Math.min(y1 + stride, rows.length)];
      if (colour === ENTRY.determined || !squares.has(`${x1},${y1}`))
        squares.set(`${x1},${y1}`, { x1, x2, y1, y2, colour });
    }
  }
  return [...squares.values()];
}

function matrixAxis(label: string, names: readonly string[], isNamed: boolean): Plot.ScaleOptions {
  const domain = [0, names.length];
  if (!isNamed) return { domain, label, labelArrow: 'none' };
  const tickFormat = (place: number): string => axisName(names[Math.floor(place)]);
  return { domain, label: null, ticks: names.map((_, k) => k + 0.5), tickFormat, tickSize: 0 };
}

export function incidenceFigures(decomposition: Decomposition | null): Figure[] {
  if (!decomposition) return [];
  const { equations, variables, rows } = decomposition.incidence;
  if (equations.length === 0 || variables.length === 0) return [];
  const side = Math.max(equations.length, variables.length);
  const isSmall = side <= MOST_SINGLE.rows && rows.flat().length <= MOST_SINGLE.entries;
  const [isNamed, stride] = [side <= MOST_NAMES, isSmall ? 1 : Math.ceil(side / MOST_SQUARES)];
  const cell = Math.min(LARGEST_CELL, SIDE_PIXELS / side);
  const blocks = blockPatches(decomposition);
  const firstFixed = blocks.at(-1)?.x2 ?? 0;
  const corners = { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'colour' };
  const [marginLeft, marginTop] = isNamed ? [widthOfNames(equations), widthOfNames(variables)] : [60, 44];
  const chart = panel('', {
    ...{ marginLeft, marginTop, marginRight: 24, marginBottom: 12 },
    width: marginLeft + Math.max(cell * variables.length, LARGEST_CELL) + 24,
    height: marginTop + Math.max(cell * equations.length, LARGEST_CELL) + 12,
    x: { ...matrixAxis('variable', variables, isNamed), axis: 'top', tickRotate: isNamed ? -90 : 0 },
    y: { ...matrixAxis('equation', equations, isNamed), reverse: true },
    color: { type: 'identity' },
    marks: [
      Plot.rect(
        blocks.filter(({ x1, x2, y1, y2 }) => Math.max(x2 - x1, y2 - y1) >= stride),
        { ...corners, stroke: PALETTE.blue, strokeWidth: 0.6 },
      ),
      Plot.rect(entryPatches(decomposition, stride, firstFixed), { ...corners, inset: isNamed ? cell / 5 : 0 }),
      Plot.frame({ stroke: PALETTE.grey }),
    ],
  });
  const kinds = [...new Set(decomposition.blocks.map(({ kind }) => kind))];
  const isOneOfMany = Object.keys(decomposition.terms).length > 0;
  const caption = [
    'Rows are equations and columns are variables. A block needs only its own variables and those of the blocks before it.',
    isOneOfMany && 'This is one alternative; the table of blocks names it.',
    stride > 1 && `Each square stands for ${stride} rows and ${stride} columns.`,
  ];
  const legend = [
    ['determined by the equation', ENTRY.determined] as const,
    ['appears in it', ENTRY.other] as const,
    ...(firstFixed < variables.length ? [['of the consistent set, to be fixed', ENTRY.fixed] as const] : []),
    ...kinds.map((kind) => [BLOCK_NAMES[kind], BLOCK_COLOURS[kind]] as const),
  ];
  return [{ title: 'Incidence in block order', legend, panels: [chart], caption: caption.filter(Boolean).join(' ') }];
}
