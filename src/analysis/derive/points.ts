/** Derivatives as numbers, at a table of points. */
import { compileColumns, type Columns } from '../../../ad/batch.js';
import { derivativeSystem, expressionsOf, type Order } from '../../../ad/derivative-system.js';
import { InputError } from '../../../ad/errors.js';
import { hasCorner } from '../../../ad/operators.js';
import { compileTensorColumns } from '../../../ad/tensor.js';
import { orderGraph, symbolsOf } from '../../../ad/traverse.js';
import { labelText, labelsOf } from './labels.js';
import type { Subject } from './subject.js';

export interface DerivativeTable {
  readonly header: readonly string[];
  readonly columns: readonly Float64Array[];
  readonly warnings: readonly string[];
}

/** The column or the default value of each symbol. */
export function inputsOf<T>({ symbols, defaults }: Subject, given: ReadonlyMap<string, T> = new Map()): (T | number)[] {
  return symbols.map((each) => {
    const input = given.get(each.name) ?? defaults.get(each);
    if (input !== undefined) return input;
    throw new InputError(`${each} has no value`, `Give it in --at, or with --set ${each}=NUMBER`);
  });
}

/** For each point, whether a function has a corner or a jump there. */
function kinkTest(subject: Subject, inputs: Columns): (point: number) => boolean {
  const variables = new Set(subject.variables);
  const nodes = orderGraph(subject.rows).nodes.filter(hasCorner);
  const tests = nodes
    .filter((node) => symbolsOf(node).some((each) => variables.has(each)))
    .map(({ operator, operands }) => ({ operator, args: compileColumns(operands, subject.symbols)(inputs) }));
  return (point) => tests.some(({ operator, args }) => operator.isKink(...args.map((arg) => arg[point])));
}

function countWarning(count: number, isAffected: (point: number) => boolean, what: string): string[] {
  const points: number[] = [];
  for (let point = 0; point < count; point++) if (isAffected(point)) points.push(point + 1);
  return points.length === 0 ? [] : [`at ${points.length} of ${count} points, first at number ${points[0]}, ${what}`];
}

export async function derivativeTable(
  subject: Subject,
  given: ReadonlyMap<string, Float64Array>,
  order: Order,
  useTensors: boolean,
): Promise<DerivativeTable> {
  const system = derivativeSystem(subject.rows, subject.variables, order);
  const inputs = inputsOf(subject, given);
  const evaluate = await (useTensors ? compileTensorColumns : compileColumns)(expressionsOf(system), subject.symbols);
  const results = evaluate(inputs);
  const count = results[0].length;
  // log(x) has the formula 1 / x for its slope at x < 0, but no slope.
  const owners = [
    ...system.jacobian.map(({ row }) => row),
    ...system.hessians.flatMap((entries, row) => entries.map(() => row)),
  ];
  owners.forEach((row, k) => {
    const column = results[subject.rows.length + k];
    for (let point = 0; point < count; point++) if (!Number.isFinite(results[row][point])) column[point] = NaN;
  });
  return {
    header: [...given.keys(), ...labelsOf(system, subject.names).map(labelText)],
    columns: [...given.values(), ...results],
    warnings: [
      ...countWarning(
        count,
        (point) => results.some((column) => !Number.isFinite(column[point])),
        'a value or a derivative is undefined or infinite',
      ),
      ...(order === 0
        ? []
        : countWarning(
            count,
            kinkTest(subject, inputs),
            'a function has a corner or a jump, so the slope given may not exist',
          )),
    ],
  };
}
