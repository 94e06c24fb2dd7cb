/** The Gibbs energy of a mixture against the tangent plane of a result. */
import * as Plot from '@observablehq/plot';
import type { Mixture } from '../../../../formulations/thermo/mixture.js';
import { COLOURS } from '../../phase-diagram-shapes.js';
import { linearAxis, PALETTE, panel, WIDTH, type Figure, type Legend } from '../charts/chart.js';
import { curve, type XY } from '../charts/curves.js';
import { between, Landscape, reachOf, type Composition, type MarkedPhase } from './gibbs-landscape.js';
import { trianglePanel } from './gibbs-triangle.js';
import type { Markup } from '../markup.js';

export interface GibbsState {
  readonly chemicalPotentials: readonly number[];
  readonly phases: readonly MarkedPhase[];
  /** The composition of the phases together; absent where they are only a tested phase and a trial. */
  readonly overall?: Composition;
}

const SAMPLES = 400;
const MOST_SECTIONS = 6;
/** A section shows this many times the hump between two phases, so that a shallow one can be seen. */
const HUMPS_IN_VIEW = 3;
const SAME_COMPOSITION = 1e-6;
const NO_PROOF = 'The picture is sampled and proves nothing; the status says what was proved.';
const DISTANCE = 'D, per mole';

/** Denser at the ends, where x ln x turns sharply, and through the marked places. */
function samples(from: number, to: number, marked: readonly number[]): number[] {
  const spread = Array.from({ length: SAMPLES + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / SAMPLES)) / 2);
  return [...spread.map((share) => from + share * (to - from)), ...marked].sort((a, b) => a - b);
}

function phaseDots(phases: readonly MarkedPhase[], place: (phase: MarkedPhase, k: number) => XY): Plot.Markish[] {
  return phases.map((phase, k) => Plot.dot([place(phase, k)], { fill: COLOURS[phase.kind], stroke: 'white', r: 5.5 }));
}

function planeLegend({ kinds }: Landscape): Legend {
  return [...kinds.map((kind) => [kind, COLOURS[kind]] as const), ['tangent plane', PALETTE.ink]];
}

const PLANE = { stroke: PALETTE.ink, strokeWidth: 1.2, strokeDasharray: '5 3' };

function binaryFigure(landscape: Landscape, { phases, overall }: GibbsState): Figure {
  const places = samples(
    0,
    1,
    phases.map(({ moleFractions }) => moleFractions[0]),
  );
  const draw = (title: string, label: string, measure: 'energy' | 'distance'): Markup => {
    const plane = (x: number): XY => [x, measure === 'energy' ? landscape.plane([x, 1 - x]) : 0];
    const curves = landscape.kinds.map((kind) => places.map((x): XY => [x, landscape[measure](kind, [x, 1 - x])]));
    const heights = [0, ...curves.flat().map(([, y]) => y)];
    const marks = [
      Plot.line([plane(0), plane(1)], { ...PLANE, clip: true }),
      ...curves.flatMap((points, k) => curve(points, COLOURS[landscape.kinds[k]])),
      overall ? Plot.dot([plane(overall[0])], { symbol: 'diamond2', fill: 'white', stroke: PALETTE.ink, r: 4 }) : null,
      ...phaseDots(phases, ({ kind, moleFractions }) => [moleFractions[0], landscape[measure](kind, moleFractions)]),
    ];
    const y = linearAxis(label, { domain: [Math.min(...heights), Math.max(...heights)], nice: true, inset: 8 });
    return panel(title, { height: 340, x: linearAxis(`mole fraction of ${landscape.components[0]}`), y, marks });
  };
  return {
    title: 'The Gibbs curve and its tangent',
    legend: planeLegend(landscape),
    panels: [
      draw('G/RT above that of the pure liquids', 'G/RT, per mole', 'energy'),
      draw('The distance above the tangent', DISTANCE, 'distance'),
    ],
    caption: `Dots are the phases${overall ? ', and a diamond is their overall composition' : ''}. A phase below the tangent would lower G. ${NO_PROOF}`,
  };
}

/** D along the whole line through two compositions, of which the first one or both are phases. */
function sectionPanel(landscape: Landscape, ends: readonly MarkedPhase[], far: Composition, farName: string): Markup {
  const [{ name, moleFractions: near }] = ends;
  const [from, to] = reachOf(near, far);
  const places = samples(Math.max(from, -1), Math.min(to, 2), [0, 1]);
  const curves = landscape.kinds.map((kind) =>
    places.map((t): XY => [t, landscape.distance(kind, between(near, far, t))]),
  );
  const lowest = places.map((_, k) => Math.min(...curves.map((points) => points[k][1])));
  const hump = Math.max(...lowest.filter((_, k) => places[k] >= 0 && places[k] <= 1).map(Math.abs));
  const dots = ends.map(({ kind, moleFractions }) => landscape.distance(kind, moleFractions));
  const domain = [Math.min(0, ...lowest), Math.max(...dots, Math.min(HUMPS_IN_VIEW * hump, Math.max(...lowest)))];
  return panel(`From ${name} (0) to ${farName} (1)`, {
    width: ends.length > 1 ? WIDTH.half : WIDTH.third,
    height: 250,
    x: linearAxis('place on the line'),
    y: linearAxis(DISTANCE, { domain, nice: true, insetBottom: 8 }),
    marks: [
      Plot.ruleY([0], PLANE),
      ...curves.flatMap((points, k) => curve(points, COLOURS[landscape.kinds[k]], { clip: true })),
      ...phaseDots(ends, (_, k) => [k, dots[k]]),
    ],
  });
}

function differ(a: Composition, b: Composition): boolean {
  return a.some((x, i) => Math.abs(x - b[i]) > SAME_COMPOSITION);
}

function sectionsFigure(landscape: Landscape, { phases }: GibbsState): Figure {
  const { components } = landscape;
  const pairs = phases.flatMap((a, k) =>
    phases.slice(k + 1).map((b) => ({ ends: [a, b], far: b.moleFractions, name: b.name })),
  );
  const toCorners = components.map((name, i) => ({
    ends: [phases[0]],
    far: components.map((_, j) => (i === j ? 1 : 0)),
    name: `pure ${name}`,
  }));
  const lines = [pairs, toCorners].map((all) => all.filter(({ ends, far }) => differ(ends[0].moleFractions, far)));
  const chosen = lines[0].length > 0 ? lines[0] : lines[1];
  const rest = chosen.length > MOST_SECTIONS ? ` These are the first ${MOST_SECTIONS} of ${chosen.length} lines.` : '';
  return {
    title: 'Sections through the Gibbs surface',
    legend: planeLegend(landscape),
    panels: chosen.slice(0, MOST_SECTIONS).map(({ ends, far, name }) => sectionPanel(landscape, ends, far, name)),
    caption: `The distance D above the tangent plane along straight lines in the ${components.length - 1} dimensions of composition; dots are the phases.${rest} Lines cannot show that D is nowhere negative; the status says what was proved.`,
  };
}

export function gibbsFigures(mixture: Mixture, given: GibbsState): Figure[] {
  const landscape = new Landscape(mixture, given.chemicalPotentials);
  const size = landscape.components.length;
  if (size < 2 || given.phases.length === 0) return [];
  const state = {
    ...given,
    phases: given.phases.map((phase) => ({ ...phase, moleFractions: landscape.restrict(phase.moleFractions) })),
    overall: given.overall && landscape.restrict(given.overall),
  };
  if (size === 2) return [binaryFigure(landscape, state)];
  const triangle = {
    title: 'The Gibbs surface above its tangent plane',
    panels: size === 3 ? [trianglePanel(landscape, state.phases, state.overall)] : [],
    caption: `D is the G/RT of a mole of the phase with least energy, above the plane. Dots are the phases${state.overall && state.phases.length > 1 ? ', and the diamond is their overall composition' : ''}. ${NO_PROOF}`,
  };
  return [triangle, sectionsFigure(landscape, state)];
}
