import type { EquilibriumSensitivityResult } from '../../analysis/sensitivity/equilibrium.js';
import type { ByName, ParameterLimit, SensitivityResult } from '../../analysis/sensitivity/result.js';
import type { Block } from '../blocks.js';
import { formatNumber, formatSettings, type Cell } from '../format.js';

type Result = SensitivityResult | EquilibriumSensitivityResult;

const MOST_ROWS = 200;
const MOST_COLUMNS = 8;

function cell(value: number | null | undefined, digits = 7): string {
  return formatNumber(Number.isNaN(value) ? null : value, digits);
}

function titled(title: string, header: readonly string[], rows: readonly Cell[][]): Block {
  return { title, header, rows, mostRows: MOST_ROWS };
}

/** One column for each entry, and one row for each name in any of them. */
function columnTable(title: string, columns: readonly (readonly [string, ByName])[]): Block {
  const names = new Set(columns.flatMap(([, values]) => Object.keys(values)));
  const rows = Array.from(names, (name) => [name, ...columns.map(([, values]) => cell(values[name]))]);
  return titled(title, ['', ...columns.map(([header]) => header)], rows);
}

function limitText(limit: ParameterLimit | null | undefined): string {
  if (!limit) return '-';
  const { name, event, isExact, value } = limit;
  const cause = name === null ? event : event === 'boundary' ? `boundary of ${name}` : `${name} turns ${event}`;
  return `${isExact ? '' : '~'}${formatNumber(value, isExact ? 7 : 4)} (${cause})`;
}

export function derivativeBlocks(result: Result): Block[] {
  const { ranking, ranges, objectiveSensitivity, objectiveHessian } = result;
  const hasObjective = result.objective !== null;
  const shown = ranking.slice(0, MOST_COLUMNS).map(({ parameter }) => parameter);
  const note = ranking.length > shown.length ? ` (the first ${shown.length} parameters; choose with --parameters)` : '';
  const columns = (values: (parameter: string) => ByName): [string, ByName][] => shown.map((p) => [p, values(p)]);
  const effects = ranking.map(({ parameter, value, objective, variable, variableEffect }) => [
    parameter,
    value,
    ...(hasObjective ? [cell(objectiveSensitivity[parameter]), cell(objective, 4)] : []),
    variable ?? '-',
    cell(variableEffect, 4),
  ]);
  const limited = ranking.filter(({ parameter }) => ranges[parameter]?.lower || ranges[parameter]?.upper);
  return [
    titled(
      'Parameters by scaled effect (percent per percent)',
      ['parameter', 'value', ...(hasObjective ? ['d objective', 'scaled'] : []), 'moves most', 'scaled'],
      effects,
    ),
    columnTable(
      `Derivatives of the variables${note}`,
      columns((p) => result.sensitivity[p]),
    ),
    columnTable(
      'Derivatives of the expressions',
      columns((p) => result.expressionSensitivity[p]),
    ),
    columnTable(
      'Hessian of the optimal objective',
      columns((p) => (hasObjective ? Object.fromEntries(shown.map((q) => [q, objectiveHessian[p][q]])) : {})),
    ),
    titled(
      'How far each parameter can move alone (~ marks an estimate)',
      ['parameter', 'down to', 'up to'],
      limited.map(({ parameter }) => [
        parameter,
        limitText(ranges[parameter].lower),
        limitText(ranges[parameter].upper),
      ]),
    ),
  ];
}

/** What a mixture does not have: multipliers, one-sided derivatives and the reduced Hessian. */
export function modelBlocks(result: SensitivityResult): Block[] {
  const { active, ranking, multiplierSensitivity, oneSided, reducedHessian } = result;
  const sides = Object.entries(oneSided).flatMap(([parameter, both]) =>
    (['left', 'right'] as const).flatMap((key): [string, ByName][] => {
      const side = both[key];
      if (!side) return [];
      const objective: ByName = side.objective === null ? {} : { '(objective)': side.objective };
      return [[`${parameter} ${key === 'left' ? 'falls' : 'rises'}`, { ...objective, ...side.variables }]];
    }),
  );
  const { decisions = [], matrix = [], eigenvalues = [] } = reducedHessian ?? {};
  const reduced = titled(
    'Reduced Hessian',
    ['', ...decisions],
    matrix.map((row, i) => [decisions[i], ...row]),
  );
  return [
    active.length > 0 ? { facts: { active: active.join(', ') } } : undefined,
    columnTable(
      'Derivatives of the multipliers',
      ranking.slice(0, MOST_COLUMNS).map(({ parameter }) => [parameter, multiplierSensitivity[parameter] ?? {}]),
    ),
    columnTable('One-sided derivatives', sides.slice(0, MOST_COLUMNS)),
    reduced,
    matrix.length > 0 && `eigenvalues: ${eigenvalues.map((value) => cell(value)).join(', ')}`,
  ];
}

export function predictionBlocks({ prediction, variables, objective }: Result): Block[] {
  if (!prediction) return [];
  const { check } = prediction;
  const ofModel = 'active' in prediction ? prediction : undefined;
  const list = (names?: readonly string[] | null): Cell => (names ? names.join(', ') || 'none' : undefined);
  const values = (point: Pick<Result, 'variables' | 'objective'>): ByName =>
    point.objective === null ? point.variables : { '(objective)': point.objective, ...point.variables };
  const changes = ofModel?.changes.map(
    ({ at, name, becomes }) =>
      `${name} turns ${becomes}${ofModel.selection ? '' : ` at ${formatNumber(100 * at, 3)}%`}`,
  );
  return [
    columnTable(`Prediction for ${formatSettings(prediction.parameters) || 'the other model'}`, [
      ['now', values({ variables, objective })],
      ['predicted', values(prediction)],
      ...(check ? [[prediction.isComplete ? 'true' : 'true at the target', values(check)] as const] : []),
    ]),
    {
      facts: {
        caution: prediction.reason,
        selection: ofModel?.selection,
        'predicted active': list(ofModel?.active),
        changes: changes?.length ? list(changes) : undefined,
        'predicted violation': ofModel && formatNumber(ofModel.violation, 2),
        'true status': check?.status,
        'true active': list(ofModel?.check?.active),
        'true terms':
          Object.entries(ofModel?.check?.terms ?? {})
            .map((choice) => choice.join('.'))
            .join(', ') || undefined,
        'largest error': check && cell(check.error, 2),
      },
    },
  ];
}
