/** The .sol file, by which a solver answers AMPL, Pyomo or JuMP (D. M. Gay, "Hooking Your Solver to AMPL", 1997). */
import { objectiveSignOf } from '../../../formulations/model/parts.js';
import type { Multipliers } from '../../solvers/solver.js';
import type { NlHeader } from './header.js';
import type { NlProblem } from './read.js';

export interface Answer {
  readonly message: string;
  /** AMPL's solve_result_num. */
  readonly code: number;
  /** In the order of the .nl file. */
  readonly x?: ArrayLike<number>;
  readonly duals?: Duals;
}

/** Derivatives of the optimal objective, in its own sense, by the bound of each row and of each variable. */
export interface Duals {
  readonly rows: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A suffix of real numbers on the variables. */
const REAL_VARIABLE_SUFFIX = 4;

/** A multiplier is the gain in the minimized objective from loosening its bound; that of an equation, from raising it. */
export function dualsOf({ header, segments, model, rowNames }: NlProblem, multipliers: Multipliers): Duals {
  const sense = objectiveSignOf(model);
  const of = (table: Readonly<Record<string, number>>, name: string): number =>
    Object.hasOwn(table, name) && Number.isFinite(table[name]) ? sense * table[name] : 0;
  const { constraints, bounds } = multipliers;
  const rows = rowNames.map((name, i) => {
    const [lower, upper] = [segments.rowLower[i], segments.rowUpper[i]];
    if (lower === upper || lower === -Infinity) return 0 - of(constraints, name);
    return upper === Infinity
      ? of(constraints, name)
      : of(constraints, `${name}.lower`) - of(constraints, `${name}.upper`);
  });
  const names = model.variables.slice(0, header.variableCount).map(({ name }) => name);
  return {
    rows,
    lower: names.map((name) => of(bounds, `${name}.lower`)),
    upper: names.map((name) => 0 - of(bounds, `${name}.upper`)),
  };
}

/** Always as text, which callers read whatever form their .nl file had. */
export function writeSol(header: NlHeader, { message, code, x = [], duals }: Answer): string {
  const { options, boundTolerance, rowCount, variableCount } = header;
  const primals = Array.from(x).slice(0, variableCount);
  const rowDuals = duals?.rows ?? [];
  const tolerance = boundTolerance === undefined ? [] : [boundTolerance];
  const sizes = [rowCount, rowDuals.length, variableCount, primals.length];
  const suffixes =
    duals && header.wantsSuffixes ? [suffix('ipopt_zL_out', duals.lower), suffix('ipopt_zU_out', duals.upper)] : [];
  const lines = [
    message.split('\n').filter((line) => line.trim() !== ''),
    [''],
    options.length > 0 ? ['Options', options.length + 2 * tolerance.length, ...options, ...sizes, ...tolerance] : [],
    // Without options there is no place for the sizes, so both lists must be whole.
    options.length > 0 ? rowDuals : filled(rowDuals, rowCount),
    options.length > 0 ? primals : filled(primals, variableCount),
    [`objno 0 ${code}`],
    ...suffixes,
  ];
  return `${lines.flat().join('\n')}\n`;
}

function filled(values: readonly number[], length: number): number[] {
  return Array.from({ length }, (_, i) => values[i] ?? 0);
}

function suffix(name: string, values: readonly number[]): string[] {
  const entries = values.flatMap((value, j) => (value === 0 ? [] : [`${j} ${value}`]));
  if (entries.length === 0) return [];
  return [`suffix ${REAL_VARIABLE_SUFFIX} ${entries.length} ${name.length + 1} 0 0`, name, ...entries];
}
