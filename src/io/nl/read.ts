/** From the bytes of an AMPL .nl file to a model. */
import { describeValue, InputError, type Origin } from '../../../ad/errors.js';
import { type Expr, symbol, type Sym } from '../../../ad/graph.js';
import { checkOptionKeys } from '../../../ad/option-checks.js';
import { between, eq, ge, le, type Relation } from '../../../ad/relation.js';
import { add, neg, sub } from '../../../ad/sum.js';
import { Model } from '../../../formulations/model/model.js';
import type { VariableType } from '../../../formulations/model/types.js';
import { type NlHeader, readHeader } from './header.js';
import { numbered, readNames, unusedName } from './names.js';
import { type NlSegments, readSegments } from './segments.js';

export interface NlOptions {
  /** The file's path, for messages. */
  readonly file?: string;
  /** The model's name. */
  readonly name?: string;
  /** The text of the .row and .col files. Without them, rows are named c1, c2, ... and variables x1, x2, .... */
  readonly row?: string;
  readonly col?: string;
  /** Which objective to optimize, counted from 1; 0 for none. The default is the first, if there is one. */
  readonly objective?: number;
}

/** A model with what it takes to answer in the file's own terms. */
export interface NlProblem {
  readonly header: NlHeader;
  readonly segments: NlSegments;
  /** Its variables begin with the file's, in their order. */
  readonly model: Model;
  /** The name of each row's constraint. */
  readonly rowNames: readonly string[];
}

/** Reads the contents of a .nl file: the bytes of either form, or the string of the text form. */
export function readNl(contents: Uint8Array | string, options: NlOptions = {}): Model {
  checkOptionKeys(options, ['file', 'name', 'row', 'col', 'objective']);
  for (const key of ['file', 'name', 'row', 'col'] as const) {
    if (typeof (options[key] ?? '') === 'string') continue;
    throw new InputError(`the option ${key} is ${describeValue(options[key])}`, 'Give a string');
  }
  if (typeof contents !== 'string' && !ArrayBuffer.isView(contents)) {
    throw new InputError(
      `the contents of the .nl file are ${describeValue(contents)}`,
      'Pass a Uint8Array or a string',
    );
  }
  return readNlProblem(typeof contents === 'string' ? new TextEncoder().encode(contents) : contents, options).model;
}

export function readNlProblem(bytes: Uint8Array, options: NlOptions = {}): NlProblem {
  const { header, items } = readHeader(bytes, options.file);
  const { variableCount, rowCount, objectiveCount } = header;
  const symbols = (readNames(options, 'col', [variableCount]) ?? numbered('x', variableCount)).map(symbol);
  const names = readNames(options, 'row', [rowCount + objectiveCount, rowCount]) ?? numbered('c', rowCount);
  const segments = readSegments(header, items, symbols);

  const model = new Model(options.name ?? 'model');
  const origin = { file: options.file };
  addVariables(model, symbols, header, segments, origin);
  const rowNames = names.slice(0, rowCount);
  rowNames.forEach((name, i) => addRow(model, name, i, segments, origin));

  const { objective: chosen = Math.min(1, objectiveCount) } = options;
  if (!Number.isInteger(chosen) || chosen < 0 || chosen > objectiveCount) {
    throw new InputError(`there is no objective number ${chosen}`, `Choose from 0 to ${objectiveCount}`, origin);
  }
  segments.objectives.forEach(({ expression, maximizes }, i) => {
    if (i + 1 === chosen) model[maximizes ? 'maximize' : 'minimize'](expression, origin);
    else model.expression(unusedName(names[rowCount + i] ?? `objective${i + 1}`, model), expression, origin);
  });
  return { header, segments, model, rowNames };
}

function addVariables(
  model: Model,
  symbols: readonly Sym[],
  { integerRanges, binaryRange }: NlHeader,
  { lower, upper, start }: NlSegments,
  origin: Origin,
): void {
  const types = new Array<VariableType>(symbols.length).fill('continuous');
  for (const range of integerRanges) types.fill('integer', ...range);
  types.fill('binary', ...binaryRange);
  symbols.forEach((each, j) => {
    const type = types[j] === 'integer' && lower[j] === 0 && upper[j] === 1 ? 'binary' : types[j];
    model.adopt(each, { type, lower: lower[j], upper: upper[j], start: start[j] || undefined, origin });
  });
}

function relationOf(lower: number, body: Expr, upper: number): Relation | undefined {
  if (lower === upper) return eq(body, lower);
  if (lower === -Infinity) return upper === Infinity ? undefined : le(body, upper);
  return upper === Infinity ? ge(body, lower) : between(lower, body, upper);
}

/** A row without bounds becomes a named expression. */
function addRow(model: Model, name: string, row: number, segments: NlSegments, origin: Origin): void {
  const body = segments.bodies[row];
  const j = segments.complements.get(row);
  const relation = relationOf(segments.rowLower[row], body, segments.rowUpper[row]);
  if (j !== undefined) addComplement(model, name, body, j, segments, origin);
  else if (relation) model.constraint(name, relation, origin);
  else model.expression(unusedName(name, model), body, origin);
}

/**
 * body >= 0 where x is at its lower bound, body <= 0 at its upper one, and body = 0 between them. With both bounds
 * that is two pairs, joined by a new variable w: (body + w, x - lower) and (w, upper - x).
 */
function addComplement(model: Model, name: string, body: Expr, j: number, segments: NlSegments, origin: Origin): void {
  const [x, lower, upper] = [model.variables[j].symbol, segments.lower[j], segments.upper[j]];
  if (lower === upper) return;
  if (lower === -Infinity && upper === Infinity) return model.constraint(name, eq(body, 0), origin);
  if (upper === Infinity) return model.complement(name, body, sub(x, lower), origin);
  if (lower === -Infinity) return model.complement(name, neg(body), sub(upper, x), origin);
  const w = model.variable(unusedName(`${name}_negative`, model), { lower: 0, origin });
  model.complement(`${name}_lower`, add(body, w), sub(x, lower), origin);
  model.complement(`${name}_upper`, w, sub(upper, x), origin);
}
