/** Expressions as linear combinations of atoms (variables and nonlinear terms), in which like terms cancel. */
import { additiveForms } from '../../../ad/additive.js';
import { evaluate } from '../../../ad/evaluate.js';
import type { Expr, Sym } from '../../../ad/graph.js';
import { symbolsOf } from '../../../ad/traverse.js';

/** offset + sum of coefficient * atom, at the current values of the parameters. */
export interface LinearForm {
  readonly offset: number;
  readonly atoms: ReadonlyMap<Expr, number>;
}

/** A difference this small against its terms is rounding error. */
const CANCELLATION = 1e-11;

export function linearFormOf(expr: Expr, parameters: ReadonlyMap<Sym, number>): LinearForm {
  const variables = symbolsOf(expr).filter((each) => !parameters.has(each));
  const [{ offset, linear, nonlinear }] = additiveForms([expr], variables);
  const atoms = new Map<Expr, number>();
  for (const { coefficient, term } of [
    ...linear.map((each) => ({ ...each, term: variables[each.variable] })),
    ...nonlinear,
  ]) {
    const value = evaluate(coefficient, parameters);
    if (value !== 0) atoms.set(term, value);
  }
  return { offset: evaluate(offset, parameters), atoms };
}

function cancellingSum(a: number, b: number): number {
  return Math.abs(a + b) < CANCELLATION * Math.abs(a) ? 0 : a + b;
}

/** a + factor b. */
export function addMultiple(a: LinearForm, factor: number, b: LinearForm): LinearForm {
  const atoms = new Map(a.atoms);
  for (const [atom, coefficient] of b.atoms) {
    const total = cancellingSum(atoms.get(atom) ?? 0, factor * coefficient);
    if (total === 0) atoms.delete(atom);
    else atoms.set(atom, total);
  }
  return { offset: cancellingSum(a.offset, factor * b.offset), atoms };
}

export function scaleForm(factor: number, form: LinearForm): LinearForm {
  return addMultiple({ offset: 0, atoms: new Map() }, factor, form);
}

/** The k for which a - k b is a constant, with that constant. */
export function proportion(a: LinearForm, b: LinearForm): { factor: number; remainder: number } | undefined {
  if (a.atoms.size !== b.atoms.size || a.atoms.size === 0) return undefined;
  const [[atom, coefficient]] = b.atoms;
  const factor = (a.atoms.get(atom) ?? 0) / coefficient;
  const rest = addMultiple(a, -factor, b);
  return rest.atoms.size === 0 ? { factor, remainder: rest.offset } : undefined;
}
