import { stageList } from '../../analysis/process/column.js';
import type { ColumnResult, ColumnSolution, ColumnStage } from '../../analysis/process/result.js';
import { tableOf, type Block, type Field, type Table } from '../blocks.js';
import { formatCell, formatNumber } from '../format.js';
import {
  failures,
  fractions,
  heading,
  markedState,
  measure,
  placeOf,
  pointTable,
  rounded,
  settingTitle,
} from './process.js';

function stageFields({ units, components }: ColumnResult): Field<ColumnStage>[] {
  return [
    ['stage', ({ number }) => number],
    ['', ({ kind, feed }) => [kind === 'tray' ? '' : kind, feed > 0 ? 'feed' : ''].filter(Boolean).join(', ')],
    ['state', markedState],
    measure('T', units.temperature, ({ temperature }) => temperature),
    measure('P', units.pressure, ({ pressure }) => pressure),
    measure('L', units.flow, ({ liquid }) => liquid),
    measure('V', units.flow, ({ vapor }) => vapor),
    ...fractions<ColumnStage>('x', components, ({ state, x }) => (state === 'dry' ? null : x)),
    ...fractions<ColumnStage>('y', components, ({ vapor, y }) => (vapor > 0 ? y : null)),
  ];
}

/** A row for each stage of each point. */
export function stageTable(result: ColumnResult): Table {
  const fields = stageFields(result);
  const rows = result.points.flatMap(({ settings, solution }) =>
    tableOf(fields, solution?.stages ?? []).rows.map((row) => [...Object.values(settings), ...row]),
  );
  const settings = Object.keys(result.points[0].settings).map((name) => settingTitle(result, name));
  return { header: [...settings, ...fields.map(([title]) => title || 'role')], rows };
}

function profileBlocks(result: ColumnResult, solution: ColumnSolution): Block[] {
  const { units, components } = result;
  const products = Object.entries({ distillate: solution.distillate, bottoms: solution.bottoms });
  type Product = (typeof products)[number];
  const productFields: Field<Product>[] = [
    ['product', ([name]) => name],
    measure('flow', units.flow, ([, { flow }]) => flow),
    measure('T', units.temperature, ([, { temperature }]) => temperature),
    ...fractions<Product>('', components, ([, { moleFractions }]) => moleFractions),
  ];
  return [rounded(tableOf(productFields, products)), rounded(tableOf(stageFields(result), solution.stages))];
}

/** Those that the file does not vary. */
function operatingFields({ points, units: { duty } }: ColumnResult): Field<ColumnSolution>[] {
  const bySetting: Record<string, Field<ColumnSolution>> = {
    refluxRatio: ['reflux ratio', ({ refluxRatio }) => refluxRatio],
    boilupRatio: ['boil-up ratio', ({ boilupRatio }) => boilupRatio],
    condenserDuty: measure('condenser duty', duty, ({ condenserDuty }) => condenserDuty),
    reboilerDuty: measure('reboiler duty', duty, ({ reboilerDuty }) => reboilerDuty),
  };
  return [
    ...Object.entries(bySetting).flatMap(([name, field]) => (name in points[0].settings ? [] : [field])),
    ['dry', ({ dryStages }) => stageList(dryStages) || 'none'],
    ['vaporless', ({ vaporlessStages }) => stageList(vaporlessStages) || 'none'],
  ];
}

function rangeBlocks(result: ColumnResult): Block[] {
  const { points, units, components } = result;
  const products = pointTable(result, [
    measure<ColumnSolution>('D', units.flow, ({ distillate }) => distillate.flow),
    ...fractions<ColumnSolution>('top', components, ({ distillate }) => distillate.moleFractions),
    ...fractions<ColumnSolution>('bottom', components, ({ bottoms }) => bottoms.moleFractions),
  ]);
  const last = points.findLast((point) => point.solution);
  return [
    heading(result),
    rounded(pointTable(result, operatingFields(result))),
    rounded(products),
    failures(result),
    ...(last?.solution ? [`At ${placeOf(result, last.settings)}:`, ...profileBlocks(result, last.solution)] : []),
  ];
}

export function columnBlocks(result: ColumnResult): Block[] {
  if (result.points.length > 1) return rangeBlocks(result);
  const [{ solution }] = result.points;
  if (!solution) return [heading(result)];
  const facts = operatingFields(result).map(([title, cell]) => [title, formatCell(cell(solution))]);
  return [
    heading(result, { ...Object.fromEntries(facts), violation: formatNumber(solution.violation, 2) }),
    ...profileBlocks(result, solution),
  ];
}
