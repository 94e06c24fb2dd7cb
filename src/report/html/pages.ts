/** What goes on the page of each command. `blocks` are what the command prints. */
import type { Model } from '../../../formulations/model/model.js';
import { moleFractions, totalMoles, type Mixture } from '../../../formulations/thermo/mixture.js';
import { namePhases, type CertifyResult } from '../../analysis/certify/result.js';
import type { StabilityResult } from '../../analysis/certify/stability.js';
import type { ColumnResult, FlashResult, ProcessResult } from '../../analysis/process/result.js';
import type { EquilibriumSensitivityResult } from '../../analysis/sensitivity/equilibrium.js';
import type { SensitivityResult } from '../../analysis/sensitivity/result.js';
import type { SolveResult } from '../../analysis/solve.js';
import type { StructureResult } from '../../analysis/structure/result.js';
import type { SweepRow } from '../../analysis/sweep.js';
import type { Block } from '../blocks.js';
import type { Figure } from './charts/chart.js';
import { columnFigures } from './figures/column.js';
import { compareFigures, type Row } from './figures/comparison.js';
import { compositionFigure } from './figures/compositions.js';
import { closingFigure, residualFigure } from './figures/convergence.js';
import { flashFigures } from './figures/flash.js';
import { gibbsFigures } from './figures/gibbs.js';
import { incidenceFigures } from './figures/incidence.js';
import { markup } from './markup.js';
import { mixtureStatement } from './mixture-statement.js';
import { modelStatement } from './model-statement.js';
import { splitAtTables, type Page } from './page.js';
import { rankingFigure } from './figures/sensitivity.js';
import { sweepFigures } from './figures/sweep.js';

export { renderPage } from './page.js';

type Blocks = readonly Block[];
type Subject = Model | Mixture;

const TABLE_AND_NOTES = 2;

function about(command: string, subject: Subject): Pick<Page, 'command' | 'name' | 'description' | 'statement'> {
  const { name, description } = subject;
  return 'feed' in subject
    ? { command, name: name ?? subject.components.join(', '), description, statement: mixtureStatement(subject) }
    : { command, name: subject.name, description, statement: modelStatement(subject) };
}

export function solvePage(model: Model, result: SolveResult, blocks: Blocks): Page {
  const figures = [closingFigure(model.objective ? result.history : [], 'iteration or node'), residualFigure([result])];
  return { ...about('solve', model), ...splitAtTables(blocks), figures };
}

export function comparePage(subject: Subject, rows: readonly Row[], blocks: Blocks): Page {
  const figures = compareFigures(rows, 'feed' in subject ? 'minimize' : subject.objective?.sense);
  return { ...about('compare', subject), ...splitAtTables(blocks, TABLE_AND_NOTES), figures };
}

function equilibriumFigures(mixture: Mixture, { phases: found, chemicalPotentials }: CertifyResult): Figure[] {
  const names = namePhases(found);
  const phases = found.map((phase, k) => ({ ...phase, name: names[k] }));
  const overall = moleFractions(mixture.feed.map((_, i) => totalMoles(found.map(({ moles }) => moles[i]))));
  return [
    ...gibbsFigures(mixture, { chemicalPotentials, phases, overall }),
    compositionFigure(mixture.components, phases),
  ];
}

export function certifyPage(mixture: Mixture, result: CertifyResult, blocks: Blocks): Page {
  const closing = closingFigure(result.history, result.method === 'tangent-plane' ? 'cells' : 'iteration');
  return {
    ...about('certify', mixture),
    ...splitAtTables(blocks),
    figures: [...equilibriumFigures(mixture, result), closing],
  };
}

/** `amounts` are those of the phase that was tested. */
export function stabilityPage(
  mixture: Mixture,
  amounts: readonly number[],
  result: StabilityResult,
  blocks: Blocks,
): Page {
  const { phase, trial, stable, chemicalPotentials, history } = result;
  const tested = { name: `the tested ${phase}`, kind: phase, moleFractions: moleFractions(amounts) };
  const phases = stable === false ? [tested, { ...trial, name: `the trial ${trial.kind}` }] : [tested];
  const figures = [...gibbsFigures(mixture, { chemicalPotentials, phases }), closingFigure(history, 'cells')];
  return { ...about('certify --stability', mixture), ...splitAtTables(blocks), figures };
}

export function sensitivityPage(
  subject: Subject,
  { ranking }: SensitivityResult | EquilibriumSensitivityResult,
  blocks: Blocks,
): Page {
  return { ...about('sensitivity', subject), ...splitAtTables(blocks), figures: [rankingFigure(ranking)] };
}

export function structurePage(model: Model, { decomposition }: StructureResult, blocks: Blocks): Page {
  return { ...about('structure', model), ...splitAtTables(blocks), figures: incidenceFigures(decomposition) };
}

export function sweepPage(
  subject: Subject,
  rows: readonly SweepRow[],
  columns: readonly string[],
  blocks: Blocks,
): Page {
  return { ...about('sweep', subject), ...splitAtTables(blocks), figures: sweepFigures(rows, columns) };
}

function processPage(
  command: string,
  model: Model,
  { name, points }: ProcessResult<unknown>,
  blocks: Blocks,
  figures: Figure[],
): Page {
  const { statement, ...heading } = about(command, model);
  const note = markup`<p class="note">The pseudo-pressure form${points.length > 1 && ', at the first point'}.</p>`;
  return { ...heading, name, ...splitAtTables(blocks), figures, statement: [note, statement] };
}

/** `model` is that of the first point. */
export function flashPage(model: Model, result: FlashResult, blocks: Blocks): Page {
  return processPage('flash', model, result, blocks, flashFigures(result));
}

export function columnPage(model: Model, result: ColumnResult, blocks: Blocks): Page {
  return processPage('column', model, result, blocks, columnFigures(result));
}
