/** Expressions as plain statements in JavaScript or C, for batch loops and for stand-alone functions. */
import { InputError } from '../errors.js';
import { positionsOf, type Expr, type Sym } from '../graph.js';
import { formulaOf, literal, type Notation } from './step-text.js';
import { lowerToSteps, type Step } from './steps.js';

/** Steps that load `inputs[column]` and store `outputs[column]`. */
export function stepsFor(outputs: readonly Expr[], inputs: readonly Sym[]): Step[] {
  const columns = positionsOf(inputs);
  return lowerToSteps(
    (each) => {
      const column = columns.get(each);
      if (column === undefined)
        throw new InputError(`"${each}" has no value`, 'List it among the variables or the parameters');
      return { array: 'x', column };
    },
    outputs.map((value, column) => ({ array: 'first', column, value })),
  );
}

export interface Dialect extends Notation {
  input(column: number): string;
  output(column: number): string;
}

export function statementsOf(steps: readonly Step[], dialect: Dialect): string[] {
  const lines: string[] = [];
  const texts: string[] = [];
  const define = (formula: string): string => {
    const name = `t${lines.length}`;
    lines.push(`${dialect.language === 'c' ? 'const double' : 'const'} ${name} = ${formula};`);
    return name;
  };
  steps.forEach((step, i) => {
    const args = step.inputs.map((input) => texts[input]);
    if (step.kind === 'constant') texts[i] = literal(step.value, dialect.language);
    else if (step.kind === 'store') lines.push(`${dialect.output(step.column)} = ${args[0]};`);
    else texts[i] = define(step.kind === 'load' ? dialect.input(step.column) : formulaOf(step, args, dialect));
  });
  return lines;
}
