import type { DerivativeSystem } from '../../../ad/derivative-system.js';
import { latexName } from '../../../ad/print.js';

/** A function, or one of its derivatives by one or two variables. */
export interface Label {
  readonly name: string;
  readonly by: readonly string[];
}

/** One for each of `expressionsOf(system)`. */
export function labelsOf({ variables, jacobian, hessians }: DerivativeSystem, names: readonly string[]): Label[] {
  return [
    ...names.map((name) => ({ name, by: [] })),
    ...jacobian.map(({ row, column }) => ({ name: names[row], by: [variables[column].name] })),
    ...hessians.flatMap((entries, i) =>
      entries.map(({ row, column }) => ({ name: names[i], by: [variables[column].name, variables[row].name] })),
    ),
  ];
}

export function labelText({ name, by }: Label): string {
  if (by.length === 0) return name;
  const of = name.length === 1 ? name : `(${name})`;
  return by.length === 1 ? `d${of}/d${by[0]}` : `d2${of}/${by[0] === by[1] ? `d${by[0]}^2` : `d${by[0]} d${by[1]}`}`;
}

export function labelLatex({ name, by }: Label): string {
  if (by.length === 0) return latexName(name);
  const [a, b] = by.map((each) => `\\partial ${latexName(each)}`);
  if (b === undefined) return `\\frac{\\partial ${latexName(name)}}{${a}}`;
  return `\\frac{\\partial^2 ${latexName(name)}}{${a === b ? `{${a}}^2` : `${a} \\, ${b}`}}`;
}
