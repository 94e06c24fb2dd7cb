/** Expressions as plain statements in JavaScript or C, for batch loops and for stand-alone functions. */
import { lowerToSteps, type Step } from './compile/steps.js';
import { InputError } from './errors.js';
import type { Expr, Operator, Sym } from './graph.js';

export type Language = 'js' | 'c';

/** Steps that load `inputs[column]` and store `outputs[column]`. */
export function stepsFor(outputs: readonly Expr[], inputs: readonly Sym[]): Step[] {
  const columns = new Map(inputs.map((each, column) => [each, column]));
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

export interface Dialect {
  readonly language: Language;
  input(column: number): string;
  output(column: number): string;
  /** How to call an operator that has no source code. */
  custom(operator: Operator): string;
}

function literal(value: number, language: Language): string {
  let text = String(value);
  if (language === 'c') text = /^-?\d+$/.test(text) ? `${text}.0` : text.replace('Infinity', 'INFINITY');
  return value < 0 ? `(${text})` : text;
}

export function statementsOf(steps: readonly Step[], dialect: Dialect): string[] {
  const { language } = dialect;
  const lines: string[] = [];
  const texts: string[] = [];
  const define = (formula: string): string => {
    const name = `t${lines.length}`;
    lines.push(`${language === 'c' ? 'const double' : 'const'} ${name} = ${formula};`);
    return name;
  };
  const times = (factor: number, text: string): string =>
    factor === 1 ? text : `${literal(factor, language)} * ${text}`;
  steps.forEach((step, i) => {
    const args = step.inputs.map((input) => texts[input]);
    if (step.kind === 'constant') texts[i] = literal(step.value, language);
    else if (step.kind === 'load') texts[i] = define(dialect.input(step.column));
    else if (step.kind === 'store') lines.push(`${dialect.output(step.column)} = ${args[0]};`);
    else if (step.kind === 'scale') texts[i] = define(times(step.factor, args[0]));
    else if (step.kind === 'addScaled')
      texts[i] = define(`${args[0]} ${step.factor < 0 ? '-' : '+'} ${times(Math.abs(step.factor), args[1])}`);
    else
      texts[i] = define(
        step.operator.code?.[language](...args) ?? `${dialect.custom(step.operator)}(${args.join(', ')})`,
      );
  });
  return lines;
}
