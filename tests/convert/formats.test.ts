import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import loadHighs from 'highs';
import katex from 'katex';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { dot, exp } from '../../ad/functions.js';
import { between, eq, ge, le } from '../../ad/relation.js';
import { sum } from '../../ad/sum.js';
import { checkPoint } from '../../formulations/model/check.js';
import { Model } from '../../formulations/model/model.js';
import { loadModel } from '../../src/io/load-model.js';
import { parseModel } from '../../src/io/model-file/read.js';
import { modelToLatexLines } from '../../src/io/write/latex-lines.js';
import { printedWidth } from '../../src/io/write/latex-wrap.js';
import { modelToLatex } from '../../src/io/write/latex.js';
import { writeLp } from '../../src/io/write/lp.js';
import { loadLinearBackend } from '../../src/solvers/linear/backend.js';
import { linearProgramOf, programOf } from '../../src/solvers/model-program.js';
import { seededRandom } from '../../src/solvers/random.js';
import { randomModel } from '../structure/models.js';
import { exampleModel, examplePath, expectedOf } from '../support/cases.js';
import { scratchFile, scratchFolder, symopt } from '../support/cli.js';

const highs = await loadHighs();
const AWKWARD_NAMES = [
  'inflow',
  'nan',
  'e1',
  'free',
  'End',
  'x[1]',
  'x_1',
  '2x',
  'θ',
  'st',
  'a.b',
  'constant_one',
  'Bin',
  'max',
];

describe('an LP file, read by HiGHS', () => {
  it.each([
    ['jobshop-small', 'big-m'],
    ['jobshop-small', 'hull'],
  ])('gives the optimum of %s under %s', async (name, formulation) => {
    const { stdout, stderr } = await symopt('convert', examplePath(name), '--formulation', formulation, '--to', 'lp');
    expect(stderr).toBe('');
    expect(highs.solve(stdout, { mip_feasibility_tolerance: 1e-9 }).ObjectiveValue).toBeCloseTo(
      expectedOf(name).objective,
      6,
    );
  });

  it('gives the optimum that GLPK finds for random programs with awkward names', async () => {
    const glpk = await loadLinearBackend('glpk');
    for (let seed = 0; seed < 25; seed++) {
      const random = seededRandom(seed);
      const below = (n) => Math.floor(random() * n);
      const model = new Model('two\nlines');
      const p = model.parameter('p', 1.5);
      const kinds = [
        {},
        { lower: -2 },
        { upper: -1 },
        { type: 'integer', lower: -3.5, upper: 4 },
        { type: 'binary' },
        { fixed: p },
      ];
      const x = AWKWARD_NAMES.map((name) => model.variable(name, kinds[below(kinds.length)]));
      const body = () =>
        sum(
          dot(
            x.map(() => below(7) / 3 - 1),
            x,
          ),
          p,
        );
      x.forEach((each, j) => model.constraint(AWKWARD_NAMES[j], between(-5, each, 5)));
      model.constraint('objective', le(body(), 30));
      model.constraint(ge(body(), -30));
      model.constraint(eq(model.variable('slack'), body()));
      model.constraint(le(p, 2));
      model.variable('unused', { type: 'integer', lower: 0, upper: 1 });
      model[seed % 2 ? 'maximize' : 'minimize'](body());
      const { x: best } = glpk.solve(linearProgramOf(programOf(model)));
      expect(highs.solve(writeLp(model), { mip_rel_gap: 0 }).ObjectiveValue).toBeCloseTo(
        checkPoint(model, best).objective,
        5,
      );
    }
  });

  it('holds pins, and needs neither rows nor an objective', () => {
    const pinned = parseModel(
      '{variables: {x: }, maximize: x + 3 * d.b, pins: [d.b], disjunctions: {d: {a: , b: {when: x <= 2}}}}',
    );
    expect(highs.solve(writeLp(pinned)).ObjectiveValue).toBe(5);
    expect(highs.solve(writeLp(parseModel('variables: {x: {fixed: 2}}'))).Columns.x.Primal).toBe(2);
  });

  it('is refused with the cause', () => {
    expect(() => writeLp(exampleModel('jobshop-small'))).toThrow('Apply the formulation big-m or hull');
    expect(() => writeLp(exampleModel('bard1'))).toThrow('no complements');
    expect(() => writeLp(parseModel('{variables: {x: }, constraints: {disc: x^2 <= 1}}'))).toThrow(
      'the constraint disc is not linear',
    );
  });
});

describe('LaTeX', () => {
  const render = (math) => katex.renderToString(math, { displayMode: true, strict: 'ignore' });

  it('is rendered by KaTeX, line by line', () => {
    const models = [
      ...['nested', 'rachford-rice', 'bard1', 'eight-process'].map(exampleModel),
      ...[1, 2, 3, 4, 5, 6].map(randomModel),
    ];
    for (const { math } of models.flatMap((model) => modelToLatexLines(model))) expect(render(math)).toContain('katex');
  });

  it('sets a disjunction in brackets, and each statement in its section', () => {
    const model = parseModel(`
      parameters: {p: 2}
      variables: {x1: {lower: 0}, x_1: {type: binary}}
      minimize: x1
      disjunctions: {d: {a: {when: x1 <= p}, b: }}
      logic: [not d.a implies x_1]`);
    expect(modelToLatexLines(model).map(({ section, math }) => `${section}: ${math}`)).toEqual([
      String.raw`objective: \min \; x_{1}`,
      String.raw`disjunctions: \left[\begin{array}{c} \textit{d.a} \\ x_{1} \le p \end{array}\right] {} \lor \left[\begin{array}{c} \textit{d.b} \end{array}\right]`,
      String.raw`logic: \lnot \textit{d.a} \Rightarrow x_{\textit{1'}}`,
      String.raw`variables: x_{1} \ge 0`,
      String.raw`variables: x_{\textit{1'}} \in \{0, 1\}`,
      'parameters: p = 2',
    ]);
  });

  it('keeps names as text', () => {
    // KaTeX warns that its italic font has no metrics for some of these signs.
    const warnings = vi.spyOn(console, 'warn').mockImplementation(() => {});
    onTestFinished(() => warnings.mockRestore());
    const name = String.raw`\input{a} $%&#^~_θ`;
    const model = new Model({ name, description: name });
    model.constraint(name, le(model.variable(name), 1));
    const text = modelToLatex(model);
    expect(text).not.toMatch(/\\input|(?<!\\)[$%#]/);
    expect(text).toContain(String.raw`\DeclareUnicodeCharacter{03B8}{\ensuremath{\theta}}`);
    for (const { math } of modelToLatexLines(model)) expect(render(math)).toContain('input');
  });

  it('names a part that is too wide for its line, so that it can break', () => {
    const model = new Model();
    model.minimize(exp(sum(Array.from({ length: 60 }, (_, j) => model.variable(`x${j}`)))));
    const text = modelToLatex(model, { fragment: true });
    expect(text).toContain(':= x_{0} + x_{1}');
    expect(Math.max(...text.split('\n').map(printedWidth))).toBeLessThan(80);
  });

  it('breaks a long sum between its terms', () => {
    const model = new Model();
    model.minimize(sum(Array.from({ length: 60 }, (_, j) => model.variable(`x${j}`))));
    const [{ math }] = modelToLatexLines(model);
    expect(math.split(String.raw`\\ \quad {} +`).length).toBeGreaterThan(3);
  });
});

describe('symopt convert', () => {
  it('takes the format from the extension', async () => {
    const folder = scratchFolder();
    for (const file of ['a.YML', 'b.json', 'c.tex', 'd.nl'])
      expect(await symopt('convert', examplePath('bard1'), '-o', join(folder, file))).toMatchObject({
        code: 0,
        stdout: '',
      });
    expect(readdirSync(folder).sort()).toEqual(['a.YML', 'b.json', 'c.tex', 'd.col', 'd.nl', 'd.row']);
    expect(readFileSync(join(folder, 'c.tex'), 'utf8')).toMatch(/^\\documentclass/);
    expect(JSON.parse(readFileSync(join(folder, 'b.json'), 'utf8')).format).toBe(1);
    expect((await loadModel(join(folder, 'd.nl'))).complements).toHaveLength(exampleModel('bard1').complements.length);
  });

  it('applies --set and --pin, and writes a fragment', async () => {
    const { json } = await symopt(
      'convert',
      examplePath('friction'),
      '--set',
      'f=0.04',
      '--pin',
      'regime.laminar',
      '--json',
    );
    expect(json).toMatchObject({ parameters: { f: 0.04 }, pins: ['regime.laminar'] });
    expect((await symopt('convert', examplePath('friction'), '--to', 'latex', '--fragment')).stdout).toMatch(
      /^\\begin\{align\*\}/,
    );
  });

  it.each([
    ['butyl-acetate-water', 'biconvex'],
    ['toluene-water', 'difference-of-convex'],
  ])('writes the mixture %s in %s form, with the energy of the direct form', async (name, form) => {
    const energies = [];
    for (const formulation of ['direct', form]) {
      const model = parseModel((await symopt('convert', examplePath(name), '--formulation', formulation)).stdout);
      const verdict = checkPoint(
        model,
        model.variables.map(({ start }) => start.value),
      );
      expect(verdict.isFeasible).toBe(true);
      energies.push(verdict.objective);
    }
    expect(energies[1]).toBeCloseTo(energies[0], 10);
  });

  it.each([
    [['-o', 'out.txt'], 'its extension names no format'],
    [['--fragment'], '--fragment is for LaTeX only'],
    [['--liquids', '2'], '--liquids is for a mixture'],
    [['--json', '--to', 'lp'], 'both ask for standard output'],
    [['--formulation', 'biconvex'], 'there is no formulation "biconvex"'],
    [['--to', 'nl'], 'disjunctions'],
  ])('refuses %s', async (flags, message) => {
    const { code, stdout, stderr } = await symopt('convert', examplePath('friction'), ...flags);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
  });

  it('never overwrites its input', async () => {
    const path = scratchFile('model.yaml', 'variables: {x: } # kept');
    expect((await symopt('convert', path, '-o', path)).code).toBe(2);
    expect(readFileSync(path, 'utf8')).toContain('# kept');
  });
});
