/** From a linear model to the CPLEX LP format, in the part of it that all common readers share. */
import { NotApplicableError } from '../../../ad/errors.js';
import { holdTerms } from '../../../formulations/model/hold-terms.js';
import type { Model } from '../../../formulations/model/model.js';
import { validateModel } from '../../../formulations/model/validate.js';
import type { LinearProgram } from '../../solvers/linear/program.js';
import { linearProgramOf, programOf, type ModelProgram } from '../../solvers/model-program.js';
import { NameTable, withoutCharacters } from './unique-names.js';

const LONGEST_NAME = 200;
const LINE_WIDTH = 100;
const KEYWORD =
  /^(min|max|(min|max)im(ize|ise|um)|st|s\.t\.|st\.|subject|such|bounds?|free|gen|generals?|int|integers?|bin|binary|binaries|semis?|sos|end)$/i;
/** Readers take these for the start of a number, even in a name such as inflow. */
const LIKE_A_NUMBER = /^([\d.]|inf|nan|e(\d|$))/i;

function legalName(name: string): string {
  const plain = withoutCharacters(name, /[^\w.]+/).slice(0, LONGEST_NAME);
  return KEYWORD.test(plain) || LIKE_A_NUMBER.test(plain) ? `_${plain}` : plain;
}

function linearProgramOrRefusal(model: Model): [ModelProgram, LinearProgram] {
  if (model.disjunctions.length > 0 || model.rules.length > 0)
    throw new NotApplicableError('an LP file holds no disjunctions or logic', 'Apply the formulation big-m or hull');
  if (model.complements.length > 0)
    throw new NotApplicableError('an LP file holds no complements', 'Write the model as .nl or as a model file');
  const program = programOf(model);
  const curved = program.functions.isLinearRow.indexOf(0);
  if (curved < 0) return [program, linearProgramOf(program)];
  const row = program.rows.at(curved);
  const culprit = row ? `the constraint ${row.upperName ?? row.lowerName}` : 'the objective';
  throw new NotApplicableError(`${culprit} is not linear, so no LP file holds it`, 'Write the model as .nl instead');
}

type LinearTerm = readonly [coefficient: number, variable: string];

function termText([coefficient, variable]: LinearTerm): string {
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? '-' : '+'} ${size === 1 ? '' : `${size} `}${variable}`;
}

function wrapped(words: readonly string[]): string {
  const lines = [''];
  for (const word of words) {
    if (lines[lines.length - 1] !== '' && lines[lines.length - 1].length + word.length > LINE_WIDTH) lines.push('  ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join('\n');
}

function boundLine(name: string, lower: number, upper: number): string {
  if (lower === upper) return ` ${name} = ${lower}`;
  if (upper < Infinity) return ` ${lower === -Infinity ? '-inf' : lower} <= ${name} <= ${upper}`;
  return lower === -Infinity ? ` ${name} free` : ` ${name} >= ${lower}`;
}

interface LpRow {
  readonly name: string;
  readonly terms: readonly LinearTerm[];
  readonly limit: string;
}

/** A range becomes two rows, since readers disagree on ranges. */
function rowsOf({ rows }: ModelProgram, lp: LinearProgram, columns: readonly string[]): LpRow[] {
  return rows.flatMap(({ lowerName, upperName }, i) => {
    const [from, to] = lp.pattern.rowStart.subarray(i, i + 2);
    const terms = Array.from(lp.entries.subarray(from, to), (entry, k): LinearTerm => [
      entry,
      columns[lp.pattern.columns[from + k]],
    ]);
    const [lower, upper] = [lp.rowLower[i], lp.rowUpper[i]];
    const sides = [
      { name: lowerName, limit: `>= ${lower}` },
      { name: upperName, limit: `${lower === upper && lowerName === undefined ? '=' : '<='} ${upper}` },
    ];
    return sides.flatMap(({ name, limit }) => (name === undefined ? [] : [{ name, terms, limit }]));
  });
}

/** Parameters are written as their values. A constant in the objective multiplies a variable that is fixed at 1. */
export function writeLp(given: Model): string {
  validateModel(given);
  const model = holdTerms(given, given.pins);
  const [program, lp] = linearProgramOrRefusal(model);
  const table = new NameTable();
  const columns = table.claimAll(
    model.variables.map(({ name }) => name),
    legalName,
  );
  const one = table.claim('constant_one');
  const rows = rowsOf(program, lp, columns);

  // A variable in no row enters the objective, if only with 0, so that every reader declares it.
  const inRows = new Set(lp.pattern.columns);
  const costs = columns.flatMap((name, j): LinearTerm[] =>
    lp.cost[j] !== 0 || !inRows.has(j) ? [[program.objectiveSign * lp.cost[j], name]] : [],
  );
  const needsOne = lp.offset !== 0 || columns.length === 0;
  if (needsOne) costs.push([program.objectiveSign * lp.offset, one]);
  const nothing: LinearTerm[] = [[0, columns[0] ?? one]];
  if (rows.length === 0) rows.push({ name: 'always', terms: nothing, limit: '>= 0' });

  const labels = new NameTable(['objective']).claimAll(
    rows.map(({ name }) => name),
    legalName,
  );
  const sumText = (terms: readonly LinearTerm[]): string[] => (terms.length > 0 ? terms : nothing).map(termText);
  const integers = columns.filter((_, j) => lp.isInteger?.[j]);
  return [
    `\\ ${model.name.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, LONGEST_NAME)}`,
    program.objectiveSign < 0 ? 'Maximize' : 'Minimize',
    wrapped(['objective:', ...sumText(costs)]),
    'Subject To',
    ...rows.map(({ terms, limit }, i) => wrapped([`${labels[i]}:`, ...sumText(terms), limit])),
    'Bounds',
    ...columns.map((name, j) => boundLine(name, lp.lower[j], lp.upper[j])),
    ...(needsOne ? [boundLine(one, 1, 1)] : []),
    ...(integers.length > 0 ? ['General', wrapped(integers)] : []),
    'End\n',
  ].join('\n');
}
