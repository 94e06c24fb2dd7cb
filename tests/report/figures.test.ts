import { expect, test } from 'vitest';
import { certify } from '../../src/analysis/certify/certify.js';
import { valueAxis } from '../../src/report/html/charts/chart.js';
import { closingFigure, seriesOf } from '../../src/report/html/figures/convergence.js';
import { parameterAxis } from '../../src/report/html/charts/curves.js';
import { between, Landscape, reachOf } from '../../src/report/html/figures/gibbs-landscape.js';
import { Grid } from '../../src/report/html/charts/grid.js';
import { example } from '../gibbs/mixtures.js';
import { examplePath } from '../support/cases.js';
import { dataFile, reportOf } from './pages.js';

const numbers = (nodes, attribute) => nodes.map((node) => Number(node.getAttribute(attribute)));

test.each(['butyl-acetate-water', 'butanol-dibutyl-ether-water-vapor', 'esterification', 'five-component-uniquac'])(
  'the surface of %s touches the plane at the phases, and is above it along their line',
  async (name) => {
    const { phases, chemicalPotentials } = await certify(example(name));
    const landscape = new Landscape(example(name), chemicalPotentials);
    for (const { kind, moleFractions } of phases) expect(landscape.distance(kind, moleFractions)).toBeCloseTo(0, 8);
    const [a, b] = phases.map(({ moleFractions }) => moleFractions);
    expect(landscape.distance('liquid', between(a, b, 0.5))).toBeGreaterThan(1e-4);
    for (const t of reachOf(a, b)) expect(Math.min(...between(a, b, t))).toBeCloseTo(0, 12);
  },
);

test('the picture of a mixture follows the components that can be present', async () => {
  const figuresAt = async (...flags) =>
    (await reportOf('certify', examplePath('propanol-butanol-benzene-water'), ...flags)).figures;
  expect(await figuresAt()).toEqual(['Sections through the Gibbs surface', 'Compositions', 'The bounds closing']);
  expect((await figuresAt('--set', 'feed[0]=0'))[0]).toBe('The Gibbs surface above its tangent plane');
  expect((await figuresAt('--set', 'feed[0]=0,feed[1]=0'))[0]).toBe('The Gibbs curve and its tangent');
  expect((await figuresAt('--set', 'feed[0]=0,feed[1]=0,feed[2]=0'))[0]).toBe('Compositions');
});

test('only an unstable phase has a region below its plane', async () => {
  const areasBelow = async (...flags) => {
    const page = await reportOf('certify', examplePath('toluene-water-aniline'), ...flags);
    return page.all('[aria-label=contour] path[fill="#f2a488"][d]').length;
  };
  expect([await areasBelow(), await areasBelow('--stability')]).toEqual([0, 1]);
});

test('the relaxations of a maximum are measured from the largest objective', async () => {
  const model = dataFile({
    variables: { x: { lower: 0, upper: 10 }, y: { lower: 0, upper: 10 } },
    maximize: 'x + y',
    disjunctions: { d: { a: { constraints: ['x <= 1', 'y <= 6'] }, b: { constraints: ['x <= 4', 'y <= 1'] } } },
  });
  const page = await reportOf('compare', model, '--formulation', 'big-m,hull', '--solver', 'milp', '--no-tighten');
  const relaxation = page.figure('Relaxation');
  expect(relaxation.textContent).toContain('the best objective found, 7;');
  const [bigM, hull] = numbers(page.all('circle', relaxation), 'cx');
  const [best] = numbers(page.all('[stroke-dasharray] line', relaxation), 'x1');
  expect(hull).toBeCloseTo(best, 3);
  expect(bigM).toBeGreaterThan(best);
});

test('a model without an objective has residuals, and no bounds or relaxation', async () => {
  const page = await reportOf(
    'compare',
    examplePath('friction'),
    '--solver',
    'branch-and-bound,pivoting',
    '--starts',
    '2',
  );
  expect(page.figures).toEqual(['Time', 'Success from random starts', 'Convergence of the residuals']);
});

test('a search without a bound shows its best objective, and claims no bound', () => {
  const history = [{ iteration: 1 }, { iteration: 2, objective: 5 }, { iteration: 3, objective: 4 }];
  const { title, panels, legend } = closingFigure(history, 'node');
  expect([title, panels.length, legend.length]).toEqual(['The search, without a bound', 1, 1]);
});

test('a solver that starts again goes on counting, and missing values are skipped', () => {
  const history = [{ iteration: 1, violation: 4 }, { iteration: 2 }, { iteration: 1, violation: 3 }];
  expect(seriesOf(history, ({ violation }) => violation)).toEqual([
    [1, 4],
    [3, 3],
  ]);
});

test('bars are ranked, and as long as the scaled effects', async () => {
  const model = { parameters: { a: 2, b: 3, c: 5 }, variables: { x: {} }, constraints: ['x = a * c^2 / b^4'] };
  const page = await reportOf('sensitivity', dataFile(model));
  expect(page.texts('[aria-label="y-axis tick label"] text')).toEqual(['b', 'c', 'a']);
  const widths = numbers(page.all('[aria-label=bar] rect'), 'width');
  expect(widths.map((width) => width / widths[2])).toEqual([4, 2, 1].map((ratio) => expect.closeTo(ratio, 2)));
});

test('the incidence matrix has a square for each entry and a box for each block', async () => {
  const model = { variables: { x: {}, y: {}, z: {} }, constraints: { c: 'y + z = x', b: 'y = 2 * z', a: 'x = 1' } };
  const page = await reportOf('structure', dataFile(model));
  const [blocks, entries] = page.all('[aria-label=rect]').map((group) => page.all('rect', group));
  const [first, second] = numbers(blocks, 'width');
  expect([second / first, entries.length]).toEqual([2, 6]);
  expect(page.texts('[aria-label="y-axis tick label"] text')[0]).toBe('a');
});

const BOUNDED = {
  parameters: { p: 0, q: 0, r: 0 },
  variables: { x: { upper: 10 }, y: {} },
  constraints: ['x = p^2 + q', 'y = 1'],
};

test('a curve breaks where there is no answer, and constants are not drawn', async () => {
  const page = await reportOf('sweep', dataFile(BOUNDED), '--vary', 'p=0:4:5', '--vary', 'r=7');
  expect(page.texts('.panel > p')).toEqual(['x', 'status']);
  expect(page.all('circle', page.all('.panel')[0])).toHaveLength(4);
  expect(page.texts('.warning')).toEqual([expect.stringContaining('1 of 5 points have no answer')]);
});

test('a grid gives a heat map, at the first value of any third parameter', async () => {
  const page = await reportOf('sweep', dataFile(BOUNDED), '--vary', 'r=5,6', '--vary', 'p=0:3:7', '--vary', 'q=0:3:7');
  const fills = page.all('[aria-label=cell] rect', page.all('.panel')[0]).map((cell) => cell.getAttribute('fill'));
  expect([fills.length, fills.filter((fill) => fill === '#e8e8e8').length]).toEqual([49, 4]);
  expect(page.figure('The sweep').textContent).toContain('Drawn at r = 5.');
});

test('a long sweep is thinned, and says so', () => {
  const grid = new Grid(
    Array.from({ length: 200_000 }, (_, p) => ({ p })),
    (point) => point,
    () => true,
  );
  expect([grid.drawn[0], grid.drawn.at(-1)]).toEqual([{ p: 0 }, { p: 199_999 }]);
  expect(grid.note).toContain('1000 evenly spaced points of 200000');
});

test('rounding noise does not fill an axis, and a real change does', () => {
  expect(valueAxis([100, 100 + 1e-13]).domain).toEqual([99, expect.closeTo(101, 9)]);
  expect(valueAxis([100, NaN, 100.001]).domain).toEqual([100, 100.001]);
});

test('an axis is logarithmic only where the values are spaced that way', () => {
  const types = [
    [0.001, 0.01, 0.1, 1],
    [1, 100, 200, 300],
    [0, 1, 1000],
  ].map((values) => parameterAxis('p', values).type);
  expect(types).toEqual(['log', 'linear', 'linear']);
});

test('the vapor fraction is drawn against the temperature, in the units of the file', async () => {
  const page = await reportOf('flash', examplePath('flash-alkanes'), '--json');
  const [panel] = page.all('.panel');
  expect(panel.textContent).toContain('temperature (K)');
  const heights = numbers(page.all('circle', panel), 'cy');
  const drawn = heights.map((height) => (height - heights[0]) / (heights.at(-1) - heights[0]));
  expect(drawn).toEqual(page.json.points.map(({ solution }) => expect.closeTo(solution.vaporFraction, 3)));
});

test('each dry tray is shaded, and has no liquid composition', async () => {
  const page = await reportOf('column', examplePath('column-low-reflux'), '--set', 'refluxRatio=0.0005', '--json');
  const { dryStages, stages } = page.json.points[0].solution;
  const composition = page.all('.panel')[2];
  expect(dryStages.length).toBeGreaterThan(0);
  expect(page.all('.dry rect', composition)).toHaveLength(dryStages.length);
  expect(page.all('circle', composition)).toHaveLength(2 * (stages.length - dryStages.length));
});
