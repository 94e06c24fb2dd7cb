/** The results of `flash` and `column` as tables, in the units of the file. */
import { fromSi, type Unit } from '../../formulations/process/cases.js';
import { stageList } from '../analysis/process/column.js';
import type {
  ColumnResult,
  ColumnSolution,
  ColumnStage,
  FlashResult,
  FlashSolution,
  Point,
  ProcessResult,
} from '../analysis/process/result.js';
import type { Block, Table } from '../report/blocks.js';
import { formatNumber, formatSeconds, type Cell } from '../report/format.js';
import { paintStatus } from './output.js';

/** A column of a table, and how to fill it. */
type Field<Item> = readonly [title: string, cell: (item: Item) => Cell];

const DIGITS = 6;

function measure<Item>(name: string, unit: Unit, value: (item: Item) => number | null): Field<Item> {
  return [
    `${name} (${unit.symbol})`,
    (item) => {
      const given = value(item);
      return given === null ? null : fromSi(given, unit);
    },
  ];
}

function fractions<Item>(
  prefix: string,
  components: readonly string[],
  of: (item: Item) => readonly number[] | null,
): Field<Item>[] {
  return components.map((name, i) => [`${prefix} ${name}`.trim(), (item) => of(item)?.[i]]);
}

function tableOf<Item>(fields: readonly Field<Item>[], items: readonly Item[]): Table {
  return { header: fields.map(([title]) => title), rows: items.map((item) => fields.map(([, cell]) => cell(item))) };
}

function rounded({ header, rows }: Table): Table {
  return {
    header,
    rows: rows.map((row) => row.map((cell) => (typeof cell === 'number' ? formatNumber(cell, DIGITS) : cell))),
  };
}

/** A row for each point: its settings, its status, and the fields of its solution. */
function pointTable<Solution>({ points }: ProcessResult<Solution>, fields: readonly Field<Solution>[]): Table {
  const settings = Object.keys(points[0].settings).map((name): Field<Point<Solution>> => [
    name,
    (point) => point.settings[name],
  ]);
  const ofSolution = fields.map(([title, cell]): Field<Point<Solution>> => [
    title,
    ({ solution }) => solution && cell(solution),
  ]);
  return tableOf(
    [...settings, ['status', ({ status }) => status], ...ofSolution, ['iterations', ({ iterations }) => iterations]],
    points,
  );
}

function heading(result: ProcessResult<unknown>, facts: Readonly<Record<string, Cell>> = {}): Block {
  const { status, points, seconds } = result;
  const iterations = points.reduce((total, point) => total + point.iterations, 0);
  const reason = points.length === 1 ? points[0].reason : undefined;
  return { facts: { status: paintStatus(status), reason, ...facts, iterations, time: formatSeconds(seconds) } };
}

function failures({ points }: ProcessResult<unknown>): string {
  const failed = points.filter(({ reason }) => reason !== undefined);
  const place = ({ settings }: Point<unknown>): string =>
    Object.entries(settings)
      .map(([name, value]) => `${name}=${value}`)
      .join(', ');
  return failed
    .filter(({ status }, k) => status !== 'limit' || failed[k - 1]?.status !== 'limit')
    .map((point) => `${place(point)}: ${point.reason}`)
    .join('\n');
}

function withUnit(value: number | null, unit: Unit): string | undefined {
  return value === null ? undefined : `${formatNumber(fromSi(value, unit))} ${unit.symbol}`;
}

export function flashTable(result: FlashResult): Table {
  const { units, components, points } = result;
  const isFixed = (name: string): boolean => !(name in points[0].settings);
  const present = (kind: 'liquid' | 'vapor') => (solution: FlashSolution) =>
    solution[kind].flow > 0 || solution.state === 'two-phase' ? solution[kind].moleFractions : null;
  const conditions: [string, Field<FlashSolution>][] = [
    ['temperature', measure('T', units.temperature, ({ temperature }) => temperature)],
    ['pressure', measure('P', units.pressure, ({ pressure }) => pressure)],
    ['vaporFraction', ['V/F', ({ vaporFraction }) => vaporFraction]],
  ];
  return pointTable(result, [
    ['state', ({ state, stability }) => (stability === 'unstable' ? `${state} (unstable)` : state)],
    ...conditions.filter(([name]) => isFixed(name)).map(([, field]) => field),
    measure('L', units.flow, ({ liquid }) => liquid.flow),
    measure('V', units.flow, ({ vapor }) => vapor.flow),
    ...fractions('x', components, present('liquid')),
    ...fractions('y', components, present('vapor')),
  ]);
}

export function flashBlocks(result: FlashResult): Block[] {
  const { points, units, components } = result;
  const [{ solution }] = points;
  if (points.length > 1) return [heading(result), rounded(flashTable(result)), failures(result)];
  if (!solution) return [heading(result)];
  const { state, temperature, pressure, pseudoPressure, vaporFraction, stability, liquid, vapor } = solution;
  const facts = {
    state,
    temperature: withUnit(temperature, units.temperature),
    pressure: withUnit(pressure, units.pressure),
    'pseudo pressure': state === 'two-phase' ? undefined : withUnit(pseudoPressure, units.pressure),
    'vapor fraction': formatNumber(vaporFraction),
    stability,
  };
  const phases = Object.entries({ liquid, vapor }).filter(([, { moleFractions }]) => moleFractions);
  type Phase = (typeof phases)[number];
  const fields: Field<Phase>[] = [
    ['phase', ([kind, { flow }]) => (flow > 0 ? kind : `${kind} (incipient)`)],
    measure('flow', units.flow, ([, { flow }]) => flow),
    ...fractions<Phase>('', components, ([, { moleFractions }]) => moleFractions),
  ];
  if (phases[0][1].compressibility !== undefined) fields.push(['Z', ([, { compressibility }]) => compressibility]);
  return [heading(result, facts), rounded(tableOf(fields, phases))];
}

function stageFields({ units, components }: ColumnResult): Field<ColumnStage>[] {
  return [
    ['stage', ({ number }) => number],
    ['', ({ kind, feed }) => [kind === 'tray' ? '' : kind, feed > 0 ? 'feed' : ''].filter(Boolean).join(', ')],
    ['state', ({ state, stability }) => (stability === 'unstable' ? `${state} (unstable)` : state)],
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
  return { header: [...Object.keys(result.points[0].settings), ...fields.map(([title]) => title || 'role')], rows };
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

export function columnBlocks(result: ColumnResult): Block[] {
  const { points, units, components } = result;
  const { duty } = units;
  const [{ solution, settings }] = points;
  const summary: (readonly [name: string, field: Field<ColumnSolution>])[] = [
    ['refluxRatio', ['reflux ratio', ({ refluxRatio }) => refluxRatio]],
    ['boilupRatio', ['boil-up ratio', ({ boilupRatio }) => boilupRatio]],
    ['condenserDuty', measure('condenser duty', duty, ({ condenserDuty }) => condenserDuty)],
    ['reboilerDuty', measure('reboiler duty', duty, ({ reboilerDuty }) => reboilerDuty)],
    ['', ['dry', ({ dryStages }) => stageList(dryStages) || 'none']],
    ['', ['vaporless', ({ vaporlessStages }) => stageList(vaporlessStages) || 'none']],
  ];
  const fields = summary.filter(([name]) => !(name in settings)).map(([, field]) => field);
  if (points.length === 1) {
    if (!solution) return [heading(result)];
    const facts = fields
      .map(([title, cell]) => [title, cell(solution)] as const)
      .map(([title, cell]) => [title, typeof cell === 'number' ? formatNumber(cell) : cell]);
    return [
      heading(result, { ...Object.fromEntries(facts), violation: formatNumber(solution.violation, 2) }),
      ...profileBlocks(result, solution),
    ];
  }
  const products = pointTable(result, [
    measure<ColumnSolution>('D', units.flow, ({ distillate }) => distillate.flow),
    ...fractions<ColumnSolution>('top', components, ({ distillate }) => distillate.moleFractions),
    ...fractions<ColumnSolution>('bottom', components, ({ bottoms }) => bottoms.moleFractions),
  ]);
  const last = points.findLast((point) => point.solution);
  const caption = Object.entries(last?.settings ?? {})
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
  const profile = last?.solution ? [`At ${caption}:`, ...profileBlocks(result, last.solution)] : [];
  return [heading(result), rounded(pointTable(result, fields)), rounded(products), failures(result), ...profile];
}
